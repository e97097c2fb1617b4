//! The top layer of a band. It knows exactly which samples its shapes cover.
//!
//! For shapes of one ink, the layer stores the union of their samples. Opaque shapes of several colours are painted
//! front to back: each sample takes the colour of the first shape that covers it, and each pixel stores the sum of its
//! samples' colours.

use fearless_simd::{Simd, f32x8, prelude::*, u16x8, u16x32, u32x16};

use super::blend::{Ink, LayerTile, to_floats};
use super::queue::{Entry, Queue};
use super::spans::LANES;
use super::tile::{
    BAND_ROWS, CoverageSink, Rows, SolidTiles, TILE_PIXELS, Tile, count_per_pixel, is_empty, is_full, tile_index,
};
use crate::geometry::Rgb;

/// The layer is scanned for solid tiles whenever the shapes have visited this many times its number of tiles.
const VISITS_PER_SCAN: usize = 3;

/// For each channel (red, green, blue and padding) and each pixel of a tile, the sum over the covered samples.
type ColorSums = [u16; 4 * TILE_PIXELS];

pub(super) struct Layer {
    tiles: Vec<Tile>,
    solid: SolidTiles,
    /// The tiles that are not empty, or `None` if they have not been tracked.
    touched: Option<Vec<u32>>,
    /// The ink of all samples. If it is `None`, the colours are in `sums`.
    ink: Option<Ink>,
    sums: Vec<ColorSums>,
    visits_since_scan: usize,
}

impl Layer {
    pub fn new(columns: usize) -> Self {
        Self {
            tiles: vec![Tile::EMPTY; columns * BAND_ROWS],
            solid: SolidTiles::new(columns),
            touched: Some(Vec::new()),
            ink: None,
            sums: Vec::new(),
            visits_since_scan: 0,
        }
    }

    /// The layer's ink, if it has only one. More shapes of that ink can be added to the layer.
    pub fn ink(&self) -> Option<Ink> {
        self.ink
    }

    /// Adds many shapes of one ink. The layer must hold no other ink.
    #[inline(always)]
    pub fn paint_one_ink<S: Simd>(&mut self, simd: S, queue: &Queue, ink: Ink, band_top: u32) {
        self.ink = Some(ink);
        self.touched = None;
        for entries in queue.entries.chunks(LANES) {
            let group = queue.group(simd, entries, band_top, self.solid.columns());
            let mut target = Union { tiles: &mut self.tiles, solid: &self.solid };
            self.visits_since_scan += group.cover_all(simd, &mut target);
            if self.visits_since_scan > VISITS_PER_SCAN * self.tiles.len() {
                self.find_solid_tiles(simd);
            }
        }
    }

    /// Adds shapes, the last one first. Either they have the layer's ink, or they are opaque and the layer is empty.
    #[inline(always)]
    pub fn paint_front_to_back<S: Simd>(&mut self, simd: S, queue: &Queue, entries: &[Entry], band_top: u32) {
        self.ink = common_ink(entries);
        let has_sums = self.ink.is_none();
        if has_sums {
            self.sums.resize(self.tiles.len(), [0; 4 * TILE_PIXELS]);
        }
        let mut unlisted = Vec::new();
        let mut target = FrontToBack {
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
    fn find_solid_tiles<S: Simd>(&mut self, simd: S) {
        self.visits_since_scan = 0;
        for (column, tiles) in self.tiles.as_chunks::<BAND_ROWS>().0.iter().enumerate() {
            let solid = self.solid.of_column(column);
            if *solid != Rows::MAX {
                for (row, tile) in tiles.iter().enumerate() {
                    *solid |= Rows::from(is_full(tile.load(simd))) << row;
                }
            }
        }
    }

    /// One tile of the layer, or `None` if that tile is empty.
    #[inline(always)]
    pub fn tile<S: Simd>(&self, simd: S, tile: usize) -> Option<LayerTile<S>> {
        let samples = self.tiles[tile].load(simd);
        if is_empty(samples) {
            return None;
        }
        let counts = to_floats(count_per_pixel(samples));
        if let Some(ink) = self.ink {
            return Some(LayerTile::of_ink(simd, samples, counts, ink));
        }
        let per_sample = f32x8::splat(simd, 1.0) / counts.max(1.0);
        let (sums, _) = self.sums[tile].as_chunks::<TILE_PIXELS>();
        let color = [
            to_floats(u16x8::load_array(simd, sums[0])) * per_sample,
            to_floats(u16x8::load_array(simd, sums[1])) * per_sample,
            to_floats(u16x8::load_array(simd, sums[2])) * per_sample,
        ];
        Some(LayerTile::opaque(samples, counts, color))
    }

    /// The tiles that may be non-empty. The caller must pass each of them to [`Self::erase_tile`].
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
pub(super) fn common_ink(entries: &[Entry]) -> Option<Ink> {
    let ink = entries.first()?.ink;
    entries.iter().all(|entry| entry.ink == ink).then_some(ink)
}

/// Adds samples to the tiles, without tracking colours or touched tiles.
struct Union<'a> {
    tiles: &'a mut [Tile],
    solid: &'a SolidTiles,
}

impl CoverageSink for Union<'_> {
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
struct FrontToBack<'a> {
    tiles: &'a mut [Tile],
    solid: &'a mut SolidTiles,
    touched: &'a mut Vec<u32>,
    /// Empty if all shapes have one ink.
    sums: &'a mut [ColorSums],
    color: [u16; 3],
}

impl CoverageSink for FrontToBack<'_> {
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
