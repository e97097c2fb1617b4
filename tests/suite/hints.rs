//! The guess at a faulty file's language, and the help that errors give.

use crate::support::{Desk, LEONAVM, run};

#[test]
fn a_faulty_text_file_gets_its_own_languages_errors_and_a_note() {
    let cases = [
        ("Leona", "DOWN\nREP 4 \"FORW 10 LEFT 90\""),
        ("Leona", "down\nforw 10\nleft 90\nback 5"),
        ("Leona", "% go to the left, then home for the end\nFORW1."),
        ("Leona", "size = 5\nREP size FORW 10."),
        ("Leona", "COLOR red."),
        ("Turtle", "x = 1;\nfd x;\ntr 90;\nrp (4) { fd 1 }"),
        ("Turtle", "if (1 == 1) { fd 1 }"),
        ("P505", "let side d = [Forward d] in side 1."),
        ("P505", "(* repeat, to the left and right *)\n[Forward 1., Turn 2.]"),
        ("Hogo", "penup, forward 10 right 90"),
        ("Hogo", "penup, forward 1 + 2 ; a sum"),
        ("TKOM", "print(1 < 2 < 3);"),
        ("TKOM", "t = Turtle(;\nt.forward(10);"),
        ("Logo", "to square :size\nrepeat 4 [fd :size rt 90\nend\nsquare 50"),
    ];
    for (language, source) in cases {
        let named = run("txt", source, &format!("--lang {language}")).says(1, "error[");
        let guessed = run("txt", source, "").says(1, &format!("read as {language}")).says(1, "`--lang`");
        assert!(guessed.err.starts_with(&named.err), "{source}");
        assert!(!named.err.contains("--lang"), "{source}");
    }
}

#[test]
fn an_error_at_run_time_also_says_that_the_language_was_guessed() {
    run("txt", "x = 0 fd 1 / x", "").says(3, "read as Turtle");
    assert!(!run("turtle", "x = 0 fd 1 / x", "").says(3, "division").err.contains("--lang"));
}

#[test]
fn logo_with_a_mistake_is_shown_as_logo_and_not_run() {
    let ran = run("txt", "print 1 repeat 4 [fd 100 rt 90 forwrd 5]", "");
    assert_eq!(ran.says(1, "did you mean `forward`").says(1, "`--lang logo`").out, "");
}

#[test]
fn a_lone_move_is_hogo() {
    assert_eq!(run("txt", "forward 10", "").ok(), run("hogo", "forward 10", "").ok());
}

#[test]
fn a_word_for_the_same_thing_is_answered_with_the_languages_own() {
    let cases = [
        ("hogo", "colour 255 128 0", "`setcolor`"),
        ("hogo", "pencolour 3", "`setcolor`"),
        ("hogo", "width 3", "`setwidth`"),
        ("hogo", "thicknes 3", "`setwidth`"),
        ("hogo", "cs", "`clearscreen`"),
        ("hogo", "setcolor 255 128 0", "one number"),
        ("turtle", "colour (1, 0, 0)", "`fc`"),
        ("turtle", "loop (4) { fd 1 }", "`rp`"),
        ("leona", "MOVE 10.", "`FORW`"),
        ("tkom", "println(1);", "`print`"),
    ];
    for (language, source, help) in cases {
        run(language, source, "").says(1, help);
    }
    assert!(!run("hogo", "forward :colour", "").says(1, "no variable").err.contains("setcolor"));
}

#[test]
fn a_character_that_no_name_holds_is_answered_with_what_one_may_hold() {
    let cases = [
        ("hogo", "to my-box [forward 5] end"),
        ("hogo", "to box-2 [forward 5] end"),
        ("hogo", "to even? [forward 5] end"),
        ("hogo", "make \"side_len 5"),
        ("hogo", "to box :side_len [forward 5] end"),
        ("hogo", "draw_box 5"),
        ("turtle", "side_len = 5"),
        ("turtle", "dp my-box () { fd 5 }"),
        ("tkom", "fun my-box() {}"),
        ("tkom", "side-len = 5;"),
        ("p505", "let side-len = 5. in []"),
        ("leona", "side-len = 5."),
    ];
    for (language, source) in cases {
        run(language, source, "").says(1, "a name holds only letters");
    }
    run("hogo", "make \"a 1, forward :a-:a", "").says(1, "`difference a b`");
}

#[test]
fn arithmetic_in_plain_leona_names_the_dialect() {
    for source in ["FORW 1 + 2.", "FORW 3-2.", "LEFT 360/5.", "REP 2*3 UP.", "FORW (1).", "FORW -1."] {
        run("leona", source, "").says(1, "dialect with variables");
    }
}

#[test]
fn the_judge_knows_no_variables() {
    assert_eq!(Desk::new().feed(LEONAVM, "--kattis", "DOWN.\nn = 1.\nFORW n.").ok(), "Syntaxfel på rad 2\n");
}

#[test]
fn a_terminals_colour_codes_are_named_in_logo_too() {
    run("logo", "\u{1B}[32mfd 10\u{1B}[0m", "").says(1, "a terminal's colour codes");
}
