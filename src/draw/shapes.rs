//! What is drawn besides segments: filled areas, text and flood fills.

use crate::geometry::{Bounds, Point, Pose, Rgb};

/// Closed outlines, filled by the non-zero rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    pub(crate) outlines: Vec<Vec<Point>>,
    pub(crate) color: Rgb,
}

impl Area {
    pub(crate) fn bounds(&self) -> Bounds {
        self.outlines.iter().flatten().fold(Bounds::EMPTY, |bounds, &corner| bounds.with(corner))
    }
}

/// A line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub(crate) text: String,
    /// Where the baseline starts, and which way it runs.
    pub(crate) pose: Pose,
    /// The size of the font, in units of the plane.
    pub(crate) height: f64,
    pub(crate) color: Rgb,
}

impl Label {
    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::EMPTY.with(self.pose.position)
    }
}

/// A flood fill. What it covers depends on the picture that it is poured into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flood {
    pub(crate) point: Point,
    pub(crate) color: Rgb,
    /// The colour that stops it. Without one, it covers the connected area that has the colour under `point`.
    pub(crate) border: Option<Rgb>,
}
