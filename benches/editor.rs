//! How long `leonac --lsp` takes to answer, on a file of 5,000 lines with an unfinished line in the middle.
//!
//! Each time is from sending a key's edit and a request until the diagnostics and the answer have been read, so it holds
//! the whole analysis of a text that has just changed. It is the median of the rounds.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

const LINES: usize = 5_000;
const ROUNDS: usize = 15;

const REQUESTS: [&str; 8] = [
    "completion",
    "hover",
    "definition",
    "references",
    "rename",
    "documentSymbol",
    "semanticTokens/full",
    "documentColor",
];

struct Workload {
    extension: &'static str,
    first_line: &'static str,
    /// Five lines, which are repeated with a new number in place of `@`. Each repeat uses `size`.
    part: &'static str,
    /// It holds `size`, where the cursor stands.
    unfinished: &'static str,
}

const WORKLOADS: &[Workload] = &[
    Workload {
        extension: "leona",
        first_line: "size = 10. DOWN.",
        part: "n@ = size * 2 + 1.\nCOLOR #FF8800.\nREP 4 \"\n  FORW n@. LEFT 360 / 4.\n\"\n",
        unfinished: "REP 4 \"FORW size *",
    },
    Workload {
        extension: "turtle",
        first_line: "size = 10",
        part: "dp side@ (a, b) {\n  fc (1, 0.5, 0) fd a * size\n  if (b > 0) { side@ (a / 2, b - 1) }\n}\nside@ (9, 2)\n",
        unfinished: "if (size >",
    },
    Workload {
        extension: "p505",
        first_line: "let size = 10.",
        part: "let side@ = size *. 2.\nlet square@ = [\n  For (4, [Forward side@; Turn (pi /. 2.)])\n]\nlet all = scale 2. square@\n",
        unfinished: "let next = [Forward (size *.",
    },
    Workload {
        extension: "hogo",
        first_line: "make \"size 10",
        part: "to side@ :a :b [\n  setcolor 3, forward multiply :a 2\n  repeat :b [right 90, forward :a]\n] end\nside@ :size 2\n",
        unfinished: "repeat sum :size",
    },
    Workload {
        extension: "tkom",
        first_line: "size = 10; t = Turtle();",
        part: "fun side@(a, b) {\n  t.pen.color = Color(100, 255, 128, 0);\n  for (i = 0; i < b; i++) { t.forward(a * size); }\n}\nside@(9, 2);\n",
        unfinished: "if (size >",
    },
    Workload {
        extension: "logo",
        first_line: "make \"size 10",
        part: "to side@ :a :b\n  setpencolor [255 128 0] fd :a * :size\n  repeat :b [rt 90 fd :a]\nend\nside@ 9 2\n",
        unfinished: "fd :size *",
    },
];

struct Connection {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Connection {
    /// Sends a message, and returns the bytes of the one that comes back.
    fn exchange(&mut self, message: &Value) -> Vec<u8> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.write_all(framed.as_bytes()).expect("the server is running");
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).is_ok_and(|length| length > 0), "the server ended");
        }
        let length = header.trim().trim_start_matches("Content-Length: ").parse().expect("the header has a length");
        let mut reply = vec![0; length];
        self.output.read_exact(&mut reply).expect("the reply is whole");
        reply
    }
}

/// The median time of each request, in milliseconds.
fn measure(server: &mut Connection, workload: &Workload) -> [f64; REQUESTS.len()] {
    let parts: Vec<_> = (0..LINES / 5).map(|number| workload.part.replace('@', &number.to_string())).collect();
    let (before, after) = parts.split_at(parts.len() / 2);
    let text = format!("{}\n{}{}\n{}", workload.first_line, before.concat(), workload.unfinished, after.concat());
    let line = 1 + 5 * before.len();
    let cursor = json!({ "line": line, "character": workload.unfinished.find("size").expect("the line uses it") + 2 });
    let line_end = json!({ "line": line, "character": workload.unfinished.len() });

    let uri = format!("file:///bench.{}", workload.extension);
    let opened = json!({ "textDocument": { "uri": uri, "version": 0, "text": text } });
    server.exchange(&json!({ "method": "textDocument/didOpen", "params": opened }));
    let key = json!({ "range": { "start": line_end, "end": line_end }, "text": " " });
    let changed = json!({ "textDocument": { "uri": uri }, "contentChanges": [key] });
    let edit = json!({ "method": "textDocument/didChange", "params": changed });

    REQUESTS.map(|method| {
        let params = json!({ "textDocument": { "uri": uri }, "position": cursor, "newName": "fresh" });
        let request = json!({ "id": 1, "method": format!("textDocument/{method}"), "params": params });
        let mut times = [(); ROUNDS].map(|()| {
            let start = Instant::now();
            server.exchange(&edit);
            let reply = server.exchange(&request);
            let time = start.elapsed();
            let reply: Value = serde_json::from_slice(&reply).expect("the reply is JSON");
            assert!(!reply["result"].is_null(), "{method} in {}: {reply}", workload.extension);
            time
        });
        times.sort();
        times[ROUNDS / 2].as_secs_f64() * 1000.0
    })
}

fn main() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leonac"));
    let mut child = command.arg("--lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("leonac is built");
    let mut server = Connection {
        input: child.stdin.take().expect("it is piped"),
        output: BufReader::new(child.stdout.take().expect("it is piped")),
    };
    server.exchange(&json!({ "id": 0, "method": "initialize", "params": {} }));
    println!("| Milliseconds | {} |", REQUESTS.join(" | "));
    for workload in WORKLOADS {
        let times = measure(&mut server, workload).map(|time| format!("{time:.0}"));
        println!("| {} | {} |", workload.extension, times.join(" | "));
    }
    drop(server);
    child.wait().expect("the server ends with its input");
}
