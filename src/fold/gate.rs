//! Decides when a loop or call is offered to the folder, so that reading in vain stays a small part of a run, and yet
//! nothing that is worth folding is stepped for long.

use super::find::Offer;
use crate::bytecode::{Module, Op};

/// A gate is open if any of its three conditions holds. The dispatch loop tests them.
#[derive(Clone, Copy)]
pub(crate) struct Gate {
    /// Fewer calls than this are in progress. In a recursion, those are the larger calls.
    depth: usize,
    /// The run has taken so many steps.
    step: u64,
    /// The loop's popped count is at least this.
    passes: f64,
}

impl Gate {
    /// The gate at the start of a run. `smallest` is the size in instructions below which folding cannot pay.
    pub fn new(offer: &Offer, module: &Module, smallest: f64) -> Self {
        let closed = Self { depth: 0, step: u64::MAX, passes: f64::INFINITY };
        let has_popped_count = matches!(module.code[offer.site as usize], Op::RepeatPopped | Op::RepeatStrict);
        if offer.size >= smallest {
            Self { depth: usize::MAX, ..closed }
        } else if has_popped_count {
            Self { passes: smallest / offer.size, ..closed }
        } else {
            closed
        }
    }

    /// `passes` is 0 unless a loop's count is popped.
    #[inline(always)]
    pub fn is_open(&self, depth: usize, steps: u64, passes: f64) -> bool {
        self.is_open_for_call(depth, steps) || passes >= self.passes
    }

    #[inline(always)]
    pub fn is_open_for_call(&self, depth: usize, steps: u64) -> bool {
        depth < self.depth || steps >= self.step
    }

    /// Closes it until `step`, except for offers that are larger than this one.
    pub(super) fn close_for_small(&mut self, depth: usize, passes: f64, step: u64) {
        *self = Self { depth, step, passes: 2.0 * passes + 1.0 };
    }

    pub(super) fn close_until(&mut self, step: u64) {
        *self = Self { depth: 0, step, passes: f64::INFINITY };
    }

    pub(super) fn open(&mut self) {
        self.depth = usize::MAX;
    }
}
