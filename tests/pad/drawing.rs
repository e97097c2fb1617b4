//! Colouring, compiling, drawing and exporting.

use image::Rgba;
use serde_json::{Value, json};

use crate::server::{SQUARE, Server, about_run, draft, ink, look, opaque};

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
    assert_eq!(Server::start(&[]).run("tkom", &text)["printed"]["text"], "1\n");
}

#[test]
fn a_run_tells_its_bounds_and_can_be_seen_in_any_view() {
    let server = Server::start(&[]);
    let run = server.run("leona", SQUARE);
    assert_eq!((&run["phase"], &run["segments"]), (&json!("finished"), &json!("4")));
    assert_eq!(run["bounds"]["max"], json!({ "x": 10.0, "y": 10.0 }));
    assert!(ink(&server.draw(look(5.0, 5.0, 9.0), Value::Null).1) > 400);
    let (facts, elsewhere) = server.draw(look(500.0, 0.0, 1.0), Value::Null);
    assert_eq!(ink(&elsewhere), 0);
    assert!(facts["blank"].as_str().unwrap().contains("Fit"));
}

#[test]
fn a_rough_picture_has_most_of_the_ink_and_no_other() {
    let server = Server::start(&[]);
    let tree = "dp t (n, s) { if (n) { pd fd s tl 25 t (n - 1, s * 0.7) tr 60 t (n - 1, s * 0.6) tl 35 pu fd -s } }";
    let dragon = "to d :n :s\nif :n = 0 [fd 0.006 stop]\nd :n - 1 90 rt :s d :n - 1 -90\nend\nd 26 90";
    for (language, text) in [("turtle", &*format!("{tree} pw 1 pu fd -40 t (25, 25)")), ("logo", dragon)] {
        let run = server.run(language, text);
        let sharp = server.draw(look(0.0, 0.0, 1.0), Value::Null).1;
        // The first view's recording must not serve the next, which leaves its surroundings. That one's serves the last.
        for x in [120.0, 30.0] {
            server.post("draw", about_run(json!({ "look": look(x, 0.0, 1.0), "isRough": true }))).parts();
        }
        let request = about_run(json!({ "look": look(0.0, 0.0, 1.0), "isRough": true }));
        let (facts, rough) = server.post("draw", request).parts();
        let rough = opaque(&rough);
        assert_eq!((&facts["segments"], &facts["turtle"]), (&run["segments"], &run["turtle"]));
        assert!(rough != sharp && 10 * ink(&rough) > 9 * ink(&sharp), "{} of {}", ink(&rough), ink(&sharp));
        let is_made_up = |(rough, sharp): (&Rgba<u8>, &Rgba<u8>)| rough[0] < 128 && sharp[0] > 224;
        assert!(!rough.pixels().zip(sharp.pixels()).any(is_made_up), "{text}");
    }
}

#[test]
fn playback_reaches_any_segment_of_a_huge_drawing() {
    let server = Server::start(&[]);
    server.run("leona", "DOWN.\nREP 100000000000 \"\nFORW 1.\nFORW 2.\"");
    let (facts, image) = server.draw(look(1.5e11, 0.0, 10.0), json!({ "segments": "100000000001" }));
    assert_eq!(facts["segments"], "100000000001");
    assert_eq!((&facts["last"]["place"]["line"], &facts["last"]["from"]["x"]), (&json!(3), &json!(1.5e11)));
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
        server.run(language, text);
        let (facts, _) = server.draw(look(0.0, 0.0, 1.0), json!({ "segments": "2" }));
        let last = &facts["last"];
        let expected = json!({ "x": last["to"]["x"], "y": last["to"]["y"], "heading": last["heading"] });
        assert_eq!((&facts["segments"], &facts["turtle"]), (&json!("2"), &expected), "{language}");
    }
}

#[test]
fn an_error_leaves_what_was_drawn() {
    let server = Server::start(&[]);
    let run = server.run("turtle", "fd 10 z = 0\nfd 1 / z");
    let error = &run["diagnostics"][0];
    assert_eq!((&error["kind"], &error["line"]), (&json!("ZeroDivisionError"), &json!(2)));
    assert_eq!(run["phase"], "failed");
    assert!(ink(&server.draw(look(0.0, 0.0, 1.0), Value::Null).1) > 0);
    let (_, svg) = server.export("svg", "turtle", "fd 10 z = 0\nfd 1 / z", look(0.0, 0.0, 1.0)).parts();
    assert!(String::from_utf8(svg).unwrap().contains("<path"));
}

#[test]
fn a_click_finds_the_topmost_stroke_or_else_the_nearest() {
    let server = Server::start(&[]);
    server.run("turtle", "pw 20 fd 100\npw 2 fd -50\ntr 90 fd 300");
    let line_at = |x, y| server.post("pick", about_run(json!({ "look": look(x, y, 1.0) }))).json()["line"].take();
    assert_eq!([line_at(0.0, 80.0), line_at(5.0, 80.0), line_at(200.0, 60.0)], [2, 1, 3]);
    assert_eq!(line_at(200.0, 300.0), Value::Null);
}

#[test]
fn each_format_is_exported() {
    let server = Server::start(&[]);
    let export = |format| server.export(format, "leona", SQUARE, look(5.0, 5.0, 9.0)).parts().1;
    server.run("leona", SQUARE);
    let (_, shown) = server.draw(look(5.0, 5.0, 9.0), Value::Null);
    assert!(image::load_from_memory(&export("png")).unwrap().into_rgba8() == shown);
    assert!(String::from_utf8(export("svg")).unwrap().trim_end().ends_with("</svg>"));
    assert!(String::from_utf8(export("plot")).unwrap().contains("210mm"));
    assert!(export("gif").starts_with(b"GIF89a"));
    assert!(export("pdf").starts_with(b"%PDF"));
    let program = leona::Program::load("test.lbc", &export("lbc")).unwrap();
    assert_eq!(program.measure(&leona::Options::default()).unwrap().segments, Some(4));
    server.export("png", "leona", "FORW", look(0.0, 0.0, 1.0)).assert_refused(422, "expected");
}

#[test]
fn nonsense_is_refused() {
    let server = Server::start(&[]);
    server.run("leona", SQUARE);
    let draw = |extra| server.post("draw", about_run(extra));
    let plain = look(0.0, 0.0, 1.0);
    draw(json!({ "look": { "size": [0, 5] } })).assert_refused(422, "at least one pixel");
    draw(json!({ "look": look(0.0, 0.0, 0.0) })).assert_refused(422, "finite corners");
    draw(json!({ "look": plain, "moment": { "segments": "-1" } })).assert_refused(422, "no count");
    draw(json!({ "look": plain, "run": 9 })).assert_refused(404, "no longer kept");
    server.begin_run("basic", "").reply().assert_refused(422, "no language");
    assert_eq!(server.upload("draw", b"{").reply().status, 400);
}

#[test]
fn help_and_completion_take_any_offset() {
    let server = Server::start(&[]);
    let ask = |route, offset| {
        server.post(route, json!({ "draft": draft("tkom", "\"🐢\"; żab = 1; ża"), "offset": offset })).json()
    };
    for offset in 0..30 {
        ask("explain", offset);
        ask("complete", offset);
    }
    let answer = ask("complete", 17);
    assert_eq!((&answer["start"], &answer["suggestions"][0]["name"]), (&json!(15), &json!("żab")));
}

#[test]
fn all_views_of_a_run_have_its_random_numbers_areas_and_labels() {
    let server = Server::start(&["--timeout", "3600"]);
    let drawing = "filled 4 [repeat 9 [setxy random 40 random 40]] home label random 1000000 pu setxy -9 -9 fill";
    let plain = look(0.0, 0.0, 1.0);
    let mut pictures = Vec::new();
    for seed in ["1", "2"] {
        server.post("run", about_run(json!({ "draft": draft("logo", drawing), "seed": seed }))).ok();
        let (_, shown) = server.draw(plain.clone(), Value::Null);
        let (_, exported) = server.export("png", "logo", drawing, plain.clone()).parts();
        assert!(shown == server.draw(plain.clone(), json!("lastCommand")).1);
        assert!(shown == image::load_from_memory(&exported).unwrap().into_rgba8());
        pictures.push(shown);
    }
    assert!(pictures[0] != pictures[1]);

    let endless = format!("{drawing} print 1 forever []");
    let run = server.begin_run("logo", &endless);
    server.progress_when(|progress| progress["segments"] != "0" && progress["printed"]["text"] == "1\n");
    server.post("stop", about_run(json!({}))).ok();
    run.reply().ok();
    let (_, exported) = server.export("png", "logo", &endless, plain.clone()).parts();
    assert!(server.draw(plain, Value::Null).1 == image::load_from_memory(&exported).unwrap().into_rgba8());
}
