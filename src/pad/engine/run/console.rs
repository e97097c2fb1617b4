//! Where the prints and the input of a run go: to the page for the run itself, and nowhere for a rerun.

use std::sync::atomic::{AtomicBool, Ordering};

use super::input::Input;
use super::state::{Ending, Run};
use super::transcript::Transcript;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, MAX_REPORTS};
use crate::job::{Console, Progress};
use crate::pad::engine::host::Host;

/// The console of one pass. Both passes print, read and warn the same, so whichever is ahead updates the run's state.
pub(super) struct PassConsole<'a> {
    run: &'a Run,
    host: &'a dyn Host,
    cancels: &'a [&'a AtomicBool],
    bytes_printed: u64,
    lines_read: usize,
    warnings: usize,
    /// How the pass has ended, if it ends with an error.
    pub failure: Ending,
}

impl<'a> PassConsole<'a> {
    pub fn new(run: &'a Run, host: &'a dyn Host, cancels: &'a [&'a AtomicBool]) -> Self {
        Self { run, host, cancels, bytes_printed: 0, lines_read: 0, warnings: 0, failure: Ending::Failed }
    }

    fn check_stop(&mut self) -> Result<(), Error> {
        if self.cancels.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            self.failure = Ending::Stopped;
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        Ok(())
    }

    /// Whether the next line of input has been given. If not, the page is asked for it.
    fn has_line_or_asks(&self) -> bool {
        let mut state = self.run.state();
        let has_line = state.input.has_answer(self.lines_read);
        if !has_line {
            state.is_asking = true;
            state.paused_at.get_or_insert(self.run.clock.elapsed());
        }
        has_line
    }
}

impl Console for PassConsole<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        let mut state = self.run.state();
        if self.bytes_printed == state.transcript.length() {
            state.transcript.push(text);
        }
        self.bytes_printed += text.len() as u64;
        self.check_stop()
    }

    fn prompt(&mut self, text: &str) -> Result<(), Error> {
        self.print(text)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        while !self.has_line_or_asks() {
            self.check_stop()?;
            self.host.wait_for_input()?;
        }
        let mut state = self.run.state();
        let line = state.input.line(self.lines_read);
        self.lines_read += 1;
        state.lines_read = state.lines_read.max(self.lines_read);
        drop(state);
        self.print(&echo(line.as_deref()))?;
        Ok(line)
    }

    fn warn(&mut self, warning: Diagnostic) {
        let mut state = self.run.state();
        if self.warnings == state.diagnostics.len() && self.warnings < MAX_REPORTS {
            state.diagnostics.push(warning);
        }
        self.warnings += 1;
    }

    fn progress(&mut self, _: Progress) -> Result<(), Error> {
        self.check_stop()?;
        let run = self.run;
        // The first test needs no lock, but counts the waits for input too.
        let has_passed = |&timeout: &_| run.clock.elapsed() >= timeout && run.time(&run.state()) >= timeout;
        let Some(timeout) = run.clock.timeout.filter(has_passed) else { return Ok(()) };
        self.failure = Ending::OutOfTime;
        let message = format!("the run takes more than {} s", timeout.as_secs());
        Err(Diagnostic::error(ErrorKind::Limit, message).help(self.host.timeout_help()).into())
    }
}

/// The console of a rerun for a picture. It reads what the run read, and asks nobody.
pub(crate) struct RerunConsole {
    pub transcript: Transcript,
    input: Input,
    lines_read: usize,
}

impl RerunConsole {
    pub fn new(input: Input) -> Self {
        Self { transcript: Transcript::default(), input, lines_read: 0 }
    }
}

impl Console for RerunConsole {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        self.transcript.push(text);
        Ok(())
    }

    fn prompt(&mut self, text: &str) -> Result<(), Error> {
        self.print(text)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        if !self.input.has_answer(self.lines_read) {
            return Err(Error::new(ErrorKind::Interrupted, "the program asks for input; run it and answer first"));
        }
        let line = self.input.line(self.lines_read);
        self.lines_read += 1;
        self.transcript.push(&echo(line.as_deref()));
        Ok(line)
    }
}

/// Input is echoed, so that the output reads as it would on a terminal.
fn echo(line: Option<&str>) -> String {
    format!("{}\n", line.unwrap_or_default())
}
