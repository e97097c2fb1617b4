//! Decides when to try folding at each fold site, by setting the VM's breakpoint there. Failed traces must stay a small
//! part of a run, and yet nothing that is worth folding may be stepped for long.

use super::costs::{COST_PER_LOOP, Policy};
use super::find::FoldSite;
use crate::vm::Breakpoint;

/// For each step that was traced without leading to a fold, this many are run before the next attempt. Tracing a step
/// takes as long as running fifty, and each site tries for itself.
const STEPS_PER_WASTED_STEP: u64 = 4096;

/// The sites' breakpoints at the start of a run.
pub(crate) fn first_breakpoints(sites: &[FoldSite], policy: &Policy) -> Vec<Breakpoint> {
    let smallest = if policy.is_eager { 0.0 } else { COST_PER_LOOP };
    sites.iter().map(|site| first_breakpoint(site, smallest)).collect()
}

/// Folding cannot pay for fewer instructions than `smallest`.
fn first_breakpoint(site: &FoldSite, smallest: f64) -> Breakpoint {
    if site.has_computed_count && site.size < smallest {
        Breakpoint { from_count: smallest / site.size, ..Breakpoint::NEVER }
    } else {
        Breakpoint::ALWAYS
    }
}

/// A trace that led to no fold.
pub(super) struct WastedTrace {
    /// The steps that the run had taken before it.
    pub now: u64,
    /// The steps that the trace took.
    pub cost: u64,
}

#[derive(Default)]
pub(super) struct Backoff {
    /// Up to this step the run is re-running the block whose trace was wasted, so fold sites within it are skipped.
    skip_until: u64,
    /// The cost of all wasted traces.
    wasted: u64,
}

impl Backoff {
    /// Whether to skip a loop or call that will take at least `steps`.
    pub fn skips(&self, now: u64, steps: f64) -> bool {
        now as f64 + steps <= self.skip_until as f64
    }

    /// The new breakpoint of a site whose trace took too long or met an error.
    pub fn after_failure(&mut self, trace: WastedTrace) -> Breakpoint {
        self.skip_until = trace.now.saturating_add(trace.cost);
        Breakpoint { from_step: self.next_attempt(trace), ..Breakpoint::NEVER }
    }

    /// The same for a block of `steps` that was too small to fold. A larger one at the same site is tried at once: a
    /// loop with twice the `count`, or a call at a smaller `depth`, which in a recursion is the larger call.
    pub fn after_small_block(&mut self, trace: WastedTrace, steps: u64, depth: usize, count: f64) -> Breakpoint {
        self.skip_until = trace.now.saturating_add(steps);
        Breakpoint { below_depth: depth, from_step: self.next_attempt(trace), from_count: 2.0 * count + 1.0 }
    }

    fn next_attempt(&mut self, WastedTrace { now, cost }: WastedTrace) -> u64 {
        self.wasted += cost;
        let for_this_site = now.saturating_add(STEPS_PER_WASTED_STEP * cost);
        // Many sites together must not waste more than one may, but none waits for longer than the run has taken.
        let for_all_sites = (STEPS_PER_WASTED_STEP * self.wasted).min(now.saturating_mul(2));
        for_this_site.max(for_all_sites)
    }
}
