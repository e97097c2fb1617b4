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
