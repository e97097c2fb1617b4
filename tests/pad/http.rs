//! The server's own HTTP.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use crate::server::Server;

#[test]
fn one_connection_carries_many_requests() {
    let server = Server::start(&[]);
    let Server { host, token, .. } = &server;
    let mut connection = BufReader::new(TcpStream::connect(host).unwrap());
    let icon = server.get("icon.svg").ok();
    for method in ["GET", "HEAD", "GET"] {
        write!(connection.get_mut(), "{method} /{token}/icon.svg?new HTTP/1.1\r\nHOST: {host}\r\n\r\n").unwrap();
        let head: Vec<_> =
            connection.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        assert!(head[0].starts_with("HTTP/1.1 200") && head.contains(&format!("content-length: {}", icon.len())));
        if method == "GET" {
            let mut body = vec![0; icon.len()];
            connection.read_exact(&mut body).unwrap();
            assert_eq!(body, icon);
        }
    }
}

#[test]
fn a_request_that_cannot_be_served_is_told_why() {
    let server = Server::start(&[]);
    let Server { host, token, .. } = &server;
    let send = |method: &str, path: &str, header: &str| {
        server.send(&format!("{method} /{token}/{path} HTTP/1.1\r\nHost: {host}\r\n{header}"), b"{}").reply()
    };
    let json = "Content-Type: application/json";
    send("GET", "api/load", json).assert_refused(405, "POST");
    send("POST", "main.js", json).assert_refused(405, "GET");
    send("POST", "api/absent", json).assert_refused(404, "no such request");
    send("POST", "api/compile", json).assert_refused(422, "`name`");
    send("POST", "api/save", "Content-Type: text/plain").assert_refused(415, "JSON");
    send("POST", "api/load", "Transfer-Encoding: chunked").assert_refused(411, "length");
    send("POST", "api/load", "Content-Length: -1").assert_refused(400, "not an HTTP request");
    send("GET", "", "no header").assert_refused(400, "not an HTTP request");
    let cookie = |kibibytes: usize| format!("Cookie: {}", "x".repeat(kibibytes << 10));
    assert_eq!(send("GET", "", &cookie(399)).status, 200);
    send("GET", "", &cookie(400)).assert_refused(431, "too long");
}
