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

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed))
    }

    pub fn check(&self) -> Result<(), Error> {
        if self.is_cancelled() {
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

    /// A clock for drawing again what a stopped run had got to. Drawing is slower than measuring, so by default it
    /// allows a second and twice the time used.
    pub(super) fn grace(&self, time: Option<Duration>, heeds_cancel: bool) -> Self {
        let time = time.unwrap_or_else(|| Duration::from_secs(1) + 2 * self.started.elapsed());
        Self::start(Some(time), self.cancel.filter(|_| heeds_cancel))
    }
}
