//! Finds the passes of a loop that later ones go over again.

use std::f64::consts::TAU;

use crate::fold::closed_form::{Orbit, near_cycle};

/// How closely a later pass must follow an earlier one for the earlier to be left out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Retracing {
    /// To the last digit of an SVG.
    Exact,
    /// Too closely to see. The same line may also be drawn twice, where that makes fewer groups.
    Approximate,
}

impl Retracing {
    fn pixels(self) -> f64 {
        match self {
            Self::Exact => 1e-4,
            Self::Approximate => 1.0 / 128.0,
        }
    }
}

/// The passes of a loop that later ones do not retrace. They end with its last pass, and are `cycles` runs of `cycle`
/// passes, each run starting `stride` passes after the one before.
///
/// ```text
/// cycle = 3, cycles = 2, stride = 6:   · · · · · ■ ■ ■ · · · ■ ■ ■
/// ```
pub(crate) struct VisiblePasses {
    pub cycle: u64,
    pub cycles: u64,
    pub stride: u64,
    /// Whether these passes go everywhere that any number of passes would.
    pub is_cycle: bool,
}

impl VisiblePasses {
    /// `reach` is the distance in pixels from the loop's pivot to its furthest ink, and `scale` is the view's.
    pub fn new(orbit: &Orbit, passes: u64, reach: f64, scale: f64, retracing: Retracing, sets_color: bool) -> Self {
        // After `cycle` passes the loop is back to within `creep` pixels. After `lap` such cycles it has gone right round.
        let (cycle, creep, lap) = if orbit.is_translation() {
            let creep = orbit.step.offset.rounded().length() * scale;
            (1, creep, if creep == 0.0 { 1.0 } else { f64::INFINITY })
        } else {
            let (cycle, miss) = near_cycle(orbit.step.turn, retracing.pixels() / reach);
            (cycle, miss * reach, if miss == 0.0 { 1.0 } else { TAU / (cycle as f64 * miss) + 1.0 })
        };
        if passes < cycle.max(1) || creep.is_nan() {
            return Self { cycle: passes, cycles: 1, stride: passes, is_cycle: false };
        }
        // Skipping cycles of a loop that creeps on would give all the gaps to its last colour.
        let is_skipping = !(sets_color && cycle == 1 && retracing != Retracing::Exact);
        let cycles_per_stride =
            if is_skipping { ((retracing.pixels() / creep) as u64).clamp(1, passes / cycle) } else { 1 };
        let stride = cycle * cycles_per_stride;
        let needed = (lap / cycles_per_stride as f64).ceil() as u64;
        let fitting = (passes - cycle) / stride + 1;
        let is_still = creep * (passes / cycle) as f64 <= retracing.pixels();
        Self { cycle, cycles: needed.clamp(1, fitting), stride, is_cycle: needed <= fitting || is_still }
    }

    /// From the first of these passes to the last.
    pub fn span(&self) -> u64 {
        (self.cycles - 1) * self.stride + self.cycle
    }
}
