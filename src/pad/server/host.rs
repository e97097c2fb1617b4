//! Lends the engine the system's clock, random numbers and threads.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::diagnostic::Error;
use crate::job::{Clock, Options};
use crate::pad::engine::Host;

/// How often a run that waits for input looks for it.
const INPUT_INTERVAL: Duration = Duration::from_millis(20);

pub(super) struct NativeHost {
    pub timeout: Duration,
}

impl Host for NativeHost {
    fn clock(&self) -> Clock<'static> {
        Clock::start(Some(self.timeout))
    }

    fn timeout_help(&self) -> &str {
        "if this is no endless loop, allow more time with `leonapad --timeout SECONDS`"
    }

    fn seed(&self) -> u64 {
        Options::default().seed_or_fresh()
    }

    fn wait_for_input(&self) -> Result<(), Error> {
        thread::sleep(INPUT_INTERVAL);
        Ok(())
    }

    fn overlap(&self, first: &mut dyn FnMut(), delay: Duration, second: &mut (dyn FnMut() + Send)) {
        thread::scope(|scope| {
            // Nothing is sent. Dropping the sender is what ends the wait early.
            let (first_is_running, first_has_ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                _ = first_has_ended.recv_timeout(delay);
                second();
            });
            first();
            drop(first_is_running);
        });
    }
}
