//! One mistake gets one message, and that message names it.

use crate::support::run;

/// In each language, a program of two lines.
const PROGRAMS: [(&str, &str, &str); 6] = [
    ("leona", "DOWN.", "FORW 10."),
    ("turtle", "fd 10", "tr 90"),
    ("p505", "[Forward 1.;", "Turn 2.]"),
    ("hogo", "forward 10", "right 90"),
    ("tkom", "t = Turtle();", "t.forward(10);"),
    ("logo", "fd 10", "rt 90"),
];

/// The only message that a program gets.
#[track_caller]
fn only_message(language: &str, source: &str) -> String {
    let ran = run(language, source, "--stats - --message-format short");
    assert_eq!(ran.err.lines().count(), 1, "{source}\n{}", ran.err);
    ran.err
}

#[test]
fn what_comes_along_with_pasted_text_is_named() {
    for (language, first, second) in PROGRAMS {
        let mark = if matches!(language, "turtle" | "tkom") { "//" } else { "#" };
        let cases = [
            ("code fence", format!("```{language}\n{first}\n{second}\n```")),
            ("prompt", format!(">>> {first}\n>>> {second}")),
            ("prompt", format!("In [1]: {first}\nIn [12]: {second}")),
            ("prompt", format!("? {first}\n> {second}")),
            ("a comment is written", format!("{mark} how to turn left\n{first}\n{mark} and so on\n{second}")),
            ("a comment is written", format!("{first} {mark} up and left\n{second}")),
        ];
        for (cause, source) in cases {
            let message = only_message(language, &source);
            assert!(message.contains("error[") && message.contains(cause), "{source}\n{message}");
        }
    }
    assert!(only_message("logo", "TO GO\n>FD 10\n>END\n?GO").contains("prompt"));
    assert!(only_message("logo", "# (c) me [2020\nfd 10").contains("a comment is written"));
    assert!(only_message("tkom", "x = 1 // set it\nprint(x);").contains("a comment is written"));
    for (language, source) in [("logo", "1. fd 10\n2. rt 90"), ("leona", "1 DOWN.\n2 FORW 10.")] {
        assert!(only_message(language, source).contains("line number"));
    }
}

#[test]
fn two_tokens_that_have_changed_places_are_one_mistake() {
    let cases = [
        ("leona", ". DOWN\nFORW 10."),
        ("turtle", "side dp (n) { fd n }\nside (3)"),
        ("turtle", "n = 0 if (n = 0) pu { }"),
        ("hogo", "6 repeat [forward 5]"),
        ("tkom", "half fun(n) { return n / 2; }\nprint(half(4));"),
        ("p505", "Forward [ 1.]"),
    ];
    for (language, source) in cases {
        assert!(only_message(language, source).contains("changed places"), "{source}");
    }
}

#[test]
fn a_slip_in_a_definition_is_not_reported_again_at_each_use() {
    let cases = [
        ("turtle", "dp disc () {\nfd radius\n}\ndisc (3)"),
        ("hogo", "to dot :size :size [\nforward :size\n] end\ndot 3"),
        ("p505", "let corner = 2. in\n[corner;\ncorner]"),
        ("logo", "to bar :width\nfd :width\nend\nbar 1 2\nbar 3 4"),
        ("logo", "to bar :width\nfd :length\nend\nbar 1 2"),
        ("logo", "bar :width :length\nfd :length\nend\nbar 1 2"),
        ("logo", "\"side 5\nfd :side"),
        ("logo", "twice :n\nmake \"n 2\noutput :n * 2\nend"),
        ("logo", "go\nto go\nsetpc\nend\n4"),
        ("logo", "make \"a widthrandom 5\nfd :width"),
    ];
    for (language, source) in cases {
        only_message(language, source);
    }
    let separate = run("logo", "foward 10\nrigth 90\nfd 1 2\nbk :side", "--stats - --message-format short");
    assert_eq!(separate.err.lines().count(), 4, "{}", separate.err);
    let separate = run("logo", "fdd 10\nop 3\nto go\nend", "--stats - --message-format short");
    assert!(separate.err.contains("`fdd`") && separate.err.contains("`output`"), "{}", separate.err);
}

#[test]
fn a_comparison_that_has_become_an_input_is_told_of_parentheses() {
    let message = only_message("logo", "repeat 4 [if remainder repcount 2 = 0 [fd 10]]");
    assert!(message.contains("in parentheses") && !message.contains(":false"), "{message}");
}

#[test]
fn a_mark_that_is_code_is_not_taken_for_pasted_text() {
    let cases = [
        ("leona", "COLOR #12.", "six hexadecimal digits"),
        ("p505", "[ Forward 1.\n; Turn ]", "expected a value"),
        ("logo", "show map [\n? * foo] [1]", "no procedure called `foo`"),
        ("logo", "setpc #ff0000", "`\"#"),
    ];
    for (language, source, words) in cases {
        assert!(only_message(language, source).contains(words), "{source}");
    }
}

#[test]
fn an_error_that_was_predicted_is_reported_once_with_the_best_help() {
    let cases = [
        ("foward 10", "did you mean `forward`"),
        ("fd 10 20", "nothing uses 20"),
        ("repeat 4 [fd 100 rt]", "`rt` needs one input"),
        ("to f :szie\nfd :size\nbk :size\nend\nf 1", "did you mean `:szie`"),
        ("print hello world", "`\"hello`"),
        ("setpc red", "`\"red`"),
        ("filled LightBlue [fd 1]", "`\"lightblue`"),
        ("make “side 80\nfd :side", "typographic quote"),
    ];
    for (source, words) in cases {
        let message = only_message("logo", source);
        assert!(message.contains("error[") && message.contains(words), "{source}\n{message}");
    }
    assert!(only_message("logo", "if 1 > 2 [foward 10]").contains("warning"));
    let both = run("logo", "foward 10\nrihgt 90", "").says(3, "`forward`").says(3, "`right`");
    assert_eq!(both.err.matches("no procedure").count(), 2);
}

#[test]
fn a_wrong_definition_is_reported_at_its_first_use_only() {
    only_message("turtle", "dp sqaure (a) { fd a }\nsquare (1)\nsquare (2)");
    only_message("tkom", "szie = 1;\nprint(size);\nprint(size);");
    only_message("hogo", "to box [forward 5] end\nbox 1\nbox 2");
    only_message("logo", "to sqaure\nend\nsquare\nsquare");
}

#[test]
fn a_file_that_only_defines_and_sets_says_so() {
    let workspace = "to main :n\nside\nend\nto side\nfd :size\nend\nMake \"size -5\nPprop \"a \"b [c]\nbury [[side]]\n";
    assert!(only_message("logo", workspace).contains("`main 100`"));
    for more in ["Make \"startup [main 1]", "side", "make \"size runresult [side]"] {
        assert_eq!(run("logo", format!("{workspace}{more}"), "--stats -").err, "", "{more}");
    }
    for (language, source) in [
        ("turtle", "size = 5\ndp side () { fd size }"),
        ("hogo", "to side [forward 5] end\nmake \"size 5"),
        ("tkom", "t = Turtle();\nfun side() { t.forward(5); }"),
    ] {
        assert!(only_message(language, source).contains("call `side`"));
    }
    assert_eq!(run("tkom", "fun side() { print(5); }\nx = str(side());", "").err, "");
}
