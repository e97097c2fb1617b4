//! The sample points that a sketch's marks have covered so far. They are in square cells of 64, one bit each.

use fearless_simd::{Simd, f32x16, prelude::*};

use super::sketch::Mark;
use crate::geometry::{Bounds, Point};

pub(super) const CELL_SAMPLES: usize = 64;
pub(super) const FULL: u64 = u64::MAX;
/// From the middle of a cell to a corner, in cells.
pub(super) const HALF_DIAGONAL: f32 = 0.708;
/// A mark with at most this many columns of cells is simply tried on all cells of its box.
const NARROW: usize = 3;

/// The `x` and the `y` of each sample, from the middle of its cell. They are a grid that is sheared a little both ways,
/// so that no two share a row or a column, and even a level line covers as many as its width says.
pub(super) static SAMPLES: [[f32; CELL_SAMPLES]; 2] = {
    let mut samples = [[0.0; CELL_SAMPLES]; 2];
    let mut index = 0;
    while index < CELL_SAMPLES {
        let (column, row) = (index % 8, index / 8);
        samples[0][index] = ((8 * column + 3 * row % 8) as f32 + 0.5) / 64.0 - 0.5;
        samples[1][index] = ((8 * row + 5 * column % 8) as f32 + 0.5) / 64.0 - 0.5;
        index += 1;
    }
    samples
};

#[derive(Default)]
pub(super) struct Mask {
    pub cells_per_pixel: f32,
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
        let (left, bottom) = (cell(area.min.x), cell(area.min.y));
        let columns = (cell(area.max.x) + 1 - left) as usize;
        let rows = (cell(area.max.y) + 1 - bottom) as usize;
        Self { cells_per_pixel, left, bottom, columns, rows, cells: vec![0; columns * rows], depths: Vec::new() }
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
        let (right, up) = ((self.left - wider.left) as usize, (self.bottom - wider.bottom) as usize);
        for (row, cells) in self.cells.chunks_exact(self.columns).enumerate() {
            wider.cells[(row + up) * wider.columns + right..][..self.columns].copy_from_slice(cells);
        }
        wider
    }

    /// Covers a mark's samples, as far as they lie on the mask. Returns whether any were open, and adds the number of
    /// cells that it tried to `work`.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, mark: &Mark, work: &mut usize) -> bool {
        let scale = self.cells_per_pixel;
        let (x, y) = (mark.x * scale - self.left as f32, mark.y * scale - self.bottom as f32);
        let (half_length, radius) = (mark.half_length * scale, mark.radius * scale);
        if self.is_deep_in_ink(x, y, half_length + radius) {
            return false;
        }
        let (first_column, end_column) = span(x, half_length * mark.cos.abs() + radius, self.columns);
        let (first_row, end_row) = span(y, half_length * mark.sin.abs() + radius, self.rows);
        let is_narrow = end_column - first_column <= NARROW;
        let run = if is_narrow { 0.0 } else { 1.0 / mark.sin.abs().max(1e-6) };
        let slope = mark.cos * run.copysign(mark.sin);
        let half_span = (radius + 0.5 * mark.cos.abs()) * run;

        let (xs, ys) = (SAMPLES[0].as_chunks::<16>().0, SAMPLES[1].as_chunks::<16>().0);
        let mut alongs = [f32x16::splat(simd, 0.0); CELL_SAMPLES / 16];
        let mut acrosses = alongs;
        for index in 0..CELL_SAMPLES / 16 {
            let (xs, ys) = (f32x16::load_array(simd, xs[index]), f32x16::load_array(simd, ys[index]));
            alongs[index] = xs * mark.cos + ys * mark.sin;
            acrosses[index] = ys * mark.cos - xs * mark.sin;
        }

        let mut fresh = 0;
        for row in first_row..end_row {
            let up = row as i32 as f32 + 0.5 - y;
            let (mut first, mut end) = (first_column, end_column);
            if !is_narrow {
                let (near_first, near_end) = span(x + up * slope, half_span, self.columns);
                first = first.max(near_first);
                end = end.min(near_end).max(first);
            }
            *work += 1 + end - first;
            let cells = &mut self.cells[row * self.columns..][first..end];
            for (column, cell) in (first as i32..).zip(cells) {
                if *cell == FULL {
                    continue;
                }
                let right = column as f32 + 0.5 - x;
                let along = right * mark.cos + up * mark.sin;
                let across = up * mark.cos - right * mark.sin;
                let mut covered = 0;
                for index in 0..CELL_SAMPLES / 16 {
                    let beyond = ((alongs[index] + along).abs() - half_length).max(0.0);
                    let aside = acrosses[index] + across;
                    let is_inside = (beyond * beyond + aside * aside).simd_le(radius * radius);
                    covered |= is_inside.to_bitmask() << (16 * index);
                }
                fresh |= covered & !*cell;
                *cell |= covered;
            }
        }
        fresh != 0
    }

    /// Whether all samples within `reach` of a point are known to be covered. All are in cells from the first one.
    #[inline(always)]
    fn is_deep_in_ink(&self, x: f32, y: f32, reach: f32) -> bool {
        let (column, row) = (index(x, self.columns - 1), index(y, self.rows - 1));
        self.depths.get(row * self.columns + column).is_some_and(|&depth| f32::from(depth) > reach + 1.0)
    }

    /// Measures how deep each cell lies in ink, so that a mark in a solid part is dropped at a glance.
    pub fn measure_depths(&mut self) {
        let Self { columns, cells, depths, .. } = self;
        depths.clear();
        depths.extend(cells.iter().map(|&cell| if cell == FULL { u8::MAX } else { 0 }));
        let mut neighbours = vec![u8::MAX; *columns + 2];
        for row in depths.chunks_exact_mut(*columns) {
            spread(&mut neighbours, row);
            row.iter_mut().fold(u8::MAX, limit_by_last);
            row.iter_mut().rev().fold(u8::MAX, limit_by_last);
            neighbours[1..=*columns].copy_from_slice(row);
        }
        for row in depths.chunks_exact_mut(*columns).rev() {
            spread(&mut neighbours, row);
            neighbours[1..=*columns].copy_from_slice(row);
        }
    }
}

/// Makes each depth at most one more than the three beside it in a neighbouring row, which has a spare at each end.
fn spread(neighbours: &mut [u8], row: &mut [u8]) {
    for (depth, near) in row.iter_mut().zip(neighbours.windows(3)) {
        *depth = (*depth).min(near[0].min(near[1]).min(near[2]).saturating_add(1));
    }
}

/// Makes a depth at most one more than the last, and returns it.
fn limit_by_last(last: u8, depth: &mut u8) -> u8 {
    *depth = (*depth).min(last.saturating_add(1));
    *depth
}

/// The first of `count` cells within `reach` of `middle`, and the one after the last.
#[inline(always)]
fn span(middle: f32, reach: f32, count: usize) -> (usize, usize) {
    (index(middle - reach, count), index(middle + reach + 1.0, count))
}

/// Rounds down into `0..=most`. A whole number may go to the one below.
#[inline(always)]
fn index(number: f32, most: usize) -> usize {
    // Adding 1.5 · 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
    const SHIFT: f32 = 12_582_912.0;
    let nearest = (number - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i32;
    (nearest.max(0) as usize).min(most)
}
