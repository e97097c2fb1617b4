//! Sizes, time, and runs that do not end by themselves.

use serde_json::json;

use crate::server::{ENDLESS, Pending, SQUARE, Server, draft, ink, scene, wait_until};

/// So long that only the test can be what ends a run.
const UNHURRIED: &[&str] = &["--timeout", "3600"];

fn begin_endless(server: &Server, page: u32) -> Pending {
    server.begin("draw", scene("tkom", ENDLESS, json!({ "page": page })))
}

/// Starts one endless run more than the server admits. Once one is refused, the others are known to be under way.
fn fill(server: &Server) -> Vec<Pending> {
    let mut runs: Vec<_> = (0..17).map(|page| begin_endless(server, page)).collect();
    wait_until("a run is refused", || runs.iter().any(Pending::has_reply));
    let refused = runs.remove(runs.iter().position(Pending::has_reply).unwrap());
    refused.reply().assert_refused(429, "16 runs");
    runs
}

#[test]
fn stop_keeps_what_was_drawn_and_printed() {
    let server = Server::start(UNHURRIED);
    let run = begin_endless(&server, 7);
    assert_eq!(server.draw("leona", SQUARE, json!({ "page": 8 })).0["ending"], "finished");
    wait_until("the run is stopped", || server.post("stop/7", json!({})).json()["runs"] == 1);
    let (facts, image) = run.reply().frame();
    assert_eq!((&facts["ending"], &facts["printed"]["text"]), (&json!("stopped"), &json!("begun\n")));
    assert!(ink(&image) > 0);
}

#[test]
fn a_newer_run_cancels_the_older() {
    let server = Server::start(UNHURRIED);
    let runs = [begin_endless(&server, 1), begin_endless(&server, 1)];
    wait_until("one run is cancelled", || runs.iter().any(Pending::has_reply));
    assert_eq!(server.draw("leona", SQUARE, json!({ "page": 1 })).0["ending"], "finished");
    assert_eq!(runs.map(|run| run.reply().status), [410, 410]);
}

#[test]
fn runs_are_bounded_and_end_when_their_clients_go_away() {
    let server = Server::start(UNHURRIED);
    let runs = fill(&server);
    assert_eq!(server.get("").status, 200);
    assert_eq!(server.post("compile", draft("leona", SQUARE)).json()["diagnostics"], json!([]));
    drop(runs);
    wait_until("there is room again", || {
        server.post("draw", scene("leona", SQUARE, json!({ "page": 99 }))).status == 200
    });
}

#[test]
fn a_run_out_of_time_says_where_it_was() {
    let server = Server::start(&["--timeout", "1"]);
    let (facts, image) = server.draw("tkom", ENDLESS, json!({}));
    let error = &facts["diagnostics"][0];
    assert_eq!((&error["kind"], &error["line"]), (&json!("LimitError"), &json!(1)));
    assert!(ink(&image) > 0);
    server.post("export/svg", scene("tkom", ENDLESS, json!({}))).assert_refused(422, "more than 1 s");
}

#[test]
fn printing_too_much_is_cut_and_the_run_goes_on() {
    let text = r#"for (i = 0; i < 100000; i++) { print("abc"); } Turtle().forward(1);"#;
    let (facts, _) = Server::start(&[]).draw("tkom", text, json!({}));
    assert_eq!(facts["printed"]["text"].as_str().unwrap().len(), 256 << 10);
    assert_eq!((&facts["printed"]["isCut"], &facts["segments"]), (&json!(true), &json!("1")));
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
    assert_eq!(server.draw("leona", SQUARE, json!({ "size": [4096, 1] })).1.width(), 4096);
    server.post("draw", scene("leona", SQUARE, json!({ "size": [1, 4097] }))).assert_refused(422, "4,096");
}

#[test]
fn an_export_has_a_largest_size() {
    let text = "for [i 1 3000000 1] [setcolor :i, forward 100, right 179.9]";
    Server::start(UNHURRIED).post("export/svg", scene("hogo", text, json!({}))).assert_refused(422, "64 MiB");
}
