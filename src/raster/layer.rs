//! The top of a band: shapes whose samples are known exactly.
//!
//! Shapes of one ink only need their union. Opaque shapes of many colours are painted from the last to the first, so
//! each sample takes the colour of the first shape to reach it, and a pixel only needs the sum of those colours.

use fearless_simd::{Simd, f32x8, prelude::*, u16x8, u16x32, u32x16};

use super::blend::{Coat, Ink, to_floats};
use super::queue::{Entry, Queue};
use super::spans::LANES;
use super::tile::{
    BAND_ROWS, Rows, SolidTiles, TILE_PIXELS, Target, Tile, count_per_pixel, is_empty, is_full, tile_index,
};
use crate::geometry::Rgb;

/// The solid tiles are looked for again after covering so many times the band's tiles.
const COVERS_PER_SURVEY: usize = 3;

/// For each of red, green, blue and a spare, the sum over the covered samples of each of a tile's pixels.
type ColorSums = [u16; 4 * TILE_PIXELS];

pub(super) struct Layer {
    tiles: Vec<Tile>,
    solid: SolidTiles,
    /// The tiles that are not empty, unless all must be looked at.
    touched: Option<Vec<u32>>,
    /// The ink of all samples, unless there are `sums`.
    ink: Option<Ink>,
    sums: Vec<ColorSums>,
    covers_since_survey: usize,
}

impl Layer {
    pub fn new(columns: usize) -> Self {
        Self {
            tiles: vec![Tile::EMPTY; columns * BAND_ROWS],
            solid: SolidTiles::new(columns),
            touched: Some(Vec::new()),
            ink: None,
            sums: Vec::new(),
            covers_since_survey: 0,
        }
    }

    /// The one ink that the layer holds. More shapes of that ink can join it.
    pub fn ink(&self) -> Option<Ink> {
        self.ink
    }

    /// Adds many shapes of one ink, to a layer that holds no other.
    #[inline(always)]
    pub fn paint_plain<S: Simd>(&mut self, simd: S, queue: &Queue, ink: Ink, band_top: u32) {
        self.ink = Some(ink);
        self.touched = None;
        for entries in queue.entries.chunks(LANES) {
            let group = queue.group(simd, entries, band_top, self.solid.columns());
            let mut target = Union { tiles: &mut self.tiles, solid: &self.solid };
            self.covers_since_survey += group.cover_all(simd, &mut target);
            if self.covers_since_survey > COVERS_PER_SURVEY * self.tiles.len() {
                self.survey(simd);
            }
        }
    }

    /// Adds some shapes: either of the layer's one ink, or opaque ones to an empty layer.
    #[inline(always)]
    pub fn paint_backwards<S: Simd>(&mut self, simd: S, queue: &Queue, entries: &[Entry], band_top: u32) {
        self.ink = sole_ink(entries);
        let has_sums = self.ink.is_none();
        if has_sums {
            self.sums.resize(self.tiles.len(), [0; 4 * TILE_PIXELS]);
        }
        let mut unlisted = Vec::new();
        let mut target = Underneath {
            tiles: &mut self.tiles,
            solid: &mut self.solid,
            touched: self.touched.as_mut().unwrap_or(&mut unlisted),
            sums: if has_sums { &mut self.sums } else { &mut [] },
            color: [0; 3],
        };
        for entries in entries.chunks(LANES).rev() {
            let group = queue.group(simd, entries, band_top, target.solid.columns());
            for (lane, entry) in entries.iter().enumerate().rev() {
                let Rgb { r, g, b } = entry.ink.color();
                target.color = [r.into(), g.into(), b.into()];
                group.cover(simd, lane, &mut target);
            }
        }
    }

    /// Finds the tiles that have become solid, so that later shapes can skip them.
    #[inline(always)]
    fn survey<S: Simd>(&mut self, simd: S) {
        self.covers_since_survey = 0;
        for (column, tiles) in self.tiles.as_chunks::<BAND_ROWS>().0.iter().enumerate() {
            let solid = self.solid.of_column(column);
            if *solid != Rows::MAX {
                for (row, tile) in tiles.iter().enumerate() {
                    *solid |= Rows::from(is_full(tile.load(simd))) << row;
                }
            }
        }
    }

    /// What the layer holds in one tile, if anything.
    #[inline(always)]
    pub fn coat<S: Simd>(&self, simd: S, tile: usize) -> Option<Coat<S>> {
        let samples = self.tiles[tile].load(simd);
        if is_empty(samples) {
            return None;
        }
        let counts = to_floats(count_per_pixel(samples));
        if let Some(ink) = self.ink {
            return Some(Coat::of_ink(simd, samples, counts, ink));
        }
        let per_sample = f32x8::splat(simd, 1.0) / counts.max(1.0);
        let (sums, _) = self.sums[tile].as_chunks::<TILE_PIXELS>();
        let color = [
            to_floats(u16x8::load_array(simd, sums[0])) * per_sample,
            to_floats(u16x8::load_array(simd, sums[1])) * per_sample,
            to_floats(u16x8::load_array(simd, sums[2])) * per_sample,
        ];
        Some(Coat::opaque(samples, counts, color))
    }

    /// The tiles that may hold anything. Each must then be given to [`Self::erase_tile`].
    pub fn take_touched(&mut self) -> Vec<u32> {
        self.touched.replace(Vec::new()).unwrap_or_else(|| (0..self.tiles.len() as u32).collect())
    }

    #[inline(always)]
    pub fn erase_tile(&mut self, tile: usize) {
        self.tiles[tile] = Tile::EMPTY;
        *self.solid.of_column(tile / BAND_ROWS) = 0;
        if let Some(sums) = self.sums.get_mut(tile) {
            *sums = [0; 4 * TILE_PIXELS];
        }
    }
}

/// The ink of some entries, if they all have the same.
pub(super) fn sole_ink(entries: &[Entry]) -> Option<Ink> {
    let ink = entries.first()?.ink;
    entries.iter().all(|entry| entry.ink == ink).then_some(ink)
}

/// Adds samples to those that are there, and keeps no other books.
struct Union<'a> {
    tiles: &'a mut [Tile],
    solid: &'a SolidTiles,
}

impl Target for Union<'_> {
    #[inline(always)]
    fn solid(&self) -> &SolidTiles {
        self.solid
    }

    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S, row: usize, column: usize, samples: u32x16<S>) {
        let tile = &mut self.tiles[tile_index(row, column)];
        (tile.load(simd) | samples).store_array(&mut tile.0);
    }
}

/// Gives a colour to the samples that have none yet.
struct Underneath<'a> {
    tiles: &'a mut [Tile],
    solid: &'a mut SolidTiles,
    touched: &'a mut Vec<u32>,
    /// Empty if all shapes have one ink.
    sums: &'a mut [ColorSums],
    color: [u16; 3],
}

impl Target for Underneath<'_> {
    #[inline(always)]
    fn solid(&self) -> &SolidTiles {
        self.solid
    }

    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S, row: usize, column: usize, samples: u32x16<S>) {
        let index = tile_index(row, column);
        let before = self.tiles[index].load(simd);
        let fresh = samples & !before;
        if is_empty(fresh) {
            return;
        }
        if is_empty(before) {
            self.touched.push(index as u32);
        }
        let after = before | fresh;
        after.store_array(&mut self.tiles[index].0);
        *self.solid.of_column(column) |= Rows::from(is_full(after)) << row;
        if let Some(sums) = self.sums.get_mut(index) {
            let counts = count_per_pixel(fresh);
            let [red, green, blue] = self.color;
            let added = (counts * red).combine(counts * green).combine((counts * blue).combine(counts));
            (u16x32::load_array_ref(simd, sums) + added).store_array(sums);
        }
    }
}
