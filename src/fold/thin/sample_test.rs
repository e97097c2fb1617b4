//! Finds the samples of a cell that a stroke covers, sixteen at a time.

use fearless_simd::{Simd, f32x16, prelude::*};

use super::samples::{CELL_SAMPLES, FULL, SAMPLES, Sampling};
use super::stroke::CompactStroke;
use crate::geometry::at_least;

pub(super) const VECTORS: usize = CELL_SAMPLES / 16;
/// No sample lies further than this from the middle of its cell.
const CELL_RADIUS: f32 = 0.71;

/// A stroke's core, made ready to be tested against any cell. Lengths are in cells.
pub(super) struct SampleTest<S: Simd> {
    /// The middle of the first cell, from the stroke's middle.
    right: f32,
    up: f32,
    cos: f32,
    sin: f32,
    half_length: f32,
    pub radius: f32,
    /// How far each sample lies from its cell's middle, along the stroke and across it.
    alongs: [f32x16<S>; VECTORS],
    acrosses: [f32x16<S>; VECTORS],
}

impl<S: Simd> SampleTest<S> {
    /// `x` and `y` are the stroke's middle, in cells from the corner of the first cell.
    #[inline(always)]
    pub fn new(simd: S, stroke: &CompactStroke, (x, y): (f32, f32), sampling: &Sampling) -> Self {
        let mut alongs = [f32x16::splat(simd, 0.0); VECTORS];
        let mut acrosses = alongs;
        for vector in 0..VECTORS {
            let xs = f32x16::load_array(simd, SAMPLES[0].as_chunks().0[vector]);
            let ys = f32x16::load_array(simd, SAMPLES[1].as_chunks().0[vector]);
            alongs[vector] = xs * stroke.cos + ys * stroke.sin;
            acrosses[vector] = ys * stroke.cos - xs * stroke.sin;
        }
        Self {
            right: 0.5 - x,
            up: 0.5 - y,
            cos: stroke.cos,
            sin: stroke.sin,
            half_length: stroke.half_length * sampling.cells_per_pixel,
            radius: sampling.core_radius(stroke),
            alongs,
            acrosses,
        }
    }

    /// The samples of a cell that it covers.
    #[inline(always)]
    pub fn samples(&self, row: usize, column: usize) -> u64 {
        if self.is_wide() {
            let depth = self.depth(row, column);
            if depth.abs() > CELL_RADIUS {
                return if depth > 0.0 { FULL } else { 0 };
            }
        }
        let mut covered = 0;
        for (vector, distances) in self.squared_distances(row, column).into_iter().enumerate() {
            covered |= distances.simd_le(self.radius * self.radius).to_bitmask() << (16 * vector);
        }
        covered
    }

    /// Whether it is quickly seen to stay so far from all samples of a cell.
    #[inline(always)]
    pub fn misses_by(&self, distance: f32, row: usize, column: usize) -> bool {
        self.is_wide() && self.depth(row, column) < -CELL_RADIUS - distance
    }

    /// Whether it is so wide that most cells lie wholly inside it or outside it.
    #[inline(always)]
    fn is_wide(&self) -> bool {
        self.radius > 2.0 * CELL_RADIUS
    }

    /// How far the middle of a cell lies inside it.
    #[inline(always)]
    fn depth(&self, row: usize, column: usize) -> f32 {
        let (along, across) = self.middle_of_cell(row, column);
        let beyond = (along.abs() - self.half_length).max(0.0);
        self.radius - (beyond * beyond + across * across).sqrt()
    }

    /// From each sample of a cell to the stroke's axis.
    #[inline(always)]
    pub fn squared_distances(&self, row: usize, column: usize) -> [f32x16<S>; VECTORS] {
        let (along, across) = self.middle_of_cell(row, column);
        let mut distances = self.alongs;
        for (vector, distances) in distances.iter_mut().enumerate() {
            let beyond = at_least((self.alongs[vector] + along).abs() - self.half_length, 0.0);
            let aside = self.acrosses[vector] + across;
            *distances = beyond * beyond + aside * aside;
        }
        distances
    }

    /// Along the stroke and across it, from its middle.
    #[inline(always)]
    fn middle_of_cell(&self, row: usize, column: usize) -> (f32, f32) {
        let right = self.right + column as i32 as f32;
        let up = self.up + row as i32 as f32;
        (right * self.cos + up * self.sin, up * self.cos - right * self.sin)
    }
}
