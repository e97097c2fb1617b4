//! A straight line. Nearly all drawings consist of these.

use super::style::Style;
use crate::geometry::{Heading, Point, Pose, Rgb};

/// One move with the pen down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) style: Style,
    pub(crate) heading: Heading,
    /// The instruction that drew it.
    pub(crate) site: u32,
    /// Extra radius in pixels, for a segment that replaces a solid area of a simplified drawing.
    pub(crate) extra_radius: f32,
}

impl Segment {
    /// Where it starts.
    pub fn start(&self) -> Point {
        self.from
    }

    /// Where it ends. A segment that ends where it starts is a dot.
    pub fn end(&self) -> Point {
        self.to
    }

    /// The pen's colour.
    pub fn color(&self) -> Rgb {
        self.style.color
    }

    /// The pen's opacity, from 0 to 1.
    pub fn alpha(&self) -> f64 {
        self.style.alpha
    }

    /// The pen's width on the plane, if the language has widths. Zero or less leaves no ink.
    pub fn width(&self) -> Option<f64> {
        self.style.width
    }

    /// Whether an eraser drew it. Its colour is then the background's.
    pub fn erases(&self) -> bool {
        self.style.erases
    }

    /// Whether this dot is an upright square and not a disc, as Logo's `setpixel` draws. Its side is the width.
    pub fn is_square(&self) -> bool {
        self.style.is_square
    }

    pub(crate) fn pose(&self) -> Pose {
        Pose { position: self.to, heading: self.heading }
    }
}
