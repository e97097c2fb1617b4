//! A loose outline that is quick to move and to test: all points within a radius of a segment. Unlike a disc it stays
//! thin round a long straight march.

use crate::geometry::{Point, Pose};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Capsule {
    pub middle: Point,
    /// From the middle to one end of the segment.
    pub arm: Point,
    pub radius: f64,
}

impl Capsule {
    pub fn between(from: Point, to: Point) -> Self {
        Self { middle: from * 0.5 + to * 0.5, arm: to * 0.5 - from * 0.5, radius: 0.0 }
    }

    /// A capsule that holds all of some others.
    pub fn around(parts: &[Self]) -> Self {
        let ends = || parts.iter().flat_map(|part| part.ends().map(|end| (end, part.radius)));
        let farthest = |from: Point| {
            let distances = ends().map(|(end, _)| (end, (end * 0.5 - from * 0.5).length()));
            distances.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(from, |(end, _)| end)
        };
        let from = farthest(parts.first().map_or(Point::ORIGIN, |part| part.middle));
        let to = farthest(from);
        let radii = ends().map(|(end, radius)| (end * 0.5).distance_to_segment(from * 0.5, to * 0.5) * 2.0 + radius);
        Self { radius: radii.max_by(f64::total_cmp).unwrap_or(0.0), ..Self::between(from, to) }
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.middle - self.arm, self.middle + self.arm]
    }

    /// How far its points lie from its middle.
    #[inline]
    pub fn extent(&self) -> f64 {
        self.arm.length() + self.radius
    }

    /// How far its points lie from any point.
    pub fn reach_from(&self, point: Point) -> f64 {
        let [a, b] = self.ends().map(|end| (end - point).length());
        a.max(b) + self.radius
    }

    /// From a block's own frame to the one in which the block starts at `pose`.
    #[inline]
    pub fn at(&self, pose: Pose) -> Self {
        let direction = pose.heading.direction();
        Self { middle: pose.position + self.middle.rotated(direction), arm: self.arm.rotated(direction), ..*self }
    }

    pub fn is_finite(&self) -> bool {
        self.ends().iter().all(|end| end.is_finite()) && self.radius.is_finite()
    }
}
