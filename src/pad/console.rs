//! A running program's prints, input and warnings, and its end by Stop or by the clock.
//!
//! Both ends are raised here and not by the job's own clock, which would then allow twice the run's time for drawing
//! what it had got to. Someone who has pressed Stop will not wait that long.

use std::io::Write;
use std::str::Lines;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::capped::Capped;
use super::limits::MAX_SHOWN;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, MAX_REPORTS};
use crate::job::{Clock, Console, Progress};

/// The time in which to draw what an ended run had got to.
pub(super) const GRACE: Duration = Duration::from_millis(1500);

pub(super) struct PageConsole<'a> {
    pub printed: Capped,
    pub warnings: Vec<Diagnostic>,
    input: Lines<'a>,
    stopped: &'a AtomicBool,
    started: Instant,
    timeout: Duration,
    ended: Option<Instant>,
}

impl<'a> PageConsole<'a> {
    pub fn new(input: &'a str, stopped: &'a AtomicBool, timeout: Duration) -> Self {
        let (printed, warnings, input) = (Capped::new(MAX_SHOWN), Vec::new(), input.lines());
        Self { printed, warnings, input, stopped, started: Instant::now(), timeout, ended: None }
    }

    fn reason_to_end(&self) -> Option<Error> {
        if self.stopped.load(Ordering::Relaxed) {
            return Some(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        (self.started.elapsed() >= self.timeout).then(|| {
            let message = format!("the run takes more than {} s", self.timeout.as_secs());
            let help = "if this is no endless loop, allow more time with `leonapad --timeout SECONDS`";
            Diagnostic::error(ErrorKind::Limit, message).help(help).into()
        })
    }
}

impl Console for PageConsole<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        // A program that prints too much may still draw, so it goes on unheard.
        _ = self.printed.write_all(text.as_bytes());
        Ok(())
    }

    fn read_line(&mut self, _: &Clock<'_>) -> Result<Option<String>, Error> {
        // The echo makes the output read as it would on a terminal.
        let line = self.input.next();
        self.print(line.unwrap_or_default())?;
        self.print("\n")?;
        Ok(line.map(str::to_owned))
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_REPORTS {
            self.warnings.push(warning);
        }
    }

    fn progress(&mut self, _: Progress) -> Result<(), Error> {
        if self.ended.is_some_and(|ended| ended.elapsed() < GRACE) {
            return Ok(());
        }
        let Some(reason) = self.reason_to_end() else { return Ok(()) };
        self.ended.get_or_insert_with(Instant::now);
        Err(reason)
    }
}
