//! Real programs with a line cut short, and texts that are nothing like a program.

use std::fs;

use serde_json::{Value, json};

use crate::client::{CURSOR, Editor, items};

const REQUESTS: [&str; 7] =
    ["completion", "hover", "definition", "references", "documentSymbol", "semanticTokens/full", "documentColor"];

fn examples() -> Vec<(String, String)> {
    let paths = fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let example = |path: std::path::PathBuf| {
        (path.extension().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(&path).unwrap())
    };
    let mut examples: Vec<_> = paths.map(example).collect();
    examples.sort();
    assert!(examples.len() >= leona::Language::ALL.len());
    examples
}

fn procedures(editor: &mut Editor) -> Vec<Value> {
    let outline = editor.ask("documentSymbol");
    items(&outline).iter().filter(|symbol| symbol["kind"] == 12).map(|symbol| symbol["name"].clone()).collect()
}

/// Each line is typed again above itself, and left off at a random place.
#[test]
fn an_unfinished_line_loses_no_procedure_and_fails_no_request() {
    let mut random = fastrand::Rng::with_seed(15);
    let mut editor = Editor::start();
    for (language, text) in examples() {
        editor.open(&language, &text);
        let whole = procedures(&mut editor);
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            let typed = &line[..line.floor_char_boundary(random.usize(..line.len()))];
            editor.open(&language, &format!("{}{typed}{CURSOR}\n{}", &text[..start], &text[start..]));
            for request in REQUESTS {
                editor.ask(request);
            }
            let found = procedures(&mut editor);
            assert!(whole.iter().all(|name| found.contains(name)), "{found:?} in:\n{}", editor.text);
            start += line.len();
        }
    }
}

#[test]
fn shuffled_programs_fail_no_request() {
    let mut random = fastrand::Rng::with_seed(16);
    let mut editor = Editor::start();
    for (language, text) in examples() {
        let mut pieces: Vec<_> = text.split_inclusive([' ', '(', '[', '{', '\n']).collect();
        pieces.extend(["🐢", "\r", "\"", "\u{FEFF}", ":", "‸"]);
        for _ in 0..20 {
            random.shuffle(&mut pieces);
            editor.open(&language, &pieces.concat());
            for request in REQUESTS {
                editor.ask(request);
            }
            editor.try_ask("rename", json!({ "newName": "x" }));
        }
    }
}

#[test]
fn endless_nesting_fails_no_request() {
    let cases = [
        ("leona", "n = 1. ", "REP n \""),
        ("turtle", "", "if (n) {"),
        ("p505", "", "let n = ["),
        ("hogo", "", "repeat :n ["),
        ("tkom", "", "f("),
        ("logo", "", "for [n 1 2] ["),
    ];
    let mut editor = Editor::start();
    for (language, start, opener) in cases {
        editor.open(language, &format!("{start}{}{CURSOR}", opener.repeat(20_000)));
        assert!(!editor.diagnostics.is_empty());
        for request in REQUESTS {
            editor.ask(request);
        }
    }
}
