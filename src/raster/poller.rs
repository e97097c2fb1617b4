//! Lets long drawing work be cancelled, by calling a [`Check`] after every few thousand steps.

use std::cmp::Ordering;

use crate::diagnostic::Error;
use crate::threads::Check;

/// How many small steps pass between two checks.
const STEPS: usize = 1 << 12;
/// How many items are sorted in one go.
const SORTED_AT_ONCE: usize = 1 << 20;

pub(crate) struct Poller<'a> {
    check: Check<'a>,
    /// The steps since the last check.
    steps: usize,
}

impl<'a> Poller<'a> {
    pub fn new(check: Check<'a>) -> Self {
        Self { check, steps: 0 }
    }

    #[inline]
    pub fn tick(&mut self) -> Result<(), Error> {
        self.advance(1)
    }

    #[inline]
    pub fn advance(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps < STEPS {
            return Ok(());
        }
        self.steps = 0;
        (self.check)()
    }

    /// An unstable sort that can be cancelled: a long list is split at its median, and the halves are sorted
    /// separately.
    pub fn sort_by<T>(&mut self, items: &mut [T], order: &impl Fn(&T, &T) -> Ordering) -> Result<(), Error> {
        self.advance(items.len())?;
        if items.len() <= SORTED_AT_ONCE {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort_by(low, order)?;
        self.sort_by(high, order)
    }
}
