//! What happens while a run goes on: progress, Ctrl-C, waiting for input, and watching.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{Desk, ENDLESS, LEONAVM, SQUARE, ink};

const LONG: &str = r#"REP 1000000 REP 1000000 "FORW 1. LEFT 1.""#;

fn at_terminal(desk: &Desk, arguments: &str, no_color: &str) -> PtySession {
    let mut command = desk.command(LEONAVM, arguments);
    command.env("TERM", "xterm").env("NO_COLOR", no_color);
    spawn_command(command, Some(120_000)).unwrap()
}

#[test]
fn a_long_run_shows_its_progress_only_at_a_terminal() {
    let desk = Desk::with("a.leona", LONG);
    let arguments = "a.leona --no-fold --stats a.json --max-steps 0";
    at_terminal(&desk, arguments, "").exp_regex(r"running \[.*\] \d+%, \w+ left").unwrap();
    desk.write("a.tkom", ENDLESS);
    at_terminal(&desk, "a.tkom --max-steps 0", "").exp_regex(r"running: [\d,]+ steps").unwrap();
    let quiet = at_terminal(&desk, &format!("{arguments} --timeout 1 --quiet"), "").exp_eof().unwrap();
    for said in [quiet, desk.leonavm(&format!("{arguments} --timeout 1")).err] {
        assert!(said.contains("--timeout") && !said.contains("running"), "{said}");
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let desk = Desk::with("a.leona", "FORW");
    let has_color = |no_color| at_terminal(&desk, "a.leona", no_color).exp_eof().unwrap().contains('\u{1B}');
    assert!(has_color("") && !has_color("1") && !desk.leonavm("a.leona").err.contains('\u{1B}'));
}

#[test]
fn a_prompt_is_shown_to_whoever_types_and_is_no_output() {
    let desk = Desk::with("a.logo", "print count (readlist [Some words?])");
    let mut session = at_terminal(&desk, "a.logo", "1");
    session.exp_string("Some words? ").unwrap();
    session.send_line("a b c").unwrap();
    session.exp_string("3").unwrap();
    let piped = desk.feed(LEONAVM, "a.logo", "a b\n");
    assert_eq!((&*piped.out, &*piped.err), ("2\n", ""));
}

#[test]
fn ctrl_c_leaves_nothing_behind_or_with_partial_the_drawing() {
    for (flags, files) in [("", 1), ("--partial", 2)] {
        let desk = Desk::with("a.tkom", ENDLESS);
        let mut command = desk.command(LEONAVM, &format!("a.tkom --png a.png --max-steps 0 {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(), "ready");
        assert!(desk.command("kill", &format!("-INT {}", child.id())).status().unwrap().success());
        assert_eq!((child.wait().unwrap().code(), desk.names().len()), (Some(130), files));
        assert!(files == 1 || ink(&desk.image("a.png")) > 1000);
    }
}

#[test]
fn a_timeout_also_ends_a_wait_for_input() {
    let desk = Desk::with("a.tkom", "input(\"name? \");");
    let said = at_terminal(&desk, "a.tkom --timeout 0.5", "1").exp_eof().unwrap();
    assert!(said.contains("name? ") && said.contains("LimitError"), "{said}");
}

#[test]
fn watching_survives_errors_renames_and_endless_runs() {
    let desk = Desk::with("a.leona", SQUARE);
    let mut watcher = at_terminal(&desk, "a.leona --watch --no-fold --max-steps 0 --stats a.json", "1");
    let mut expect = |words: &str| drop(watcher.exp_string(words).unwrap());
    let save_by_renaming = |text: &str| {
        desk.write("swap", text);
        std::fs::rename(desk.path("swap"), desk.path("a.leona")).unwrap();
    };
    expect("done; watching");
    save_by_renaming("FORW");
    expect("SyntaxError");
    assert!(desk.text("a.json").contains(r#""segments":4"#));
    save_by_renaming(LONG);
    expect("running [");
    save_by_renaming("DOWN. FORW 1.");
    expect("done; watching");
    assert!(desk.text("a.json").contains(r#""segments":1"#));
    desk.write("a.leona", "UP");
    expect("SyntaxError");
}
