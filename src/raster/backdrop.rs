//! What lies under a band's top layer: all earlier layers, blended.

use fearless_simd::{Simd, prelude::*};

use super::blend::{PackedPixels, Paint, Pixels};
use super::layer::Layer;
use super::tile::{SIDE_SAMPLES, TILE_PIXELS, TILE_WIDTH, Tile};

pub(super) struct Ground {
    /// The samples that have been painted. Keeping them lets a later shape close a gap without a seam. A huge image
    /// cannot afford them; there this is empty, and all samples count as painted, if only with transparency.
    tiles: Vec<Tile>,
    /// The mean of each pixel's painted samples.
    means: Vec<PackedPixels>,
}

impl Ground {
    pub fn new(tiles: usize, keeps_samples: bool) -> Self {
        let kept = if keeps_samples { tiles } else { 0 };
        Self { tiles: vec![Tile::EMPTY; kept], means: vec![[0; TILE_PIXELS]; tiles] }
    }

    #[inline(always)]
    pub fn paint<S: Simd>(&self, simd: S, tile: usize) -> Paint<S> {
        let samples = self.tiles.get(tile).unwrap_or(&Tile::FULL).load(simd);
        Paint { samples, mean: Pixels::unpack(simd, self.means[tile]) }
    }

    #[inline(always)]
    pub fn is_blank(&self, tile: usize) -> bool {
        self.means[tile] == [0; TILE_PIXELS]
    }

    /// Gives all samples of the pixel at `x` and `y` within a tile one colour.
    pub fn overwrite(&mut self, tile: usize, x: usize, y: usize, color: [u8; 4]) {
        self.means[tile][y * TILE_WIDTH + x] = u32::from_le_bytes(color);
        if let Some(Tile(lines)) = self.tiles.get_mut(tile) {
            for line in &mut lines[y * SIDE_SAMPLES..][..SIDE_SAMPLES] {
                *line |= 0xFF << (x * SIDE_SAMPLES);
            }
        }
    }

    /// Blends a layer in, and leaves it empty.
    #[inline(always)]
    pub fn absorb<S: Simd>(&mut self, simd: S, layer: &mut Layer) {
        for tile in layer.take_touched() {
            let tile = tile as usize;
            let Some(coat) = layer.coat(simd, tile) else { continue };
            let blended = coat.over(&self.paint(simd, tile));
            self.means[tile] = blended.mean.packed(coat.rounding);
            if let Some(samples) = self.tiles.get_mut(tile) {
                blended.samples.store_array(&mut samples.0);
            }
            layer.erase_tile(tile);
        }
    }
}
