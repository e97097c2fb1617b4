//! Completion and hover.

use serde_json::json;

use crate::client::{Editor, items};

#[test]
fn words_procedures_and_the_variables_in_scope_are_offered() {
    // The text, what must be offered, and what must not.
    let cases = [
        ("leona", "DOWN.\nFO‸", "FORW REP COLOR", "fd"),
        ("leona", "side = 1.\nREP 4 \"FORW si‸\nother = 2.", "side other", "si"),
        ("turtle", "g = 1\ndp one (a) { fd a }\ndp two (b) {\n  fd ‸\n}\n", "g b one two fd", "a"),
        ("turtle", "dp one (size) {\n  if (si‸", "size one", "si"),
        ("turtle", "dp one (a) { fd a }\n‸", "one rp", "a"),
        ("p505", "let a = 1. in [(let b = 2. in Forward b); Forward ‸", "a Forward pi makePoly", "b"),
        ("p505", "let a = 1.\nlet b = [Forward ‸\nlet c = 2.", "a", "b c"),
        (
            "hogo",
            "make \"top 1\nto box :size [\n  for [i 1 9 1] [\n forward :‸\n]\n] end",
            ":size :i",
            ":top box forward",
        ),
        ("hogo", "make \"top 1\nto box :size [forward 1] end\nrepeat 2 [make \"in 1]\n‸", ":top box sum", ":size :in"),
        ("hogo", "make \"top 1\nmake \"‸", "\"top", "forward"),
        (
            "tkom",
            "g = 1;\nfun f(a) {\n  if (a) { gone = 1; }\n  b = 2;\n  print(‸\n}\n",
            "g a b f print while",
            "gone forward",
        ),
        ("tkom", "fun f(a) { b = 1; }\nx = ‸", "f Turtle null", "a b"),
        ("tkom", "t = Turtle();\nt.‸\nprint(1);", "forward pen angle", "t print while"),
        ("tkom", "t = Turtle();\nt.pen.co‸", "color", "t"),
        ("logo", "make \"g 1\nto f :a\nlocalmake \"b 2\nrepeat 4 [fd :‸\nend\nto h :c\nend", ":g :a :b", ":c f fd"),
        ("logo", "to f :a\nend\nse‸", "f setpencolor fd to", ":a"),
    ];
    let mut editor = Editor::start();
    for (language, text, wanted, unwanted) in cases {
        editor.open(language, text);
        let labels = editor.labels();
        let is_offered = |word| labels.iter().any(|label| label == word);
        assert!(wanted.split(' ').all(is_offered) && !unwanted.split(' ').any(is_offered), "{text}: {labels:?}");
    }
}

#[test]
fn nothing_is_offered_in_comments_strings_and_numbers() {
    let cases = [
        ("leona", "UP. % fo‸"),
        ("leona", "COLOR #FF‸"),
        ("turtle", "fd 1‸"),
        ("p505", "(* one\n fo‸ *) []"),
        ("hogo", "; fo‸\nhome"),
        ("tkom", "print(\"a fo‸\");"),
        ("tkom", "print(\"a fo‸"),
        ("logo", "print [hello wo‸rld]"),
    ];
    let mut editor = Editor::start();
    for (language, text) in cases {
        editor.open(language, text);
        assert_eq!(editor.labels(), [""; 0], "{text}");
    }
}

#[test]
fn a_period_that_ends_an_instruction_opens_no_list() {
    let context = json!({ "context": { "triggerKind": 2, "triggerCharacter": "." } });
    assert_eq!(Editor::with("leona", "DOWN.‸").ask_with("completion", context.clone()), json!([]));
    assert_eq!(Editor::with("tkom", "t.‸").ask_with("completion", context)[0]["label"], "forward");
}

#[test]
fn a_choice_with_a_sigil_replaces_the_sigil_that_was_typed() {
    let mut editor = Editor::with("hogo", "make \"size 1\nforward :si‸");
    let edit = editor.ask("completion")[0]["textEdit"].clone();
    assert_eq!(editor.edited(&[edit]), "make \"size 1\nforward :size");
}

#[test]
fn hover_explains_words_and_names() {
    let cases = [
        ("leona", "fo‸rw 10. LEFT", "forw", "FORW distance.\n```\n\nMove forward.\n\nExample:"),
        ("leona", "Side = 10.\nFORW side‸.", "side", "Side = 10.\n```\n\nA variable, first set on line 1."),
        ("turtle", "‸fc (1, 0", "fc", "fc (red, green, blue)"),
        (
            "turtle",
            "fd 1 # no\n# One side.\ndp side (a, b) {}\ns‸ide (1,",
            "side",
            "side(a, b)\n```\n\nOne side.\n\nA procedure",
        ),
        ("p505", "[make‸Poly 3", "makePoly", "regular polygon"),
        ("p505", "(* Long. *)\nlet scale = 2. in [Forward sc‸ale", "scale", "Long.\n\nA variable"),
        ("hogo", "forward d‸iv 1", "div", "a divided by b"),
        ("hogo", "; A box.\nto box :a :b [] end\nBO‸X", "BOX", "box :a :b\n```\n\nA box."),
        ("hogo", "to box :a [forward ‸:a", "a", "A parameter, defined on line 1."),
        ("tkom", "t.rot‸ate(", "rotate", "Turn clockwise"),
        ("tkom", "x = st‸r(1);", "str", "The value as a string"),
        ("tkom", "fun str(a) {}\nst‸r(1);", "str", "A function, defined on line 1."),
        ("logo", "repeat 4 [F‸D", "FD", "forward distance"),
        ("logo", "; A ring.\nto circle :r\nend\ncir‸cle", "circle", "circle :r\n```\n\nA ring."),
    ];
    let mut editor = Editor::start();
    for (language, text, word, help) in cases {
        editor.open(language, text);
        let hover = editor.ask("hover");
        assert!(hover["contents"]["value"].as_str().is_some_and(|value| value.contains(help)), "{text}: {hover}");
        assert_eq!(editor.at(&hover["range"]), word);
    }
    for (language, text) in [("turtle", "fd 1‸0"), ("turtle", "# f‸d"), ("tkom", "forw‸ard(1);")] {
        editor.open(language, text);
        assert_eq!(editor.ask("hover"), json!(null), "{text}");
    }
}

#[test]
fn every_word_that_is_offered_has_help() {
    let mut editor = Editor::start();
    for language in leona::Language::ALL {
        editor.open(language.name(), "");
        let choices = editor.ask("completion");
        assert!(items(&choices).len() >= 8, "{language}");
        for choice in items(&choices) {
            assert!(choice["documentation"].as_str().is_some_and(|help| !help.is_empty()), "{choice}");
        }
    }
}
