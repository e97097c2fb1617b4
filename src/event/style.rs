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

    /// As `==`, but with one branch in place of seven. It is asked for every segment.
    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        let words = |&Self { color: Rgb { r, g, b }, erases, is_square, alpha, width }: &Self| {
            let small = u64::from_le_bytes([r, g, b, erases.into(), is_square.into(), 0, 0, 0]);
            [small, alpha.to_bits(), width.map_or(u64::MAX, f64::to_bits)]
        };
        let (a, b) = (words(self), words(other));
        (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) == 0
    }
}
