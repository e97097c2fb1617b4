//! Tells whether work may go on: it has neither run out of time nor been cancelled.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::diagnostic::{Diagnostic, Error, ErrorKind};

#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    /// Tells the seconds since some fixed moment. It is a field because not every platform has [`Instant`].
    now: fn() -> f64,
    started: f64,
    pub timeout: Option<Duration>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Clock<'a> {
    pub fn new(now: fn() -> f64, timeout: Option<Duration>) -> Self {
        Self { now, started: now(), timeout, cancel: None }
    }

    /// Starts the system's clock.
    pub fn start(timeout: Option<Duration>) -> Self {
        static EPOCH: OnceLock<Instant> = OnceLock::new();
        Self::new(|| EPOCH.get_or_init(Instant::now).elapsed().as_secs_f64(), timeout)
    }

    /// The system's clock, as if it had been started earlier.
    pub fn since(started: Instant, timeout: Option<Duration>, cancel: Option<&'a AtomicBool>) -> Self {
        let used = started.elapsed().as_secs_f64();
        let clock = Self::start(timeout);
        Self { started: clock.started - used, cancel, ..clock }
    }

    /// The same clock, but it ends the work once `cancel` is set.
    pub fn with_cancel(self, cancel: Option<&AtomicBool>) -> Clock<'_> {
        Clock { now: self.now, started: self.started, timeout: self.timeout, cancel }
    }

    /// The same clock, counting from now towards another timeout.
    pub fn restart(self, timeout: Option<Duration>) -> Self {
        Self { started: (self.now)(), timeout, ..self }
    }

    pub fn elapsed(&self) -> Duration {
        Duration::try_from_secs_f64((self.now)() - self.started).unwrap_or_default()
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed))
    }

    pub fn check(&self) -> Result<(), Error> {
        if self.is_cancelled() {
            return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        let Some(timeout) = self.timeout.filter(|&timeout| self.elapsed() >= timeout) else { return Ok(()) };
        let seconds = timeout.as_secs_f64();
        let error = Diagnostic::error(ErrorKind::Limit, format!("the run takes more than {seconds} s"));
        Err(error.flag(&format!("--timeout {seconds}")).into())
    }
}
