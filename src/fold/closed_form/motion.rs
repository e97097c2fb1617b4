//! Rigid motions and their repetitions. Offsets have 106 bits (double-double), since a loop multiplies their errors.

use crate::geometry::{Heading, Point, Pose, Wide, WidePoint};

/// A generous bound on the relative error of a few [`Wide`] operations.
const ROUNDING: f64 = 1e-30;

/// Where a block leaves a turtle that starts at the origin, facing east.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::fold) struct Motion {
    pub offset: WidePoint,
    pub turn: Heading,
    /// A bound on the error in `offset`.
    error_bound: f64,
}

impl Motion {
    pub fn advance(&mut self, distance: f64) {
        self.offset = self.offset.plus(self.turn.wide_direction().scaled(Wide::new(distance)));
        self.error_bound += ROUNDING * (distance.abs() + self.offset.rounded().magnitude());
    }

    /// Moves by an offset that is given as the turtle sees it.
    pub fn shift(&mut self, offset: Point) {
        self.offset = self.offset.plus(WidePoint::new(offset).rotated(self.turn.wide_direction()));
        self.error_bound += ROUNDING * (offset.magnitude() + self.offset.rounded().magnitude());
    }

    /// The offset that leads back to the start, as the turtle sees it at the end.
    pub fn way_back(&self) -> WidePoint {
        WidePoint::ORIGIN.minus(self.offset.rotated((-self.turn).wide_direction()))
    }

    pub fn then(self, next: &Self) -> Self {
        let offset = self.offset.plus(next.offset.rotated(self.turn.wide_direction()));
        let rounding = ROUNDING * (next.offset.rounded().magnitude() + offset.rounded().magnitude());
        Self { offset, turn: self.turn + next.turn, error_bound: self.error_bound + next.error_bound + rounding }
    }

    /// Makes a coordinate zero if it is within its error bound. So a closed path is exactly closed, and stays
    /// so when a loop multiplies its offset.
    pub fn snapped(self) -> Self {
        let snap = |value: Wide| {
            if value.high.abs() <= self.error_bound && self.error_bound.is_finite() { Wide::ZERO } else { value }
        };
        let offset = WidePoint { x: snap(self.offset.x), y: snap(self.offset.y) };
        Self { offset, error_bound: if offset == WidePoint::ORIGIN { 0.0 } else { self.error_bound }, ..self }
    }

    /// Where a turtle that starts at `start` ends, rounded once.
    pub fn applied_to(&self, start: Pose) -> Pose {
        let position = WidePoint::new(start.position).plus(self.offset.rotated(start.heading.wide_direction()));
        Pose { position: position.rounded(), heading: start.heading + self.turn }
    }

    pub fn rounded(&self) -> Pose {
        Pose { position: self.offset.rounded(), heading: self.turn }
    }
}

/// Where repeating one motion leads. If it does not turn it is a translation, and otherwise a rotation about a pivot.
#[derive(Clone, Copy, Debug)]
pub(in crate::fold) struct Orbit {
    pub step: Motion,
    pivot: WidePoint,
    /// The pivot's distance divided by the length of the step's offset. An error in the offset grows by as much.
    pivot_ratio: f64,
}

impl Orbit {
    pub fn of(step: Motion) -> Self {
        if step.turn == Heading::ZERO {
            return Self { step, pivot: WidePoint::ORIGIN, pivot_ratio: 0.0 };
        }
        // The pivot is offset / (1 - e^(iθ)), or offset · (1 + i·cot(θ/2)) / 2. Each form of the cotangent is used
        // where it subtracts nothing.
        let WidePoint { x: cos, y: sin } = step.turn.wide_direction();
        let cot = if cos.high > 0.0 { Wide::ONE.plus(cos).over(sin) } else { sin.over(Wide::ONE.minus(cos)) };
        let factor = WidePoint { x: Wide::ONE, y: cot }.scaled(Wide::new(0.5));
        Self { step, pivot: step.offset.rotated(factor), pivot_ratio: factor.rounded().length() }
    }

    pub fn is_translation(&self) -> bool {
        self.step.turn == Heading::ZERO
    }

    pub fn pivot(&self) -> Point {
        self.pivot.rounded()
    }

    pub fn after(&self, passes: u64) -> Motion {
        let Motion { offset, turn, error_bound } = self.step;
        if self.is_translation() {
            let offset = offset.scaled(Wide::from_count(passes));
            return Motion {
                offset,
                turn,
                error_bound: error_bound * passes as f64 + ROUNDING * offset.rounded().magnitude(),
            };
        }
        let turn = turn.times(passes);
        let chord = WidePoint { x: Wide::ONE, y: Wide::ZERO }.minus(turn.wide_direction());
        let error_bound =
            error_bound * self.pivot_ratio * chord.rounded().length() + ROUNDING * self.pivot().magnitude();
        Motion { offset: self.pivot.rotated(chord), turn, error_bound }
    }
}
