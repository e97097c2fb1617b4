//! Colouring, compiling, drawing and exporting.

use serde_json::json;

use crate::server::{SQUARE, Server, draft, ink, scene};

#[test]
fn pieces_are_counted_as_a_browser_counts() {
    let colouring = Server::start(&[]).post("colour", draft("tkom", "\"ż🐢\" 12 \"\"")).json();
    assert_eq!(colouring, json!({ "classes": ["string", "number"], "pieces": [0, 5, 0, 6, 8, 1, 9, 11, 0] }));
}

#[test]
fn compiling_gives_a_listing_or_placed_errors() {
    let server = Server::start(&[]);
    let good = server.post("compile", draft("leona", SQUARE)).json();
    assert!(good["bytecode"]["text"].as_str().unwrap().contains("top level"));
    let bad = server.post("compile", draft("leona", "FORW 10\nLEFT 90.")).json();
    assert_eq!((&bad["diagnostics"][0]["line"], &bad["bytecode"]), (&json!(2), &json!(null)));
}

#[test]
fn the_deepest_nesting_fits_a_workers_stack() {
    let text = format!("{}print(1);{}", "if (true) {".repeat(999), "}".repeat(999));
    assert_eq!(Server::start(&[]).draw("tkom", &text, json!({})).0["printed"]["text"], "1\n");
}

#[test]
fn a_fitted_view_can_be_asked_for_again() {
    let server = Server::start(&[]);
    let (facts, fitted) = server.draw("leona", SQUARE, json!({}));
    assert_eq!((&facts["ending"], &facts["segments"]), (&json!("finished"), &json!("4")));
    assert_eq!((&facts["view"]["x"], &facts["view"]["y"]), (&json!(5.0), &json!(5.0)));
    assert!(ink(&fitted) > 400);
    assert!(server.draw("leona", SQUARE, json!({ "view": facts["view"] })).1 == fitted);
    let (facts, elsewhere) = server.draw("leona", SQUARE, json!({ "view": { "x": 500, "y": 0, "scale": 1 } }));
    assert_eq!(ink(&elsewhere), 0);
    assert!(facts["blank"].as_str().unwrap().contains("Fit"));
}

#[test]
fn playback_reaches_any_segment_of_a_huge_drawing() {
    let text = "DOWN.\nREP 100000000000 \"\nFORW 1.\nFORW 2.\"";
    let extra = json!({ "stopAfter": "100000000001", "view": { "x": 1.5e11, "y": 0, "scale": 10 } });
    let (facts, image) = Server::start(&[]).draw("leona", text, extra);
    assert_eq!(facts["segments"], "100000000001");
    assert_eq!((&facts["last"]["line"], &facts["last"]["from"]["x"]), (&json!(3), &json!(1.5e11)));
    assert_eq!(facts["turtle"], json!({ "x": 1.5e11 + 1.0, "y": 0.0, "heading": 0.0 }));
    assert_eq!((image.get_pixel(55, 50).0, image.get_pixel(65, 50).0), ([0, 0, 255, 255], [255; 4]));
}

#[test]
fn in_every_language_the_turtle_stands_at_the_end_of_the_last_segment() {
    let server = Server::start(&[]);
    for (language, text) in [
        ("leona", SQUARE),
        ("turtle", "rp (4) { fd 10 tl 90 }"),
        ("p505", "[For (4, [Forward 10.; Turn 1.])]"),
        ("hogo", "repeat 4 [forward 10, left 90]"),
        ("tkom", "t = Turtle(); for (i = 0; i < 4; i++) { t.forward(10); t.left(); }"),
    ] {
        let (facts, _) = server.draw(language, text, json!({ "stopAfter": "2" }));
        let last = &facts["last"];
        let expected = json!({ "x": last["to"]["x"], "y": last["to"]["y"], "heading": last["heading"] });
        assert_eq!((&facts["segments"], &facts["turtle"]), (&json!("2"), &expected), "{language}");
    }
}

#[test]
fn an_error_leaves_what_was_drawn() {
    let (facts, image) = Server::start(&[]).draw("turtle", "fd 10 z = 0\nfd 1 / z", json!({}));
    let error = &facts["diagnostics"][0];
    assert_eq!((&error["kind"], &error["line"]), (&json!("ZeroDivisionError"), &json!(2)));
    assert!(facts["ending"] == "failed" && ink(&image) > 0);
}

#[test]
fn input_is_read_by_lines_and_echoed() {
    let text = r#"print(input("a? ") + "!"); print(input("b? "));"#;
    let (facts, _) = Server::start(&[]).draw("tkom", text, json!({ "input": "one\n" }));
    assert_eq!(facts["printed"]["text"], "a? one\none!\nb? \nnull\n");
}

#[test]
fn each_format_is_exported() {
    let server = Server::start(&[]);
    let export = |format| server.post(&format!("export/{format}"), scene("leona", SQUARE, json!({}))).ok();
    assert!(image::load_from_memory(&export("png")).unwrap().into_rgba8() == server.draw("leona", SQUARE, json!({})).1);
    assert!(String::from_utf8(export("svg")).unwrap().trim_end().ends_with("</svg>"));
    assert!(export("gif").starts_with(b"GIF89a"));
    let program = leona::Program::load("test.lbc", &export("lbc")).unwrap();
    assert_eq!(program.measure(&leona::Options::default()).unwrap().segments, Some(4));
    server.post("export/png", scene("leona", "FORW", json!({}))).assert_refused(422, "expected");
}

#[test]
fn nonsense_is_refused() {
    let server = Server::start(&[]);
    let draw = |extra| server.post("draw", scene("leona", SQUARE, extra));
    draw(json!({ "size": [0, 5] })).assert_refused(422, "at least one pixel");
    draw(json!({ "view": { "x": 0, "y": 0, "scale": 0 } })).assert_refused(422, "finite corners");
    draw(json!({ "stopAfter": "-1" })).assert_refused(422, "no count");
    draw(json!({ "draft": draft("basic", "") })).assert_refused(422, "no language");
    assert_eq!(server.upload("draw", b"{").reply().status, 400);
}
