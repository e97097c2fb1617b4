//! What is drawn besides segments: filled areas, text and flood fills.

use crate::geometry::{Bounds, Point, Pose, Rgb};

/// Closed outlines, filled by the non-zero rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    pub(crate) outlines: Vec<Vec<Point>>,
    pub(crate) color: Rgb,
}

impl Area {
    /// The corners of each outline. The last one is joined to the first.
    pub fn outlines(&self) -> impl Iterator<Item = &[Point]> {
        self.outlines.iter().map(Vec::as_slice)
    }

    /// The colour that it is filled with.
    pub fn color(&self) -> Rgb {
        self.color
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.outlines.iter().flatten())
    }
}

/// A line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub(crate) text: String,
    /// Where the baseline starts, and which way it runs.
    pub(crate) pose: Pose,
    pub(crate) height: f64,
    pub(crate) color: Rgb,
    pub(crate) erases: bool,
}

impl Label {
    /// What it says.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where its baseline starts.
    pub fn position(&self) -> Point {
        self.pose.position
    }

    /// Which way it runs, in degrees anticlockwise from east.
    pub fn heading(&self) -> f64 {
        self.pose.heading.degrees()
    }

    /// The size of its font, in units of the plane.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The colour of its letters.
    pub fn color(&self) -> Rgb {
        self.color
    }

    /// Whether an eraser wrote it. Its colour is then the background's.
    pub fn erases(&self) -> bool {
        self.erases
    }
}

/// A flood fill. The area that it covers depends on what has been drawn before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flood {
    pub(crate) point: Point,
    pub(crate) color: Rgb,
    pub(crate) erases: bool,
    pub(crate) border: Option<Rgb>,
}

impl Flood {
    /// Where it starts.
    pub fn position(&self) -> Point {
        self.point
    }

    /// The colour that it paints.
    pub fn color(&self) -> Rgb {
        self.color
    }

    /// Whether an eraser poured it. Its colour is then the background's.
    pub fn erases(&self) -> bool {
        self.erases
    }

    /// The colour that stops it. Without one, it covers the connected area of the colour that it starts on.
    pub fn border(&self) -> Option<Rgb> {
        self.border
    }
}
