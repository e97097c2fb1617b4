//! Tells whether work may go on: it has neither run out of time nor been cancelled.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::diagnostic::{Error, ErrorKind};

#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    started: Instant,
    timeout: Option<Duration>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Clock<'a> {
    pub fn start(timeout: Option<Duration>, cancel: Option<&'a AtomicBool>) -> Self {
        Self::since(Instant::now(), timeout, cancel)
    }

    pub fn since(started: Instant, timeout: Option<Duration>, cancel: Option<&'a AtomicBool>) -> Self {
        Self { started, timeout, cancel }
    }

    pub fn check(&self) -> Result<(), Error> {
        if self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        match self.timeout.filter(|&timeout| self.started.elapsed() >= timeout).map(|timeout| timeout.as_secs_f64()) {
            Some(seconds) => Err(Error::new(
                ErrorKind::Limit,
                format!("the run takes more than {seconds} s (`--timeout {seconds}`)"),
            )),
            None => Ok(()),
        }
    }

    /// The time in which to draw again what a stopped run had got to. Drawing is slower than measuring.
    pub(super) fn grace(&self, heeds_cancel: bool) -> Self {
        Self::start(Some(Duration::from_secs(1) + 2 * self.started.elapsed()), self.cancel.filter(|_| heeds_cancel))
    }

    pub(super) fn limited_to(&self, timeout: Duration) -> Self {
        Self::start(Some(self.timeout.map_or(timeout, |own| own.min(timeout))), self.cancel)
    }
}
