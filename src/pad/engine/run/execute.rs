//! Carries out a run.

use std::sync::atomic::AtomicBool;

use super::console::LiveConsole;
use super::drawing::Measures;
use super::state::{Ending, Run};
use crate::job::{Job, Options, Watched};
use crate::pad::engine::ending::exit_line;
use crate::pad::engine::host::Host;

impl Run {
    /// Runs the program until it ends, is stopped, or `cancel` is set.
    pub fn execute(&self, host: &dyn Host, cancel: &AtomicBool) {
        // The console keeps the time, because waiting does not count.
        let options = Options { seed: Some(self.seed), max_steps: None, ..Options::default() };
        let job = Job::with_clock(options, self.clock.restart(None));
        let mut console = LiveConsole::new(self, host, cancel);
        let watched = job.watch(&self.program.module, self.manner.is_paced, &mut &*self, &mut console);
        if let Some(failure) = console.failure {
            self.end(failure, watched);
        }
        console.post();
    }

    fn end(&self, failure: Ending, Watched { outcome, is_sent }: Watched) {
        let mut state = self.state();
        state.ending = Some(if outcome.result.is_ok() { Ending::Finished } else { failure });
        state.exit_line = exit_line(&self.program, outcome.last_site).filter(|_| outcome.result.is_ok());
        state.is_asking = false;
        state.pause(self.clock.elapsed());
        state.drawing.measures = Measures::of(&outcome);
        state.drawing.revision += 1;
        if !is_sent {
            state.drawing.recorder = None;
        }
        if let Err(mut error) = outcome.result
            && failure != Ending::Stopped
        {
            error.absorb_prediction(&mut self.program.warnings.clone());
            state.diagnostics.splice(0..0, error.diagnostics);
        }
    }
}
