//! Only the pad's own page may use it.

use std::fs;

use serde_json::json;

use crate::server::Server;

#[test]
fn each_launch_is_on_loopback_with_a_token_of_its_own() {
    let first = Server::start(&[]);
    let second = Server::start(&[]);
    assert!(first.host.starts_with("127.0.0.1:"));
    assert_eq!(first.token.len(), 32);
    assert_ne!(first.token, second.token);
}

#[test]
fn a_path_needs_the_whole_token() {
    let server = Server::start(&[]);
    let Server { host, token, .. } = &server;
    let status = |path: &str| server.send(&format!("GET {path} HTTP/1.1\r\nHost: {host}"), b"").reply().status;
    assert_eq!((status(&format!("/{token}/")), status(&format!("/{token}"))), (200, 307));
    for wrong in ["", &token[..31], &format!("{token}0"), &format!("{}x", &token[..31])] {
        assert_eq!(status(&format!("/{wrong}/")), 403, "{wrong}");
    }
    assert_eq!(status("/main.js"), 403);
}

#[test]
fn another_host_or_origin_cannot_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.leona");
    let server = Server::start(&[path.to_str().unwrap()]);
    let host = &server.host;
    let local = server.host.replace("127.0.0.1", "localhost");
    let save = |host: &str, origin: &str| {
        let headers = format!("Host: {host}\r\nOrigin: {origin}\r\nContent-Type: application/json");
        let body = json!({ "text": "UP.", "version": null }).to_string();
        server.send(&format!("POST /{}/api/save HTTP/1.1\r\n{headers}", server.token), body.as_bytes()).reply().status
    };
    for other in [&host.replace("127.0.0.1", "other.invalid"), "127.0.0.1:1", "127.0.0.1"] {
        assert_eq!(save(other, &format!("http://{other}")), 403, "{other}");
        assert_eq!(save(host, &format!("http://{other}")), 403, "{other}");
    }
    assert_eq!(save(host, "null"), 403);
    assert!(!path.exists());
    assert_eq!(save(&local, &format!("http://{local}")), 200);
    assert_eq!(fs::read_to_string(path).unwrap(), "UP.");
}

#[test]
fn the_page_may_load_nothing_from_elsewhere() {
    let head = Server::start(&[]).get("").head;
    let policy = head.lines().find_map(|line| line.strip_prefix("content-security-policy: ")).unwrap();
    assert!(policy.starts_with("default-src 'none';") && policy.contains("frame-ancestors 'none'"), "{policy}");
    assert!(!policy.contains("unsafe") && !policy.contains('*'), "{policy}");
    assert!(head.contains("x-content-type-options: nosniff"));
}
