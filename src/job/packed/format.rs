//! The words of a packed drawing.
//!
//! The two lowest bits of a word are its kind. In a `LINE`, `MOVE` or `DOT`, the next bit says whether the step is far,
//! three more how many lines of the [`Trail`] to go back first, and the rest are the step from the cell that was
//! stored last. A far step has its `y` in a second word. In a `COMMAND`, the lowest byte says which one it is.

use crate::geometry::{Point, Rgb};

pub(super) const KIND: u32 = 0b11;
pub(super) const LINE: u32 = 0;
pub(super) const MOVE: u32 = 1;
pub(super) const DOT: u32 = 2;
const COMMAND: u32 = 3;

/// The pen's colour is in the upper bytes.
pub(super) const COLOR: u32 = COMMAND;
/// The pen's flags are in the upper bytes. Its opacity and its width follow, as two words each.
pub(super) const PEN: u32 = COMMAND | 1 << 2;
/// The origin and the spacing of a new [`Grid`] follow. Its first step is from the origin.
pub(super) const GRID: u32 = COMMAND | 2 << 2;
/// The colour is in the upper bytes. The number of outlines follows, and for each its length and a `MOVE` per corner.
pub(super) const AREA: u32 = COMMAND | 3 << 2;
/// Stands for the next label.
pub(super) const LABEL: u32 = COMMAND | 4 << 2;

pub(super) const ERASES: u32 = 1 << 8;
pub(super) const IS_SQUARE: u32 = 1 << 9;
pub(super) const HAS_WIDTH: u32 = 1 << 10;

pub(super) const FAR: u32 = 1 << 2;
pub(super) const BACK_SHIFT: u32 = 3;
pub(super) const MAX_BACK: u32 = 7;
pub(super) const STEP_SHIFT: u32 = 6;
/// The bits for each coordinate of a near step.
pub(super) const NEAR_BITS: u32 = 13;

pub(super) fn with_color(command: u32, Rgb { r, g, b }: Rgb) -> u32 {
    command | u32::from_le_bytes([0, r, g, b])
}

pub(super) fn color_of(word: u32) -> Rgb {
    let [_, r, g, b] = word.to_le_bytes();
    Rgb { r, g, b }
}

/// A point of a grid, counted from its origin.
pub(super) type Cell = [i32; 2];

/// The spacing is a power of two and the origin a multiple of it, so whole numbers stay exact.
#[derive(Clone, Copy, Default)]
pub(super) struct Grid {
    pub origin: Point,
    pub spacing: f64,
}

impl Grid {
    #[inline]
    pub fn point(&self, [x, y]: Cell) -> Point {
        self.origin + Point::new(x.into(), y.into()) * self.spacing
    }
}

/// The latest points of the turtle's path. A tree goes back along it, and branches off.
pub(super) struct Trail {
    points: [Point; Self::LENGTH + 1],
    end: u8,
}

impl Default for Trail {
    fn default() -> Self {
        Self { points: [Point::ORIGIN; Self::LENGTH + 1], end: 0 }
    }
}

impl Trail {
    /// The most lines that it remembers.
    pub const LENGTH: usize = u8::MAX as usize;

    /// The point that lies some lines before the end.
    #[inline]
    pub fn point(&self, back: u8) -> Point {
        self.points[usize::from(self.end.wrapping_sub(back))]
    }

    #[inline]
    pub fn go_back(&mut self, lines: u8) {
        self.end = self.end.wrapping_sub(lines);
    }

    #[inline]
    pub fn push(&mut self, point: Point) {
        self.end = self.end.wrapping_add(1);
        self.points[usize::from(self.end)] = point;
    }
}
