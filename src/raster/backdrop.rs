//! The backdrop of a band: all its earlier layers, blended together.

use std::ops::Range;

use fearless_simd::{Simd, prelude::*};

use super::blend::{BackdropTile, PackedPixels, Pixels};
use super::layer::Layer;
use super::tile::{SIDE_SAMPLES, TILE_PIXELS, TILE_WIDTH, Tile};

pub(super) struct Backdrop {
    /// The samples that have been painted. Keeping them lets a later shape close a gap without a seam. For a huge image
    /// this is empty to save memory, and all samples count as painted, possibly with a transparent colour.
    tiles: Vec<Tile>,
    /// The mean of each pixel's painted samples.
    means: Vec<PackedPixels>,
}

impl Backdrop {
    pub fn new(tiles: usize, keeps_samples: bool) -> Self {
        let kept = if keeps_samples { tiles } else { 0 };
        Self { tiles: vec![Tile::EMPTY; kept], means: vec![[0; TILE_PIXELS]; tiles] }
    }

    #[inline(always)]
    pub fn tile<S: Simd>(&self, simd: S, tile: usize) -> BackdropTile<S> {
        let samples = self.tiles.get(tile).unwrap_or(&Tile::FULL).load(simd);
        BackdropTile { samples, mean: Pixels::unpack(simd, self.means[tile]) }
    }

    #[inline(always)]
    pub fn is_blank(&self, tile: usize) -> bool {
        self.means[tile] == [0; TILE_PIXELS]
    }

    /// Sets all samples of one pixel to a colour. `x` and `y` are relative to the tile.
    pub fn overwrite(&mut self, tile: usize, x: usize, y: usize, color: [u8; 4]) {
        self.means[tile][y * TILE_WIDTH + x] = u32::from_le_bytes(color);
        if let Some(Tile(lines)) = self.tiles.get_mut(tile) {
            for line in &mut lines[y * SIDE_SAMPLES..][..SIDE_SAMPLES] {
                *line |= 0xFF << (x * SIDE_SAMPLES);
            }
        }
    }

    /// Sets all samples of some tiles to a colour.
    pub fn overwrite_tiles(&mut self, tiles: Range<usize>, color: [u8; 4]) {
        self.means[tiles.clone()].fill([u32::from_le_bytes(color); TILE_PIXELS]);
        self.tiles.get_mut(tiles).unwrap_or_default().fill(Tile::FULL);
    }

    /// Blends a layer into the backdrop, and empties the layer.
    #[inline(always)]
    pub fn blend_in<S: Simd>(&mut self, simd: S, layer: &mut Layer) {
        for tile in layer.take_touched() {
            let tile = tile as usize;
            let Some(top) = layer.tile(simd, tile) else { continue };
            let blended = top.over(&self.tile(simd, tile));
            self.means[tile] = blended.mean.packed(top.rounding);
            if let Some(samples) = self.tiles.get_mut(tile) {
                blended.samples.store_array(&mut samples.0);
            }
            layer.erase_tile(tile);
        }
    }
}
