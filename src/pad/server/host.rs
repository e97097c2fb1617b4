//! Lends the engine the system's clock.

use std::thread;
use std::time::Duration;

use crate::job::Clock;
use crate::pad::engine::Host;

pub(super) struct NativeHost {
    pub timeout: Duration,
}

impl Host for NativeHost {
    fn clock(&self) -> Clock<'static> {
        Clock::start(Some(self.timeout))
    }

    fn sleep(&self, time: Duration) {
        thread::sleep(time);
    }
}
