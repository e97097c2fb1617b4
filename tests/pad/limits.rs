//! The largest sizes.

use serde_json::json;

use crate::server::{SQUARE, Server, about_run, draft};

#[test]
fn of_too_much_printing_the_start_and_the_end_are_kept() {
    let text = r#"for (i = 0; i < 100000; i++) { print("ż" + str(i)); } Turtle().forward(1);"#;
    let run = Server::start(&[]).run("tkom", text);
    let printed = run["printed"]["text"].as_str().unwrap();
    assert!(printed.starts_with("ż0\n") && printed.contains("left out") && printed.ends_with("ż99999\n"));
    assert!(printed.len().abs_diff(256 << 10) < 100);
    assert_eq!(run["segments"], "1");
}

#[test]
fn a_long_listing_is_cut() {
    let review = Server::start(&[]).post("compile", draft("leona", &"FORW 1. LEFT 1.\n".repeat(20_000))).json();
    assert_eq!(review["bytecode"]["text"].as_str().unwrap().len(), 256 << 10);
    assert_eq!(review["bytecode"]["isCut"], true);
}

#[test]
fn a_request_a_program_and_a_picture_each_have_a_largest_size() {
    let server = Server::start(&[]);
    let padded = |length: usize| {
        let mut body = draft("leona", "").to_string().into_bytes();
        body.resize(length, b' ');
        server.upload("colour", &body).reply().status
    };
    assert_eq!((padded(8 << 20), padded((8 << 20) + 1)), (200, 413));
    let colour = |length| server.post("colour", draft("leona", &" ".repeat(length)));
    assert_eq!(colour(2 << 20).status, 200);
    colour((2 << 20) + 1).assert_refused(422, "2 MiB");
    server.run("leona", SQUARE);
    let sized = |height| json!({ "size": [1, height], "view": { "x": 0, "y": 0, "scale": 1 } });
    assert_eq!(server.draw(sized(4096), json!(null)).1.height(), 4096);
    server.post("draw", about_run(json!({ "look": sized(4097) }))).assert_refused(422, "4,096");
    assert_eq!(server.export("png", "leona", SQUARE, sized(8192)).status, 200);
    server.export("png", "leona", SQUARE, sized(8193)).assert_refused(422, "8,192");
}

#[test]
fn an_export_has_a_largest_size() {
    let text = "for [i 1 3000000 1] [setcolor :i, forward 100, right 179.9]";
    let server = Server::start(&["--timeout", "3600"]);
    server.export("svg", "hogo", text, json!({ "size": [100, 100] })).assert_refused(422, "64 MiB");
}
