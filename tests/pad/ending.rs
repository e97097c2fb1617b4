//! What the command line is told of a program's end.

use serde_json::{Value, json};

use crate::server::{Server, draft};

#[test]
fn a_run_tells_the_line_that_ended_it_early() {
    let server = Server::start(&[]);
    let cases = [
        ("leona", "", None),
        ("leona", "DOWN.\nREP 1000000000 FORW 1.", None),
        ("turtle", "dp f () { rt }\nf ()\nif (0) { rt }", None),
        ("turtle", "fd 1\nrp (3) { rt }\nfd 2", Some(2)),
        ("turtle", "fd 1\nrt", Some(2)),
        ("hogo", "to f [penup] end\nf", None),
        ("tkom", "a = 1;\nif (a < 2) { return a; }", Some(2)),
        ("tkom", "a = 3;\nif (a < 2) { return a; }", None),
        ("tkom", "fun main() { return 1; }", None),
        ("logo", "to f\nstop\nend\nf", None),
        ("logo", "make \"a [fd 1]\nrun :a", None),
        ("logo", "fd 1\nstop\nfd 2", Some(2)),
        ("logo", "to f\nbye\nend\nf", Some(2)),
        ("logo", "fd 1\nthrow \"toplevel", Some(2)),
        ("logo", "make \"a [stop]\nrun :a", Some(2)),
    ];
    for (language, text, line) in cases {
        let run = server.run(language, text);
        assert_eq!((&run["phase"], &run["exitLine"]), (&json!("finished"), &json!(line)), "{text}");
    }
}

#[test]
fn only_a_main_that_nothing_calls_is_implied() {
    let server = Server::start(&[]);
    let implied = |language, text| server.post("ending", draft(language, text)).json();
    assert_eq!(implied("tkom", "fun f() {}\nfun main() { f(); }"), "main();");
    for (language, text) in [
        ("tkom", "fun main() {}\nmain();"),
        ("tkom", "fun f() {}"),
        ("tkom", ""),
        ("logo", "to main\nend\nmain"),
        ("hogo", "to main [] end\nmain"),
    ] {
        assert_eq!(implied(language, text), Value::Null, "{text}");
    }
}
