//! The pixels that a flood fill looks at. They are fetched block by block, so a small flood costs little.

use super::unmix::{CLEAR, Patch, Pixel, solid};
use crate::raster::canvas::Canvas;

/// The side of a block, in pixels.
const BLOCK: usize = 32;

/// How much of a pixel is flooded: none for 0, and all for [`FULL`].
pub(super) type Share = u8;

pub(super) const FULL: Share = u8::MAX;

/// A pixel's column and row.
pub(super) type Spot = (usize, usize);

pub(super) struct Block {
    pub left: usize,
    pub top: usize,
    /// Less than [`BLOCK`] at the picture's right edge.
    pub width: usize,
    pub pixels: Vec<Pixel>,
    pub shares: Vec<Share>,
}

impl Block {
    fn fetch(canvas: &mut Canvas<'_>, (left, top): Spot) -> Self {
        let view = canvas.stage().view;
        let width = BLOCK.min(view.width as usize - left);
        let height = BLOCK.min(view.height as usize - top);
        let background = canvas.stage().background;
        let mut pixels = vec![background.map_or(CLEAR, solid); width * height];
        canvas.lay_over(left as u32, top as u32, width as u32, &mut pixels);
        if background.is_none() {
            for pixel in pixels.iter_mut().filter(|pixel| pixel[3] == 0) {
                *pixel = CLEAR;
            }
        }
        Self { left, top, width, pixels, shares: vec![0; width * height] }
    }

    pub fn index(&self, (x, y): Spot) -> usize {
        (y - self.top) * self.width + x - self.left
    }
}

pub(super) struct Surface {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    blocks: Vec<Option<Box<Block>>>,
}

impl Surface {
    pub fn new(width: usize, height: usize) -> Self {
        let blocks = std::iter::repeat_with(|| None).take(width.div_ceil(BLOCK) * height.div_ceil(BLOCK));
        Self { width, height, blocks: blocks.collect() }
    }

    fn slot(&self, (x, y): Spot) -> usize {
        y / BLOCK * self.width.div_ceil(BLOCK) + x / BLOCK
    }

    /// The block that holds a spot.
    pub fn block(&mut self, canvas: &mut Canvas<'_>, spot: Spot) -> &mut Block {
        let slot = self.slot(spot);
        let corner = (spot.0 / BLOCK * BLOCK, spot.1 / BLOCK * BLOCK);
        self.blocks[slot].get_or_insert_with(|| Box::new(Block::fetch(canvas, corner)))
    }

    /// The blocks that have been fetched.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().flatten().map(|block| &**block)
    }

    pub fn pixel(&mut self, canvas: &mut Canvas<'_>, spot: Spot) -> Pixel {
        let block = self.block(canvas, spot);
        block.pixels[block.index(spot)]
    }

    /// The pixels around a spot. At the picture's edge, the outermost ones are repeated.
    pub fn patch(&mut self, canvas: &mut Canvas<'_>, (x, y): Spot) -> Patch {
        Patch(std::array::from_fn(|index| {
            let column = (x + index % 3).clamp(1, self.width) - 1;
            let row = (y + index / 3).clamp(1, self.height) - 1;
            self.pixel(canvas, (column, row))
        }))
    }

    /// It is 0 outside the picture.
    pub fn share(&self, spot: Spot) -> Share {
        if spot.0 >= self.width || spot.1 >= self.height {
            return 0;
        }
        self.blocks[self.slot(spot)].as_ref().map_or(0, |block| block.shares[block.index(spot)])
    }

    /// The spots that share a side with one.
    pub fn neighbours(&self, (x, y): Spot) -> impl Iterator<Item = Spot> + use<> {
        let (width, height) = (self.width, self.height);
        let all = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        all.into_iter().filter(move |&(x, y)| x < width && y < height)
    }
}
