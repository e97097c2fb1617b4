//! Spreads a flood fill from its starting point, and notes how much of each pixel it covers.

use super::blocks::{Blocks, Coverage, Extent, FULL, Position};
use super::unmix::{Pixel, Unmixer, distance};
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::canvas::Canvas;
use crate::raster::poller::Poller;

/// The fill spreads through a pixel if it can cover at least this much of it. A line is at least a pixel wide, so every
/// path across a line passes through a pixel that is only about half uncovered.
const PASSABLE: Coverage = 170;
/// For the same reason, a thin line is an unbroken chain of pixels that it covers by at least this much.
const PASSABLE_IN_THIN_LINE: Coverage = 56;
/// In choosing where to start, a pixel full of ink counts as this many pixels farther away.
const INK_DISTANCE: f64 = 3.0;
/// Covering a whole block takes about as long as this many single pixels.
const BLOCK_STEPS: usize = 64;

/// Which pixels a flood fill may cover.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Only(Pixel),
    /// Only that colour too, but in a line that may cover no pixel wholly.
    ThinLine(Pixel),
    AllBut(Pixel),
}

impl Rule {
    fn passable(self) -> Coverage {
        if matches!(self, Self::ThinLine(_)) { PASSABLE_IN_THIN_LINE } else { PASSABLE }
    }
}

pub(super) struct Search<'a, 'c> {
    canvas: &'a mut Canvas<'c>,
    blocks: &'a mut Blocks,
    unmixer: Unmixer<'a>,
    rule: Rule,
    /// Pixels that the fill has reached and has yet to examine.
    seeds: Vec<Position>,
    /// The anti-aliased pixels at which the fill has stopped.
    edge: Vec<Position>,
}

impl<'a, 'c> Search<'a, 'c> {
    pub fn new(canvas: &'a mut Canvas<'c>, blocks: &'a mut Blocks, unmixer: Unmixer<'a>, rule: Rule) -> Self {
        Self { canvas, blocks, unmixer, rule, seeds: Vec::new(), edge: Vec::new() }
    }

    /// `start` is the pixel that holds `point`.
    pub fn run(mut self, start: Position, point: Point, poller: &mut Poller<'_>) -> Result<(), Error> {
        let start = self.passable_start(start, point);
        self.seeds.push(start);
        while let Some(position) = self.seeds.pop() {
            poller.tick()?;
            if self.blocks.coverage(position) > 0 {
                continue;
            }
            let pixel = self.blocks.pixel(self.canvas, position);
            if !self.is_wholly_fillable(pixel) {
                if self.cover_mix(position) >= self.rule.passable() {
                    self.seeds.extend(self.blocks.neighbours(position));
                }
            } else if let Some(extent) = self.blocks.cover_plain(self.canvas, position) {
                poller.advance(BLOCK_STEPS)?;
                self.seed_around(extent);
            } else {
                self.cover_run(position, pixel);
            }
        }
        // The edge of a slanting line is more than one pixel deep, and so is the tip of a narrow wedge.
        while let Some(position) = self.edge.pop() {
            poller.tick()?;
            for next in self.blocks.neighbours(position) {
                if self.blocks.coverage(next) == 0 && self.is_on_this_side(next) {
                    self.cover_mix(next);
                }
            }
        }
        Ok(())
    }

    fn is_wholly_fillable(&self, pixel: Pixel) -> bool {
        match self.rule {
            Rule::Only(old) | Rule::ThinLine(old) => pixel == old,
            Rule::AllBut(border) => pixel != border && self.unmixer.is_pure(pixel),
        }
    }

    /// The passable pixel that is nearest to the starting point, where ink counts as distance. If the point is just
    /// beside a thin line, that pixel is on the same side.
    fn passable_start(&mut self, start: Position, point: Point) -> Position {
        let mut best = (f64::INFINITY, start);
        for (position, offset) in self.blocks.around(start, point) {
            let share = self.share(position);
            let distance = offset.length() + INK_DISTANCE * f64::from(FULL - share) / f64::from(FULL);
            if share >= self.rule.passable() && distance < best.0 {
                best = (distance, position);
            }
        }
        best.1
    }

    /// Adds the pixels along the four sides of a block as seeds.
    fn seed_around(&mut self, Extent { columns, rows }: Extent) {
        let sides = [
            ((columns.start, rows.start.wrapping_sub(1)), (1, 0), columns.len()),
            ((columns.start, rows.end), (1, 0), columns.len()),
            ((columns.start.wrapping_sub(1), rows.start), (0, 1), rows.len()),
            ((columns.end, rows.start), (0, 1), rows.len()),
        ];
        for ((x, y), (east, south), length) in sides {
            if self.blocks.contains((x, y))
                && let Some(block) = self.blocks.block(self.canvas, (x, y))
            {
                let seeds = if block.is_plain { 1 } else { length };
                self.seeds.extend((0..seeds).map(|step| (x + east * step, y + south * step)));
            }
        }
    }

    /// Covers the horizontal run of one colour through a position, within its block, and adds the neighbours as seeds.
    fn cover_run(&mut self, (x, y): Position, color: Pixel) {
        let Some(block) = self.blocks.block(self.canvas, (x, y)) else { return };
        let columns = block.extent.columns.clone();
        let row = block.index((columns.start, y));
        let (before, after) = block.pixels[row..row + columns.len()].split_at(x - columns.start);
        let first = x - before.iter().rev().take_while(|&&pixel| pixel == color).count();
        let length = x - first + after.iter().take_while(|&&pixel| pixel == color).count();
        block.coverage[row + first - columns.start..][..length].fill(FULL);

        let ends = [first.wrapping_sub(1), first + length];
        self.seeds.extend(ends.into_iter().filter(|&x| x < self.blocks.width).map(|x| (x, y)));
        for y in [y.wrapping_sub(1), y + 1] {
            if y >= self.blocks.height {
                continue;
            }
            let Some(block) = self.blocks.block(self.canvas, (first, y)) else { continue };
            let start = block.index((first, y));
            let beside = block.pixels[start..][..length].iter().zip(&block.coverage[start..]);
            let mut is_in_run = false;
            for (x, (&pixel, &share)) in (first..).zip(beside) {
                // One seed is enough for a run of that colour.
                if share == 0 && !(is_in_run && pixel == color) {
                    self.seeds.push((x, y));
                }
                is_in_run = pixel == color;
            }
        }
    }

    /// How much of a pixel the rule allows to be covered.
    fn share(&mut self, position: Position) -> Coverage {
        let around = self.blocks.neighborhood(self.canvas, position);
        let part = match self.rule {
            Rule::Only(old) | Rule::ThinLine(old) => self.unmixer.share(&around, old),
            Rule::AllBut(border) => self.unmixer.share_without(&around, border),
        };
        (part * f32::from(FULL) + 0.5) as Coverage
    }

    /// Covers as much of a mixed pixel as the rule allows, and returns that coverage.
    fn cover_mix(&mut self, position: Position) -> Coverage {
        let share = self.share(position);
        if let Some(block) = self.blocks.block(self.canvas, position) {
            let index = block.index(position);
            block.coverage[index] = share;
        }
        if (1..self.rule.passable()).contains(&share) {
            self.edge.push(position);
        }
        share
    }

    /// Whether the fillable part of a pixel is on the fill's side of a line. It is if the pixel's most fillable
    /// neighbour has been filled.
    fn is_on_this_side(&mut self, position: Position) -> bool {
        let mut filled = f32::MIN;
        let mut unfilled = self.fillability(position);
        for next in self.blocks.neighbours(position) {
            let best = if self.blocks.coverage(next) > 0 { &mut filled } else { &mut unfilled };
            *best = best.max(self.fillability(next));
        }
        filled > unfilled
    }

    /// A cheap score that grows with the part of a pixel that the fill may cover.
    fn fillability(&mut self, position: Position) -> f32 {
        let pixel = self.blocks.pixel(self.canvas, position);
        match self.rule {
            Rule::Only(old) | Rule::ThinLine(old) => -distance(old, pixel),
            Rule::AllBut(border) => distance(border, pixel),
        }
    }
}
