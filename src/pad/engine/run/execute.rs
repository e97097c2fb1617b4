//! Carries out a run, in up to two passes over the program.
//!
//! The *measuring* pass folds all it can and draws nothing. If it ends soon, every view is simply a rerun. If not, the
//! *recording* pass starts beside it and takes every segment. That one is what the page sees grow, and what is left
//! after Stop. It is dropped only if the measuring pass reaches the end and finds too many segments to wait for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::console::PassConsole;
use super::drawing::Measures;
use super::state::{Ending, Run};
use crate::driver::Outcome;
use crate::event::{Discard, EventSink};
use crate::fold::Detail;
use crate::job::{Job, Options};
use crate::pad::engine::host::Host;
use crate::vm::OutputLimit;

/// A run that takes less than this is run again for each view, and needs no recording.
pub(crate) const QUICK: Duration = Duration::from_millis(40);
/// How long the measuring pass has the machine to itself.
const HEAD_START: Duration = Duration::from_millis(250);
/// A drawing with more segments than this is not recorded once its measures are known.
const MOST_WORTH_RECORDING: u128 = 20_000_000;

impl Run {
    /// Runs the program until it ends, is stopped, or `cancel` is set.
    pub fn execute(&self, host: &dyn Host, cancel: &AtomicBool) {
        // The consoles keep the time, because waiting for input does not count.
        let options = Options { seed: Some(self.seed), max_steps: None, ..Options::default() };
        let job = Job::with_clock(options, self.clock.restart(None));
        let program = job.translate(&self.program.module);
        // Set by the pass whose result makes the other one needless.
        let is_decided = AtomicBool::new(false);
        let cancels = [cancel, &self.is_stopped, &is_decided];
        let pass = |detail, sink: &mut dyn EventSink| {
            let mut console = PassConsole::new(self, host, &cancels);
            let outcome = job.stream(&program, detail, sink, &mut console);
            (if outcome.result.is_ok() { Ending::Finished } else { console.failure }, outcome)
        };

        let mut measured = None;
        let mut measure = || {
            let (ending, outcome) = pass(Detail::Tally, &mut Discard);
            if matches!(ending, Ending::Finished | Ending::Failed) {
                if self.time(&self.state()) < QUICK || outcome.tally.segments > MOST_WORTH_RECORDING {
                    is_decided.store(true, Ordering::Relaxed);
                }
                measured = Some((ending, outcome));
            }
        };
        let mut recorded = None;
        let mut record = || {
            recorded = Some(pass(Detail::Every, &mut &*self));
            is_decided.store(true, Ordering::Relaxed);
        };
        if program.can_fold() {
            host.overlap(&mut measure, HEAD_START, &mut record)
        } else {
            record()
        }

        let (ending, outcome) = recorded.expect("the host has called both passes");
        match measured {
            Some((true_ending, outcome)) if true_ending != ending => self.end(true_ending, outcome, false),
            _ => self.end(ending, outcome, true),
        }
    }

    fn end(&self, ending: Ending, outcome: Outcome, is_recorded: bool) {
        let mut state = self.state();
        state.ending = Some(ending);
        state.is_asking = false;
        state.paused_at.get_or_insert(self.clock.elapsed());
        state.drawing.measures = Measures::of(&outcome);
        state.drawing.revision += 1;
        if !is_recorded {
            state.drawing.recorder = None;
        }
        if let Err(mut error) = outcome.result {
            error.absorb_prediction(&mut self.program.warnings.clone());
            state.output_limit = OutputLimit::at(&outcome.tally);
            if ending != Ending::Stopped {
                state.diagnostics.splice(0..0, error.diagnostics);
            }
        }
    }
}
