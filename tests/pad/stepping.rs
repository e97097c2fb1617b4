//! One command at a time.

use serde_json::{Value, json};

use crate::server::{Server, look};

/// Every step of a program, each as its line and its variables.
fn steps(server: &Server, language: &str, text: &str) -> Vec<String> {
    server.run(language, text);
    let step = |commands| server.draw(look(0.0, 0.0, 1.0), json!({ "commands": commands })).0["step"].take();
    let describe = |step: Value| {
        let variables: Vec<[String; 2]> = serde_json::from_value(step["variables"].clone()).unwrap();
        let variables: String = variables.iter().map(|variable| format!(" {}", variable.join("="))).collect();
        format!("{}{variables}", step["place"]["line"])
    };
    (1..).map(step).take_while(|step| !step.is_null()).map(describe).collect()
}

#[test]
fn every_language_steps_by_its_own_commands() {
    let server = Server::start(&[]);
    let cases: &[(&str, &str, &[&str])] = &[
        ("leona", "REP 2 \"\nFORW 1.\nLEFT 1.\"", &["2", "3", "2", "3"]),
        ("leona", "a = 2.\nFORW a.", &["1 a=2", "2 a=2"]),
        ("turtle", "dp f (n) {\ng = n\nif (n) { f (0) } }\nf (1)", &["4", "2 n=1 g=1", "3 n=1 g=1", "2 n=0 g=0"]),
        ("p505", "[Forward 1.;\nTurn 1.;\nHome]", &["1", "2", "3"]),
        ("hogo", "repeat 1 [make \"a 1]\npenup", &["1 a=1", "2"]),
        (
            "tkom",
            "p = Position(1, 2);\np.x++;",
            &["1 p=TurtlePosition { x: 1, y: 2 }", "2 p=TurtlePosition { x: 2, y: 2 }"],
        ),
        ("logo", "to f :n\nprint :n\nend\nmake \"a [1 2]\nf 3", &["4 a=[1 2]", "5 a=[1 2]", "2 n=3 a=[1 2]"]),
        ("tkom", "a = 1;\nb = a / 0;\nc = 3;", &["1 a=1"]),
    ];
    for (language, text, expected) in cases {
        assert_eq!(steps(&server, language, text), *expected, "{text}");
    }
}

#[test]
fn the_last_command_shows_the_whole_drawing() {
    let server = Server::start(&[]);
    let setup = server.post("start", json!({})).json();
    for language in setup["languages"].as_array().unwrap() {
        let run = server.run(language["name"].as_str().unwrap(), language["sample"].as_str().unwrap());
        let (facts, last) = server.draw(look(0.0, 0.0, 0.3), json!("lastCommand"));
        assert!(facts["step"]["commands"].as_u64().unwrap() > 10);
        assert_eq!((&facts["segments"], &facts["step"]["printed"]), (&run["segments"], &run["printed"]));
        assert!(last == server.draw(look(0.0, 0.0, 0.3), Value::Null).1, "{}", language["name"]);
    }
}

/// The calls in progress at a program's last command, each as `name(arguments)@line`.
fn last_calls(server: &Server, language: &str, text: &str) -> String {
    server.run(language, text);
    let step = server.draw(look(0.0, 0.0, 1.0), json!("lastCommand")).0["step"].take();
    let describe = |call: &Value| {
        let arguments: Vec<[String; 2]> = serde_json::from_value(call["arguments"].clone()).unwrap();
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.join("=")).collect();
        format!("{}({})@{}", call["procedure"].as_str().unwrap(), arguments.join(" "), call["from"]["line"])
    };
    let calls: Vec<_> = step["calls"].as_array().unwrap().iter().map(describe).collect();
    calls.join(" ") + if step["hasMoreCalls"] == true { " …" } else { "" }
}

#[test]
fn a_step_tells_the_calls_in_progress() {
    let server = Server::start(&[]);
    let cases = [
        ("turtle", "dp f (a, b) {\nif (a) { f (0, 7) rt }\nfd b }\nf (1, 2)", "f(a=0 b=7)@2 f(a=1 b=2)@4"),
        ("hogo", "to f :n [forward :n] end\nf 1\nf 2", "f(n=2)@3"),
        ("hogo", "to f :n [forward :n] end\nf 1\npenup", ""),
        ("tkom", "fun f(s) { print(s); }\nfun g() { f(\"a\"); }\ng();", "f(s=\"a\")@2 g()@3"),
        // Tail calls, which the VM forgets.
        ("logo", "to f :n\nfd :n\nend\nto g\nf 5\nend\nto h\ng\nend\nh", "f(n=5)@5 g()@8 h()@10"),
        ("logo", "to f :n\nfd :n\nend\nto g\nf 5\nend\ng\nf 6", "f(n=6)@8"),
    ];
    for (language, text, expected) in cases {
        assert_eq!(last_calls(&server, language, text), expected, "{text}");
    }
    for ending in ["", "stop"] {
        let calls =
            last_calls(&server, "logo", &format!("to f :n\nifelse :n > 0 [f :n - 1] [fd 1] {ending}\nend\nf 99"));
        assert!(
            calls.starts_with("f(n=0)@2 f(") && calls.ends_with("@2 …") && calls.matches('@').count() == 20,
            "{calls}"
        );
    }
}
