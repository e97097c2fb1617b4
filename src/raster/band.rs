//! A horizontal band of the picture: its waiting shapes, its top layer, and the ground under that.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u32x4};

use super::backdrop::Ground;
use super::blend::{Ink, PackedPixels, Pixels};
use super::layer::{Layer, sole_ink};
use super::queue::Queue;
use super::tile::{BAND_ROWS, TILE_HEIGHT, TILE_WIDTH, tile_index};

/// With fewer shapes than this, it is quicker to list the tiles that they touch than to look at all tiles later.
const MANY_SHAPES: usize = 16;

pub(super) struct Band {
    /// In pixels.
    top: u32,
    width: usize,
    /// Whether samples are kept from one round to the next.
    keeps_samples: bool,
    pub queue: Queue,
    layer: Option<Layer>,
    ground: Option<Ground>,
}

impl Band {
    pub fn new(top: u32, width: usize, keeps_samples: bool) -> Self {
        Self { top, width, keeps_samples, queue: Queue::default(), layer: None, ground: None }
    }

    pub fn erase(&mut self) {
        *self = Self::new(self.top, self.width, self.keeps_samples);
    }

    /// Whether nothing has been painted yet.
    pub fn is_blank(&self) -> bool {
        self.layer.is_none() && self.ground.is_none()
    }

    fn columns(&self) -> usize {
        self.width.div_ceil(TILE_WIDTH)
    }

    /// Paints the shapes that are waiting, and frees what the next round will not need.
    pub fn paint_round(&mut self, level: Level) {
        if self.queue.entries.is_empty() {
            return;
        }
        self.paint_queue(level);
        let can_grow = self.keeps_samples && self.layer.as_ref().is_some_and(|layer| layer.ink().is_some());
        if !can_grow {
            self.settle_layer(level);
            self.layer = None;
        }
    }

    /// Paints the shapes that are waiting.
    pub fn paint_queue(&mut self, level: Level) {
        let mut queue = std::mem::take(&mut self.queue);
        let top = self.top;
        match sole_ink(&queue.entries) {
            Some(ink) if queue.entries.len() >= MANY_SHAPES => {
                let layer = self.layer_for(Some(ink), level);
                dispatch!(level, simd => layer.paint_plain(simd, &queue, ink, top));
            }
            _ => {
                // A translucent stroke is a layer of its own.
                for run in queue.entries.chunk_by(|a, b| a.ink == b.ink || a.ink.is_opaque() && b.ink.is_opaque()) {
                    let layer = self.layer_for(sole_ink(run), level);
                    dispatch!(level, simd => layer.paint_backwards(simd, &queue, run, top));
                }
            }
        }
        queue.clear();
        self.queue = queue;
    }

    /// The top layer if it holds just this ink, and else an empty one.
    fn layer_for(&mut self, ink: Option<Ink>, level: Level) -> &mut Layer {
        if ink.is_none() || self.layer.as_ref().is_some_and(|layer| layer.ink() != ink) {
            self.settle_layer(level);
        }
        let columns = self.columns();
        self.layer.get_or_insert_with(|| Layer::new(columns))
    }

    fn settle_layer(&mut self, level: Level) {
        if let Some(mut layer) = self.layer.take() {
            let ground = self.ground();
            dispatch!(level, simd => ground.absorb(simd, &mut layer));
            self.layer = Some(layer);
        }
    }

    fn ground(&mut self) -> &mut Ground {
        let tiles = self.columns() * BAND_ROWS;
        self.ground.get_or_insert_with(|| Ground::new(tiles, self.keeps_samples))
    }

    /// Replaces some pixels of a row of the image, from `left` on.
    pub fn overwrite(&mut self, level: Level, left: usize, row: u32, colors: &[[u8; 4]]) {
        self.paint_round(level);
        self.settle_layer(level);
        let y = (row - self.top) as usize;
        let ground = self.ground();
        for (x, &color) in (left..).zip(colors) {
            ground.overwrite(tile_index(y / TILE_HEIGHT, x / TILE_WIDTH), x % TILE_WIDTH, y % TILE_HEIGHT, color);
        }
    }

    /// Lays the band over some RGBA paper, which is `width` wide and starts at the band's top and at `left`, the left
    /// edge of a tile.
    pub fn lay_over(&self, level: Level, paper: &mut [[u8; 4]], left: usize, width: usize) {
        if self.is_blank() {
            return;
        }
        dispatch!(level, simd => self.lay_tiles_over(simd, paper, left / TILE_WIDTH, width));
    }

    #[inline(always)]
    fn lay_tiles_over<S: Simd>(&self, simd: S, paper: &mut [[u8; 4]], first_column: usize, width: usize) {
        let rows = (paper.len() / width).div_ceil(TILE_HEIGHT);
        for (column, left) in (first_column..).zip((0..width).step_by(TILE_WIDTH)) {
            for row in 0..rows {
                let Some(pixels) = self.pixels(simd, tile_index(row, column)) else { continue };
                let lines = &mut paper[row * TILE_HEIGHT * width..];
                let (upper, lower) = lines.split_at_mut(width);
                let upper = &mut upper[left..];
                let lower = lower.get_mut(left..width).unwrap_or_default();
                let below = Pixels::unpack(simd, read_tile(simd, upper, lower));
                write_tile(pixels.over(below).packed(0.5), upper, lower);
            }
        }
    }

    /// All that has been drawn on a tile, if anything.
    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, tile: usize) -> Option<Pixels<S>> {
        let coat = match &self.layer {
            Some(layer) => layer.coat(simd, tile),
            None => None,
        };
        let ground = self.ground.as_ref().filter(|ground| !ground.is_blank(tile));
        match (coat, ground) {
            (Some(coat), Some(ground)) => Some(coat.over(&ground.paint(simd, tile)).averaged()),
            (Some(coat), None) => Some(coat.averaged()),
            (None, Some(ground)) => Some(ground.paint(simd, tile).averaged()),
            (None, None) => None,
        }
    }
}

/// The pixels of a tile that starts two rows, as far as they go.
#[inline(always)]
fn read_tile<S: Simd>(simd: S, upper: &[[u8; 4]], lower: &[[u8; 4]]) -> PackedPixels {
    // Joined in memory, the halves would stall the load of the whole.
    u32x4::load_array(simd, read_row(upper)).combine(u32x4::load_array(simd, read_row(lower))).to_array()
}

#[inline(always)]
fn read_row(row: &[[u8; 4]]) -> [u32; TILE_WIDTH] {
    let mut words = [0; TILE_WIDTH];
    match row.first_chunk::<TILE_WIDTH>() {
        Some(whole) => (0..TILE_WIDTH).for_each(|x| words[x] = u32::from_le_bytes(whole[x])),
        None => words.iter_mut().zip(row).for_each(|(word, pixel)| *word = u32::from_le_bytes(*pixel)),
    }
    words
}

#[inline(always)]
fn write_tile(pixels: PackedPixels, upper: &mut [[u8; 4]], lower: &mut [[u8; 4]]) {
    for (words, row) in pixels.as_chunks::<TILE_WIDTH>().0.iter().zip([upper, lower]) {
        match row.first_chunk_mut::<TILE_WIDTH>() {
            Some(whole) => (0..TILE_WIDTH).for_each(|x| whole[x] = words[x].to_le_bytes()),
            None => row.iter_mut().zip(words).for_each(|(pixel, word)| *pixel = word.to_le_bytes()),
        }
    }
}
