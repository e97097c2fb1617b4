//! Which samples have been covered so far.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::distance::measure;
use super::sample_test::SampleTest;
use super::samples::{FULL, Sampling};
use super::stroke::{CompactStroke, Instance};
use crate::geometry::{Bounds, Point};

/// A stroke that spans at most this many columns of cells is simply tested on all cells of its bounding box.
const NARROW: usize = 3;
/// So many cells are enough to estimate the thickness of a mask's ink.
const CELLS_SURVEYED: usize = 8192;

#[derive(Default)]
pub(super) struct CoverageMask {
    pub sampling: Sampling,
    /// The first cell, in cells from the origin.
    left: i32,
    bottom: i32,
    pub columns: usize,
    pub rows: usize,
    /// Row by row.
    pub cells: Vec<u64>,
    /// For each cell, how many cells away the nearest gap was when last measured. Until then it is empty.
    distances: Vec<u8>,
}

impl CoverageMask {
    /// An empty mask over an area in pixels.
    pub fn new(area: Bounds, sampling: Sampling) -> Self {
        let cell = |pixels: f64| (pixels * f64::from(sampling.cells_per_pixel)).floor() as i32;
        let left = cell(area.min.x);
        let bottom = cell(area.min.y);
        let columns = (cell(area.max.x) + 1 - left) as usize;
        let rows = (cell(area.max.y) + 1 - bottom) as usize;
        Self { sampling, left, bottom, columns, rows, cells: vec![0; columns * rows], distances: Vec::new() }
    }

    /// An empty mask with the same samples, on which strokes count at their full width.
    pub fn empty_without_margin(&self) -> Self {
        Self {
            sampling: self.sampling.without_margin(),
            cells: vec![0; self.cells.len()],
            distances: Vec::new(),
            ..*self
        }
    }

    /// In pixels.
    pub fn area(&self) -> Bounds {
        let corner = Point::new(self.left.into(), self.bottom.into());
        let size = Point::new(self.columns as f64, self.rows as f64);
        let pixels = 1.0 / f64::from(self.sampling.cells_per_pixel);
        Bounds { min: corner * pixels, max: (corner + size) * pixels }
    }

    /// About the area of its ink over the length of that ink's edge, in pixels.
    pub fn thickness(&self) -> f64 {
        let surveyed = || self.cells.iter().step_by(1 + self.cells.len() / CELLS_SURVEYED);
        let inside = surveyed().filter(|&&cell| cell == FULL).count();
        let on_edge = surveyed().filter(|&&cell| cell != FULL && cell != 0).count();
        inside as f64 / on_edge.max(1) as f64 / f64::from(self.sampling.cells_per_pixel)
    }

    /// The same samples, in a mask over a larger area.
    pub fn widened(&self, area: Bounds) -> Self {
        let mut wider = Self::new(area.union(self.area()), self.sampling);
        let right = (self.left - wider.left) as usize;
        let up = (self.bottom - wider.bottom) as usize;
        for (row, cells) in self.cells.chunks_exact(self.columns).enumerate() {
            wider.cells[(row + up) * wider.columns + right..][..self.columns].copy_from_slice(cells);
        }
        wider
    }

    /// Covers the samples in a stroke's core, and returns whether any of them was uncovered. Adds its cost to `work`.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, stroke: &CompactStroke, work: &mut usize) -> bool {
        let footprint = self.footprint(stroke);
        let test = self.sample_test(simd, stroke);
        let mut uncovered = 0;
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, cell) in (columns.start..).zip(&mut self.cells[row * self.columns..][columns]) {
                if *cell != FULL {
                    let covered = test.samples(row, column);
                    uncovered |= covered & !*cell;
                    *cell |= covered;
                    *work += 2;
                }
            }
        }
        uncovered != 0
    }

    /// Covers the samples of some strokes, and returns the work that it took.
    pub fn cover_all(&mut self, strokes: &[CompactStroke]) -> usize {
        let mut work = 0;
        dispatch!(Level::new(), simd => {
            for stroke in strokes {
                self.cover(simd, stroke, &mut work);
            }
        });
        work
    }

    /// As [`Self::cover`], but only looks.
    #[inline(always)]
    pub fn has_uncovered_sample_under<S: Simd>(&self, simd: S, stroke: &CompactStroke, work: &mut usize) -> bool {
        let footprint = self.footprint(stroke);
        if footprint.rows.is_empty() || footprint.columns.is_empty() {
            return false;
        }
        let test = self.sample_test(simd, stroke);
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, &cell) in (columns.start..).zip(&self.cells[row * self.columns..][columns]) {
                if cell != FULL {
                    if test.samples(row, column) & !cell != 0 {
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
    fn middle_of(&self, stroke: &CompactStroke) -> (f32, f32) {
        (
            stroke.x * self.sampling.cells_per_pixel - self.left as f32,
            stroke.y * self.sampling.cells_per_pixel - self.bottom as f32,
        )
    }

    #[inline(always)]
    pub fn sample_test<S: Simd>(&self, simd: S, stroke: &CompactStroke) -> SampleTest<S> {
        SampleTest::new(simd, stroke, self.middle_of(stroke), &self.sampling)
    }

    /// The cells that a stroke's core may touch.
    #[inline(always)]
    pub fn footprint(&self, stroke: &CompactStroke) -> Footprint {
        self.footprint_of_radius(stroke, self.sampling.core_radius(stroke))
    }

    /// The cells that a stroke may touch, with its margin.
    #[inline(always)]
    pub fn full_footprint(&self, stroke: &CompactStroke) -> Footprint {
        self.footprint_of_radius(stroke, stroke.radius * self.sampling.cells_per_pixel)
    }

    /// `radius` is in cells.
    #[inline(always)]
    fn footprint_of_radius(&self, stroke: &CompactStroke, radius: f32) -> Footprint {
        let (x, y) = self.middle_of(stroke);
        let half_length = stroke.half_length * self.sampling.cells_per_pixel;
        let rows = span(y, half_length * stroke.sin.abs() + radius, self.rows);
        let columns = span(x, half_length * stroke.cos.abs() + radius, self.columns);
        let strip = (columns.len() > NARROW).then(|| {
            let run = 1.0 / stroke.sin.abs().max(1e-4);
            let slope = stroke.cos * run.copysign(stroke.sin);
            Strip { x, y, slope, half_width: (radius + 0.5 * stroke.cos.abs()) * run }
        });
        Footprint { rows, columns, strip }
    }

    /// How many cells away the nearest gap is, as [`Self::measure_distances`] last found.
    #[inline]
    pub fn distance(&self, cell: usize) -> usize {
        self.distances[cell].into()
    }

    /// Makes a quick test of whether a stroke's copy lands so deep in ink that it is sure to be hidden. Nearly all the
    /// time of a dense picture goes there, so placing the copy and converting to cells are one step.
    #[inline(always)]
    pub fn deep_in_ink_test(&self, instance: Instance) -> impl Fn(&CompactStroke) -> bool {
        let scale = self.sampling.cells_per_pixel;
        let into_cells = instance.scaled_from(scale, self.left as f32, self.bottom as f32);
        let columns = self.columns;
        let last_column = (columns - 1) as f32;
        let last_row = (self.rows - 1) as f32;
        let distances = &self.distances[..];
        #[inline(always)]
        move |stroke: &CompactStroke| {
            let (x, y) = into_cells.middle_of(stroke);
            let cell = index_within(y, last_row) * columns + index_within(x, last_column);
            let reach = (stroke.half_length + stroke.radius) * scale;
            distances.get(cell).is_some_and(|&distance| f32::from(distance) > reach + 1.0)
        }
    }

    /// Measures how deep each cell lies in ink, so that a stroke in a solid area is dropped after one look-up.
    pub fn measure_distances(&mut self) {
        measure(&self.cells, self.columns, &mut self.distances);
    }
}

/// The cells that a stroke may touch.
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
