//! The server's life, the choice of a language, and messages that are wrong.

use serde_json::{Value, json};

use crate::client::{Editor, items, range};

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response} is no error"))
}

#[test]
fn the_server_starts_and_ends_as_the_protocol_says() {
    let mut editor = Editor::spawn(&["--stdio"]);
    assert_eq!(code(&editor.request("shutdown", Value::Null)), -32002);
    let mut editor = editor.initialize(json!({}));
    assert_eq!(code(&editor.request("initialize", json!({}))), -32600);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&editor.try_ask("hover", json!({}))), -32600);
    assert_eq!(editor.exit_status(), Some(0));
    assert_eq!(Editor::start().exit_status(), Some(1));
}

#[test]
fn the_language_is_the_flags_or_the_extensions_or_the_editors_or_the_texts() {
    let first_word = |editor: &mut Editor, uri, id, text| {
        editor.open_as(uri, id, text);
        editor.labels().swap_remove(0)
    };
    let mut editor = Editor::start();
    assert_eq!(first_word(&mut editor, "file:///a%20b.HOGO", "leona", ""), "forward");
    assert_eq!(first_word(&mut editor, "file:///a.hogo.txt", "plaintext", ""), "forward");
    assert_eq!(first_word(&mut editor, "untitled:1", "turtle", ""), "fd");
    assert_eq!(first_word(&mut editor, "file:///a.txt", "plaintext", "DOWN\nFORW 1"), "DOWN");
    assert!(editor.diagnostics.last().unwrap()["message"].as_str().unwrap().contains("guessed"));
    let mut editor = Editor::spawn(&["--lang", "turtle"]).initialize(json!({}));
    assert_eq!(first_word(&mut editor, "file:///a.hogo", "hogo", ""), "fd");
}

#[test]
fn an_editor_gets_only_what_it_has_announced() {
    let plain = json!({ "hover": { "contentFormat": ["plaintext", "markdown"] }, "documentSymbol": {} });
    for announced in [Value::Null, json!({}), json!({ "textDocument": plain })] {
        let mut editor = Editor::spawn(&[]).initialize(announced);
        assert_eq!(editor.capabilities["renameProvider"], true);
        assert_eq!(editor.capabilities["codeActionProvider"], false);
        editor.open("turtle", "dp f‸ (a) {}");
        assert_eq!(editor.ask("hover")["contents"]["value"], "f(a)\n\nA procedure, defined on line 1.");
        assert_eq!(editor.ask("documentSymbol")[0]["location"]["uri"], editor.uri);

        editor.open("leona", "FORW 10\nLEFT 90.");
        assert_eq!(editor.diagnostics[0].get("relatedInformation"), None);
        assert!(editor.diagnostics[0]["message"].as_str().unwrap().ends_with("\nline 1: the period goes here"));
        assert_eq!(editor.ask_with("codeAction", json!({ "range": range((0, 0), (1, 0)) })), json!([]));

        editor.open("tkom", "");
        assert!(items(&editor.ask("completion")).iter().all(|item| item["kind"].as_u64().unwrap() <= 18));
    }
}

#[test]
fn a_huge_answer_is_cut_short_or_refused() {
    let mut editor = Editor::with("turtle", &format!("‸a = 1\n{}", "fd a\n".repeat(60_000)));
    for method in ["references", "rename"] {
        let response = editor.try_ask(method, json!({ "newName": "b" }));
        assert!(response["error"]["message"].as_str().unwrap().contains("4 MiB"), "{method}");
    }
    let highlights = editor.ask("documentHighlight");
    assert!((4_000_000..=(4 << 20) + 1).contains(&highlights.to_string().len()));

    let variables: String = (0..3000).map(|number| format!("v{number} = 1\n")).collect();
    editor.open("turtle", &format!("{variables}fd v299‸"));
    let completions = editor.ask("completion");
    assert_eq!((&completions["isIncomplete"], items(&completions["items"]).len()), (&json!(true), 11));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::with("turtle", "‸fd 1");
    let too_deep = "[".repeat(100_000);
    let bodies: [(&[u8], i64); 7] = [
        (b"{ not json", -32700),
        (b"\"\xFF\"", -32700),
        (b"", -32700),
        (too_deep.as_bytes(), -32700),
        (b"[1, 2]", -32600),
        (br#"{"id": 1, "method": 5}"#, -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, -32600),
    ];
    for (body, wanted) in bodies {
        editor.send_body(body);
        assert_eq!(code(&editor.receive()), wanted);
    }
    for header in ["Content-Length: many\r\n\r\n", "Content-Type: text\r\n\r\n", "Content-Length: -1\r\n\r\n{}"] {
        editor.send_bytes(header.as_bytes());
        assert_eq!(code(&editor.receive()), -32700);
    }
    assert_eq!(code(&editor.request("no/such", json!({}))), -32601);
    assert_eq!(code(&editor.request("textDocument/hover", json!(7))), -32602);
    assert_eq!(code(&editor.request("textDocument/hover", json!({ "textDocument": { "uri": "file:///b" } }))), -32602);
    editor.notify("$/cancelRequest", json!({ "id": 1 }));
    editor.notify("textDocument/didChange", json!({ "textDocument": { "uri": editor.uri }, "contentChanges": [1] }));
    assert_eq!(editor.receive()["method"], "window/logMessage");
    assert!(editor.ask("hover").is_object());

    editor.cursor = json!({ "line": -1, "character": 0 });
    assert_eq!(code(&editor.try_ask("hover", json!({}))), -32602);
    editor.cursor = json!({ "line": u64::MAX, "character": u64::MAX });
    assert_eq!(editor.ask("hover"), Value::Null);
}

#[test]
fn a_huge_file_gets_an_error_until_it_shrinks() {
    let mut editor = Editor::with("leona", &"UP.\n".repeat((1 << 20) + 1));
    assert_eq!(editor.diagnostics[0]["code"], "LimitError");
    assert_eq!(code(&editor.try_ask("hover", json!({}))), -32803);
    editor.change(json!([{ "text": "UP.\n".repeat(1 << 20) }]));
    assert!(editor.diagnostics.is_empty());

    editor.send_body(&vec![b' '; (64 << 20) + 1]);
    assert!(editor.receive()["error"]["message"].as_str().unwrap().contains("64 MiB"));
    assert!(editor.ask("hover").is_object());
}
