//! Keeps tracing in vain to a small part of a run, without missing a loop that is worth folding.

use std::ops::Range;

/// A loop that was not worth folding is next tried after this many steps per instruction traced, or after half as
/// many steps again as the run has taken, but no more than [`LONGEST_WAIT`].
const STEPS_PER_INSTRUCTION: f64 = 8.0;
const LONGEST_WAIT: f64 = 1e6;

/// Times are counted in steps.
#[derive(Default)]
pub(super) struct Patience {
    /// For each bytecode instruction, when the loop there may be tried again.
    again_at: Vec<f64>,
    /// When the loop that was declined last will end, so that the loops inside it need no trace of their own...
    ends_at: f64,
    /// ...and for those in its own code, a later time that allows for single passes, which the trace does not count.
    own_code: (Range<usize>, f64),
}

impl Patience {
    /// Whether to trace the loop at `site`, which will not end before `until`.
    pub fn allows(&self, site: usize, until: f64) -> bool {
        let (sites, own_end) = &self.own_code;
        let inside_until = if sites.contains(&site) { *own_end } else { self.ends_at };
        until > inside_until && self.again_at.get(site).is_none_or(|&again| until > again)
    }

    /// Leaves the loop at `sites` to be stepped, which will take `steps`, after a trace of `cost` instructions.
    pub fn decline(&mut self, sites: Range<usize>, now: f64, steps: f64, cost: f64) {
        self.again_at.resize(self.again_at.len().max(sites.start + 1), 0.0);
        self.again_at[sites.start] = now + (now / 2.0).min(LONGEST_WAIT).max(STEPS_PER_INSTRUCTION * cost);
        (self.ends_at, self.own_code) = (now + steps, (sites, now + steps + cost));
    }
}
