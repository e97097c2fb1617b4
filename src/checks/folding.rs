//! Folded runs against stepped ones: once folding all that can be, and once with the default choices.

use fastrand::Rng;

use super::dense;
use super::generate::{LEONA, TURTLE_NESTS, program};
use super::harness::{DEFAULT, EVERY, Run, alike, run};
use crate::driver::{Optimizations, Settings};
use crate::fold::Detail;
use crate::vm::OutputLimit;
use crate::{Language, Program};

/// Makes a program from a seed.
type Generator = fn(u64) -> String;

const FOLDED: Optimizations = Optimizations { fold: true, fuse: true };

/// Calls `check` on each random program that draws and can be stepped quickly, with that stepped run and each kind of
/// settings. `check` returns its folded run, and enough of those must have folded anything.
fn for_programs(seeds: u64, mut check: impl FnMut(&str, &Program, &Run, Settings, &mut Rng) -> Run) {
    let kinds: [(Language, Generator); 3] = [
        (Language::Leona, |seed| program(LEONA, seed)),
        (Language::Turtle, |seed| program(TURTLE_NESTS, seed)),
        (Language::Turtle, |seed| dense::either(seed, 5 + seed as u32 % 9, true)),
    ];
    let mut folded = [0, 0];
    for (language, make) in kinds {
        for seed in 1000..1000 + seeds {
            let text = make(seed);
            let program = Program::compile(language, "test", &text).unwrap();
            let stepped = run(&program.module, Optimizations { fold: false, ..FOLDED }, EVERY);
            if stepped.outcome.result.is_err() || stepped.events.segments.is_empty() {
                continue;
            }
            for (settings, folded) in [EVERY, Settings { places: true, ..DEFAULT }].into_iter().zip(&mut folded) {
                let run = check(&text, &program, &stepped, settings, &mut Rng::with_seed(seed));
                *folded += u64::from(run.outcome.has_folded);
            }
        }
    }
    assert!(folded[0] > seeds && folded[1] > seeds / 100, "only {folded:?} programs folded");
}

#[test]
fn counts_and_headings_are_exact_and_positions_and_bounds_agree_to_rounding() {
    for_programs(500, |text, program, stepped, settings, _| {
        let folded = run(&program.module, FOLDED, Settings { detail: Detail::Tally, ..settings });
        let got = &folded.outcome;
        let right = &stepped.outcome;
        assert_eq!(
            (got.tally.segments, got.tally.places, got.pose.heading),
            (right.tally.segments, right.tally.places, right.pose.heading),
            "{text}"
        );
        assert!((got.tally.widest - right.tally.widest).abs() <= 1e-12 * right.tally.widest, "{text}");
        let size = stepped.events.places.iter().fold(1.0f64, |size, at| size.max(at.magnitude()));
        for (got, right) in [
            (got.pose.position, right.pose.position),
            (got.tally.bounds.min, right.tally.bounds.min),
            (got.tally.bounds.max, right.tally.bounds.max),
        ] {
            assert!((got - right).magnitude() <= 1e-10 * size, "{got:?} is not {right:?}: {text}");
        }
        folded
    });
}

#[test]
fn listings_get_every_segment() {
    for_programs(200, |text, program, stepped, settings, _| {
        let folded = run(&program.module, FOLDED, Settings { places: false, ..settings });
        assert!(alike(&folded.events.segments, &stepped.events.segments), "{text}");
        folded
    });
}

#[test]
fn a_run_can_stop_at_any_segment() {
    for_programs(200, |text, program, stepped, settings, rng| {
        let wanted = &stepped.events.segments[..rng.usize(1..=stepped.events.segments.len())];
        let settings =
            Settings { places: false, output_limit: OutputLimit::after_segments(wanted.len() as u128), ..settings };
        assert!(alike(&run(&program.module, FOLDED, settings).events.segments, wanted), "{}: {text}", wanted.len());
        let measured = run(&program.module, FOLDED, Settings { detail: Detail::Tally, ..settings });
        let last = measured.outcome.tally.last_segment.unwrap();
        assert_eq!(measured.outcome.tally.segments, wanted.len() as u128, "{text}");
        assert_eq!(last.heading, wanted[wanted.len() - 1].heading, "{text}");
        assert!(alike(&[&wanted[..wanted.len() - 1], &[last]].concat(), wanted), "{}: {text}", wanted.len());
        measured
    });
}

/// There are 80,000 distinct calls, and reading 256 steps counts as one.
#[test]
fn a_reading_that_the_limit_on_steps_cannot_pay_for_is_given_up() {
    let text = "dp f (n, s) { if (n = 0) { fd s rt } f (n - 1, s + 1) f (n - 1, s) } f (400, 1)";
    let program = Program::compile(Language::Turtle, "test", text).unwrap();
    let with_limit = |max_steps| run(&program.module, FOLDED, Settings { detail: Detail::Tally, max_steps, ..DEFAULT });
    assert!(!with_limit(100).outcome.has_folded);
    assert!(with_limit(20_000).outcome.result.is_ok());
}

/// Each of the 60 calls has a loop whose hull has thousands of corners.
#[test]
fn the_hulls_of_a_recursion_count_towards_the_limit_on_steps() {
    let text = "dp f (n) { if (n = 0) { rt } rp (1000000) { f (n - 1) fd n tr 0.7071 * n } } f (60)";
    let program = Program::compile(Language::Turtle, "test", text).unwrap();
    let settings = |bounds| Settings { detail: Detail::Tally, bounds, max_steps: 100, ..DEFAULT };
    assert!(run(&program.module, FOLDED, settings(false)).outcome.result.is_ok());
    let error = run(&program.module, FOLDED, settings(true)).outcome.result.unwrap_err();
    assert!(error.to_string().contains("more than 100 steps"), "{error}");
}
