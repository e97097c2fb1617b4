//! Where the prints and the input of a run go: to the page for the run itself, and nowhere for a rerun.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::input::Input;
use super::news::Reporter;
use super::state::{Ending, Run};
use super::transcript::Transcript;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, MAX_REPORTS};
use crate::geometry::Pose;
use crate::job::{Console, Progress};
use crate::pad::engine::host::Host;

/// How long a run that waits sleeps before it looks for input or for Stop.
const NAP: Duration = Duration::from_millis(20);
/// The least time between two pieces of news. It is shorter before a `wait`, so that an animation is smooth.
const POST_EVERY: Duration = Duration::from_millis(60);
const POST_BEFORE_WAIT: Duration = Duration::from_millis(12);

/// The console of the run itself.
pub(super) struct LiveConsole<'a> {
    run: &'a Run,
    host: &'a dyn Host,
    cancel: &'a AtomicBool,
    reporter: Reporter,
    /// By the run's clock.
    posted_at: Duration,
    /// How the run has ended, if it ends with an error. It has not, if it is to be repeated with more input.
    pub failure: Option<Ending>,
}

impl<'a> LiveConsole<'a> {
    pub fn new(run: &'a Run, host: &'a dyn Host, cancel: &'a AtomicBool) -> Self {
        let failure = Some(Ending::Failed);
        Self { run, host, cancel, reporter: Reporter::default(), posted_at: Duration::ZERO, failure }
    }

    /// Posts the news, if the host wants any.
    pub fn post(&mut self) {
        if let Some(post) = self.host.poster() {
            post(&self.reporter.news(self.run).body);
            self.posted_at = self.run.clock.elapsed();
        }
    }

    fn post_if_older_than(&mut self, age: Duration) {
        if self.host.poster().is_some() && self.run.clock.elapsed() >= self.posted_at + age && !self.is_repeating() {
            self.post();
        }
    }

    /// Whether the page has seen this part of the run already.
    fn is_repeating(&self) -> bool {
        self.run.state().lines_read < self.run.manner.lines_repeated
    }

    /// Whether the next line of input has been given. If not, the page is asked for it.
    fn has_line_or_asks(&self) -> bool {
        let mut state = self.run.state();
        let has_line = state.input.has_answer(state.lines_read);
        if !has_line {
            state.is_asking = true;
            state.pause(self.run.clock.elapsed());
        }
        has_line
    }
}

impl Console for LiveConsole<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        self.run.state().transcript.push(text);
        self.check()
    }

    fn prompt(&mut self, text: &str) -> Result<(), Error> {
        self.print(text)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        while !self.has_line_or_asks() {
            if self.host.poster().is_some() {
                self.failure = None;
                return Err(Error::new(ErrorKind::Interrupted, "the run asks for input"));
            }
            self.check()?;
            self.host.sleep(NAP);
        }
        let mut state = self.run.state();
        let line = state.input.line(state.lines_read);
        state.lines_read += 1;
        drop(state);
        self.print(&echo(line.as_deref()))?;
        Ok(line)
    }

    fn wait(&mut self, time: Duration, turtle: Option<Pose>) -> Result<(), Error> {
        let is_skipped = self.run.state().count_wait() <= self.run.manner.waits_skipped;
        if time.is_zero() || is_skipped || self.is_repeating() {
            return Ok(());
        }
        let clock = self.run.clock.restart(None);
        self.run.state().begin_wait(self.run.clock.elapsed(), turtle);
        self.post_if_older_than(POST_BEFORE_WAIT.saturating_sub(time));
        while let Some(rest) = time.checked_sub(clock.elapsed()).filter(|rest| !rest.is_zero()) {
            self.check()?;
            self.host.sleep(rest.min(NAP));
        }
        self.run.state().resume(self.run.clock.elapsed());
        Ok(())
    }

    fn warn(&mut self, warning: Diagnostic) {
        let mut state = self.run.state();
        if state.diagnostics.len() < MAX_REPORTS {
            state.diagnostics.push(warning);
        }
    }

    fn start_again(&mut self) {
        let mut state = self.run.state();
        state.transcript = Transcript::default();
        state.diagnostics.clear();
        state.lines_read = 0;
        state.waits = 0;
    }

    fn check(&mut self) -> Result<(), Error> {
        if self.cancel.load(Ordering::Relaxed) || self.run.is_stopped.load(Ordering::Relaxed) {
            self.failure = Some(Ending::Stopped);
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        Ok(())
    }

    fn progress(&mut self, _: Progress) -> Result<(), Error> {
        self.post_if_older_than(POST_EVERY);
        let run = self.run;
        // The first test needs no lock, but counts the waits too.
        let has_passed = |&timeout: &_| run.clock.elapsed() >= timeout && run.time(&run.state()) >= timeout;
        let Some(timeout) = run.clock.timeout.filter(has_passed) else { return Ok(()) };
        self.failure = Some(Ending::OutOfTime);
        let message = format!("the run takes more than {} s", timeout.as_secs());
        let help = "look for a loop or a recursion that never ends";
        Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into())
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
