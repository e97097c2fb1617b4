//! How a pen draws.

use crate::geometry::Rgb;

/// A pen's colour, opacity and width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub color: Rgb,
    /// Whether the pen is an eraser. In a segment, an eraser's `color` is the program's background.
    pub erases: bool,
    /// Whether it stamps an upright square where a segment ends, in place of a line.
    pub is_square: bool,
    pub alpha: f64,
    pub width: Option<f64>,
}

impl Style {
    /// A pen that paints.
    pub const fn new(color: Rgb, alpha: f64, width: Option<f64>) -> Self {
        Self { color, erases: false, is_square: false, alpha, width }
    }
}
