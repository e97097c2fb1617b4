//! Partial outputs. If a job's first run ends early, its outputs may still be written. The later runs that draw them
//! must then end at the same event, and after a timeout they need some extra time: the grace period.

use std::cell::Cell;
use std::time::Duration;

use super::clock::Clock;
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::Outcome;
use crate::vm::OutputLimit;

/// When to write what was drawn, although the run did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Partial {
    Never,
    UnlessCancelled,
    Always,
}

pub(super) struct PartialPolicy<'a> {
    partial: Partial,
    /// The grace period. Drawing is slower than measuring, so the default is a second and twice the time used.
    grace: Option<Duration>,
    clock: Cell<Clock<'a>>,
    /// Where the first run ended. No later run goes beyond it.
    output_limit: Cell<OutputLimit>,
    is_in_grace: Cell<bool>,
    /// Whether a picture has all its events, and is only being written.
    is_finishing: Cell<bool>,
    /// Why the outputs are partial, if they are.
    error: Cell<Option<Error>>,
}

impl<'a> PartialPolicy<'a> {
    pub fn new(clock: Clock<'a>, partial: Partial, grace: Option<Duration>, output_limit: OutputLimit) -> Self {
        Self {
            partial,
            grace,
            clock: Cell::new(clock),
            output_limit: Cell::new(output_limit),
            is_in_grace: Cell::new(false),
            is_finishing: Cell::new(false),
            error: Cell::new(None),
        }
    }

    pub fn clock(&self) -> Clock<'a> {
        self.clock.get()
    }

    pub fn output_limit(&self) -> OutputLimit {
        self.output_limit.get()
    }

    /// Whether work may go on. If partial outputs are wanted, writing one is never given up for want of time.
    pub fn check(&self) -> Result<(), Error> {
        let checked = self.clock().check();
        if self.is_finishing.get() && self.keeps_outputs() { Ok(()) } else { checked }
    }

    pub fn begin_drawing(&self) {
        self.is_finishing.set(false);
    }

    pub fn note_first_run(&self, outcome: &Outcome) {
        if outcome.result.is_err() {
            self.output_limit.set(OutputLimit::at(&outcome.tally));
        }
    }

    /// Takes the result of a run, or of replaying a recording. An error is kept for later if the outputs are to be written in spite
    /// of it, and else returned.
    pub fn end_drawing(&self, result: Result<(), Error>) -> Result<(), Error> {
        self.is_finishing.set(true);
        let Err(error) = result else { return Ok(()) };
        if !self.keeps_outputs() || error.kind() == ErrorKind::File {
            return Err(error);
        }
        if self.clock().check().is_err() && !self.is_in_grace.replace(true) {
            let grace = self.grace.unwrap_or_else(|| Duration::from_secs(1) + 2 * self.clock().elapsed());
            let clock = self.clock().restart(Some(grace));
            // The cancel flag stays set, and would end the grace period at once.
            self.clock.set(if self.partial == Partial::Always { clock.with_cancel(None) } else { clock });
        }
        self.error.set(self.error.take().or(Some(error)));
        Ok(())
    }

    fn keeps_outputs(&self) -> bool {
        match self.partial {
            Partial::Never => false,
            Partial::UnlessCancelled => !self.clock().is_cancelled(),
            Partial::Always => true,
        }
    }

    pub fn take_error(&self) -> Option<Error> {
        self.error.take()
    }
}
