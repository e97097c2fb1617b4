//! Carries out a run, in up to two passes over the program.
//!
//! The *measuring* pass folds all it can and draws nothing. If it ends soon, every view is simply another run. If not,
//! the *recording* pass starts beside it and takes every segment. That one is what the page sees grow, and what is left
//! after Stop. It is dropped only if the measuring pass reaches the end and finds too many segments to wait for.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use super::pass::{Pass, Passed};
use super::recorder::Recorder;
use super::{Ending, Extent, Run};
use crate::diagnostic::Error;
use crate::driver;
use crate::driver::{Executable, Settings, Tuning, translate};
use crate::event::{Discard, Event, EventSink};
use crate::fold::Detail;
use crate::vm::Horizon;

/// A run that takes less than this is repeated for each view, and needs no recording.
pub(in crate::pad) const QUICK: Duration = Duration::from_millis(40);
/// How long the measuring pass has the machine to itself.
const HEAD_START: Duration = Duration::from_millis(250);
/// A drawing with more segments than this is not recorded once its measures are known.
const WORTH_WAITING_FOR: u128 = 20_000_000;

impl Run {
    /// Runs the program until it ends, is stopped, or `abandoned` is set.
    pub fn execute(&self, abandoned: &AtomicBool) {
        let program = translate(&self.program.module, Tuning { fold: true, fuse: true });
        let passed = if program.can_fold {
            self.measure_and_record(&program, abandoned)
        } else {
            self.record(&program, &[abandoned])
        };
        self.end(passed);
    }

    pub fn settings(&self, detail: Detail) -> Settings {
        Settings { detail, bounds: true, places: false, max_steps: u64::MAX, horizon: Horizon::NONE }
    }

    fn measure_and_record(&self, program: &Executable<'_>, abandoned: &AtomicBool) -> Passed {
        // Set by the pass whose result makes the other one needless.
        let is_decided = &AtomicBool::new(false);
        let cancels = &[abandoned, is_decided];
        let (wake_recorder, wakened) = mpsc::channel();
        std::thread::scope(|scope| {
            let recording_pass = scope.spawn(move || {
                _ = wakened.recv_timeout(HEAD_START);
                let recorded = self.record(program, cancels);
                is_decided.store(true, Ordering::Relaxed);
                recorded
            });
            let mut host = Pass::new(self, cancels, None);
            let outcome = driver::run(program, &self.settings(Detail::Tally), &mut Discard, &mut host);
            let measured = host.passed(outcome, None);
            let has_reached_the_end = matches!(measured.ending, Ending::Finished | Ending::Failed);
            let is_quick = self.time(&self.state()) < QUICK;
            if has_reached_the_end && (is_quick || measured.outcome.tally.segments > WORTH_WAITING_FOR) {
                is_decided.store(true, Ordering::Relaxed);
            }
            _ = wake_recorder.send(());
            let recorded = recording_pass.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            if has_reached_the_end && recorded.ending != measured.ending { measured } else { recorded }
        })
    }

    fn record(&self, program: &Executable<'_>, cancels: &[&AtomicBool]) -> Passed {
        let recorder = RefCell::new(Recorder::new(Extent::at_start(&self.program)));
        let mut host = Pass::new(self, cancels, Some(&recorder));
        let outcome = driver::run(program, &self.settings(Detail::Every), &mut SharedSink(&recorder), &mut host);
        let recording = recorder.borrow_mut().recording();
        host.passed(outcome, Some(recording))
    }

    fn end(&self, Passed { outcome, ending, recording }: Passed) {
        let mut state = self.state();
        state.stop_asking();
        state.time = Some(self.time(&state));
        state.ending = Some(ending);
        state.extent = Extent::of(&outcome);
        state.recording = recording;
        state.revision += 1;
        if let Err(error) = outcome.result {
            state.horizon = Horizon::at(&outcome.tally);
            if ending != Ending::Stopped {
                state.diagnostics.splice(0..0, error.diagnostics);
            }
        }
    }
}

struct SharedSink<'a>(&'a RefCell<Recorder>);

impl EventSink for SharedSink<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.0.borrow_mut().take(event)
    }
}
