//! As much of HTTP/1.1 as a browser needs to talk to the pad.
//!
//! Each connection has a thread that reads its requests. A request is answered on a second thread, so the first can go
//! on reading. That is how it learns that the client has hung up, and that the work for it can be cancelled.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use serde_json::json;

/// The bytes of a request's first line and headers. A browser sends the cookies of every server on this machine.
const MAX_HEAD: u64 = 400 << 10;
const MAX_HEADERS: usize = 100;
/// The bytes of a request's body. JSON may spell a program at twice its length, and its input comes with it.
const MAX_BODY: u64 = 8 << 20;
/// The compiler recurses over nested blocks, and counts on as much stack as a main thread has.
const STACK_BYTES: usize = 8 << 20;

pub(super) trait Service: Sync {
    /// The headers of every response.
    const HEADERS: &[(&str, &str)];

    /// Looks at a request before its body is read. A response here refuses it, and closes the connection.
    fn refuse(&self, request: &Request) -> Option<Response>;

    /// `cancel` is set if the client hangs up.
    fn respond(&self, request: &Request, cancel: &AtomicBool) -> Response;
}

pub(super) struct Request {
    pub method: String,
    /// Still percent-encoded, and without the query.
    pub path: String,
    headers: Vec<(String, String)>,
    /// Whether the connection is to be closed after the response.
    is_last: bool,
    pub body: Vec<u8>,
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }
}

pub(super) struct Response {
    status: u16,
    media_type: &'static str,
    pub location: Option<String>,
    body: Vec<u8>,
}

impl Response {
    pub fn new(status: u16, media_type: &'static str, body: Vec<u8>) -> Self {
        Self { status, media_type, location: None, body }
    }

    /// A line for a person to read.
    pub fn text(status: u16, line: &str) -> Self {
        Self::new(status, "text/plain; charset=utf-8", format!("{line}\n").into_bytes())
    }

    /// An error for the page to show.
    pub fn error(status: u16, message: &str) -> Self {
        Self::new(status, "application/json", json!({ "message": message }).to_string().into_bytes())
    }

    /// `request` is `None` if it was not read to its end.
    fn send(&self, request: Option<&Request>, headers: &[(&str, &str)], mut stream: &TcpStream) -> io::Result<()> {
        let is_last = request.is_none_or(|request| request.is_last);
        let length = self.body.len().to_string();
        let connection = if is_last { "close" } else { "keep-alive" };
        let own = [("content-type", self.media_type), ("content-length", &length), ("connection", connection)];
        let location = self.location.as_deref().map(|location| ("location", location));
        // The reason phrase after the status may be empty.
        let mut head = format!("HTTP/1.1 {} \r\n", self.status);
        for (name, value) in own.iter().chain(&location).chain(headers) {
            head.extend([name, ": ", value, "\r\n"]);
        }
        stream.write_all((head + "\r\n").as_bytes())?;
        if request.is_none_or(|request| request.method != "HEAD") {
            stream.write_all(&self.body)?;
        }
        if is_last { stream.shutdown(Shutdown::Write) } else { Ok(()) }
    }
}

/// Serves until the process ends.
pub(super) fn serve(listener: &TcpListener, service: &impl Service) -> ! {
    thread::scope(|scope| {
        loop {
            let accepted = listener.accept().and_then(|(stream, _)| {
                thread::Builder::new().spawn_scoped(scope, move || _ = serve_connection(&stream, service))
            });
            // The system is short of files or threads. It may have some again soon.
            if accepted.is_err() {
                thread::sleep(Duration::from_millis(100));
            }
        }
    })
}

fn serve_connection<S: Service>(stream: &TcpStream, service: &S) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    while has_more(&mut reader) {
        let request = match read_request(&mut reader, service) {
            Ok(request) => request,
            Err(refusal) => {
                refusal.send(None, S::HEADERS, stream)?;
                return discard_rest(reader);
            }
        };
        let cancel = AtomicBool::new(false);
        let respond = || {
            let response = catch_unwind(AssertUnwindSafe(|| service.respond(&request, &cancel)));
            let response =
                response.unwrap_or_else(|_| Response::error(500, "leonapad has a bug; its terminal says more"));
            _ = response.send(Some(&request), S::HEADERS, stream);
        };
        thread::scope(|scope| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, respond)?;
            cancel.store(!has_more(&mut reader), Ordering::Relaxed);
            io::Result::Ok(())
        })?;
        if request.is_last {
            break;
        }
    }
    Ok(())
}

/// Waits until the client sends more, or hangs up.
fn has_more(reader: &mut BufReader<&TcpStream>) -> bool {
    loop {
        match reader.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => return read.is_ok_and(|bytes| !bytes.is_empty()),
        }
    }
}

/// Closing a connection with unread bytes resets it, and the client may then lose the response. So this reads on for a while.
fn discard_rest(reader: BufReader<&TcpStream>) -> io::Result<()> {
    reader.get_ref().set_read_timeout(Some(Duration::from_secs(1)))?;
    io::copy(&mut reader.take(8 * MAX_BODY), &mut io::sink()).map(drop)
}

fn read_request(reader: &mut impl BufRead, service: &impl Service) -> Result<Request, Response> {
    let mut request = read_head(reader)?;
    if let Some(refusal) = service.refuse(&request) {
        return Err(refusal);
    }
    if request.header("transfer-encoding").is_some() {
        return Err(Response::text(411, "A request must state its length."));
    }
    let length: u64 = request.header("content-length").unwrap_or("0").parse().map_err(|_| malformed())?;
    if length > MAX_BODY {
        return Err(Response::text(413, &format!("A request has at most {} MiB.", MAX_BODY >> 20)));
    }
    request.body = vec![0; length as usize];
    reader.read_exact(&mut request.body).map_err(|_| malformed())?;
    Ok(request)
}

fn read_head(reader: &mut impl BufRead) -> Result<Request, Response> {
    let mut reader = reader.take(MAX_HEAD);
    let mut bytes = Vec::new();
    while !bytes.ends_with(b"\n\r\n") && !bytes.ends_with(b"\n\n") {
        if reader.read_until(b'\n', &mut bytes).map_err(|_| malformed())? == 0 {
            return Err(if reader.limit() == 0 {
                Response::text(431, "The headers are too long.")
            } else {
                malformed()
            });
        }
    }
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut head = httparse::Request::new(&mut headers);
    if !head.parse(&bytes).is_ok_and(|status| status.is_complete()) {
        return Err(malformed());
    }
    let owned = |header: &httparse::Header<'_>| (header.name.into(), String::from_utf8_lossy(header.value).into());
    let mut request = Request {
        method: head.method.unwrap_or_default().to_owned(),
        path: head.path.and_then(|target| target.split('?').next()).unwrap_or_default().to_owned(),
        headers: head.headers.iter().map(owned).collect(),
        is_last: head.version == Some(0),
        body: Vec::new(),
    };
    request.is_last |= request.header("connection").is_some_and(|value| value.eq_ignore_ascii_case("close"));
    Ok(request)
}

fn malformed() -> Response {
    Response::text(400, "This is not an HTTP request.")
}
