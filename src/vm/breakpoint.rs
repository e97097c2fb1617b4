//! Conditional breakpoints. One stands before a loop or a call, and lets the VM's caller do that work in its place.

/// The VM yields at a breakpoint if any of its three conditions holds.
#[derive(Clone, Copy)]
pub(crate) struct Breakpoint {
    /// Fewer calls than this are in progress.
    pub below_depth: usize,
    /// The run has taken at least this many steps.
    pub from_step: u64,
    /// The loop has a computed count, and it is at least this.
    pub from_count: f64,
}

impl Breakpoint {
    pub const NEVER: Self = Self { below_depth: 0, from_step: u64::MAX, from_count: f64::INFINITY };
    pub const ALWAYS: Self = Self { below_depth: usize::MAX, ..Self::NEVER };

    #[inline(always)]
    pub fn is_hit(&self, depth: usize, steps: u64) -> bool {
        depth < self.below_depth || steps >= self.from_step
    }

    #[inline(always)]
    pub fn is_hit_by_count(&self, count: f64) -> bool {
        count >= self.from_count
    }
}
