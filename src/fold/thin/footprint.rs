//! The cells of a mask that a stroke may touch.

use std::ops::Range;

use super::stroke::CompactStroke;

/// A stroke that spans at most this many columns of cells is simply tested on all cells of its bounding box.
const NARROW: usize = 3;

pub(super) struct Footprint {
    rows: Range<usize>,
    columns: Range<usize>,
    /// The slanted strip of that box within which a long stroke lies.
    strip: Option<Strip>,
}

/// In cells.
struct Strip {
    x: f32,
    y: f32,
    /// Sideways per row up.
    slope: f32,
    half_width: f32,
}

impl Footprint {
    /// The stroke is measured in cells, from the corner of a mask with so many rows and columns.
    #[inline(always)]
    pub fn new(
        &CompactStroke { x, y, cos, sin, half_length, radius, .. }: &CompactStroke,
        rows: usize,
        columns: usize,
    ) -> Self {
        let rows = span(y, half_length * sin.abs() + radius, rows);
        let columns = span(x, half_length * cos.abs() + radius, columns);
        let strip = (columns.len() > NARROW).then(|| {
            let run = 1.0 / sin.abs().max(1e-4);
            let slope = cos * run.copysign(sin);
            Strip { x, y, slope, half_width: (radius + 0.5 * cos.abs()) * run }
        });
        Self { rows, columns, strip }
    }

    #[inline(always)]
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    #[inline(always)]
    pub fn columns(&self, row: usize) -> Range<usize> {
        let Some(Strip { x, y, slope, half_width }) = self.strip else { return self.columns.clone() };
        let near = span(x + (row as i32 as f32 + 0.5 - y) * slope, half_width, self.columns.end);
        let first = near.start.max(self.columns.start);
        first..near.end.max(first)
    }
}

/// Those of `count` cells that lie within `reach` of `middle`.
#[inline(always)]
fn span(middle: f32, reach: f32, count: usize) -> Range<usize> {
    index(middle - reach, count)..index(middle + reach + 1.0, count)
}

/// Adding 1.5 · 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
const SHIFT: f32 = 12_582_912.0;

/// As [`index`], for a limit that is a float already.
#[inline(always)]
pub(super) fn index_within(number: f32, most: f32) -> usize {
    let below_most = if number < most + 0.5 { number } else { most + 0.5 };
    let clamped = if below_most > 0.5 { below_most } else { 0.5 };
    (clamped - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as usize
}

/// Rounds down into `0..=most`. A whole number may go to the one below.
#[inline(always)]
fn index(number: f32, most: usize) -> usize {
    let nearest = (number - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i32;
    (nearest.max(0) as usize).min(most)
}
