//! What errors, warnings and notes say.

use serde_json::{Value, json};

use crate::support::{Desk, SQUARE, files_in, name_of, run};

/// After a change of wording, review the new snapshots with `cargo insta review`.
#[test]
fn errors_are_as_their_snapshots_show() {
    for path in files_in("tests/errors").iter().filter(|path| !name_of(path).contains(".snap")) {
        let name = name_of(path);
        let source = std::fs::read_to_string(path).unwrap();
        let ran = Desk::with(name, &source).leonavm(&format!("{name} --stats -"));
        insta::with_settings!({ snapshot_path => "../errors", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, format!("{source}\n----- exit status {}\n{}", ran.status, ran.err));
        });
    }
}

#[test]
fn from_bytecode_an_error_has_its_place_and_trace_but_no_source() {
    let desk = Desk::with("a.turtle", "dp f (n) {\n  fd 1 / n\n}\nf (0)\n");
    desk.leonac("a.turtle").ok();
    desk.leonavm("a.lbc").says(3, "at a.turtle:2:8").says(3, "in `f`, called from a.turtle:4:1");
    desk.leonac("a.turtle --strip").ok();
    assert_eq!(desk.leonavm("a.lbc --message-format short").err, "a.lbc: error[ZeroDivisionError]: division by zero\n");
}

#[test]
fn json_has_one_object_for_each_report() {
    let ran = Desk::with("a.tkom", "size = 1\nprint(sise);\nnope();").leonac("a.tkom --check --message-format json");
    let reports: Vec<Value> = ran.says(1, "").err.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let first = json!({
        "severity": "error", "kind": "NameError", "message": "there is no variable called `sise`", "file": "a.tkom",
        "line": 2, "column": 7, "end_line": 2, "end_column": 11, "help": "did you mean `size`?", "labels": [], "trace": [],
    });
    assert_eq!((&reports[0], &reports[1]["line"], reports.len()), (&first, &json!(3), 2));
}

#[test]
fn an_empty_picture_says_why_unless_asked_to_be_quiet() {
    let cases = [
        ("leona", "FORW 10.", "", "the pen starts up"),
        ("hogo", "penup, forward 5", "", "no turtle moves with its pen down"),
        ("hogo", "forward 5, clearscreen", "", "erased"),
        ("turtle", "pw 0 fd 5", "", "no ink"),
        ("leona", "DOWN. COLOR #FFFFFF. FORW 1.", "", "colour of the background"),
        ("leona", SQUARE, "--view 500,500,600,600", "outside `--view`"),
    ];
    for (language, source, flags, why) in cases {
        run(language, source, &format!("--png a.png {flags}")).says(0, why);
        run(language, source, &format!("--svg a.svg {flags}")).says(0, why);
        assert_eq!(run(language, source, &format!("--png a.png {flags} --quiet")).err, "");
    }
    assert_eq!(run("leona", SQUARE, "--png a.png").err, "");
}

#[test]
fn a_tkom_drawing_that_nobody_sees_gets_a_note_and_a_clamp_warns_once() {
    run("tkom", "Turtle().forward(1);", "").says(0, "--png");
    assert_eq!(run("tkom", "print(1);", "").err, "");
    let clamped = run("tkom", "for (i = 0; i < 3; i++) { c = Color(200, 300, 0, 0); }", "");
    assert_eq!(clamped.err.matches("warning").count(), 1);
}

#[test]
fn wrong_usage_is_status_2() {
    for flags in [
        "--size 0x5",
        "--size big",
        "--view 1,2,3",
        "--view 0,0,0,5",
        "--line-width 0",
        "--background mauve",
        "--fps 0",
        "--what",
    ] {
        run("leona", SQUARE, flags).says(2, flags.split(' ').next().unwrap());
    }
    run("leona", SQUARE, "--png - --stats -").says(2, "cannot share");
}
