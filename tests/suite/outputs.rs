//! The text outputs, and what programs print and read.

use crate::support::{Desk, LEONAVM, SQUARE, ink, run};

#[test]
fn each_format_is_as_documented() {
    let source = "bc (1, 0, 0) fd 1 pu tr 90 fd 2.00006 pd pw 3 fd -2.00007";
    assert_eq!(
        run("turtle", source, "").ok(),
        "#000000 0.0000 0.0000 0.0000 1.0000\n#000000 2.0001 1.0000 0.0000 1.0000\n"
    );
    assert_eq!(
        run("turtle", source, "--places -").ok(),
        "0.0000 0.0000\n0.0000 1.0000\n2.0001 1.0000\n0.0000 1.0000\n"
    );
    assert_eq!(
        run("hogo", "clearscreen, forward 1", "--jsonl -").ok(),
        concat!(
            r##"{"op":"clear","color":"#E6E6E6"}"##,
            "\n",
            r##"{"op":"line","x1":0.0,"y1":0.0,"x2":0.0,"y2":1.0,"color":"#000000","alpha":1.0,"width":5.0}"##,
            "\n"
        )
    );
    let far = format!("0.0000 {:.4}", 1e15 * 1e15);
    assert!(
        run("turtle", "fd 1000000000000000 * 1000000000000000 fd 0", "")
            .ok()
            .ends_with(&format!("{far}\n#000000 {far} {far}\n"))
    );
    let stats = |language, source| run(language, source, "--stats -").ok().trim_end().to_owned();
    assert_eq!(
        stats("leona", SQUARE),
        r#"{"segments":4,"position":[0.0,0.0],"heading":0.0,"bounds":[0.0,0.0,100.0,100.0]}"#
    );
    assert_eq!(stats("tkom", ""), r#"{"segments":0,"position":null,"heading":null,"bounds":null}"#);
}

#[test]
fn outputs_combine_and_each_is_as_it_would_be_alone() {
    let desk = Desk::with("a.leona", SQUARE);
    let kinds = ["png", "svg", "gif", "segments", "places", "jsonl", "stats"];
    let all: String = kinds.iter().map(|kind| format!(" --{kind} all.{kind}")).collect();
    assert_eq!(desk.leonavm(&format!("a.leona --size 64x48 {all}")).ok(), "");
    for kind in kinds {
        desk.leonavm(&format!("a.leona --size 64x48 --{kind} one")).ok();
        assert_eq!(desk.read("one"), desk.read(&format!("all.{kind}")), "{kind}");
    }
}

#[test]
fn the_judge_gets_segments_or_a_line_number() {
    let judge = |source| Desk::new().feed(LEONAVM, "--kattis", source);
    assert_eq!(judge("DOWN. FORW 1.").ok(), "#0000FF 0.0000 0.0000 1.0000 0.0000\n");
    let ran = judge("DOWN. FORW 1.\nFORW 10\n% no period\nUP.");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "Syntaxfel på rad 4\n", ""));
}

#[test]
fn prints_and_input_happen_once_however_many_runs_the_pictures_take() {
    let source = r#"n = num(input("n? ")); t = Turtle(); for (i = 0; i < n; i++) { t.forward(1); t.rotate(360 / n); } print(input(""));"#;
    let desk = Desk::with("a.tkom", source);
    for count in ["50", "100000"] {
        let ran = desk.feed(
            LEONAVM,
            "a.tkom --png a.png --svg a.svg --gif a.gif --fps 1 --size 80x80",
            format!("{count}\r\nend"),
        );
        assert_eq!(ran.ok(), "n? end\n");
        assert!(ink(&desk.image("a.png")) > 400);
    }
}

#[test]
fn prints_make_way_for_an_output_on_standard_output() {
    let ran = run("tkom", "print(\"hello\");", "--stats -");
    assert_eq!(ran.err, "hello\n");
    assert_eq!(ran.json()["segments"], 0);
}
