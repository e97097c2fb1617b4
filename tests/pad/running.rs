//! Runs that take long, ask for input, or do not end by themselves.

use serde_json::{Value, json};

use crate::server::{ENDLESS, Pending, SQUARE, Server, about_run, draft, ink, look, wait_until};

/// So long that only the test can be what ends a run.
const UNHURRIED: &[&str] = &["--timeout", "3600"];

fn segments(progress: &Value) -> u128 {
    progress["segments"].as_str().unwrap().parse().unwrap()
}

fn stop(server: &Server, run: Pending) -> Value {
    server.post("stop", about_run(json!({}))).ok();
    run.reply().json()
}

#[test]
fn a_run_is_seen_while_it_goes_on_and_after_stop() {
    let server = Server::start(UNHURRIED);
    let run = server.begin_run("tkom", ENDLESS);
    let progress = server.progress_when(|progress| segments(progress) == 1);
    assert_eq!((&progress["phase"], &progress["printed"]["text"]), (&json!("running"), &json!("begun\n")));
    let (_, growing) = server.draw(look(0.0, 0.0, 1.0), Value::Null);
    assert_eq!(stop(&server, run)["phase"], "stopped");
    assert!(ink(&growing) > 0 && server.draw(look(0.0, 0.0, 1.0), Value::Null).1 == growing);
    let (_, png) = server.export("png", "tkom", ENDLESS, look(0.0, 0.0, 1.0)).parts();
    assert!(image::load_from_memory(&png).unwrap().into_rgba8() == growing);
}

#[test]
fn a_thinned_recording_looks_like_the_exact_drawing() {
    let server = Server::start(UNHURRIED);
    for (language, text) in [
        // Retraced, in tiny steps, and with parts that fold.
        ("hogo", "setwidth 0.1, for [i 1 999999999999 1] [setcolor :i, forward 40, right 144]"),
        ("turtle", "pw 0.1 n = 0 rp (999999999999) { n = n + 1 fd 0.001 tr n / 1000000000 + 0.001 }"),
        ("turtle", "pw 0.1 n = 0 rp (999999999999) { n = n + 1 rp (36000) { fd 0.002 tr 0.01 } tr 7 }"),
    ] {
        let run = server.begin_run(language, text);
        server.progress_when(|progress| progress["phase"] == "running" && segments(progress) > 2_500_000);
        stop(&server, run);
        let picture = |scale: f64, is_exact| {
            let request = about_run(json!({ "look": look(0.0, 0.0, scale), "isExact": is_exact }));
            let (facts, png) = server.post("draw", request).parts();
            (facts["isCoarse"] == true, image::load_from_memory(&png).unwrap().into_rgba8())
        };
        let (is_coarse, recorded) = picture(1.0, false);
        let (_, exact) = picture(1.0, true);
        let difference: u32 = recorded.iter().zip(exact.iter()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
        assert!(!is_coarse && ink(&exact) > 100, "{text}");
        assert!(difference < exact.len() as u32, "{text}: {difference}");
        assert!(picture(1e9, false).0, "{text}");
    }
}

#[test]
fn a_run_asks_for_what_it_was_not_given_and_the_wait_is_not_timed() {
    let server = Server::start(&["--timeout", "2"]);
    let text = r#"print(input("a? ") + input("b? ")); print(input("c? ")); print(input("d? "));"#;
    let run = server.begin("run", about_run(json!({ "draft": draft("tkom", text), "input": ["one"] })));
    let asked = server.progress_when(|progress| progress["phase"] == "asking");
    assert_eq!(asked["printed"]["text"], "a? one\nb? ");
    std::thread::sleep(std::time::Duration::from_millis(2200));
    server.post("answer", about_run(json!({ "line": "two" }))).ok();
    server.progress_when(|progress| progress["phase"] == "asking" && progress["linesRead"] == 2);
    server.post("answer", about_run(json!({ "line": null }))).ok();
    let ended = run.reply().json();
    assert_eq!(ended["phase"], "finished");
    assert_eq!(ended["printed"]["text"], "a? one\nb? two\nonetwo\nc? \nnull\nd? \nnull\n");
}

#[test]
fn a_newer_run_ends_the_older() {
    let server = Server::start(UNHURRIED);
    let older = server.begin_run("tkom", r#"input("");"#);
    server.progress_when(|progress| progress["phase"] == "asking");
    let newer = server.post("run", about_run(json!({ "run": 2, "draft": draft("leona", SQUARE) })));
    assert_eq!(newer.json()["phase"], "finished");
    assert_eq!(older.reply().json()["phase"], "stopped");
    server.begin_run("leona", SQUARE).reply().assert_refused(410, "newer");
}

#[test]
fn runs_are_bounded_and_end_when_their_clients_go_away() {
    let server = Server::start(UNHURRIED);
    let begin = |page, text| server.begin("run", about_run(json!({ "page": page, "draft": draft("tkom", text) })));
    let mut runs: Vec<_> = (0..9).map(|page| begin(page, r#"input("");"#)).collect();
    wait_until("a run is refused", || runs.iter().any(Pending::has_reply));
    runs.remove(runs.iter().position(Pending::has_reply).unwrap()).reply().assert_refused(429, "8 runs");
    assert_eq!(server.post("compile", draft("leona", SQUARE)).json()["diagnostics"], json!([]));
    drop(runs);
    wait_until("there is room again", || begin(99, "print(1);").reply().status == 200);
}

#[test]
fn a_run_out_of_time_says_where_it_was() {
    let server = Server::start(&["--timeout", "1"]);
    server.export("svg", "tkom", ENDLESS, look(0.0, 0.0, 1.0)).assert_refused(422, "more than 1 s");
    for (language, text) in
        [("tkom", ENDLESS), ("turtle", "rp (9999) { fd 1 tr 1 } n = 0 rp (999999999999) { n = n + 1 }")]
    {
        let run = server.run(language, text);
        let error = &run["diagnostics"][0];
        assert_eq!((&error["kind"], &error["line"]), (&json!("LimitError"), &json!(1)));
        assert!(ink(&server.draw(look(0.0, 0.0, 1.0), Value::Null).1) > 0);
    }
}
