//! Semantic colouring, and swatches on colours.

use serde_json::json;

use crate::client::{Editor, items, range};

/// Each token as `text=type`, with spaces between.
fn tokens(editor: &mut Editor) -> String {
    let data: Vec<u32> = serde_json::from_value(editor.ask("semanticTokens/full")["data"].clone()).unwrap();
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut line = 0;
    let mut column = 0;
    let mut tokens = Vec::new();
    for &[lines_on, columns_on, length, kind, _] in data.as_chunks().0 {
        line += lines_on;
        column = if lines_on == 0 { column + columns_on } else { columns_on };
        let text = editor.at(&range((line, column), (line, column + length)));
        tokens.push(format!("{text}={}", types[kind as usize].as_str().unwrap()));
    }
    tokens.join(" ")
}

#[test]
fn every_piece_has_its_class() {
    let cases = [
        ("leona", "COLOR #00FF00. %🐢\r\nFORW 1", "COLOR=keyword #00FF00=string %🐢=comment FORW=keyword 1=number"),
        (
            "turtle",
            "dp f (a) { b = a -",
            "dp=keyword f=function a=parameter b=variable ==operator a=parameter -=operator",
        ),
        (
            "p505",
            "(*a\r\n\r\nb*) let turn = 1. in [Turn turn",
            "(*a=comment b*)=comment let=keyword turn=variable ==operator 1.=number in=keyword Turn=keyword turn=variable",
        ),
        ("hogo", "to f :a [f :a ;x\n", "to=keyword f=function :a=parameter f=function :a=parameter ;x=comment"),
        (
            "tkom",
            "t = Turtle(); t.pen; t.left(not \"🐢\"",
            "t=variable ==operator Turtle=function t=variable pen=property t=variable left=method not=keyword \"🐢\"=string",
        ),
        (
            "logo",
            "to f :a\nrepeat 2 [fd :a+1 pr \"x ;c",
            "to=keyword f=function :a=parameter repeat=keyword 2=number fd=function :a=parameter +=operator 1=number pr=function \"x=string ;c=comment",
        ),
    ];
    let mut editor = Editor::start();
    for (language, text, classes) in cases {
        editor.open(language, text);
        assert_eq!(tokens(&mut editor), classes);
    }
}

#[test]
fn a_constant_colour_has_a_swatch_and_can_be_picked_anew() {
    // The text, its one swatch with that one's opacity, and the text after picking pure green.
    let cases = [
        ("leona", "% #123456\nCOLOR #ff8000. COLOR #12", "#ff8000", 1.0, "% #123456\nCOLOR #00FF00. COLOR #12"),
        ("turtle", "fc (x, 0, 0) bc (1, 0.5, 0) fd", "(1, 0.5, 0)", 1.0, "fc (x, 0, 0) bc (0, 1, 0) fd"),
        ("hogo", "SETCOLOR 24, setcolor :c", "24", 1.0, "SETCOLOR 1, setcolor :c"),
        (
            "tkom",
            "c = Color(50, 255, 128, 0) Color(1, 2",
            "Color(50, 255, 128, 0)",
            0.5,
            "c = Color(100, 0, 255, 0) Color(1, 2",
        ),
        ("logo", "setpc 1 + :c setpc [255 128 0] fd [", "[255 128 0]", 1.0, "setpc 1 + :c setpc [0 255 0] fd ["),
        ("logo", "print \"red setbg \"#FF8000", "\"#FF8000", 1.0, "print \"red setbg [0 255 0]"),
    ];
    let mut editor = Editor::start();
    for (language, text, spelling, alpha, picked) in cases {
        editor.open(language, text);
        let swatches = editor.ask("documentColor");
        let [swatch] = items(&swatches) else { panic!("{text}: {swatches}") };
        assert_eq!(editor.at(&swatch["range"]), spelling);
        assert_eq!(swatch["color"], json!({ "red": 1.0, "green": 128.0 / 255.0, "blue": 0.0, "alpha": alpha }));

        let green = json!({ "red": 0, "green": 1, "blue": 0, "alpha": 1 });
        let ways = editor.ask_with("colorPresentation", json!({ "color": green, "range": swatch["range"] }));
        assert_eq!(editor.edited(&[ways[0]["textEdit"].clone()]), picked);
    }
    assert_eq!(Editor::with("p505", "[Home]").ask("documentColor"), json!([]));
}
