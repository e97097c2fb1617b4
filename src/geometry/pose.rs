//! A position with a heading.

use super::heading::Heading;
use super::point::Point;

/// Where a turtle is and which way it faces.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    pub position: Point,
    pub heading: Heading,
}

impl Pose {
    /// Composes two poses: the result of making `step` from here. `step` is relative to a turtle at the origin that
    /// faces east.
    #[inline]
    pub fn then(self, step: Self) -> Self {
        Self {
            position: self.position + step.position.rotated(self.heading.direction()),
            heading: self.heading + step.heading,
        }
    }

    /// The step that takes a turtle from here back to the origin, facing east.
    pub fn inverse(self) -> Self {
        let heading = -self.heading;
        Self { position: self.position.rotated(heading.direction()) * -1.0, heading }
    }
}
