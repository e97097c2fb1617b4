//! Finds what a flood fill covers, and paints it.

use super::blocks::{Blocks, Coverage, FULL, Position};
use super::inks::Inks;
use super::trace::trace;
use super::unmix::{Pixel, Unmixer, distance, replaced, solid};
use crate::diagnostic::Error;
use crate::event::Flood;
use crate::geometry::Rgb;
use crate::raster::canvas::Canvas;
use crate::raster::poller::Poller;
use crate::raster::polygon::Outlines;
use crate::threads::Check;

/// The fill spreads through a pixel if it can cover at least this much of it. A line is at least a pixel wide, so every
/// path across a line passes through a pixel that is only about half uncovered.
const PASSABLE: Coverage = 170;

/// Which pixels a flood fill may cover.
#[derive(Clone, Copy)]
enum Rule {
    Only(Pixel),
    AllBut(Pixel),
}

/// The pixels that a flood fill covers, and how much of each.
pub(crate) struct Region {
    blocks: Blocks,
    rule: Rule,
    /// The colour that the flood started on.
    old: Pixel,
    new: Pixel,
}

impl Region {
    /// Returns `None` if the fill starts outside the picture, or would change nothing.
    pub fn find(canvas: &mut Canvas<'_>, inks: &Inks, flood: &Flood, check: Check<'_>) -> Result<Option<Self>, Error> {
        let view = canvas.stage().view;
        let start = view.project(flood.point);
        if !(0.0..f64::from(view.width)).contains(&start.x) || !(0.0..f64::from(view.height)).contains(&start.y) {
            return Ok(None);
        }
        let start = (start.x as usize, start.y as usize);
        let mut blocks = Blocks::new(view.width as usize, view.height as usize);
        let unmixer = Unmixer::new(inks);
        let old = unmixer.main_color(&blocks.neighborhood(canvas, start));
        let new = solid(flood.color);
        if old == flood.border.map_or(new, solid) {
            return Ok(None);
        }
        let rule = flood.border.map_or(Rule::Only(old), |border| Rule::AllBut(solid(border)));
        let mut search = Search { canvas, blocks, unmixer, rule, old, seeds: Vec::new(), edge: Vec::new() };
        search.run(start, &mut Poller::new(check))?;
        Ok(Some(Self { blocks: search.blocks, rule, old, new }))
    }

    /// The colour that the flood started on, unless that is transparent.
    pub fn old_color(&self) -> Option<Rgb> {
        let [r, g, b, alpha] = self.old;
        (alpha > 0).then_some(Rgb { r, g, b })
    }

    /// The outlines of the region, moved outward by `bleed` pixels.
    pub fn outlines(&self, bleed: f64, poller: &mut Poller<'_>) -> Result<Outlines, Error> {
        trace(&self.blocks, bleed, poller)
    }

    pub fn paint(&self, canvas: &mut Canvas<'_>, check: Check<'_>) -> Result<(), Error> {
        let mut span = Vec::new();
        for block in self.blocks.fetched() {
            check()?;
            let rows = block.coverage.chunks(block.width).zip(block.pixels.chunks(block.width));
            for (y, (coverage, pixels)) in (block.top..).zip(rows) {
                let mut x = 0;
                for run in coverage.chunk_by(|&a, &b| (a > 0) == (b > 0)) {
                    if run[0] > 0 {
                        span.clear();
                        span.extend(run.iter().zip(&pixels[x..]).map(|(&share, &pixel)| self.filled(pixel, share)));
                        canvas.overwrite((block.left + x) as u32, y as u32, &span);
                    }
                    x += run.len();
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn filled(&self, pixel: Pixel, share: Coverage) -> Pixel {
        let part = f32::from(share) / f32::from(FULL);
        match self.rule {
            _ if share == FULL => self.new,
            Rule::Only(old) => replaced(pixel, old, self.new, part),
            Rule::AllBut(border) => replaced(border, border, self.new, part),
        }
    }
}

struct Search<'a, 'c> {
    canvas: &'a mut Canvas<'c>,
    blocks: Blocks,
    unmixer: Unmixer<'a>,
    rule: Rule,
    old: Pixel,
    /// Pixels that the fill has reached and has yet to examine.
    seeds: Vec<Position>,
    /// The anti-aliased pixels at which the fill has stopped.
    edge: Vec<Position>,
}

impl Search<'_, '_> {
    fn run(&mut self, start: Position, poller: &mut Poller<'_>) -> Result<(), Error> {
        let start = self.unmixed_start(start);
        self.seeds.push(start);
        while let Some(position) = self.seeds.pop() {
            poller.tick()?;
            if self.blocks.coverage(position) > 0 {
                continue;
            }
            if self.blocks.pixel(self.canvas, position) == self.old {
                self.cover_run(position);
            } else if self.cover_mix(position) >= PASSABLE {
                self.seeds.extend(self.blocks.neighbours(position));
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

    /// The starting pixel or, if that is a mix, a neighbour that has its main colour.
    fn unmixed_start(&mut self, start: Position) -> Position {
        let around = self.blocks.neighborhood(self.canvas, start);
        let index = [4, 1, 3, 5, 7, 0, 2, 6, 8].into_iter().find(|&index| around.0[index] == self.old).unwrap_or(4);
        let column = (start.0 + index % 3).clamp(1, self.blocks.width) - 1;
        let row = (start.1 + index / 3).clamp(1, self.blocks.height) - 1;
        (column, row)
    }

    /// Covers the horizontal run of unmixed pixels through a position, within its block, and adds the neighbours as
    /// seeds.
    fn cover_run(&mut self, (x, y): Position) {
        let old = self.old;
        let block = self.blocks.block(self.canvas, (x, y));
        let row = block.index((block.left, y));
        let (before, after) = block.pixels[row..row + block.width].split_at(x - block.left);
        let first = x - before.iter().rev().take_while(|&&pixel| pixel == old).count();
        let length = x - first + after.iter().take_while(|&&pixel| pixel == old).count();
        block.coverage[row + first - block.left..][..length].fill(FULL);

        let ends = [first.wrapping_sub(1), first + length];
        self.seeds.extend(ends.into_iter().filter(|&x| x < self.blocks.width).map(|x| (x, y)));
        for y in [y.wrapping_sub(1), y + 1] {
            if y >= self.blocks.height {
                continue;
            }
            let block = self.blocks.block(self.canvas, (first, y));
            let start = block.index((first, y));
            let beside = block.pixels[start..][..length].iter().zip(&block.coverage[start..]);
            let mut is_in_run = false;
            for (x, (&pixel, &share)) in (first..).zip(beside) {
                // One seed is enough for a run of pure pixels.
                if share == 0 && !(is_in_run && pixel == old) {
                    self.seeds.push((x, y));
                }
                is_in_run = pixel == old;
            }
        }
    }

    /// Covers as much of a mixed pixel as the rule allows, and returns that coverage.
    fn cover_mix(&mut self, position: Position) -> Coverage {
        let around = self.blocks.neighborhood(self.canvas, position);
        let part = match self.rule {
            Rule::Only(old) => self.unmixer.share(&around, old),
            Rule::AllBut(border) => self.unmixer.share_without(&around, border),
        };
        let share = (part * f32::from(FULL) + 0.5) as Coverage;
        let block = self.blocks.block(self.canvas, position);
        let index = block.index(position);
        block.coverage[index] = share;
        if (1..PASSABLE).contains(&share) {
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
            Rule::Only(old) => -distance(old, pixel),
            Rule::AllBut(border) => distance(border, pixel),
        }
    }
}
