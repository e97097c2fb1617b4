//! The pixels that a flood fill reads. They are fetched from the canvas block by block, so that a small fill is cheap.

use std::ops::Range;

use super::unmix::{CLEAR, Neighborhood, Pixel, solid};
use crate::geometry::{Point, View};
use crate::raster::canvas::Canvas;

/// The side of a block, in pixels.
const BLOCK: usize = 32;

/// How much of a pixel is filled, from 0 to [`FULL`].
pub(super) type Coverage = u8;

pub(super) const FULL: Coverage = u8::MAX;

/// A pixel's column and row.
pub(super) type Position = (usize, usize);

/// The pixels of one block: a square, or less at the picture's right and bottom edges.
#[derive(Clone)]
pub(super) struct Extent {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

pub(super) struct Block {
    pub extent: Extent,
    pub pixels: Vec<Pixel>,
    pub coverage: Vec<Coverage>,
    /// Whether all pixels have one colour.
    pub is_plain: bool,
}

impl Block {
    fn fetch(canvas: &mut Canvas<'_>, extent: Extent) -> Self {
        let Extent { columns, rows } = &extent;
        let background = canvas.stage().background;
        let mut pixels = vec![background.map_or(CLEAR, solid); columns.len() * rows.len()];
        canvas.blend_over(columns.start as u32, rows.start as u32, columns.len() as u32, &mut pixels);
        if background.is_none() {
            for pixel in pixels.iter_mut().filter(|pixel| pixel[3] == 0) {
                *pixel = CLEAR;
            }
        }
        let is_plain = pixels[1..] == pixels[..pixels.len() - 1];
        Self { extent, coverage: vec![0; pixels.len()], pixels, is_plain }
    }

    pub fn index(&self, (x, y): Position) -> usize {
        let Extent { columns, rows } = &self.extent;
        (y - rows.start) * columns.len() + x - columns.start
    }
}

enum Slot {
    Unread,
    Read(Box<Block>),
    /// A block of one colour that is wholly covered. It keeps no pixels, so the inside of a large fill costs little.
    Covered(Pixel),
}

pub(super) struct Blocks {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    slots: Vec<Slot>,
}

impl Blocks {
    pub fn new(view: &View) -> Self {
        let (width, height) = (view.width as usize, view.height as usize);
        let slots = std::iter::repeat_with(|| Slot::Unread).take(width.div_ceil(BLOCK) * height.div_ceil(BLOCK));
        Self { width, height, slots: slots.collect() }
    }

    /// The pixel that holds a point, if that is in the picture.
    pub fn position_of(&self, Point { x, y }: Point) -> Option<Position> {
        let is_inside = (0.0..self.width as f64).contains(&x) && (0.0..self.height as f64).contains(&y);
        is_inside.then_some((x as usize, y as usize))
    }

    pub fn contains(&self, (x, y): Position) -> bool {
        x < self.width && y < self.height
    }

    fn slot(&self, (x, y): Position) -> usize {
        y / BLOCK * self.width.div_ceil(BLOCK) + x / BLOCK
    }

    fn extent(&self, slot: usize) -> Extent {
        let across = self.width.div_ceil(BLOCK);
        let (left, top) = (slot % across * BLOCK, slot / across * BLOCK);
        Extent { columns: left..self.width.min(left + BLOCK), rows: top..self.height.min(top + BLOCK) }
    }

    fn read(&mut self, canvas: &mut Canvas<'_>, position: Position) -> &mut Slot {
        let slot = self.slot(position);
        if matches!(self.slots[slot], Slot::Unread) {
            self.slots[slot] = Slot::Read(Box::new(Block::fetch(canvas, self.extent(slot))));
        }
        &mut self.slots[slot]
    }

    /// The block that contains a pixel, or `None` if [`Self::cover_plain`] has covered it.
    pub fn block(&mut self, canvas: &mut Canvas<'_>, position: Position) -> Option<&mut Block> {
        match self.read(canvas, position) {
            Slot::Read(block) => Some(block),
            Slot::Unread | Slot::Covered(_) => None,
        }
    }

    /// Covers the whole block that contains a pixel, if it has only one colour.
    pub fn cover_plain(&mut self, canvas: &mut Canvas<'_>, position: Position) -> Option<Extent> {
        let slot = self.read(canvas, position);
        let (color, extent) = match slot {
            Slot::Read(block) if block.is_plain => (block.pixels[0], block.extent.clone()),
            _ => return None,
        };
        *slot = Slot::Covered(color);
        Some(extent)
    }

    /// The blocks that have been fetched. One that is wholly covered may come without its pixels.
    pub fn fetched(&self) -> impl Iterator<Item = (Extent, Option<&Block>)> {
        self.slots.iter().enumerate().filter_map(|(index, slot)| match slot {
            Slot::Unread => None,
            Slot::Read(block) => Some((block.extent.clone(), Some(&**block))),
            Slot::Covered(_) => Some((self.extent(index), None)),
        })
    }

    pub fn pixel(&mut self, canvas: &mut Canvas<'_>, position: Position) -> Pixel {
        match self.read(canvas, position) {
            Slot::Unread => unreachable!("the block has just been read"),
            Slot::Read(block) => block.pixels[block.index(position)],
            Slot::Covered(color) => *color,
        }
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
        if !self.contains(position) {
            return 0;
        }
        match &self.slots[self.slot(position)] {
            Slot::Unread => 0,
            Slot::Read(block) => block.coverage[block.index(position)],
            Slot::Covered(_) => FULL,
        }
    }

    /// A pixel and those of its eight neighbours that are in the picture, each with the way from `point` to its centre.
    pub fn around(&self, (x, y): Position, point: Point) -> Vec<(Position, Point)> {
        let all = (0..9).map(|index| ((x + index % 3).wrapping_sub(1), (y + index / 3).wrapping_sub(1)));
        let with_offset = |(x, y): Position| ((x, y), Point::new(x as f64 + 0.5, y as f64 + 0.5) - point);
        all.filter(|&position| self.contains(position)).map(with_offset).collect()
    }

    /// The pixels that share a side with this one.
    pub fn neighbours(&self, (x, y): Position) -> impl Iterator<Item = Position> + use<> {
        let (width, height) = (self.width, self.height);
        let all = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        all.into_iter().filter(move |&(x, y)| x < width && y < height)
    }
}
