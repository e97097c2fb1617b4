//! What folding costs, in stepped instructions, and so which blocks are worth it.

use super::detail::{Detail, Fidelity};

/// For each item of a graph, and for each step of its trace.
pub(super) const COST_PER_ITEM: f64 = 32.0;
pub(super) const COST_PER_LOOP: f64 = 512.0;
/// For a loop whose bounds are needed.
pub(super) const COST_PER_HULL: f64 = 32_768.0;
pub(super) const COST_PER_LISTED_SEGMENT: f64 = 16.0;

/// What one run wants of folding.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub(super) detail: Detail,
    /// Whether to fold all that can be, for the sake of the output or of a low limit on steps.
    pub(super) is_eager: bool,
    pub(super) cost_per_loop: f64,
    pub(super) max_steps: u64,
}

impl Policy {
    /// Every block that can fold is a fold site.
    pub(super) const EAGER: Self = Self { detail: Detail::Every, is_eager: true, cost_per_loop: 0.0, max_steps: 0 };

    pub fn new(detail: Detail, wants_bounds: bool, max_steps: u64) -> Self {
        let is_for_vectors = matches!(detail, Detail::Picture { fidelity: Fidelity::Vectors | Fidelity::Exact, .. });
        let cost_per_loop = if wants_bounds { COST_PER_HULL } else { COST_PER_LOOP };
        Self { detail, is_eager: is_for_vectors || max_steps < COST_PER_HULL as u64, cost_per_loop, max_steps }
    }

    /// Whether a block of some size might be worth folding, if that costs at least `cost`.
    pub(super) fn may_pay(&self, size: f64, cost: f64) -> bool {
        self.is_eager || size > cost || size > self.max_steps as f64
    }
}
