//! Fuel limits how long a run takes. One pass of a loop or one call is a *step*, and burns one unit.
//!
//! The tank is filled a little at a time, so the hot path only decrements a counter. Each refill checks the limit on
//! steps and polls the host, which is how a timeout or Ctrl-C ends a run.

use super::host::Host;
use super::trap::{Trap, TrapKind};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};

/// The most steps between two polls.
const LARGEST_TANK: u64 = 1 << 15;
/// The most instructions between two polls.
const INSTRUCTIONS_PER_TANK: u64 = 1 << 23;

#[derive(Clone, Copy)]
pub(crate) struct Fuel {
    /// The steps that can be taken before the next refill.
    in_tank: u64,
    tank_size: u64,
    /// The steps that have been put in the tank so far, and the most that ever may be.
    granted: u64,
    limit: u64,
    /// The steps whose work has been done without running them. They burn nothing, but count as progress.
    pub skipped: f64,
}

impl Fuel {
    /// One step may run all of a program's instructions, so a long program gets a small tank.
    pub fn new(limit: u64, instructions: usize) -> Self {
        let tank_size = (INSTRUCTIONS_PER_TANK / instructions as u64).clamp(1, LARGEST_TANK);
        Self { in_tank: 0, tank_size, granted: 0, limit, skipped: 0.0 }
    }

    /// Burns some steps if the tank has them all, and returns whether it had.
    #[inline(always)]
    pub fn try_consume(&mut self, steps: u64) -> bool {
        let Some(rest) = self.in_tank.checked_sub(steps) else { return false };
        self.in_tank = rest;
        true
    }

    /// Burns as many of `wanted` steps as the tank has, after a refill if it is empty. Returns how many.
    #[inline]
    pub fn consume_up_to(&mut self, wanted: u64, host: &mut dyn Host) -> Result<u64, Trap> {
        if self.in_tank == 0 {
            self.refill(host)?;
        }
        let steps = self.in_tank.min(wanted);
        self.in_tank -= steps;
        Ok(steps)
    }

    /// Burns some steps, with as many refills as that takes.
    #[inline]
    pub fn consume(&mut self, mut steps: u64, host: &mut dyn Host) -> Result<(), Trap> {
        while steps > 0 {
            steps -= self.consume_up_to(steps, host)?;
        }
        Ok(())
    }

    /// Fills the tank, which must be empty.
    #[cold]
    pub fn refill(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        if self.granted == self.limit {
            return Err(too_many_steps(self.limit));
        }
        self.poll(host)?;
        self.in_tank = self.tank_size.min(self.limit - self.granted);
        self.granted += self.in_tank;
        Ok(())
    }

    /// Asks the host whether to go on.
    pub fn poll(&self, host: &mut dyn Host) -> Result<(), Trap> {
        host.poll(self.progress()).map_err(|mut error| match error.kind() {
            // A timeout is placed in the program like a runtime error, which shows where the time goes.
            ErrorKind::Limit => Box::new(TrapKind::TooLong(error.diagnostics.remove(0))),
            _ => error.into(),
        })
    }

    /// Moves the limit, so that about this many more steps can be taken.
    pub fn allow(&mut self, steps: u64) {
        self.limit = self.granted.saturating_add(steps);
    }

    #[inline]
    pub fn used(&self) -> u64 {
        self.granted - self.in_tank
    }

    pub fn left(&self) -> u64 {
        self.limit - self.used()
    }

    /// The steps that have been run or skipped.
    pub fn progress(&self) -> f64 {
        self.used() as f64 + self.skipped
    }
}

fn too_many_steps(limit: u64) -> Trap {
    let message = format!("the program takes more than {} steps", grouped(limit));
    let help =
        "a step is one pass of a loop or one call; if this is no endless loop, raise the limit or turn it off with 0";
    let error = Diagnostic::error(ErrorKind::Limit, message).flag(&format!("--max-steps {limit}"));
    Box::new(TrapKind::TooLong(error.on_command_line("", Some(help))))
}
