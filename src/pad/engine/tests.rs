//! The engine on a host that has one thread, and a clock that moves only while a run sleeps.

use std::cell::{Cell, RefCell};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde_json::{Value, json};

use super::host::{Host, Poster};
use super::message::{Refusal, reports};
use super::reference::topics;
use super::requests::Engine;
use crate::job::Clock;
use crate::lang::Language;

thread_local! {
    static NOW: Cell<Duration> = Cell::default();
    static NEWS: RefCell<Vec<Vec<u8>>> = RefCell::default();
}

struct BareHost;

impl Host for BareHost {
    fn clock(&self) -> Clock<'static> {
        Clock::new(|| NOW.get().as_secs_f64(), Some(Duration::from_millis(1)))
    }

    fn sleep(&self, time: Duration) {
        NOW.set(NOW.get() + time);
    }

    fn poster(&self) -> Option<Poster> {
        Some(|news| NEWS.with_borrow_mut(|all| all.push(news.to_vec())))
    }
}

fn answer(engine: &Engine, request: &str, body: &[u8]) -> Vec<u8> {
    engine.answer(request, body, &AtomicBool::new(false)).unwrap_or_else(|refusal| panic!("{}", refusal.message)).body
}

/// The line of JSON, and any file after it.
fn parts(body: &[u8]) -> (Value, &[u8]) {
    let mut parts = body.splitn(2, |&byte| byte == b'\n');
    (serde_json::from_slice(parts.next().unwrap()).unwrap(), parts.next().unwrap_or_default())
}

fn request(language: &str, text: &str) -> Value {
    let draft = json!({ "name": "test", "language": language, "text": text });
    let look = json!({ "size": [20, 20], "view": { "x": 0, "y": 0, "scale": 1 } });
    json!({ "page": 1, "run": 1, "draft": draft, "look": look })
}

/// The JSON of the answer.
fn ask(engine: &Engine, request: &str, fields: &Value) -> Value {
    parts(&answer(engine, request, fields.to_string().as_bytes())).0
}

fn run(fields: &Value) -> Value {
    ask(&Engine::new(Box::new(BareHost)), "run", fields)
}

/// How a program's run ends, and what is said of its picture.
fn run_and_draw(language: &str, text: &str) -> (Value, Value) {
    let engine = Engine::new(Box::new(BareHost));
    let fields = request(language, text);
    (ask(&engine, "run", &fields), ask(&engine, "draw", &fields))
}

#[test]
fn the_time_is_the_hosts() {
    let (run, frame) = run_and_draw("leona", "DOWN. REP 1000000000000 \"FORW 5. LEFT 90.\"");
    assert_eq!((&run["phase"], &run["milliseconds"]), (&json!("finished"), &json!(0.0)));
    assert_eq!((&frame["segments"], &frame["blank"]), (&json!("1000000000000"), &Value::Null));
}

#[test]
fn the_seed_is_the_pages() {
    let printed = |seed: &str| {
        let mut fields = request("logo", "print random 1000000000");
        fields["seed"] = seed.into();
        run(&fields)["printed"]["text"].take()
    };
    assert_eq!(printed("18446744073709551615"), printed("18446744073709551615"));
    assert_ne!(printed("1"), printed("2"));
}

#[test]
fn a_run_that_asks_is_repeated_with_the_answer_and_skips_the_waits_that_were_seen() {
    let mut fields = request("logo", "fd 5 wait 60 print readword wait 120 show readword");
    fields["isPaced"] = true.into();
    let asking = run(&fields);
    assert_eq!((&asking["phase"], &asking["segments"], NOW.take().as_secs()), (&json!("asking"), &json!("1"), 1));
    fields["input"] = json!(["a"]);
    fields["hasInputEnded"] = true.into();
    fields["linesRepeated"] = 1.into();
    let ended = run(&fields);
    assert_eq!((&ended["phase"], &ended["printed"]["text"]), (&json!("finished"), &json!("a\na\n\n[]\n")));
    assert_eq!(NOW.take().as_secs(), 2);
}

#[test]
fn waits_take_time_only_in_a_paced_run_and_do_not_count_towards_the_timeout() {
    for text in
        ["repeat 3000 [fd 1 rt 1 wait 1]", "repeat 3000 [fd random 5 wait 1]", "repeat 100 [run (list \"wait 30)]"]
    {
        let mut fields = request("logo", text);
        if !text.contains("run") {
            assert_eq!((&run(&fields)["hasWaited"], NOW.take()), (&json!(false), Duration::ZERO), "{text}");
        }
        fields["isPaced"] = true.into();
        let ended = run(&fields);
        assert_eq!((&ended["phase"], &ended["hasWaited"]), (&json!("finished"), &json!(true)), "{text}");
        assert_eq!(NOW.take().as_secs_f64().round(), 50.0, "{text}");
    }
}

#[test]
fn a_run_can_skip_the_waits_that_an_earlier_one_has_counted() {
    let earlier = run(&request("logo", "repeat 3 [fd 1 wait 60]"));
    let mut fields = request("logo", "repeat 3 [fd 1 wait 60] wait 120");
    fields["isPaced"] = true.into();
    fields["waitsSkipped"] = earlier["waits"].clone();
    assert_eq!(run(&fields)["waits"], 4);
    assert_eq!(NOW.take().as_secs_f64().round(), 2.0);
}

#[test]
fn a_giant_is_measured_even_if_it_comes_after_a_question_or_a_wait() {
    for start in ["print readword", "wait 1 print \"x print \"x"] {
        let mut fields = request("logo", &format!("{start} repeat 1000000000000 [fd 5 lt 90]"));
        fields["input"] = json!(["x"]);
        fields["isPaced"] = true.into();
        let ended = run(&fields);
        assert_eq!((&ended["segments"], &ended["printed"]["text"]), (&json!("1000000000000"), &json!("x\nx\n")));
    }
}

#[test]
fn an_engine_that_follows_a_run_draws_the_same_picture() {
    let shapes = r#"filled "red [repeat 3 [fd 5 rt 120]] wait 2 label "a wait 2 pu bk 3 pd fill wait 2 setpc 3"#;
    let mut fields =
        request("logo", &format!("fd 9 wait 2 cs repeat 9 [fd random 3 rt 40 wait 2] {shapes} bk 4 show readword"));
    fields["isPaced"] = true.into();
    let body = fields.to_string().into_bytes();
    let [runner, follower] = [(); 2].map(|()| Engine::new(Box::new(BareHost)));
    answer(&runner, "run", &body);
    answer(&follower, "follow", &body);
    let all_news = NEWS.take();
    assert!(all_news.iter().any(|news| parts(news).0["kept"].as_u64() > Some(1)));
    for news in all_news {
        answer(&follower, "news", parts(&news).1);
    }
    assert_eq!(answer(&follower, "draw", &body), answer(&runner, "draw", &body));
    assert_eq!(ask(&follower, "draw", &fields)["segments"], ask(&runner, "progress", &fields)["segments"]);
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

#[test]
fn the_reference_has_each_word_once_with_an_example_that_runs() {
    let engine = Engine::new(Box::new(BareHost));
    for &language in Language::ALL {
        let topics = topics(language);
        let words: Vec<_> = topics.as_array().unwrap().iter().flat_map(|it| it["words"].as_array().unwrap()).collect();
        assert_eq!(words.len(), language.words().len(), "{language}");
        for word in words {
            let draft = json!({ "name": "test", "language": language.name(), "text": word["example"] });
            let run = ask(&engine, "run", &json!({ "page": 1, "run": 1, "draft": draft, "input": ["abc"] }));
            assert_eq!(run["phase"], "finished", "{word}");
        }
    }
}

#[test]
fn a_refusal_names_no_flag() {
    let engine = Engine::new(Box::new(BareHost));
    let refusal = |format: &str, text: &str, size: u32, sheet: &str| {
        let draft = json!({ "name": "test", "language": "logo", "text": text });
        let fields = json!({ "draft": draft, "look": { "size": [size, size] }, "sheet": sheet }).to_string();
        let answer = engine.answer(&format!("export/{format}"), fields.as_bytes(), &AtomicBool::new(false));
        answer.err().expect("a refusal").message
    };
    assert_eq!(refusal("png", "fd 1", 0, ""), "an image has at least one pixel a side");
    assert_eq!(refusal("pdf", "fd 1", 9, "9000x9000mm"), "a page has from 2 to 5,080 mm a side");
    let late = Clock::new(|| 0.0, Some(Duration::ZERO)).check().unwrap_err();
    assert_eq!(late.message(), "the run takes more than 0 s (`--timeout 0`)");
    assert_eq!(reports(&late.diagnostics)[0]["message"], "the run takes more than 0 s");
    assert_eq!(Refusal::from(late).message, "the run takes more than 0 s");
}
