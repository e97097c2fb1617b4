//! Opening and saving.

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::server::Server;

/// A server that edits a file in a folder of its own, and the file as the page gets it.
fn editing(name: &str, contents: Option<&[u8]>) -> (TempDir, PathBuf, Server, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    for contents in contents.into_iter() {
        fs::write(&path, contents).unwrap();
    }
    let server = Server::start(&[path.to_str().unwrap()]);
    let file = server.post("start", json!({})).json()["file"].take();
    (folder, path, server, file)
}

fn save(server: &Server, text: &str, known: &Value) -> Value {
    server.post("save", json!({ "text": text, "version": known["version"] })).json()
}

#[test]
fn a_reply_waits_for_the_whole_request_so_that_no_reset_cuts_it_short() {
    let text = "FORW 1.\n".repeat(20_000);
    let (_folder, _, server, _) = editing("long.leona", Some(text.as_bytes()));
    for route in ["start", "load", "drafts", "pulse"] {
        let mut unfinished = server.announce(route, 2);
        let whole = server.post(route, json!({})).json();
        assert!(!unfinished.has_reply(), "{route}");
        unfinished.write(b"{}");
        assert!(unfinished.reply().json() == whole, "{route}");
    }
}

#[test]
fn save_makes_a_new_file_and_no_other() {
    let (folder, path, server, file) = editing("new.hogo", None);
    assert_eq!((&file["text"], &file["language"]), (&json!(""), &json!("hogo")));
    assert!(!path.exists());
    let other = folder.path().join("other.hogo");
    let saved = server.post("save", json!({ "text": "home", "version": null, "name": other, "path": other })).json();
    assert_eq!(save(&server, "penup", &saved)["isWritten"], true);
    assert_eq!(fs::read_to_string(path).unwrap(), "penup");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_change_on_disk_is_overwritten_only_by_one_who_knows_of_it() {
    let (_folder, path, server, file) = editing("a.leona", Some(b"FORW 1."));
    fs::write(&path, "FORW 2.").unwrap();
    let conflict = save(&server, "FORW 3.", &file);
    assert_eq!(conflict["isWritten"], false);
    assert_eq!(fs::read_to_string(&path).unwrap(), "FORW 2.");
    let saved = save(&server, "FORW 3.", &conflict);
    assert_eq!(fs::read_to_string(&path).unwrap(), "FORW 3.");
    fs::remove_file(&path).unwrap();
    assert_eq!(save(&server, "FORW 4.", &saved), json!({ "isWritten": false, "version": null }));
}

#[test]
fn windows_line_ends_are_kept_and_the_language_is_told_from_the_text() {
    let (_folder, path, server, file) = editing("notes.txt", Some(b"fd 1\r\ntr 2\r\n"));
    assert_eq!((&file["text"], &file["language"]), (&json!("fd 1\ntr 2\n"), &json!("turtle")));
    save(&server, "fd 3\n", &file);
    assert_eq!(fs::read(path).unwrap(), b"fd 3\r\n");
}

#[test]
fn a_save_that_cannot_be_made_says_why() {
    let edition = json!({ "text": "UP.", "version": null });
    let (_folder, _, server, _) = editing("absent/a.leona", None);
    server.post("save", edition.clone()).assert_refused(422, "cannot write");
    Server::start(&[]).post("save", edition).assert_refused(422, "without a file");
}

#[test]
fn an_opened_file_is_decoded() {
    let server = Server::start(&[]);
    let bytes: Vec<_> = "\u{FEFF}; żółw\r\nhome".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let file = server.upload("decode/my%20turtle.HOGO", &bytes).reply().json();
    assert_eq!(file, json!({ "name": "my turtle.HOGO", "text": "; żółw\nhome", "language": "hogo" }));
    assert_eq!(server.upload("decode/a.logo", b"print [a\xF1o]").reply().json()["guessedEncoding"], "windows-1252");
    server.upload("decode/a.pdf", b"%PDF-1.7").reply().assert_refused(422, "a PDF document");
}
