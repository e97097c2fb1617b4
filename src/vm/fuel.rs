//! Counts steps. They are handed out in chunks, so that the hot path only decrements a counter, and the host is asked
//! between chunks whether to go on.

use super::settings::Host;
use super::trap::Halt;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};

/// The host is asked after so much work outside the interpreter.
const WORK_PER_POLL: usize = 1 << 16;
/// So much of that work, about twenty microseconds, counts as one step.
pub(crate) const WORK_PER_STEP: u64 = 1 << 12;

pub(crate) struct Meter<'a> {
    pub host: &'a mut dyn Host,
    /// The steps left of the present chunk.
    fuel: u64,
    granted: u64,
    limit: u64,
    chunk: u64,
    /// The steps that folding has saved.
    pub saved: f64,
    /// Whether [`Self::spend_time`] takes steps too, because the work at hand has outgrown the program.
    pub counts_all_work: bool,
    /// The work that has been done without steps since the host was last asked.
    unpolled_work: usize,
    work_spent: u64,
}

/// A meter's counts, to go back to.
pub(crate) struct Account {
    fuel: u64,
    granted: u64,
    limit: u64,
}

impl<'a> Meter<'a> {
    /// One step may run all of a program's instructions, so a long program gets short chunks.
    pub fn new(host: &'a mut dyn Host, limit: u64, instructions: usize) -> Self {
        let chunk = ((1 << 23) / instructions as u64).clamp(1, 1 << 15);
        Self {
            host,
            fuel: 0,
            granted: 0,
            limit,
            chunk,
            saved: 0.0,
            counts_all_work: false,
            unpolled_work: 0,
            work_spent: 0,
        }
    }

    #[inline]
    pub fn step(&mut self) -> Result<(), Halt> {
        if self.fuel == 0 {
            self.refuel()?;
        }
        self.fuel -= 1;
        Ok(())
    }

    /// Takes some steps, if the present chunk still has them.
    #[inline(always)]
    pub fn try_steps(&mut self, steps: u64) -> bool {
        let Some(fuel) = self.fuel.checked_sub(steps) else { return false };
        self.fuel = fuel;
        true
    }

    /// Takes at least one of `wanted` steps, and returns how many.
    #[inline]
    pub fn steps(&mut self, wanted: u64) -> Result<u64, Halt> {
        self.step()?;
        let more = self.fuel.min(wanted - 1);
        self.fuel -= more;
        Ok(more + 1)
    }

    /// Takes some steps for work that has been done at once.
    pub fn charge(&mut self, mut steps: u64) -> Result<(), Halt> {
        while steps > 0 {
            steps -= self.steps(steps)?;
        }
        Ok(())
    }

    /// Notes work outside the interpreter that is bounded by the size of the program, and so takes time but no steps.
    /// A unit is about five nanoseconds.
    #[inline]
    pub fn spend_time(&mut self, work: usize) -> Result<(), Halt> {
        if self.counts_all_work { self.spend_work(work) } else { self.poll_after(work) }
    }

    #[inline]
    fn poll_after(&mut self, work: usize) -> Result<(), Halt> {
        self.unpolled_work += work;
        if self.unpolled_work < WORK_PER_POLL {
            return Ok(());
        }
        self.unpolled_work = 0;
        self.poll()
    }

    /// As [`Self::spend_time`], for work that has no such bound. It also takes a step now and then.
    #[inline]
    pub fn spend_work(&mut self, work: usize) -> Result<(), Halt> {
        let steps_before = self.work_spent / WORK_PER_STEP;
        self.work_spent += work as u64;
        self.charge(self.work_spent / WORK_PER_STEP - steps_before)?;
        self.poll_after(work)
    }

    /// All the work that [`Self::spend_work`] has been given.
    pub fn work_spent(&self) -> u64 {
        self.work_spent
    }

    pub fn account(&self) -> Account {
        Account { fuel: self.fuel, granted: self.granted, limit: self.limit }
    }

    /// Allows about so many more steps, whatever the limit was. [`Self::restore`] undoes this, and the steps too.
    pub fn allow(&mut self, steps: u64) {
        self.limit = self.granted.saturating_add(steps);
    }

    pub fn restore(&mut self, Account { fuel, granted, limit }: Account) {
        self.fuel = fuel;
        self.granted = granted;
        self.limit = limit;
    }

    #[inline]
    pub fn used(&self) -> u64 {
        self.granted - self.fuel
    }

    pub fn left(&self) -> u64 {
        self.limit - self.used()
    }

    pub fn work(&self) -> f64 {
        self.used() as f64 + self.saved
    }

    /// A timeout counts as the program's fault, because where it struck tells where the time goes.
    pub fn poll(&mut self) -> Result<(), Halt> {
        self.host.poll(self.work()).map_err(|mut error| match error.kind() {
            ErrorKind::Limit => error.diagnostics.remove(0).into(),
            _ => error.into(),
        })
    }

    /// Starts the next chunk, once the last is used up.
    #[cold]
    pub fn refuel(&mut self) -> Result<(), Halt> {
        if self.granted == self.limit {
            let limit = self.limit;
            let message = format!("the program takes more than {} steps (`--max-steps {limit}`)", grouped(limit));
            let help = "a step is one pass of a loop or one call; if this is no endless loop, raise the limit or turn it off with 0";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        self.poll()?;
        self.fuel = self.chunk.min(self.limit - self.granted);
        self.granted += self.fuel;
        Ok(())
    }
}
