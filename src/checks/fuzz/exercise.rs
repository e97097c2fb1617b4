//! Runs a program in every way that could go wrong, under tight limits.

use std::io;
use std::time::{Duration, Instant};

use crate::Program;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::driver::{Executable, Optimizations, Outcome};
use crate::event::Discard;
use crate::export::Format;
use crate::fold::Detail;
use crate::geometry::Bounds;
use crate::job::{Console, Extras, Job, Options, Output, Partial};

const TIMEOUT: Duration = Duration::from_millis(500);
/// A run ends within a second of its timeout, and a partial picture may then take a second and twice the time used.
const LONGEST_JOB: Duration = Duration::from_secs(5);

/// Drops what is printed, and answers every question alike.
struct FixedConsole;

impl Console for FixedConsole {
    fn read_line(&mut self) -> Result<Option<String>, Error> {
        Ok(Some("12".to_owned()))
    }

    fn warn(&mut self, warning: Diagnostic) {
        show(&[warning]);
    }
}

pub(super) fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(diagnostic.human(false).contains(&diagnostic.message) && !diagnostic.short().contains('\n'));
    }
}

/// What the optimisations must agree on.
#[derive(Debug, PartialEq)]
struct Gist {
    segments: u128,
    heading: f64,
    error: Option<(ErrorKind, Option<(u32, u32)>)>,
}

pub(super) fn measure(program: &Program, optimizations: Optimizations) -> Outcome {
    let job = Job::new(Options { max_steps: Some(300), seed: Some(0), ..Options::default() });
    job.stream(&Executable::new(&program.module, optimizations), Detail::Tally, &mut Discard, &mut FixedConsole)
}

fn gist(outcome: &Outcome) -> Gist {
    let error = outcome.result.as_ref().err().map(|error| (error.kind(), error.position()));
    Gist { segments: outcome.tally.segments, heading: outcome.pose.heading.degrees(), error }
}

fn ends_in(outcome: &Outcome, kind: ErrorKind) -> bool {
    outcome.result.as_ref().is_err_and(|error| error.kind() == kind)
}

/// The optimisations must agree on any program that meets no limit.
fn compare_tunings(program: &Program) {
    let plain = measure(program, Optimizations { fold: false, fuse: false });
    let fused = measure(program, Optimizations { fold: false, fuse: true });
    let folded = measure(program, Optimizations { fold: true, fuse: true });
    if !ends_in(&plain, ErrorKind::Limit) {
        assert_eq!(gist(&plain), gist(&fused));
        assert_eq!(plain.pose.position, fused.pose.position);
    }
    // Near the largest number, folding may see an overflow that stepping just misses.
    if plain.result.is_ok() && !ends_in(&folded, ErrorKind::Value) {
        assert_eq!(gist(&plain), gist(&folded));
    }
}

/// Runs a program into listings or pictures. `variant` chooses which, and under what limits.
pub(super) fn exercise(program: &Program, view: Option<Bounds>, variant: usize) {
    compare_tunings(program);
    let options = Options {
        max_steps: Some(2_000),
        // Without a timeout, the limit on steps alone must end the run.
        timeout: Some(TIMEOUT).filter(|_| variant % 5 != 4),
        size: (24, 17),
        view,
        fold: variant % 7 != 6,
        seed: Some(0),
        ..Options::default()
    };
    let extras =
        Extras { grid: true, show_turtle: true, max_segments: 500, partial: Partial::Always, ..Extras::default() };
    let mut first = io::sink();
    let mut second = io::sink();
    let outputs = match variant % 3 {
        0 => vec![Output::Listing(Format::Jsonl, &mut first), Output::Listing(Format::Places, &mut second)],
        1 => vec![Output::Png(&mut first), Output::Stats(&mut second)],
        _ => vec![Output::Svg(&mut first), Output::Stats(&mut second)],
    };
    let started = Instant::now();
    let report = Job { extras, ..Job::new(options) }.run(&program.module, outputs, &mut FixedConsole);
    // Tests are never timed.
    assert!(cfg!(test) || started.elapsed() < LONGEST_JOB, "the job has outlived its limits");
    if let Some(error) = report.map_or_else(Some, |report| report.error) {
        show(&error.diagnostics);
    }
}
