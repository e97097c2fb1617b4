//! A horizontal band of the picture: its waiting shapes, its top layer, and the ground under that.

use fearless_simd::{Level, Simd, dispatch};

use super::blend::{Ink, PackedPixels, Pixels};
use super::ground::Ground;
use super::layer::{Layer, sole_ink};
use super::queue::Queue;
use super::tile::{BAND_ROWS, TILE_HEIGHT, TILE_PIXELS, TILE_WIDTH};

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
        let first_tile = y / TILE_HEIGHT * self.columns();
        let ground = self.ground();
        for (x, &color) in (left..).zip(colors) {
            ground.overwrite(first_tile + x / TILE_WIDTH, x % TILE_WIDTH, y % TILE_HEIGHT, color);
        }
    }

    /// Lays the band over some RGBA paper, which is `width` wide and starts at the band's top and at `left`, the left
    /// edge of a tile.
    pub fn lay_over(&self, level: Level, paper: &mut [[u8; 4]], left: usize, width: usize) {
        if self.layer.is_none() && self.ground.is_none() {
            return;
        }
        for (row, lines) in paper.chunks_mut(width * TILE_HEIGHT).enumerate() {
            let first_tile = row * self.columns() + left / TILE_WIDTH;
            let (upper, lower) = lines.split_at_mut(width);
            dispatch!(level, simd => self.lay_row_over(simd, first_tile, upper, lower));
        }
    }

    #[inline(always)]
    fn lay_row_over<S: Simd>(&self, simd: S, first_tile: usize, upper: &mut [[u8; 4]], lower: &mut [[u8; 4]]) {
        for (tile, left) in (first_tile..).zip((0..upper.len()).step_by(TILE_WIDTH)) {
            let Some(pixels) = self.pixels(simd, tile) else { continue };
            let upper = &mut upper[left..];
            let lower = lower.get_mut(left..).unwrap_or_default();
            let paper = Pixels::unpack(simd, read_tile(upper, lower));
            write_tile(pixels.over(paper).packed(0.5), upper, lower);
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

#[inline(always)]
fn read_tile(upper: &[[u8; 4]], lower: &[[u8; 4]]) -> PackedPixels {
    let mut pixels = [[0; 4]; TILE_PIXELS];
    copy_row(&mut pixels[..TILE_WIDTH], upper);
    copy_row(&mut pixels[TILE_WIDTH..], lower);
    pixels.map(u32::from_le_bytes)
}

#[inline(always)]
fn write_tile(pixels: PackedPixels, upper: &mut [[u8; 4]], lower: &mut [[u8; 4]]) {
    let pixels = pixels.map(u32::to_le_bytes);
    copy_row(upper, &pixels[..TILE_WIDTH]);
    copy_row(lower, &pixels[TILE_WIDTH..]);
}

/// Copies one row of a tile, or as much of it as lies inside the image.
#[inline(always)]
fn copy_row(to: &mut [[u8; 4]], from: &[[u8; 4]]) {
    match (to.first_chunk_mut::<TILE_WIDTH>(), from.first_chunk()) {
        (Some(to), Some(from)) => *to = *from,
        _ => to.iter_mut().zip(from).for_each(|(to, from)| *to = *from),
    }
}
