//! The shapes that wait for one band.

use std::num::NonZeroU32;

use fearless_simd::Simd;

use super::blend::Ink;
use super::capsule::{Capsule, Capsules};
use super::scanline::Figure;
use super::spans::LANES;
use super::tile::Target;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    capsule: Capsule,
    /// If it is a figure and no capsule, its number in [`Queue::figures`], counting from 1.
    figure: Option<NonZeroU32>,
    pub ink: Ink,
}

#[derive(Default)]
pub(super) struct Queue {
    pub entries: Vec<Entry>,
    figures: Vec<Figure>,
}

impl Queue {
    #[inline(always)]
    pub fn push_capsule(&mut self, capsule: Capsule, ink: Ink) {
        self.entries.push(Entry { capsule, figure: None, ink });
    }

    pub fn push_figure(&mut self, figure: Figure, ink: Ink) {
        self.figures.push(figure);
        self.entries.push(Entry {
            capsule: Capsule::default(),
            figure: NonZeroU32::new(self.figures.len() as u32),
            ink,
        });
    }

    /// Keeps about the room that was last needed, so that the queues together stay near the size of one round.
    pub fn clear(&mut self) {
        let needed = self.entries.len();
        self.entries.clear();
        if self.entries.capacity() > 4 * needed + 1024 {
            self.entries.shrink_to(needed);
        }
        self.figures.clear();
    }

    /// Makes up to [`LANES`] entries ready for the band that starts at `band_top`.
    #[inline(always)]
    pub fn group<'a, S: Simd>(&'a self, simd: S, entries: &'a [Entry], band_top: u32, columns: usize) -> Group<'a> {
        let capsules = Capsules::new(simd, entries.iter().map(|entry| &entry.capsule), band_top as f32, columns);
        Group { entries, capsules, figures: &self.figures, band_top }
    }
}

pub(super) struct Group<'a> {
    entries: &'a [Entry],
    capsules: Capsules,
    figures: &'a [Figure],
    band_top: u32,
}

impl Group<'_> {
    /// Covers the samples of all entries, in no set order. Returns the number of tiles that it took.
    #[inline(always)]
    pub fn cover_all<S: Simd>(&self, simd: S, target: &mut impl Target) -> usize {
        let all = (1 << self.entries.len()) - 1;
        let small = if self.figures.is_empty() { self.capsules.small() & all } else { 0 };
        let mut tiles = if small == 0 { 0 } else { self.capsules.cover_small(simd, small, target) };
        let mut others = all & !small;
        while others != 0 {
            tiles += self.cover(simd, others.trailing_zeros() as usize, target);
            others &= others - 1;
        }
        tiles
    }

    /// Covers one entry's samples. Returns the number of tiles that it took.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, lane: usize, target: &mut impl Target) -> usize {
        match self.entries[lane].figure {
            None => self.capsules.cover(simd, lane % LANES, target),
            Some(number) => self.figures[number.get() as usize - 1].cover(simd, self.band_top.into(), target),
        }
    }
}
