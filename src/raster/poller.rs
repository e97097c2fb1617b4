//! Lets a long piece of drawing work look at the clock now and then.

use std::cmp::Ordering;

use crate::diagnostic::Error;
use crate::threads::Check;

/// How many small steps pass between two checks.
const STEPS: usize = 1 << 12;
/// How many items are sorted in one go.
const SORTED_AT_ONCE: usize = 1 << 20;

pub(crate) struct Pace<'a> {
    check: Check<'a>,
    /// The steps since the last check.
    steps: usize,
}

impl<'a> Pace<'a> {
    pub fn new(check: Check<'a>) -> Self {
        Self { check, steps: 0 }
    }

    #[inline]
    pub fn tick(&mut self) -> Result<(), Error> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps < STEPS {
            return Ok(());
        }
        self.steps = 0;
        (self.check)()
    }

    /// An unstable sort that can be stopped: a long list is first split at its median.
    pub fn sort_by<T>(&mut self, items: &mut [T], order: &impl Fn(&T, &T) -> Ordering) -> Result<(), Error> {
        self.spend(items.len())?;
        if items.len() <= SORTED_AT_ONCE {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort_by(low, order)?;
        self.sort_by(high, order)
    }
}
