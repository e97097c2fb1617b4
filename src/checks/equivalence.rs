//! However a program is run, it does the same.

use super::generate::{grammar, program};
use super::harness::{EVERY, Run, alike, run};
use super::reference::evaluate;
use crate::Program;
use crate::bytecode::Verified;
use crate::compile::generate;
use crate::diagnostic::ErrorKind;
use crate::driver::Optimizations;
use crate::lang::{Language, parsed};

const SEEDS: u64 = 400;
const STEPPED: Optimizations = Optimizations { fold: false, fuse: true };

/// Calls `check` on each generated program that compiles and is short, with its stepped run.
fn for_programs(check: impl Fn(Language, &str, &Program, &Run)) {
    // Logo's tree holds finished instructions, so it has checks of its own.
    for &language in Language::ALL.iter().filter(|&&language| language != Language::Logo) {
        let mut checked = 0;
        let mut finished = 0;
        for text in (0..SEEDS).map(|seed| program(grammar(language), seed)) {
            let Ok(program) = Program::compile(language, "test", &text) else { continue };
            let stepped = run(&program.module, STEPPED, EVERY);
            if stepped.outcome.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
                continue;
            }
            check(language, &text, &program, &stepped);
            checked += 1;
            finished += u64::from(stepped.outcome.result.is_ok());
        }
        assert!(
            checked > SEEDS / 2 && finished > SEEDS / 5,
            "{language}: {checked} programs ran, and {finished} to their end"
        );
    }
}

fn assert_identical(text: &str, a: &Run, b: &Run) {
    assert!(a.events == b.events && a.outcome.pose == b.outcome.pose, "{text}");
    assert_eq!((&a.printed, a.error(), a.outcome.work), (&b.printed, b.error(), b.outcome.work), "{text}");
}

#[test]
fn the_vm_agrees_with_a_plain_evaluator() {
    for_programs(|language, text, _, stepped| {
        let (tree, rules) = parsed(language, text);
        let (events, printed, error) = evaluate(&tree, rules);
        assert_eq!(
            (&printed, error),
            (&stepped.printed, stepped.outcome.result.as_ref().err().map(|it| it.kind())),
            "{text}"
        );
        assert!(alike(&events.segments, &stepped.events.segments) && events.clears == stepped.events.clears, "{text}");
    });
}

#[test]
fn bytecode_runs_as_its_source_does() {
    for_programs(|_, text, program, stepped| {
        let loaded = Program::load("test.lbc", &program.save().unwrap()).unwrap();
        assert_identical(text, stepped, &run(&loaded.module, STEPPED, EVERY));
    });
}

#[test]
fn fused_instructions_change_nothing() {
    for_programs(|_, text, program, stepped| {
        assert_identical(text, stepped, &run(&program.module, Optimizations { fuse: false, ..STEPPED }, EVERY));
    });
}

#[test]
fn folding_constants_changes_nothing() {
    for_programs(|language, text, _, stepped| {
        let (tree, rules) = parsed(language, text);
        assert_identical(text, stepped, &run(&Verified::new(generate(&tree, rules).unwrap()).unwrap(), STEPPED, EVERY));
    });
}

#[test]
fn folding_loops_changes_only_rounding() {
    for_programs(|_, text, program, stepped| {
        let folded = run(&program.module, Optimizations { fold: true, ..STEPPED }, EVERY);
        assert_eq!((&folded.printed, folded.error()), (&stepped.printed, stepped.error()), "{text}");
        assert!(alike(&folded.events.segments, &stepped.events.segments), "{text}");
        assert_eq!(
            (folded.events.places.len(), &folded.events.clears),
            (stepped.events.places.len(), &stepped.events.clears),
            "{text}"
        );
    });
}

/// Holds a TKOM program's fused run against its run on the slow path, and returns what it prints or its error.
fn fused_result(text: &str) -> String {
    let program = Program::compile(Language::Tkom, "test", text).unwrap();
    let fused = run(&program.module, STEPPED, EVERY);
    assert_identical(text, &fused, &run(&program.module, Optimizations { fuse: false, ..STEPPED }, EVERY));
    fused.error().unwrap_or(fused.printed)
}

#[test]
fn shortcuts_for_remainders_hold_for_any_operand() {
    for number in ["0", "1", "6", "7", "-3", "-4", "2.5", "4294967297", "9007199254740992", "\"a\"", "null"] {
        for test in ["n % 2 == 0", "n % 2 != 0", "n % 2 == 1", "n % 4 == 3", "n % 4 != 2", "n % 2 == 2", "n % 3 == 0"] {
            fused_result(&format!("n = {number}; if ({test}) {{ print(1); }} else {{ print(2); }}"));
            fused_result(&format!("n = {number}; k = 0; while (k < 9 && {test}) {{ n = 3 * n + 2; k++; }} print(n);"));
        }
    }
    assert_eq!(fused_result("n = 7; r = n % 2; if (r == 1) { print(r); }"), "1\n");
    assert!(fused_result("n = \"a\"; print(3 * n);").contains("not a number and a string"));
}

#[test]
fn frames_of_any_size_hold_their_variables() {
    for count in [250, 253, 254, 255, 256, 257, 600] {
        let assignments: String = (1..=count).map(|index| format!("v{index} = n + {index}; ")).collect();
        let text = format!(
            "fun f(n) {{ if (n == 0) {{ return 0; }} {assignments} return f(n - 1) + v{count} - v1; }} print(f(40));"
        );
        assert_eq!(fused_result(&text), format!("{}\n", 40 * (count - 1)));
    }
}
