//! One pass over a run's program, as the VM sees it: its prints, its input, and the reasons to end it.

use std::cell::RefCell;
use std::sync::PoisonError;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::recorder::Recorder;
use super::{Ending, Recording, Run};
use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, MAX_REPORTS};
use crate::driver::Outcome;
use crate::lang::COMPILER;
use crate::vm::Host;

/// How often the recording is shown to the page, and a wait for input looks whether it should end.
const TICK: Duration = Duration::from_millis(50);

/// What a pass came to.
pub(super) struct Passed {
    pub outcome: Outcome,
    pub ending: Ending,
    pub recording: Option<Recording>,
}

/// All passes print, read and warn the same, so whichever is ahead speaks for the run.
pub(super) struct Pass<'a> {
    run: &'a Run,
    cancels: &'a [&'a AtomicBool],
    recorder: Option<&'a RefCell<Recorder>>,
    last_shown: Instant,
    bytes_printed: u64,
    lines_read: usize,
    warnings: usize,
    /// Set if the pass was ended from outside.
    ending: Option<Ending>,
}

impl<'a> Pass<'a> {
    pub fn new(run: &'a Run, cancels: &'a [&'a AtomicBool], recorder: Option<&'a RefCell<Recorder>>) -> Self {
        let last_shown = Instant::now();
        Self { run, cancels, recorder, last_shown, bytes_printed: 0, lines_read: 0, warnings: 0, ending: None }
    }

    pub fn passed(&self, outcome: Outcome, recording: Option<Recording>) -> Passed {
        let ending = if outcome.result.is_ok() { Ending::Finished } else { self.ending.unwrap_or(Ending::Failed) };
        Passed { outcome, ending, recording }
    }

    fn check_stop(&mut self) -> Result<(), Error> {
        if self.cancels.iter().chain([&&self.run.is_stopped]).any(|flag| flag.load(Ordering::Relaxed)) {
            self.ending = Some(Ending::Stopped);
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        Ok(())
    }

    fn check_time(&mut self) -> Result<(), Error> {
        if self.run.time(&self.run.state()) >= self.run.timeout {
            self.ending = Some(Ending::OutOfTime);
            let message = format!("the run takes more than {} s", self.run.timeout.as_secs());
            let help = "if this is no endless loop, allow more time with `leonapad --timeout SECONDS`";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        Ok(())
    }

    fn show_drawing(&mut self) {
        self.last_shown = Instant::now();
        let Some(mut recorder) = self.recorder.map(RefCell::borrow_mut) else { return };
        if recorder.take_news() {
            let recording = recorder.recording();
            let mut state = self.run.state();
            state.extent = recorder.extent();
            state.recording = Some(recording);
            state.revision += 1;
        }
    }
}

impl Host for Pass<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        let mut state = self.run.state();
        if self.bytes_printed == state.transcript.length() {
            state.transcript.push(text);
        }
        self.bytes_printed += text.len() as u64;
        drop(state);
        self.check_stop()
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        if !self.run.state().input.has_answer(self.lines_read) {
            self.show_drawing();
        }
        let mut state = self.run.state();
        while !state.input.has_answer(self.lines_read) {
            self.check_stop()?;
            state.asking_since.get_or_insert_with(Instant::now);
            state = self.run.answered.wait_timeout(state, TICK).unwrap_or_else(PoisonError::into_inner).0;
        }
        let line = state.input.line(self.lines_read);
        self.lines_read += 1;
        state.lines_read = state.lines_read.max(self.lines_read);
        drop(state);
        // The echo makes the output read as it would on a terminal.
        self.print(line.as_deref().unwrap_or_default())?;
        self.print("\n")?;
        Ok(line)
    }

    fn warn(&mut self, warning: Diagnostic) {
        let mut state = self.run.state();
        if self.warnings == state.diagnostics.len() && self.warnings < MAX_REPORTS {
            state.diagnostics.push(warning);
        }
        self.warnings += 1;
    }

    fn seed(&self) -> u64 {
        self.run.seed
    }

    fn compiler(&self) -> &'static Compiler {
        &COMPILER
    }

    fn poll(&mut self, _: f64) -> Result<(), Error> {
        self.check_stop()?;
        if self.last_shown.elapsed() >= TICK {
            self.show_drawing();
            self.check_time()?;
        }
        Ok(())
    }
}
