//! The pixels that a flood fill reads. They are fetched from the canvas block by block, so that a small fill is cheap.

use super::unmix::{CLEAR, Neighborhood, Pixel, solid};
use crate::raster::canvas::Canvas;

/// The side of a block, in pixels.
const BLOCK: usize = 32;

/// How much of a pixel is filled, from 0 to [`FULL`].
pub(super) type Coverage = u8;

pub(super) const FULL: Coverage = u8::MAX;

/// A pixel's column and row.
pub(super) type Position = (usize, usize);

pub(super) struct Block {
    pub left: usize,
    pub top: usize,
    /// Less than [`BLOCK`] at the picture's right edge.
    pub width: usize,
    pub pixels: Vec<Pixel>,
    pub coverage: Vec<Coverage>,
}

impl Block {
    fn fetch(canvas: &mut Canvas<'_>, (left, top): Position) -> Self {
        let view = canvas.stage().view;
        let width = BLOCK.min(view.width as usize - left);
        let height = BLOCK.min(view.height as usize - top);
        let background = canvas.stage().background;
        let mut pixels = vec![background.map_or(CLEAR, solid); width * height];
        canvas.blend_over(left as u32, top as u32, width as u32, &mut pixels);
        if background.is_none() {
            for pixel in pixels.iter_mut().filter(|pixel| pixel[3] == 0) {
                *pixel = CLEAR;
            }
        }
        Self { left, top, width, pixels, coverage: vec![0; width * height] }
    }

    pub fn index(&self, (x, y): Position) -> usize {
        (y - self.top) * self.width + x - self.left
    }
}

pub(super) struct Blocks {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    blocks: Vec<Option<Box<Block>>>,
}

impl Blocks {
    pub fn new(width: usize, height: usize) -> Self {
        let blocks = std::iter::repeat_with(|| None).take(width.div_ceil(BLOCK) * height.div_ceil(BLOCK));
        Self { width, height, blocks: blocks.collect() }
    }

    fn slot(&self, (x, y): Position) -> usize {
        y / BLOCK * self.width.div_ceil(BLOCK) + x / BLOCK
    }

    /// The block that contains a pixel.
    pub fn block(&mut self, canvas: &mut Canvas<'_>, position: Position) -> &mut Block {
        let slot = self.slot(position);
        let corner = (position.0 / BLOCK * BLOCK, position.1 / BLOCK * BLOCK);
        self.blocks[slot].get_or_insert_with(|| Box::new(Block::fetch(canvas, corner)))
    }

    /// The blocks that have been fetched.
    pub fn fetched(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().flatten().map(|block| &**block)
    }

    pub fn pixel(&mut self, canvas: &mut Canvas<'_>, position: Position) -> Pixel {
        let block = self.block(canvas, position);
        block.pixels[block.index(position)]
    }

    /// A pixel and its eight neighbours. At the picture's edge, the outermost pixels are repeated.
    pub fn neighborhood(&mut self, canvas: &mut Canvas<'_>, (x, y): Position) -> Neighborhood {
        Neighborhood(std::array::from_fn(|index| {
            let column = (x + index % 3).clamp(1, self.width) - 1;
            let row = (y + index / 3).clamp(1, self.height) - 1;
            self.pixel(canvas, (column, row))
        }))
    }

    /// A pixel's coverage, which is 0 outside the picture.
    pub fn coverage(&self, position: Position) -> Coverage {
        if position.0 >= self.width || position.1 >= self.height {
            return 0;
        }
        self.blocks[self.slot(position)].as_ref().map_or(0, |block| block.coverage[block.index(position)])
    }

    /// The pixels that share a side with this one.
    pub fn neighbours(&self, (x, y): Position) -> impl Iterator<Item = Position> + use<> {
        let (width, height) = (self.width, self.height);
        let all = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        all.into_iter().filter(move |&(x, y)| x < width && y < height)
    }
}
