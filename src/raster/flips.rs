//! One row of tiles of a shape that is being scanned. Each tile holds the samples that differ from those of the tile
//! to its left, so a running exclusive or gives the samples that are covered.

use std::ops::Range;

use super::tile::{LINE_SAMPLES, LINE_SHIFTS, SIDE_SAMPLES, Tile};

/// Where an edge of an area crosses a line of samples.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub x: f64,
    /// What the edge adds to the winding number.
    pub winding: i32,
}

#[derive(Clone)]
pub(super) struct Flips {
    /// Two tiles longer than the row, for crossings at its right end.
    tiles: Vec<Tile>,
    /// The range of tiles that hold a flip.
    first: usize,
    end: usize,
}

impl Flips {
    #[inline(never)]
    pub fn new(columns: usize) -> Self {
        let tiles = vec![Tile::EMPTY; columns + 2];
        Self { first: tiles.len(), end: 0, tiles }
    }

    pub fn columns(&self) -> usize {
        self.tiles.len() - 2
    }

    /// The columns that hold a flip. The caller must pass each of them to [`Self::take_tile`].
    #[inline(always)]
    pub fn take_columns(&mut self) -> Range<usize> {
        let first = std::mem::replace(&mut self.first, self.tiles.len());
        first..std::mem::take(&mut self.end)
    }

    #[inline(always)]
    pub fn take_tile(&mut self, column: usize) -> Tile {
        std::mem::replace(&mut self.tiles[column], Tile::EMPTY)
    }

    /// Flips those of a line's `samples` that lie to the right of `x`.
    pub fn flip_from(&mut self, x: f64, line: usize, samples: u32) {
        self.flip_from_sample(self.sample_after(x, line), line, samples);
    }

    /// Flips a line's `samples` wherever the winding number changes to or from zero.
    pub fn flip_non_zero(&mut self, crossings: &mut [Crossing], line: usize, samples: u32) {
        let count = self.columns() * LINE_SAMPLES + 1;
        // Sorting a crossing costs about as much as passing over sixteen samples.
        if 16 * crossings.len() < count {
            crossings.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
            let mut winding = 0;
            for crossing in crossings {
                self.wind(&mut winding, crossing.winding, self.sample_after(crossing.x, line), line, samples);
            }
        } else {
            let mut changes = vec![0; count];
            for crossing in crossings {
                changes[self.sample_after(crossing.x, line)] += crossing.winding;
            }
            let mut winding = 0;
            for (sample, change) in changes.into_iter().enumerate() {
                self.wind(&mut winding, change, sample, line, samples);
            }
        }
    }

    #[inline]
    fn wind(&mut self, winding: &mut i32, change: i32, sample: usize, line: usize, samples: u32) {
        if (*winding == 0) != (*winding + change == 0) {
            self.flip_from_sample(sample, line, samples);
        }
        *winding += change;
    }

    /// The first sample of a line that lies to the right of `x`.
    #[inline]
    fn sample_after(&self, x: f64, line: usize) -> usize {
        let sample = (x * SIDE_SAMPLES as f64 + 1.0 - f64::from(LINE_SHIFTS[line])) as u32 as usize;
        sample.min(self.columns() * LINE_SAMPLES)
    }

    #[inline]
    fn flip_from_sample(&mut self, sample: usize, line: usize, samples: u32) {
        let column = sample / LINE_SAMPLES;
        let to_the_right = u32::MAX << (sample % LINE_SAMPLES);
        self.tiles[column].0[line] ^= to_the_right & samples;
        self.tiles[column + 1].0[line] ^= !to_the_right & samples;
        self.first = self.first.min(column);
        self.end = self.end.max(column + 2);
    }
}
