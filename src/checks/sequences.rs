//! Logo's long lists and words share their storage, and computed lists share their bytecode. None of that may show.

use std::fmt::Write;

use fastrand::Rng;

use super::harness::{DEFAULT, run};
use crate::driver::{Optimizations, Settings};
use crate::{Language, Program};

const VERSIONS: usize = 4;
const LETTERS: [char; 4] = ['a', 'b', 'é', '漢'];

fn printed(text: &str) -> String {
    let program = Program::compile(Language::Logo, "test", text).unwrap();
    let run = run(&program.module, Optimizations { fold: true, fuse: true }, DEFAULT);
    assert_eq!(run.error(), None, "{text}");
    run.printed
}

/// A program that makes versions of a sequence from each other, and what it must print. `join` is `sentence` or `word`.
fn random_program(rng: &mut Rng, empty: &str, join: &str, separator: &str) -> (String, String) {
    let mut models: Vec<Vec<char>> = vec![Vec::new(); VERSIONS];
    let mut text: String = (0..VERSIONS).map(|index| format!("make \"v{index} {empty}\n")).collect();
    let mut expected = String::new();
    for _ in 0..120 {
        let [to, from, other] = [(); 3].map(|()| rng.usize(..VERSIONS));
        let mut model = models[from].clone();
        let letter = LETTERS[rng.usize(..LETTERS.len())];
        let times = [1, 1, 2, 31, 70, 600][rng.usize(..6)];
        let dropped = times.min(model.len());
        let (times, step) = match rng.usize(..10) {
            0 => {
                model.extend(vec![letter; times]);
                (times, format!("lput \"{letter} :t"))
            }
            1 => {
                model.splice(..0, vec![letter; times]);
                (times, format!("fput \"{letter} :t"))
            }
            2 => {
                model = [vec![letter; times], model, vec!['z'; times]].concat();
                (times, format!("({join} \"{letter} :t \"z)"))
            }
            3 => {
                model.drain(..dropped);
                (dropped, "butfirst :t".to_owned())
            }
            4 => {
                model.truncate(model.len() - dropped);
                (dropped, "butlast :t".to_owned())
            }
            5 if model.len() + models[other].len() < 3000 => {
                model.extend(&models[other]);
                (1, format!("{join} :t :v{other}"))
            }
            6 if !model.is_empty() => {
                model.pop();
                model.extend(vec![letter; times].into_iter().chain(['y']));
                (times, format!("lput \"y lput \"{letter} butlast :t"))
            }
            7 if !model.is_empty() => {
                model.splice(..1, ['y'].into_iter().chain(vec![letter; times]));
                (times, format!("fput \"y fput \"{letter} butfirst :t"))
            }
            8 => {
                model.rotate_right(dropped);
                (dropped, "fput last :t butlast :t".to_owned())
            }
            _ => {
                model.rotate_left(dropped);
                (dropped, "lput first :t butfirst :t".to_owned())
            }
        };
        writeln!(text, "make \"t :v{from} repeat {times} [make \"t {step}] make \"v{to} :t").unwrap();
        if !model.is_empty() && rng.bool() {
            let index = rng.usize(..model.len());
            writeln!(text, "(print count :t item {} :t last :t)", index + 1).unwrap();
            writeln!(expected, "{} {} {}", model.len(), model[index], model[model.len() - 1]).unwrap();
        }
        if rng.usize(..8) == 0 {
            // Enough garbage for a collection.
            text += "repeat 20 [ignore array 10000]\n";
        }
        models[to] = model;
    }
    for (index, model) in models.iter().enumerate() {
        writeln!(text, "print :v{index}").unwrap();
        writeln!(expected, "{}", model.iter().map(char::to_string).collect::<Vec<_>>().join(separator)).unwrap();
    }
    (text, expected)
}

#[test]
fn every_version_of_a_list_or_a_word_keeps_its_members() {
    for seed in 0..20 {
        for (empty, join, separator) in [("[]", "sentence", " "), ("\"", "word", "")] {
            let (text, expected) = random_program(&mut Rng::with_seed(seed), empty, join, separator);
            assert!(printed(&text) == expected, "{text}");
        }
    }
}

#[test]
fn a_member_that_only_a_long_list_holds_survives_collections() {
    let text = r#"make "q [] repeat 30000 [queue "q (list word "member. repcount) if repcount > 100 [ignore dequeue "q]]
        (print count :q first :q item 50 :q last :q)"#;
    assert_eq!(printed(text), "100 member.29901 member.29950 member.30000\n");
}

/// Copying is metered, so one of these that copied its whole list or word on each pass would run out of steps.
#[test]
fn work_at_the_ends_costs_the_same_at_any_length() {
    const PASSES: u64 = 20_000;
    let steps = [
        ("\"é", "(word butlast :t random 9 \"é)"),
        ("\"é", "(word \"é random 9 butfirst :t)"),
        ("\"é", "butlast word word :t \"é random 9"),
        ("\"é", "word :t item 1 + random count :t :t"),
        ("[1]", "lput 1 lput repcount butlast :t"),
        ("[1]", "fput count :t fput repcount butfirst :t"),
        ("[1]", "(sentence 1 2 :t 3)"),
        ("[1]", "fput 1 member 1 :t"),
        ("[1]", "lput memberp 1 :t :t"),
    ];
    for (start, step) in steps {
        let text = format!("make \"t {start} repeat {PASSES} [make \"t {step}]");
        let program = Program::compile(Language::Logo, "test", &text).unwrap();
        let settings = Settings { max_steps: 10 * PASSES, ..DEFAULT };
        assert_eq!(run(&program.module, Optimizations { fold: true, fuse: true }, settings).error(), None, "{step}");
    }
}

/// Each is a list with a `?` for a constant, which is built and run for several constants in turn.
const SHAPES: &[&str] = &[
    "[print ? + 1]",
    "[print -1 * ? * ?]",
    "[show [a ? [?]]]",
    "[repeat ? [type repcount] print []]",
    "[for [i ? 2] [type :i] print []]",
    "[for [i 1 9 ?] [type :i] print []]",
    "[print cascade ? [# * 2] 1]",
    "[print case 3 [[[?] 1] [else 0]]]",
    "[setpc [? 0 0] show pencolor setpc ? show pencolor]",
    "[show ` [? ,[? + 1]]]",
    "[define \"f [[] [output ? * 2]] print f]",
    "[catch \"error [run [?]] print item 2 error]",
    "[print \"?]",
    "[make \"? 7 print thing \"?]",
    "[print catch \"? [(throw \"? \"?)]]",
];

#[test]
fn code_that_shares_its_bytecode_does_what_it_would_alone() {
    for shape in SHAPES {
        let is_quoted = shape.contains("\"?");
        let constants = if is_quoted { ["a", "bb", "longerword", "a"] } else { ["1", "3", "5", "3"] };
        // The sentence makes it computed code.
        let lines = constants.map(|constant| format!("run sentence [] {}\n", shape.replace('?', constant)));
        assert_eq!(printed(&lines.concat()), lines.map(|line| printed(&line)).concat(), "{shape}");
    }
}
