//! Which samples have been covered so far.

use fearless_simd::{Level, Simd, dispatch};

use super::distance::measure;
use super::footprint::{Footprint, index_within};
use super::sample_test::SampleTest;
use super::samples::{FULL, Sampling};
use super::stroke::{CompactStroke, Instance};
use crate::geometry::{Bounds, Point};

/// The most that lies under a stroke.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Found {
    FullCells,
    /// Its samples are all covered, but it comes near some that are not.
    Edge,
    UncoveredSample,
}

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

    /// The same samples, in a mask over a larger area.
    pub fn widened(&self, area: Bounds) -> Self {
        let mut wider = Self::new(area.union(self.area()), self.sampling);
        wider.cells = self.moved_to(&wider, &self.cells);
        wider
    }

    /// Takes a value for each of its cells, and gives one for each cell of a wider mask.
    pub fn moved_to<T: Copy + Default>(&self, wider: &Self, values: &[T]) -> Vec<T> {
        let right = (self.left - wider.left) as usize;
        let up = (self.bottom - wider.bottom) as usize;
        let mut moved = vec![T::default(); wider.columns * wider.rows];
        for (row, values) in values.chunks_exact(self.columns).enumerate() {
            moved[(row + up) * wider.columns + right..][..self.columns].copy_from_slice(values);
        }
        moved
    }

    /// Covers the samples in a stroke's core, and returns what it found there. Adds its cost to `work`.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, stroke: &CompactStroke, work: &mut usize) -> Found {
        let footprint = self.footprint(stroke);
        let test = self.sample_test(simd, stroke);
        let mut found = Found::FullCells;
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, cell) in (columns.start..).zip(&mut self.cells[row * self.columns..][columns]) {
                if *cell != FULL {
                    let covered = test.samples(row, column);
                    found = found.max(if covered & !*cell == 0 { Found::Edge } else { Found::UncoveredSample });
                    *cell |= covered;
                    *work += 2;
                }
            }
        }
        found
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
    pub fn look_under<S: Simd>(&self, simd: S, stroke: &CompactStroke, work: &mut usize) -> Found {
        let footprint = self.footprint(stroke);
        let test = self.sample_test(simd, stroke);
        let mut found = Found::FullCells;
        for row in footprint.rows() {
            let columns = footprint.columns(row);
            *work += 1 + columns.len() / 4;
            for (column, &cell) in (columns.start..).zip(&self.cells[row * self.columns..][columns]) {
                if cell != FULL {
                    if test.samples(row, column) & !cell != 0 {
                        return Found::UncoveredSample;
                    }
                    found = Found::Edge;
                    *work += 2;
                }
            }
        }
        found
    }

    /// The cells of a footprint.
    #[inline]
    pub fn cells_of(&self, footprint: Footprint) -> impl Iterator<Item = u64> {
        footprint.rows().flat_map(move |row| &self.cells[row * self.columns..][footprint.columns(row)]).copied()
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
    pub fn footprint_of_radius(&self, stroke: &CompactStroke, radius: f32) -> Footprint {
        let (x, y) = self.middle_of(stroke);
        let half_length = stroke.half_length * self.sampling.cells_per_pixel;
        Footprint::new(&CompactStroke { x, y, half_length, radius, ..*stroke }, self.rows, self.columns)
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
