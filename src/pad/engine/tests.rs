//! The engine on a host that has one thread, a clock that stands still, and no way to wait.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde_json::{Value, json};

use super::host::Host;
use super::requests::Engine;
use crate::diagnostic::{Error, ErrorKind};
use crate::job::Clock;

struct BareHost;

impl Host for BareHost {
    fn clock(&self) -> Clock<'static> {
        Clock::new(|| 0.0, Some(Duration::from_nanos(1)))
    }

    fn timeout_help(&self) -> &str {
        ""
    }

    fn seed(&self) -> u64 {
        7
    }

    fn wait_for_input(&self) -> Result<(), Error> {
        Err(Error::new(ErrorKind::Interrupted, "nobody answers"))
    }

    fn overlap(&self, first: &mut dyn FnMut(), _: Duration, second: &mut (dyn FnMut() + Send)) {
        first();
        second();
    }
}

/// The JSON of the answer.
fn ask(engine: &Engine, request: &str, fields: &Value) -> Value {
    let answer = engine.answer(request, fields.to_string().as_bytes(), &AtomicBool::new(false));
    let body = answer.unwrap_or_else(|refusal| panic!("{}", refusal.message)).body;
    serde_json::from_slice(body.split(|&byte| byte == b'\n').next().unwrap()).unwrap()
}

/// How a program's run ends, and what is said of its picture.
fn run_and_draw(language: &str, text: &str) -> (Value, Value) {
    let engine = Engine::new(Box::new(BareHost));
    let draft = json!({ "name": "test", "language": language, "text": text });
    let look = json!({ "size": [20, 20], "view": { "x": 0, "y": 0, "scale": 1 } });
    let fields = json!({ "page": 1, "run": 1, "draft": draft, "look": look });
    (ask(&engine, "run", &fields), ask(&engine, "draw", &fields))
}

#[test]
fn the_time_and_the_seed_are_the_hosts() {
    let (run, frame) = run_and_draw("leona", "DOWN. REP 1000000000000 \"FORW 5. LEFT 90.\"");
    assert_eq!((&run["phase"], &run["milliseconds"]), (&json!("finished"), &json!(0.0)));
    assert_eq!((&frame["segments"], &frame["blank"]), (&json!("1000000000000"), &Value::Null));
    let printed = || run_and_draw("logo", "print random 1000000000").0["printed"]["text"].take();
    assert!(printed() != "" && printed() == printed());
}

#[test]
fn a_host_that_cannot_wait_ends_a_run_that_asks() {
    let (run, frame) = run_and_draw("tkom", "Turtle().forward(5); input(\"\");");
    assert_eq!((&run["diagnostics"][0]["message"], &frame["segments"]), (&json!("nobody answers"), &json!("1")));
}

#[test]
fn an_empty_picture_is_explained_without_flags() {
    for (language, text, cause) in [
        ("leona", "DOWN. COLOR #FFFFFF. FORW 5.", "in the colour of the background"),
        ("leona", "FORW 5.", "must lower it before a move"),
        ("turtle", "pw 0 fd 5", "its width or its opacity is zero"),
        ("logo", "fd 5 clean", "is erased afterwards"),
        ("logo", "pu fd 500 fill", "lies outside the view"),
        ("logo", "pu fd 500 pd fd 5", "Fit brings back the whole drawing"),
    ] {
        let blank = run_and_draw(language, text).1["blank"].take();
        assert!(blank.as_str().is_some_and(|blank| blank.ends_with(cause) && !blank.contains("--")), "{text}: {blank}");
    }
}
