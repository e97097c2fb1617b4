//! The queue of shapes that are waiting to be painted in one band.

use std::num::NonZeroU32;

use fearless_simd::Simd;

use super::blend::Ink;
use super::capsule::{Capsule, Capsules};
use super::scanline::ScanlineShape;
use super::spans::LANES;
use super::tile::CoverageSink;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    capsule: Capsule,
    /// For a scanline shape, its position in [`Queue::scanline_shapes`], counting from 1. `capsule` is then unused.
    shape: Option<NonZeroU32>,
    pub ink: Ink,
}

#[derive(Default)]
pub(super) struct Queue {
    pub entries: Vec<Entry>,
    scanline_shapes: Vec<ScanlineShape>,
}

impl Queue {
    #[inline(always)]
    pub fn push_capsule(&mut self, capsule: Capsule, ink: Ink) {
        self.entries.push(Entry { capsule, shape: None, ink });
    }

    pub fn push_scanline_shape(&mut self, shape: ScanlineShape, ink: Ink) {
        self.scanline_shapes.push(shape);
        self.entries.push(Entry {
            capsule: Capsule::default(),
            shape: NonZeroU32::new(self.scanline_shapes.len() as u32),
            ink,
        });
    }

    /// Empties the queue. It frees capacity far beyond what was last used, so that all queues together stay near the
    /// size of one batch.
    pub fn clear(&mut self) {
        let needed = self.entries.len();
        self.entries.clear();
        if self.entries.capacity() > 4 * needed + 1024 {
            self.entries.shrink_to(needed);
        }
        self.scanline_shapes.clear();
    }

    /// Sets up at most [`LANES`] entries for the band that starts at `band_top`.
    #[inline(always)]
    pub fn group<'a, S: Simd>(&'a self, simd: S, entries: &'a [Entry], band_top: u32, columns: usize) -> Group<'a> {
        // Both ways of painting share the function that `vectorize` makes, so it is compiled once and not twice.
        let capsules = simd.vectorize(
            #[inline(always)]
            || Capsules::new(simd, entries.iter().map(|entry| &entry.capsule), band_top as f32, columns),
        );
        Group { entries, capsules, scanline_shapes: &self.scanline_shapes, band_top }
    }
}

pub(super) struct Group<'a> {
    entries: &'a [Entry],
    capsules: Capsules,
    scanline_shapes: &'a [ScanlineShape],
    band_top: u32,
}

impl Group<'_> {
    /// Covers the samples of all entries, in any order. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover_all<S: Simd>(&self, simd: S, target: &mut impl CoverageSink) -> usize {
        let all = (1 << self.entries.len()) - 1;
        let small = if self.scanline_shapes.is_empty() { self.capsules.small() & all } else { 0 };
        let mut tiles = if small == 0 { 0 } else { self.capsules.cover_small(simd, small, target) };
        let mut others = all & !small;
        while others != 0 {
            tiles += self.cover(simd, others.trailing_zeros() as usize, target);
            others &= others - 1;
        }
        tiles
    }

    /// Covers one entry's samples. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, lane: usize, target: &mut impl CoverageSink) -> usize {
        match self.entries[lane].shape {
            None => self.capsules.cover(simd, lane % LANES, target),
            Some(number) => self.scanline_shapes[number.get() as usize - 1].cover(simd, self.band_top.into(), target),
        }
    }
}
