//! The sample points that a sketch's marks have covered so far. They are in square cells of 64, one bit each.

use std::ops::Range;

use fearless_simd::Simd;

use super::brush::Brush;
use super::depths::measure;
use super::mark::{Mark, Stamp};
use crate::geometry::{Bounds, Point};

pub(super) const CELL_SAMPLES: usize = 64;
pub(super) const FULL: u64 = u64::MAX;
/// From the middle of a cell to a corner, in cells.
pub(super) const HALF_DIAGONAL: f32 = 0.708;
/// A mask's margin, in spacings of its samples.
const MARGIN: f32 = 0.5;
/// A mark with at most this many columns of cells is simply tried on all cells of its box.
const NARROW: usize = 3;

/// The `x` and the `y` of each sample, from the middle of its cell. They are a grid that is sheared a little both ways,
/// so that no two share a row or a column, and even a level line covers as many as its width says.
pub(super) static SAMPLES: [[f32; CELL_SAMPLES]; 2] = {
    let mut samples = [[0.0; CELL_SAMPLES]; 2];
    let mut index = 0;
    while index < CELL_SAMPLES {
        let column = index % 8;
        let row = index / 8;
        samples[0][index] = ((8 * column + 3 * row % 8) as f32 + 0.5) / 64.0 - 0.5;
        samples[1][index] = ((8 * row + 5 * column % 8) as f32 + 0.5) / 64.0 - 0.5;
        index += 1;
    }
    samples
};

#[derive(Default)]
pub(super) struct Mask {
    pub cells_per_pixel: f32,
    /// How many pixels thinner than it is a mark covers. The marks that are kept then overlap by that much, and leave no
    /// pinholes between the samples.
    pub margin: f32,
    /// The first cell, in cells from the origin.
    left: i32,
    bottom: i32,
    pub columns: usize,
    pub rows: usize,
    /// Row by row.
    pub cells: Vec<u64>,
    /// For each cell, how many cells away the nearest one is that is not full. It may be out of date, or empty.
    depths: Vec<u8>,
}

impl Mask {
    /// An empty mask over an area in pixels.
    pub fn new(area: Bounds, cells_per_pixel: f32) -> Self {
        let cell = |pixels: f64| (pixels * f64::from(cells_per_pixel)).floor() as i32;
        let left = cell(area.min.x);
        let bottom = cell(area.min.y);
        let columns = (cell(area.max.x) + 1 - left) as usize;
        let rows = (cell(area.max.y) + 1 - bottom) as usize;
        let margin = MARGIN / (8.0 * cells_per_pixel);
        Self {
            cells_per_pixel,
            margin,
            left,
            bottom,
            columns,
            rows,
            cells: vec![0; columns * rows],
            depths: Vec::new(),
        }
    }

    /// An empty mask with the same cells, and no margin.
    pub fn emptied(&self) -> Self {
        Self { margin: 0.0, cells: vec![0; self.cells.len()], depths: Vec::new(), ..*self }
    }

    /// In pixels.
    pub fn area(&self) -> Bounds {
        let corner = Point::new(self.left.into(), self.bottom.into());
        let size = Point::new(self.columns as f64, self.rows as f64);
        let pixels = 1.0 / f64::from(self.cells_per_pixel);
        Bounds { min: corner * pixels, max: (corner + size) * pixels }
    }

    /// The same samples, in a mask over a larger area.
    pub fn widened(&self, area: Bounds) -> Self {
        let mut wider = Self::new(area.union(self.area()), self.cells_per_pixel);
        let right = (self.left - wider.left) as usize;
        let up = (self.bottom - wider.bottom) as usize;
        for (row, cells) in self.cells.chunks_exact(self.columns).enumerate() {
            wider.cells[(row + up) * wider.columns + right..][..self.columns].copy_from_slice(cells);
        }
        wider
    }

    /// Covers a mark's samples, as far as they lie on the mask. Returns whether any were open, and adds to `work`, which
    /// is in units of a few nanoseconds.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, mark: &Mark, work: &mut usize) -> bool {
        let footprint = self.footprint(mark);
        let brush = Brush::new(simd, self, mark);
        let mut fresh = 0;
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, cell) in (columns.start..).zip(&mut self.cells[row * self.columns..][columns]) {
                if *cell != FULL {
                    let covered = brush.samples(row, column);
                    fresh |= covered & !*cell;
                    *cell |= covered;
                    *work += 2;
                }
            }
        }
        fresh != 0
    }

    /// As [`Self::cover`], but only looks.
    #[inline(always)]
    pub fn has_open_sample_under<S: Simd>(&self, simd: S, mark: &Mark, work: &mut usize) -> bool {
        let footprint = self.footprint(mark);
        if footprint.rows.is_empty() || footprint.columns.is_empty() {
            return false;
        }
        let brush = Brush::new(simd, self, mark);
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, &cell) in (columns.start..).zip(&self.cells[row * self.columns..][columns]) {
                if cell != FULL {
                    if brush.samples(row, column) & !cell != 0 {
                        return true;
                    }
                    *work += 2;
                }
            }
        }
        false
    }

    /// In cells from the first one.
    #[inline(always)]
    pub fn middle_of(&self, mark: &Mark) -> (f32, f32) {
        (mark.x * self.cells_per_pixel - self.left as f32, mark.y * self.cells_per_pixel - self.bottom as f32)
    }

    #[inline(always)]
    pub fn footprint(&self, mark: &Mark) -> Footprint {
        let (x, y) = self.middle_of(mark);
        let half_length = mark.half_length * self.cells_per_pixel;
        let radius = mark.radius * self.cells_per_pixel;
        let rows = span(y, half_length * mark.sin.abs() + radius, self.rows);
        let columns = span(x, half_length * mark.cos.abs() + radius, self.columns);
        let band = (columns.len() > NARROW).then(|| {
            let run = 1.0 / mark.sin.abs().max(1e-4);
            let slope = mark.cos * run.copysign(mark.sin);
            Band { x, y, slope, half_width: (radius + 0.5 * mark.cos.abs()) * run }
        });
        Footprint { rows, columns, band }
    }

    /// How many cells away the nearest one is that is not full, as [`Self::measure_depths`] last found.
    #[inline]
    pub fn depth(&self, cell: usize) -> usize {
        self.depths[cell].into()
    }

    /// Makes a quick test of whether all samples within reach of a mark's copy are known to be covered. Nearly all the
    /// time of a dense picture goes there, so the stamp and the way into cells are joined into one step.
    #[inline(always)]
    pub fn hides_copy(&self, stamp: Stamp) -> impl Fn(&Mark) -> bool {
        let scale = self.cells_per_pixel;
        let into_cells = stamp.scaled_from(scale, self.left as f32, self.bottom as f32);
        let columns = self.columns;
        let last_column = (columns - 1) as f32;
        let last_row = (self.rows - 1) as f32;
        let depths = &self.depths[..];
        #[inline(always)]
        move |mark: &Mark| {
            let (x, y) = into_cells.middle_of(mark);
            let cell = index_within(y, last_row) * columns + index_within(x, last_column);
            let reach = (mark.half_length + mark.radius) * scale;
            depths.get(cell).is_some_and(|&depth| f32::from(depth) > reach + 1.0)
        }
    }

    /// Measures how deep each cell lies in ink, so that a mark in a solid part is dropped after one look-up.
    pub fn measure_depths(&mut self) {
        measure(&self.cells, self.columns, &mut self.depths);
    }
}

/// The cells that a mark may touch.
pub(super) struct Footprint {
    rows: Range<usize>,
    columns: Range<usize>,
    /// The slanted part of that box that a long mark keeps to.
    band: Option<Band>,
}

/// In cells.
struct Band {
    x: f32,
    y: f32,
    /// Sideways per row up.
    slope: f32,
    half_width: f32,
}

impl Footprint {
    #[inline(always)]
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    #[inline(always)]
    pub fn columns(&self, row: usize) -> Range<usize> {
        let Some(Band { x, y, slope, half_width }) = self.band else { return self.columns.clone() };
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
fn index_within(number: f32, most: f32) -> usize {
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
