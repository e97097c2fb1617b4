//! A horizontal band of the picture, kept as tiles of 4 by 4 pixels: one vector each.
//!
//! A tile holds the coverage of its latest ink, as the maximum over that ink's strokes, so joints show no beads and
//! going over a line again does not fatten it. Only when another ink arrives is the old one blended down.

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u8x16};

use super::blend::{Ink, Pixels};
use super::coverage::{Capsule, MAX_RADIUS, giant_coverage};
use crate::draw::stroke::Stroke;

pub(super) const BAND_HEIGHT: usize = 64;
const TILE: usize = 4;

type Coverage = [u8; TILE * TILE];

pub(super) struct Band {
    top: usize,
    width: usize,
    /// The size in tiles.
    columns: usize,
    rows: usize,
    /// The strokes of the canvas's queue that may touch this band.
    pub waiting: Vec<u32>,
    /// Empty until the band is first painted.
    coverage: Vec<Coverage>,
    inks: Vec<Ink>,
    /// What lies under the latest ink, as RGBA. Empty until two inks meet.
    under: Vec<[u32; TILE * TILE]>,
}

impl Band {
    pub fn new(top: usize, width: usize, height: usize) -> Self {
        let (waiting, coverage, inks, under) = Default::default();
        Self { top, width, columns: width.div_ceil(TILE), rows: height.div_ceil(TILE), waiting, coverage, inks, under }
    }

    pub fn erase(&mut self) {
        self.waiting.clear();
        self.coverage.clear();
        self.inks.clear();
        self.under.clear();
    }

    #[inline(always)]
    pub fn paint<S: Simd>(&mut self, simd: S, queue: &[(Stroke, Ink)]) {
        let mut waiting = std::mem::take(&mut self.waiting);
        self.coverage.resize(self.columns * self.rows, Coverage::default());
        self.inks.resize(self.columns * self.rows, queue[waiting[0] as usize].1);
        for &index in &waiting {
            let (stroke, ink) = &queue[index as usize];
            if stroke.radius <= MAX_RADIUS {
                self.paint_capsule(simd, &Capsule::new(simd, stroke, self.top), *ink);
            } else {
                self.paint_giant(simd, stroke, *ink);
            }
        }
        waiting.clear();
        self.waiting = waiting;
    }

    #[inline(always)]
    fn paint_capsule<S: Simd>(&mut self, simd: S, capsule: &Capsule<S>, ink: Ink) {
        for row in capsule.rows(self.rows) {
            let scan = capsule.scan(row);
            for column in capsule.columns(row, self.columns) {
                self.cover(simd, row * self.columns + column, capsule.coverage(&scan, column), ink);
            }
        }
    }

    #[inline(always)]
    fn paint_giant<S: Simd>(&mut self, simd: S, stroke: &Stroke, ink: Ink) {
        for tile in 0..self.coverage.len() {
            if let Some(levels) =
                giant_coverage(stroke, tile % self.columns * TILE, self.top + tile / self.columns * TILE)
            {
                self.cover(simd, tile, f32x16::load_array(simd, levels), ink);
            }
        }
    }

    /// Adds coverage, in levels of 0 to 255, to a tile.
    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S, tile: usize, levels: f32x16<S>, ink: Ink) {
        let (low, high) = levels.to_int::<i32x16<S>>().split();
        let (low, high) = low.saturating_narrow(high).bitcast::<fearless_simd::u16x16<S>>().split();
        let new: u8x16<S> = low.relaxed_narrow(high);
        if self.inks[tile] == ink {
            let coverage = &mut self.coverage[tile];
            new.max(u8x16::load_array_ref(simd, coverage)).store_array(coverage);
        } else if new.to_array() != Coverage::default() {
            if self.coverage[tile] != Coverage::default() {
                if self.under.is_empty() {
                    self.under.resize(self.coverage.len(), Default::default());
                }
                self.under[tile] = self.blended(simd, tile).packed();
            }
            (self.inks[tile], self.coverage[tile]) = (ink, new.to_array());
        }
    }

    /// All that has been drawn on a tile.
    #[inline(always)]
    fn blended<S: Simd>(&self, simd: S, tile: usize) -> Pixels<S> {
        let under = self.under.get(tile).copied().unwrap_or_default();
        Pixels::unpack(simd, under).inked(simd, self.coverage[tile], self.inks[tile])
    }

    /// Lays the band over its rows of an RGBA image.
    #[inline(always)]
    pub fn lay_over<S: Simd>(&self, simd: S, image: &mut [[u8; 4]]) {
        for (row, lines) in image.chunks_mut(self.width * TILE).enumerate() {
            for column in 0..self.columns {
                let (tile, left) = (row * self.columns + column, column * TILE);
                if self.coverage.get(tile).is_none_or(|coverage| *coverage == Coverage::default()) {
                    continue;
                }
                let mut paper = [[[0; 4]; TILE]; TILE];
                for (line, paper) in lines.chunks_exact(self.width).zip(&mut paper) {
                    copy_row(paper, &line[left..]);
                }
                let below = std::array::from_fn(|pixel| u32::from_le_bytes(paper[pixel / TILE][pixel % TILE]));
                let result =
                    self.blended(simd, tile).over(simd, Pixels::unpack(simd, below)).packed().map(u32::to_le_bytes);
                for (line, result) in lines.chunks_exact_mut(self.width).zip(result.as_chunks::<TILE>().0) {
                    copy_row(&mut line[left..], result);
                }
            }
        }
    }
}

/// Copies one row of a tile, or as much of it as lies inside the image.
#[inline(always)]
fn copy_row(to: &mut [[u8; 4]], from: &[[u8; 4]]) {
    match (to.first_chunk_mut::<TILE>(), from.first_chunk()) {
        (Some(to), Some(from)) => *to = *from,
        _ => to.iter_mut().zip(from).for_each(|(to, from)| *to = *from),
    }
}
