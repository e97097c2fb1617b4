//! Cuts the input into messages. The reader of `lsp-server` allocates whatever length a header claims and gives up at
//! the first bad message, so the framing is done here.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

/// The longest message that is read, in bytes. A longer one is skipped.
const MAX_MESSAGE: u64 = 64 << 20;

/// A header line is read in pieces of at most this many bytes.
const MAX_HEADER_LINE: u64 = 4096;

/// A message that cannot be understood.
pub(super) struct Malformed {
    /// The request's id, if it has one.
    id: Value,
    code: ErrorCode,
    why: String,
}

impl Malformed {
    fn new(code: ErrorCode, why: impl Into<String>) -> Self {
        Self { id: Value::Null, code, why: why.into() }
    }

    /// Writes the answer by hand, as `lsp-server` has no response without an id.
    pub fn answer(&self, output: &mut dyn Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.why });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

pub(super) enum Received {
    Message(Message),
    /// An answer from the editor. The server asks nothing, so none is awaited.
    Response,
    Malformed(Malformed),
    End,
}

pub(super) fn receive(input: &mut dyn BufRead) -> io::Result<Received> {
    let length = match read_header(input)? {
        Header::Length(length) => length,
        Header::NoLength => return Ok(unreadable("the header has no valid `Content-Length`")),
        Header::End => return Ok(Received::End),
    };
    let mut body = input.take(length);
    if length > MAX_MESSAGE {
        io::copy(&mut body, &mut io::sink())?;
        return Ok(unreadable(format!("the message is larger than {} MiB", MAX_MESSAGE >> 20)));
    }
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes)?;
    Ok(match serde_json::from_slice(&bytes) {
        Ok(value) => classify(value),
        Err(error) => unreadable(format!("the message is not JSON: {error}")),
    })
}

fn unreadable(why: impl Into<String>) -> Received {
    Received::Malformed(Malformed::new(ErrorCode::ParseError, why))
}

enum Header {
    Length(u64),
    NoLength,
    End,
}

fn read_header(input: &mut dyn BufRead) -> io::Result<Header> {
    let mut length = None;
    let mut has_lines = false;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(Header::End);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            if has_lines {
                return Ok(length.map_or(Header::NoLength, Header::Length));
            }
            continue;
        }
        has_lines = true;
        // The rest of a message whose length was wrong may stand before the field.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn classify(value: Value) -> Received {
    let invalid = |id, why| Received::Malformed(Malformed { id, ..Malformed::new(ErrorCode::InvalidRequest, why) });
    let Value::Object(mut fields) = value else { return invalid(Value::Null, "a message is a JSON object") };
    let id = fields.remove("id");
    let params = fields.remove("params").unwrap_or_default();
    let method = match fields.remove("method") {
        Some(Value::String(method)) => method,
        None if fields.contains_key("result") || fields.contains_key("error") => return Received::Response,
        _ => return invalid(id.unwrap_or_default(), "the message names no method"),
    };
    let Some(id) = id else { return Received::Message(Notification { method, params }.into()) };
    match serde_json::from_value(id.clone()) {
        Ok(id) => Received::Message(Request { id, method, params }.into()),
        Err(_) => invalid(id, "an id is a string or a 32-bit integer"),
    }
}
