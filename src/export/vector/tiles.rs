//! Gathers the squares of `setpixel` into groups, which a vector format writes as one path.

use crate::geometry::{Bounds, Rgb};

/// The most rectangles in one group.
const MAX_RECTANGLES: usize = 2_000;

/// Consecutive squares of one colour, in pixels.
#[derive(Default)]
pub(crate) struct Tiles {
    pub color: Rgb,
    /// Squares in a row are joined into one rectangle.
    pub rectangles: Vec<Bounds>,
    /// The squares that touch the one before them, less those that do not.
    touching: i64,
    /// The latest square, which may have been in an earlier group.
    previous: Option<Bounds>,
}

impl Tiles {
    /// Whether the squares seem to be part of a solid picture, and not scattered dots.
    pub fn is_solid(&self) -> bool {
        self.touching >= 0
    }

    pub(super) fn has_room_for(&self, color: Rgb) -> bool {
        color == self.color && self.rectangles.len() < MAX_RECTANGLES
    }

    pub(super) fn add(&mut self, square: Bounds, color: Rgb) {
        self.color = color;
        self.touching += if self.previous.replace(square).is_some_and(|it| it.meets(square)) { 1 } else { -1 };
        match self.rectangles.last_mut() {
            Some(last) if are_in_a_row(*last, square) => *last = last.union(square),
            _ => self.rectangles.push(square),
        }
    }

    /// Begins the next group.
    pub(super) fn clear(&mut self) {
        self.rectangles.clear();
        self.touching = 0;
    }
}

/// Whether two rectangles make up one.
fn are_in_a_row(a: Bounds, b: Bounds) -> bool {
    let share_columns = (a.min.x, a.max.x) == (b.min.x, b.max.x);
    let share_rows = (a.min.y, a.max.y) == (b.min.y, b.max.y);
    (share_columns || share_rows) && a.meets(b)
}
