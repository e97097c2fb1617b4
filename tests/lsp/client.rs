//! An editor's side of the protocol. In the texts of these tests, `‸` marks the cursor.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub const CURSOR: char = '‸';

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    next_id: u32,
    pub capabilities: Value,
    pub uri: String,
    pub text: String,
    pub cursor: Value,
    /// The last that were published.
    pub diagnostics: Vec<Value>,
}

impl Editor {
    /// A server that has been sent nothing.
    pub fn spawn(flags: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_leonac"));
        let mut server = command.arg("--lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self {
            input: server.stdin.take().unwrap(),
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
            next_id: 0,
            capabilities: Value::Null,
            uri: String::new(),
            text: String::new(),
            cursor: Value::Null,
            diagnostics: Vec::new(),
        }
    }

    pub fn initialize(mut self, capabilities: Value) -> Self {
        let response = self.request("initialize", json!({ "capabilities": capabilities }));
        self.capabilities = response["result"]["capabilities"].clone();
        self.notify("initialized", json!({}));
        self
    }

    /// A server for an editor that can take everything.
    pub fn start() -> Self {
        Self::spawn(&[]).initialize(json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "completion": { "completionItemKind": { "valueSet": (1..=25).collect::<Vec<_>>() } },
            "rename": { "prepareSupport": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
        } }))
    }

    pub fn with(language: &str, text: &str) -> Self {
        let mut editor = Self::start();
        editor.open(language, text);
        editor
    }

    pub fn open(&mut self, extension: &str, text: &str) {
        self.open_as(&format!("file:///work/a.{extension}"), "plaintext", text);
    }

    pub fn open_as(&mut self, uri: &str, language_id: &str, marked: &str) {
        self.uri = uri.to_owned();
        self.text = marked.replace(CURSOR, "");
        self.cursor = position(&self.text, marked.find(CURSOR).unwrap_or(0));
        let document = json!({ "uri": uri, "languageId": language_id, "version": 1, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.await_diagnostics();
    }

    pub fn change(&mut self, changes: Value) {
        let document = json!({ "uri": self.uri, "version": 2 });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.await_diagnostics();
    }

    pub fn await_diagnostics(&mut self) {
        let message = self.receive();
        assert_eq!(message["method"], "textDocument/publishDiagnostics", "{message}");
        assert_eq!(message["params"]["uri"], self.uri);
        self.diagnostics = message["params"]["diagnostics"].as_array().unwrap().clone();
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server ended, on:\n{}", self.text);
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.next_id += 1;
        let request = json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params });
        self.send_body(request.to_string().as_bytes());
        let response = self.receive();
        assert_eq!(response["id"], self.next_id, "{response}");
        response
    }

    /// The whole response to a request about the open document and its cursor.
    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = self.cursor.clone();
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask_with(&mut self, method: &str, params: Value) -> Value {
        let response = self.try_ask(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response} on:\n{}", self.text)).clone()
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, json!({}))
    }

    pub fn labels(&mut self) -> Vec<String> {
        items(&self.ask("completion")).iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    /// The text after renaming the name at the cursor, or the reason why not.
    pub fn renamed(&mut self, name: &str) -> Result<String, String> {
        let response = self.try_ask("rename", json!({ "newName": name }));
        match response["error"]["message"].as_str() {
            Some(why) => Err(why.to_owned()),
            None => Ok(self.edited(items(&response["result"]["changes"][&self.uri]))),
        }
    }

    /// The text after some edits, which are in order.
    pub fn edited(&self, edits: &[Value]) -> String {
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            text.replace_range(self.bytes(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The text with some ranges, which are in order, put between `«` and `»`.
    pub fn marked<'a>(&self, ranges: impl IntoIterator<Item = &'a Value>) -> String {
        let edit = |range: &Value| json!({ "range": range, "newText": format!("«{}»", self.at(range)) });
        self.edited(&ranges.into_iter().map(edit).collect::<Vec<_>>())
    }

    pub fn at(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |wanted: &Value| {
            let mut offsets = self.text.char_indices().map(|(offset, _)| offset).chain([self.text.len()]);
            let is_in_line_end =
                |offset: usize| self.text[..offset].ends_with('\r') && self.text[offset..].starts_with('\n');
            offsets.find(|&offset| !is_in_line_end(offset) && position(&self.text, offset) == *wanted).unwrap()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

#[track_caller]
pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list"))
}
