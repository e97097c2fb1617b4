//! The store of unsaved text.

use serde_json::{Value, json};

use crate::server::Server;

fn edition(tab: char, revision: u32) -> Value {
    json!({ "id": tab.to_string().repeat(32), "revision": revision })
}

fn keep(server: &Server, edition: Value, text: Option<&str>, replaces: &[Value]) {
    let contents = text.map(|text| {
        json!({ "name": "a", "language": "leona", "text": text, "input": "", "isForeign": false, "version": null })
    });
    server.post("keep", json!({ "edition": edition, "contents": contents, "replaces": replaces })).ok();
}

fn texts(server: &Server) -> Vec<String> {
    let drafts = server.post("drafts", json!({})).json();
    let text = |draft: &Value| draft["contents"]["text"].as_str().unwrap().to_owned();
    let mut texts: Vec<_> = drafts.as_array().unwrap().iter().map(text).collect();
    texts.sort();
    texts
}

#[test]
fn a_request_that_was_overtaken_does_nothing() {
    let server = Server::start(&[]);
    keep(&server, edition('a', 2), Some("newer"), &[]);
    keep(&server, edition('a', 1), Some("older"), &[]);
    keep(&server, edition('a', 1), None, &[]);
    assert_eq!(texts(&server), ["newer"]);
}

#[test]
fn a_draft_is_replaced_only_if_it_has_not_changed_since() {
    let server = Server::start(&[]);
    keep(&server, edition('a', 2), Some("a"), &[]);
    keep(&server, edition('b', 1), Some("b"), &[edition('a', 1)]);
    assert_eq!(texts(&server), ["a", "b"]);
    keep(&server, edition('c', 1), None, &[edition('a', 2)]);
    assert_eq!(texts(&server), ["b"]);
}

#[test]
fn an_id_that_is_no_id_is_refused() {
    let request = json!({ "edition": { "id": "../a", "revision": 1 }, "contents": null, "replaces": [] });
    Server::start(&[]).post("keep", request).assert_refused(422, "hexadecimal");
}

#[cfg(unix)]
#[test]
fn drafts_are_for_their_user_alone() {
    use std::os::unix::fs::PermissionsExt;

    let server = Server::start(&[]);
    keep(&server, edition('a', 1), Some("secret"), &[]);
    let mode = |path: &str| server.state.path().join(path).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("leonapad"), mode("leonapad/drafts/untitled")], [0o700; 2]);
    assert_eq!(mode(&format!("leonapad/drafts/untitled/{}.json", "a".repeat(32))), 0o600);
}
