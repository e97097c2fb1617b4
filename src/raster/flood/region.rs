//! Finds what a flood fill covers, and paints it.

use super::blocks::{FULL, Share, Spot, Surface};
use super::inks::Inks;
use super::trace::trace;
use super::unmix::{Pixel, Unmixer, distance, replaced, solid};
use crate::diagnostic::Error;
use crate::event::Flood;
use crate::geometry::Rgb;
use crate::raster::canvas::Canvas;
use crate::raster::poller::Pace;
use crate::raster::polygon::Outlines;
use crate::threads::Check;

/// The flood passes through a pixel that is at least this open. A line is a pixel wide or more, so every way across
/// it leads through a pixel that is only about half open.
const OPEN: Share = 170;

/// Which pixels a flood fill may cover.
#[derive(Clone, Copy)]
enum Rule {
    Only(Pixel),
    AllBut(Pixel),
}

/// The pixels that a flood fill covers, each with its share.
pub(crate) struct Region {
    surface: Surface,
    rule: Rule,
    /// The colour that the flood started on.
    old: Pixel,
    new: Pixel,
}

impl Region {
    /// There is none if the flood starts outside the picture, or would change nothing.
    pub fn find(canvas: &mut Canvas<'_>, inks: &Inks, flood: &Flood, check: Check<'_>) -> Result<Option<Self>, Error> {
        let view = canvas.stage().view;
        let start = view.project(flood.point);
        if !(0.0..f64::from(view.width)).contains(&start.x) || !(0.0..f64::from(view.height)).contains(&start.y) {
            return Ok(None);
        }
        let start = (start.x as usize, start.y as usize);
        let mut surface = Surface::new(view.width as usize, view.height as usize);
        let unmixer = Unmixer::new(inks);
        let old = unmixer.main_color(&surface.patch(canvas, start));
        let new = solid(flood.color);
        if old == flood.border.map_or(new, solid) {
            return Ok(None);
        }
        let rule = flood.border.map_or(Rule::Only(old), |border| Rule::AllBut(solid(border)));
        let mut search = Search { canvas, surface, unmixer, rule, old, seeds: Vec::new(), edge: Vec::new() };
        search.run(start, &mut Pace::new(check))?;
        Ok(Some(Self { surface: search.surface, rule, old, new }))
    }

    /// The colour that the flood started on, unless that is transparent.
    pub fn old_color(&self) -> Option<Rgb> {
        let [r, g, b, alpha] = self.old;
        (alpha > 0).then_some(Rgb { r, g, b })
    }

    /// The outlines of the region, moved outward by `bleed` pixels.
    pub fn outlines(&self, bleed: f64, pace: &mut Pace<'_>) -> Result<Outlines, Error> {
        trace(&self.surface, bleed, pace)
    }

    pub fn paint(&self, canvas: &mut Canvas<'_>, check: Check<'_>) -> Result<(), Error> {
        let mut span = Vec::new();
        for block in self.surface.blocks() {
            check()?;
            let rows = block.shares.chunks(block.width).zip(block.pixels.chunks(block.width));
            for (y, (shares, pixels)) in (block.top..).zip(rows) {
                let mut x = 0;
                for run in shares.chunk_by(|&a, &b| (a > 0) == (b > 0)) {
                    if run[0] > 0 {
                        span.clear();
                        span.extend(run.iter().zip(&pixels[x..]).map(|(&share, &pixel)| self.flooded(pixel, share)));
                        canvas.overwrite((block.left + x) as u32, y as u32, &span);
                    }
                    x += run.len();
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn flooded(&self, pixel: Pixel, share: Share) -> Pixel {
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
    surface: Surface,
    unmixer: Unmixer<'a>,
    rule: Rule,
    old: Pixel,
    /// Spots that the flood has reached, and that are still to be looked at.
    seeds: Vec<Spot>,
    /// The mixed pixels at which it has stopped.
    edge: Vec<Spot>,
}

impl Search<'_, '_> {
    fn run(&mut self, start: Spot, pace: &mut Pace<'_>) -> Result<(), Error> {
        let start = self.pure_spot_near(start);
        self.seeds.push(start);
        while let Some(spot) = self.seeds.pop() {
            pace.tick()?;
            if self.surface.share(spot) > 0 {
                continue;
            }
            if self.surface.pixel(self.canvas, spot) == self.old {
                self.cover_run(spot);
            } else if self.cover_mix(spot) >= OPEN {
                self.seeds.extend(self.surface.neighbours(spot));
            }
        }
        // The edge of a slanting line is more than one pixel deep, and so is the tip of a narrow wedge.
        while let Some(spot) = self.edge.pop() {
            pace.tick()?;
            for next in self.surface.neighbours(spot) {
                if self.surface.share(next) == 0 && self.is_on_this_side(next) {
                    self.cover_mix(next);
                }
            }
        }
        Ok(())
    }

    /// The start itself, or if that is a mix, a spot beside it that has its main colour.
    fn pure_spot_near(&mut self, start: Spot) -> Spot {
        let patch = self.surface.patch(self.canvas, start);
        let index = [4, 1, 3, 5, 7, 0, 2, 6, 8].into_iter().find(|&index| patch.0[index] == self.old).unwrap_or(4);
        let column = (start.0 + index % 3).clamp(1, self.surface.width) - 1;
        let row = (start.1 + index / 3).clamp(1, self.surface.height) - 1;
        (column, row)
    }

    /// Covers the run of pure pixels through a spot, as far as its block goes, and sows seeds around it.
    fn cover_run(&mut self, (x, y): Spot) {
        let old = self.old;
        let block = self.surface.block(self.canvas, (x, y));
        let row = block.index((block.left, y));
        let (before, after) = block.pixels[row..row + block.width].split_at(x - block.left);
        let first = x - before.iter().rev().take_while(|&&pixel| pixel == old).count();
        let length = x - first + after.iter().take_while(|&&pixel| pixel == old).count();
        block.shares[row + first - block.left..][..length].fill(FULL);

        let ends = [first.wrapping_sub(1), first + length];
        self.seeds.extend(ends.into_iter().filter(|&x| x < self.surface.width).map(|x| (x, y)));
        for y in [y.wrapping_sub(1), y + 1] {
            if y >= self.surface.height {
                continue;
            }
            let block = self.surface.block(self.canvas, (first, y));
            let start = block.index((first, y));
            let beside = block.pixels[start..][..length].iter().zip(&block.shares[start..]);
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

    /// Covers the open share of any other pixel, and returns that.
    fn cover_mix(&mut self, spot: Spot) -> Share {
        let patch = self.surface.patch(self.canvas, spot);
        let part = match self.rule {
            Rule::Only(old) => self.unmixer.share(&patch, old),
            Rule::AllBut(border) => self.unmixer.share_without(&patch, border),
        };
        let share = (part * f32::from(FULL) + 0.5) as Share;
        let block = self.surface.block(self.canvas, spot);
        let index = block.index(spot);
        block.shares[index] = share;
        if (1..OPEN).contains(&share) {
            self.edge.push(spot);
        }
        share
    }

    /// Whether a pixel's open share belongs to the flood, and not to the far side of a line. It does if its most open
    /// neighbour is flooded.
    fn is_on_this_side(&mut self, spot: Spot) -> bool {
        let mut flooded = f32::MIN;
        let mut dry = self.openness(spot);
        for next in self.surface.neighbours(spot) {
            let best = if self.surface.share(next) > 0 { &mut flooded } else { &mut dry };
            *best = best.max(self.openness(next));
        }
        flooded > dry
    }

    /// A quick measure that is the larger, the more of a pixel the flood may cover.
    fn openness(&mut self, spot: Spot) -> f32 {
        let pixel = self.surface.pixel(self.canvas, spot);
        match self.rule {
            Rule::Only(old) => -distance(old, pixel),
            Rule::AllBut(border) => distance(border, pixel),
        }
    }
}
