//! The command line, and the files that are built in.

use std::fs;
use std::net::TcpListener;
use std::path::Path;

use serde_json::json;

use crate::server::{Server, draft, ink, leonapad};

#[track_caller]
fn assert_fails(arguments: &[&str], status: i32, reason: &str) {
    let output = leonapad().arg("--no-open").args(arguments).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(reason), "{:?} {message}", output.status);
    assert!(output.stdout.is_empty());
}

fn names_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn every_file_of_the_page_is_served() {
    let server = Server::start(&[]);
    assert!(server.get("").text().contains("<title>leonapad</title>"));
    let mut names = names_in("src/pad/page");
    while let Some(name) = names.pop() {
        if name.contains('.') {
            assert_eq!(server.get(&name).status, 200, "{name}");
        } else {
            names.extend(names_in(&format!("src/pad/page/{name}")).iter().map(|inner| format!("{name}/{inner}")));
        }
    }
    assert_eq!(server.get("absent.js").status, 404);
}

#[test]
fn every_example_is_offered_and_compiles() {
    let server = Server::start(&[]);
    let setup = server.post("start", json!({})).json();
    let examples = setup["examples"].as_array().unwrap();
    let mut expected = names_in("examples");
    expected.retain(|name| name.rsplit('.').next().unwrap().parse::<leona::Language>().is_ok());
    assert!(!expected.is_empty());
    assert_eq!(examples.iter().map(|example| example["name"].as_str().unwrap()).collect::<Vec<_>>(), expected);
    for example in examples {
        assert_eq!(server.post("compile", example.clone()).json()["diagnostics"], json!([]), "{}", example["name"]);
    }
}

#[test]
fn every_language_has_a_card_a_sample_and_first_steps_that_draw() {
    let server = Server::start(&[]);
    let setup = server.post("start", json!({})).json();
    let languages = setup["languages"].as_array().unwrap();
    assert_eq!(languages.len(), leona::Language::ALL.len());
    for language in languages {
        let name = language["name"].as_str().unwrap();
        let steps = language["firstSteps"].as_array().unwrap();
        assert!(steps.len() == 4 && language["topics"].as_array().unwrap().len() > 1, "{name}");
        let comment = language["notation"]["commentStart"].as_str().unwrap();
        for text in steps.iter().map(|step| &step["text"]).chain([&language["sample"]]) {
            let text = text.as_str().unwrap();
            assert!(text.starts_with(comment), "{text}");
            assert_eq!(server.post("compile", draft(name, text)).json()["diagnostics"], json!([]), "{text}");
            let run = server.run(name, text);
            assert!(run["phase"] == "finished" && run["segments"] != "0", "{text}");
        }
        let thumbnail = server.get(&format!("api/thumbnail/{}", steps[1]["name"].as_str().unwrap())).ok();
        assert!(ink(&image::load_from_memory(&thumbnail).unwrap().into_rgba8()) > 100);
    }
}

#[test]
fn a_port_in_use_is_reported() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    assert_fails(&["--port", &taken.local_addr().unwrap().port().to_string()], 5, "cannot listen on `127.0.0.1:");
}

#[test]
fn what_cannot_be_edited_is_refused_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_owned();
    let program = leona::Program::compile(leona::Language::Turtle, "line", "fd 1").unwrap();
    fs::write(path("line.lbc"), program.save().unwrap()).unwrap();
    assert_fails(&[&path("line.lbc")], 5, "looks like bytecode");
    assert_fails(&[&path("")], 5, "no ordinary file");
    assert_fails(&["-"], 2, "standard input");
}

#[test]
fn what_is_no_link_or_address_is_refused_at_once() {
    assert_fails(&["https://example.org/leonapad.html"], 2, "the link is cut short");
    assert_fails(&["https://example.org/leonapad.html#"], 2, "the link is cut short");
    assert_fails(&["--share-address", "my page"], 2, "such as https://");
}

#[test]
fn it_describes_itself() {
    for (arguments, expected) in [(&["--man"][..], ".TH leonapad"), (&["--completions", "bash"], "--no-open")] {
        let output = leonapad().args(arguments).output().unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains(expected));
    }
}
