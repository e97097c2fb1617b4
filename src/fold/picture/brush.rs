//! Finds the samples of a cell that a mark covers, sixteen at a time.

use fearless_simd::{Simd, f32x16, prelude::*};

use super::mark::Mark;
use super::mask::{CELL_SAMPLES, Mask, SAMPLES};

/// The margin leaves a mark at least this much of its radius.
const THINNEST_SHARE: f32 = 0.75;
const VECTORS: usize = CELL_SAMPLES / 16;

/// A mark, spread over the samples of a cell. Lengths are in cells.
pub(super) struct Brush<S: Simd> {
    /// The middle of the first cell, from the mark's middle.
    right: f32,
    up: f32,
    cos: f32,
    sin: f32,
    half_length: f32,
    radius: f32,
    /// How far each sample lies from its cell's middle, along the mark and across it.
    alongs: [f32x16<S>; VECTORS],
    acrosses: [f32x16<S>; VECTORS],
}

impl<S: Simd> Brush<S> {
    #[inline(always)]
    pub fn new(simd: S, mask: &Mask, mark: &Mark) -> Self {
        let (x, y) = mask.middle_of(mark);
        let mut alongs = [f32x16::splat(simd, 0.0); VECTORS];
        let mut acrosses = alongs;
        for vector in 0..VECTORS {
            let xs = f32x16::load_array(simd, SAMPLES[0].as_chunks().0[vector]);
            let ys = f32x16::load_array(simd, SAMPLES[1].as_chunks().0[vector]);
            alongs[vector] = xs * mark.cos + ys * mark.sin;
            acrosses[vector] = ys * mark.cos - xs * mark.sin;
        }
        Self {
            right: 0.5 - x,
            up: 0.5 - y,
            cos: mark.cos,
            sin: mark.sin,
            half_length: mark.half_length * mask.cells_per_pixel,
            radius: (mark.radius - mask.margin).max(THINNEST_SHARE * mark.radius) * mask.cells_per_pixel,
            alongs,
            acrosses,
        }
    }

    /// The samples of a cell that it covers.
    #[inline(always)]
    pub fn samples(&self, row: usize, column: usize) -> u64 {
        let right = self.right + column as i32 as f32;
        let up = self.up + row as i32 as f32;
        let along = right * self.cos + up * self.sin;
        let across = up * self.cos - right * self.sin;
        let mut covered = 0;
        for vector in 0..VECTORS {
            let beyond = ((self.alongs[vector] + along).abs() - self.half_length).max(0.0);
            let aside = self.acrosses[vector] + across;
            let is_inside = (beyond * beyond + aside * aside).simd_le(self.radius * self.radius);
            covered |= is_inside.to_bitmask() << (16 * vector);
        }
        covered
    }
}
