//! A running `leonapad`, and just enough HTTP to talk to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbaImage;
use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(120);

pub const SQUARE: &str = "DOWN.\nREP 4 \"\nFORW 10.\nLEFT 90.\"";
pub const ENDLESS: &str = "t = Turtle(); t.forward(10); print(\"begun\"); while (true) { }";

pub struct Server {
    child: Child,
    pub host: String,
    pub token: String,
    /// Stands in for the user's state folder.
    pub state: TempDir,
}

pub struct Pending(TcpStream);

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

pub fn leonapad() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leonapad"));
    command.stdin(Stdio::null());
    command
}

pub fn draft(language: &str, text: &str) -> Value {
    json!({ "name": "test", "language": language, "text": text })
}

/// A request about the first run of page 1, with the fields of `extra` besides or in place of its own.
pub fn about_run(extra: Value) -> Value {
    let mut request = json!({ "page": 1, "run": 1 });
    request.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    request
}

/// A small picture about a point, with so many pixels to a unit.
pub fn look(x: f64, y: f64, scale: f64) -> Value {
    json!({ "size": [100, 100], "view": { "x": x, "y": y, "scale": scale } })
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Server {
    pub fn start(arguments: &[&str]) -> Self {
        let state = tempfile::tempdir().unwrap();
        let mut command = leonapad();
        command.env("XDG_STATE_HOME", state.path()).args(["--port", "0", "--no-open"]).args(arguments);
        let child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut server = Self { child, host: String::new(), token: String::new(), state };
        let mut line = String::new();
        BufReader::new(server.child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.strip_prefix("http://").and_then(|line| line.strip_suffix("/\n")?.split_once('/'));
        let (host, token) = address.expect("the first line is the address");
        server.host = host.to_owned();
        server.token = token.to_owned();
        server
    }

    /// `head` is the request's first line and its headers. A body of `length` bytes is still to be written.
    fn send_head(&self, head: &str, length: usize) -> Pending {
        let stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let mut pending = Pending(stream);
        pending.write(format!("{head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n").as_bytes());
        pending
    }

    pub fn send(&self, head: &str, body: &[u8]) -> Pending {
        let mut pending = self.send_head(head, body.len());
        pending.write(body);
        pending
    }

    pub fn get(&self, name: &str) -> Reply {
        self.send(&format!("GET /{}/{name} HTTP/1.1\r\nHost: {}", self.token, self.host), b"").reply()
    }

    /// Starts a request as the page does, and leaves its body to be written.
    pub fn announce(&self, route: &str, length: usize) -> Pending {
        let Self { host, token, .. } = self;
        let headers = format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Type: application/json");
        self.send_head(&format!("POST /{token}/api/{route} HTTP/1.1\r\n{headers}"), length)
    }

    pub fn upload(&self, route: &str, body: &[u8]) -> Pending {
        let mut pending = self.announce(route, body.len());
        pending.write(body);
        pending
    }

    pub fn begin(&self, route: &str, body: Value) -> Pending {
        self.upload(route, body.to_string().as_bytes())
    }

    pub fn post(&self, route: &str, body: Value) -> Reply {
        self.begin(route, body).reply()
    }

    pub fn begin_run(&self, language: &str, text: &str) -> Pending {
        self.begin("run", about_run(json!({ "draft": draft(language, text) })))
    }

    /// Runs a program to its end, and tells how that went.
    pub fn run(&self, language: &str, text: &str) -> Value {
        self.begin_run(language, text).reply().json()
    }

    /// Waits until the run's progress passes a test.
    pub fn progress_when(&self, test: impl Fn(&Value) -> bool) -> Value {
        let mut progress = Value::Null;
        wait_until("the run has come far enough", || {
            progress = self.post("progress", about_run(json!({}))).json();
            !progress.is_null() && test(&progress)
        });
        progress
    }

    pub fn draw(&self, look: Value, moment: Value) -> (Value, RgbaImage) {
        let (facts, png) = self.post("draw", about_run(json!({ "look": look, "moment": moment }))).parts();
        (facts, opaque(&png))
    }

    pub fn export(&self, format: &str, language: &str, text: &str, look: Value) -> Reply {
        self.post(&format!("export/{format}"), about_run(json!({ "draft": draft(language, text), "look": look })))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Pending {
    pub fn write(&mut self, bytes: &[u8]) {
        // The server may refuse, and hang up, before it has read everything.
        _ = self.0.write_all(bytes);
    }

    pub fn has_reply(&self) -> bool {
        self.0.set_nonblocking(true).unwrap();
        let has_reply = self.0.peek(&mut [0]).is_ok();
        self.0.set_nonblocking(false).unwrap();
        has_reply
    }

    pub fn reply(mut self) -> Reply {
        let mut bytes = Vec::new();
        // Hanging up on an unread body resets the connection, after the reply.
        _ = self.0.read_to_end(&mut bytes);
        let end = bytes.windows(4).position(|window| window == b"\r\n\r\n").expect("a reply");
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: bytes.split_off(end + 4) }
    }
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!(self.status, 200, "{}", self.text());
        self.body
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_slice(&self.ok()).unwrap()
    }

    /// A line of JSON, and the file that follows it.
    #[track_caller]
    pub fn parts(self) -> (Value, Vec<u8>) {
        let mut body = self.ok();
        let file = body.split_off(body.iter().position(|&byte| byte == b'\n').unwrap() + 1);
        (serde_json::from_slice(&body).unwrap(), file)
    }

    #[track_caller]
    pub fn assert_refused(self, status: u16, reason: &str) {
        assert!(self.status == status && self.text().contains(reason), "{} {}", self.status, self.text());
    }
}

/// A picture for the canvas, with its bare background filled in as the page does it.
pub fn opaque(png: &[u8]) -> RgbaImage {
    let mut image = image::load_from_memory(png).unwrap().into_rgba8();
    image.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
    image
}

/// How many pixels differ from the corner's.
pub fn ink(image: &RgbaImage) -> usize {
    image.pixels().filter(|&pixel| pixel != image.get_pixel(0, 0)).count()
}
