//! A horizontal band of the picture: its queue of shapes, its top layer, and the backdrop under that layer.

use std::ops::Range;

use fearless_simd::{Level, Simd, prelude::*, u32x4};

use super::backdrop::Backdrop;
use super::blend::{Ink, PackedPixels, Pixels};
use super::layer::{Layer, common_ink};
use super::queue::Queue;
use super::simd::dispatch;
use super::tile::{BAND_ROWS, TILE_HEIGHT, TILE_WIDTH, tile_index};

/// With fewer shapes than this, listing the tiles that they touch is quicker than scanning all tiles later.
const MANY_SHAPES: usize = 16;

pub(super) struct Band {
    /// The band's first row of pixels.
    top: u32,
    width: usize,
    /// Whether samples are kept from one batch to the next.
    keeps_samples: bool,
    pub queue: Queue,
    layer: Option<Layer>,
    backdrop: Option<Backdrop>,
}

impl Band {
    pub fn new(top: u32, width: usize, keeps_samples: bool) -> Self {
        Self { top, width, keeps_samples, queue: Queue::default(), layer: None, backdrop: None }
    }

    pub fn erase(&mut self) {
        *self = Self::new(self.top, self.width, self.keeps_samples);
    }

    /// Whether nothing has been painted yet.
    pub fn is_blank(&self) -> bool {
        self.layer.is_none() && self.backdrop.is_none()
    }

    fn columns(&self) -> usize {
        self.width.div_ceil(TILE_WIDTH)
    }

    /// Paints the queued shapes, and frees the top layer unless the next batch can add to it.
    pub fn paint_batch(&mut self, level: Level) {
        if self.queue.entries.is_empty() {
            return;
        }
        self.paint_queue(level);
        let can_grow = self.keeps_samples && self.layer.as_ref().is_some_and(|layer| layer.ink().is_some());
        if !can_grow {
            self.flatten_layer(level);
            self.layer = None;
        }
    }

    /// Paints the queued shapes.
    pub fn paint_queue(&mut self, level: Level) {
        let mut queue = std::mem::take(&mut self.queue);
        let top = self.top;
        match common_ink(&queue.entries) {
            Some(ink) if queue.entries.len() >= MANY_SHAPES => {
                let layer = self.layer_for(Some(ink), level);
                dispatch!(level, simd => layer.paint_one_ink(simd, &queue, ink, top));
            }
            _ => {
                // A translucent stroke is a layer of its own.
                for run in queue.entries.chunk_by(|a, b| a.ink == b.ink || a.ink.is_opaque() && b.ink.is_opaque()) {
                    let layer = self.layer_for(common_ink(run), level);
                    dispatch!(level, simd => layer.paint_front_to_back(simd, &queue, run, top));
                }
            }
        }
        queue.clear();
        self.queue = queue;
    }

    /// The layer to paint on: the top layer if it holds only this ink, and otherwise an empty one.
    fn layer_for(&mut self, ink: Option<Ink>, level: Level) -> &mut Layer {
        if ink.is_none() || self.layer.as_ref().is_some_and(|layer| layer.ink() != ink) {
            self.flatten_layer(level);
        }
        let columns = self.columns();
        self.layer.get_or_insert_with(|| Layer::new(columns))
    }

    fn flatten_layer(&mut self, level: Level) {
        if let Some(mut layer) = self.layer.take() {
            let backdrop = self.backdrop();
            dispatch!(level, simd => backdrop.blend_in(simd, &mut layer));
            self.layer = Some(layer);
        }
    }

    fn backdrop(&mut self) -> &mut Backdrop {
        let tiles = self.columns() * BAND_ROWS;
        self.backdrop.get_or_insert_with(|| Backdrop::new(tiles, self.keeps_samples))
    }

    /// Replaces pixels in one row of the image, starting at column `left`.
    pub fn overwrite(&mut self, level: Level, left: usize, row: u32, colors: &[[u8; 4]]) {
        self.paint_batch(level);
        self.flatten_layer(level);
        let y = (row - self.top) as usize;
        let backdrop = self.backdrop();
        for (x, &color) in (left..).zip(colors) {
            backdrop.overwrite(tile_index(y / TILE_HEIGHT, x / TILE_WIDTH), x % TILE_WIDTH, y % TILE_HEIGHT, color);
        }
    }

    /// Gives one colour to every tile that holds any of these columns of pixels.
    pub fn overwrite_columns(&mut self, level: Level, columns: Range<usize>, color: [u8; 4]) {
        self.paint_batch(level);
        self.flatten_layer(level);
        let tiles = tile_index(0, columns.start / TILE_WIDTH)..tile_index(0, columns.end.div_ceil(TILE_WIDTH));
        self.backdrop().overwrite_tiles(tiles, color);
    }

    /// Blends the band over a block of RGBA pixels. The block is `width` wide, and starts at the band's top and at
    /// column `left`, which must be the left edge of a tile.
    pub fn blend_over(&self, level: Level, block: &mut [[u8; 4]], left: usize, width: usize) {
        if self.is_blank() {
            return;
        }
        dispatch!(level, simd => self.blend_tiles_over(simd, block, left / TILE_WIDTH, width));
    }

    #[inline(always)]
    fn blend_tiles_over<S: Simd>(&self, simd: S, block: &mut [[u8; 4]], first_column: usize, width: usize) {
        let rows = (block.len() / width).div_ceil(TILE_HEIGHT);
        for (column, left) in (first_column..).zip((0..width).step_by(TILE_WIDTH)) {
            for row in 0..rows {
                let Some(pixels) = self.pixels(simd, tile_index(row, column)) else { continue };
                let lines = &mut block[row * TILE_HEIGHT * width..];
                let (upper, lower) = lines.split_at_mut(width);
                let upper = &mut upper[left..];
                let lower = lower.get_mut(left..width).unwrap_or_default();
                let below = Pixels::unpack(simd, read_tile(simd, upper, lower));
                write_tile(pixels.over(below).packed(0.5), upper, lower);
            }
        }
    }

    /// The pixels of a tile, or `None` if nothing has been drawn on it.
    #[inline(always)]
    fn pixels<S: Simd>(&self, simd: S, tile: usize) -> Option<Pixels<S>> {
        let top = match &self.layer {
            Some(layer) => layer.tile(simd, tile),
            None => None,
        };
        let backdrop = self.backdrop.as_ref().filter(|backdrop| !backdrop.is_blank(tile));
        let Some(backdrop) = backdrop else { return Some(top?.averaged()) };
        let mut blended = backdrop.tile(simd, tile);
        if let Some(top) = top {
            blended = top.over(&blended);
        }
        Some(blended.averaged())
    }
}

/// Reads a tile's pixels from the start of two rows. Pixels past the end of a row are 0.
#[inline(always)]
fn read_tile<S: Simd>(simd: S, upper: &[[u8; 4]], lower: &[[u8; 4]]) -> PackedPixels {
    // The halves are joined in registers. Storing them and loading the whole would stall the processor.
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
