//! Errors and warnings as one types, and their quick fixes.

use serde_json::json;

use crate::client::{Editor, items, range};

#[test]
fn an_error_has_its_place_its_kind_and_its_second_label() {
    let editor = Editor::with("leona", "FORW 10\nLEFT 90.");
    let [error] = &editor.diagnostics[..] else { panic!("{:?}", editor.diagnostics) };
    assert_eq!(error["range"], range((1, 0), (1, 4)));
    assert_eq!(error["severity"], 1);
    assert_eq!(error["code"], "SyntaxError");
    assert_eq!(error["message"], "expected `.` after `FORW 10`, found `LEFT`");
    assert_eq!(error["relatedInformation"][0]["message"], "the period goes here");
    assert_eq!(error["relatedInformation"][0]["location"]["range"], range((0, 7), (0, 7)));
}

#[test]
fn errors_come_and_go_with_edits_and_with_closing() {
    let mut editor = Editor::with("tkom", "size = 1;\nprint(size);\n");
    assert!(editor.diagnostics.is_empty());
    editor.change(json!([{ "range": range((0, 8), (0, 9)), "text": "" }]));
    assert_eq!(editor.diagnostics[0]["severity"], 2);
    editor.change(json!([
        { "range": range((0, 8), (0, 8)), "text": ";\nother = 2;" },
        { "range": range((2, 8), (2, 9)), "text": "s" },
    ]));
    assert_eq!(editor.diagnostics[0]["range"], range((2, 6), (2, 10)));
    assert_eq!(editor.diagnostics[0]["message"], "there is no variable called `sise`\nhelp: did you mean `size`?");
    editor.change(json!([{ "text": "print(1);" }]));
    assert!(editor.diagnostics.is_empty());
    editor.change(json!([{ "text": "print(" }]));
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));
    editor.await_diagnostics();
    assert!(editor.diagnostics.is_empty());
}

#[test]
fn a_quick_fix_mends_the_program() {
    let cases = [
        ("leona", "FORW 10\nLEFT 90.", "FORW 10.\nLEFT 90."),
        ("leona", "FORW 10 % far", "FORW 10. % far"),
        ("leona", "FORW10.", "FORW 10."),
        ("leona", "RIHGT 90.", "RIGHT 90."),
        ("leona", "REP 2 \"UP.\".", "REP 2 \"UP.\""),
        ("leona", "size = 1. FORW sise.", "size = 1. FORW size."),
        ("turtle", "dp side () { fd 1 }\nsied ()", "dp side () { fd 1 }\nside ()"),
        ("turtle", "forward 10", "fd 10"),
        ("turtle", "fd −10", "fd -10"),
        ("p505", "let side = 1. in [Forward sdie]", "let side = 1. in [Forward side]"),
        ("p505", "[Froward 1.]", "[Forward 1.]"),
        ("hogo", "make \"size 1\nforward :sise", "make \"size 1\nforward :size"),
        ("hogo", "forward 1 right 90", "forward 1, right 90"),
        ("hogo", "colour 3", "setcolor 3"),
        ("tkom", "print(1)\nprint(2);", "print(1);\nprint(2);"),
        ("tkom", "prnit(1);", "print(1);"),
        ("tkom", "n = 1;\r\nfunc main() {}\r\n", "n = 1;\r\nfunc main() {}\r\nmain();\r\n"),
        ("logo", "repeat 4 [forwrd 10]", "repeat 4 [forward 10]"),
        ("logo", "make \"size 1 fd :sise", "make \"size 1 fd :size"),
    ];
    let mut editor = Editor::start();
    for (language, faulty, mended) in cases {
        editor.open(language, faulty);
        let report = editor.diagnostics[0].clone();
        let params = json!({ "range": report["range"], "context": { "diagnostics": [report] } });
        let actions = editor.ask_with("codeAction", params);
        assert_eq!(actions[0]["kind"], "quickfix", "{faulty}: {report}");
        assert_eq!(editor.edited(items(&actions[0]["edit"]["changes"][&editor.uri])), mended);
        editor.open(language, mended);
        assert!(editor.diagnostics.is_empty(), "{mended}");
    }
}

#[test]
fn a_fix_is_offered_only_on_its_own_lines() {
    let mut editor = Editor::with("leona", "UP.\nFORW 10\nLEFT 90.\nUP.");
    let counts = [0, 1, 2, 3]
        .map(|line| items(&editor.ask_with("codeAction", json!({ "range": range((line, 0), (line, 0)) }))).len());
    assert_eq!(counts, [0, 1, 1, 0]);
}

#[test]
fn columns_count_utf16_units_whatever_ends_the_lines() {
    for line_end in ["\n", "\r\n", "\r"] {
        let lines = ["\u{FEFF}żółw = 1;", "", "\tprint(\"🐢🐢\" + str(ż‸ółw)); nope();", ""];
        let mut editor = Editor::with("tkom", &lines.join(line_end));
        assert_eq!(editor.diagnostics[0]["range"], range((2, 28), (2, 32)));
        assert_eq!(editor.ask("definition")["range"], range((0, 1), (0, 5)));
        editor.change(json!([{ "range": range((2, 10), (2, 12)), "text": "" }]));
        assert_eq!(editor.diagnostics[0]["range"], range((2, 26), (2, 30)));
    }
}

#[test]
fn the_program_is_never_run() {
    let editor = Editor::with("tkom", "print(input(\"\")); x = 1 / 0; while (true) {}");
    assert!(editor.diagnostics.is_empty());
}
