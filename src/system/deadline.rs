//! The deadline of the current run. It is global, because signals and the standard streams are.
//!
//! A blocking read, write or open has no timeout. So whatever may block is done on another thread, and the main thread
//! polls the deadline while it waits.

use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::diagnostic::Error;
use crate::job::Clock;

/// How often a wait looks at the clock.
pub(crate) const TICK: Duration = Duration::from_millis(40);

/// As much stack as a main thread has, which the compiler counts on.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// Stops the current run. A signal sets it, and so does a save under `--watch`.
pub(crate) static CANCEL: AtomicBool = AtomicBool::new(false);

static CURRENT: Mutex<Option<Deadline>> = Mutex::new(None);

#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    pub started: Instant,
    pub timeout: Option<Duration>,
    /// Whether outputs are still written once the run has been stopped.
    pub keeps_partial: bool,
}

fn current() -> MutexGuard<'static, Option<Deadline>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn set(deadline: Deadline) {
    *current() = Some(deadline);
}

pub(crate) fn keeps_partial() -> bool {
    current().is_some_and(|deadline| deadline.keeps_partial)
}

/// Fails if the run is out of time or has been cancelled.
pub(crate) fn check() -> Result<(), Error> {
    match *current() {
        Some(deadline) => Clock::since(deadline.started, deadline.timeout, Some(&CANCEL)).check(),
        None => Ok(()),
    }
}

/// The next message, or `None` if no more can come.
pub(crate) fn receive<T>(receiver: &Receiver<T>) -> Result<Option<T>, Error> {
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => check()?,
        }
    }
}

/// Does work that cannot look at the clock itself. If the run ends first, the work is left to its thread.
pub(crate) fn wait_for<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || _ = sender.send(work()))?;
    match receive(&receiver)? {
        Some(result) => Ok(result),
        None => std::panic::resume_unwind(thread.join().expect_err("a thread that sent nothing has panicked")),
    }
}
