//! The region that a flood fill covers, and how it is painted.

use super::blocks::{Block, Blocks, Coverage, FULL};
use super::inks::Inks;
use super::lines::Start;
use super::search::{Rule, Search};
use super::trace::trace;
use super::unmix::{CLEAR, Pixel, Unmixer, replaced, solid};
use crate::diagnostic::Error;
use crate::event::{Flood, Outlines};
use crate::geometry::Rgb;
use crate::raster::canvas::Canvas;
use crate::raster::poller::Poller;
use crate::threads::Check;

/// The pixels that a flood fill covers, and how much of each.
pub(crate) struct Region {
    blocks: Blocks,
    rule: Rule,
    /// The colour that the flood started on.
    old: Pixel,
    new: Pixel,
}

impl Region {
    /// Returns `None` if the fill starts outside the picture, or if it would change nothing.
    pub(in crate::raster) fn find(
        canvas: &mut Canvas<'_>,
        inks: &Inks,
        flood: &Flood,
        Start { point, thin_line }: Start,
        check: Check<'_>,
    ) -> Result<Option<Self>, Error> {
        let stage = *canvas.stage();
        let mut blocks = Blocks::new(&stage.view);
        let Some(start) = blocks.position_of(point) else { return Ok(None) };
        let mut unmixer = Unmixer::new(inks);
        let around = blocks.neighborhood(canvas, start);
        // The line may have been painted over since.
        let thin_line = thin_line.map(solid).filter(|&ink| unmixer.shows_thin_line(&around, ink));
        let old = thin_line.unwrap_or_else(|| unmixer.main_color(&around));
        let new = stage.paint(flood.color, flood.erases).map_or(CLEAR, solid);
        if old == flood.border.map_or(new, solid) {
            return Ok(None);
        }
        let rule = match flood.border {
            Some(border) => Rule::AllBut(solid(border)),
            None if thin_line.is_some() => Rule::ThinLine(old),
            None => Rule::Only(old),
        };
        Search::new(canvas, &mut blocks, unmixer, rule).run(start, point, &mut Poller::new(check))?;
        Ok(Some(Self { blocks, rule, old, new }))
    }

    /// The colour that the flood started on, unless that is transparent.
    pub fn old_color(&self) -> Option<Rgb> {
        color_of(self.old)
    }

    /// The colour that it paints, unless that is transparent.
    pub fn new_color(&self) -> Option<Rgb> {
        color_of(self.new)
    }

    /// The outlines of the region, moved outward by `bleed` pixels.
    pub fn outlines(&self, bleed: f64, poller: &mut Poller<'_>) -> Result<Outlines, Error> {
        trace(&self.blocks, bleed, poller)
    }

    pub fn paint(&self, canvas: &mut Canvas<'_>, check: Check<'_>) -> Result<(), Error> {
        let poller = &mut Poller::new(check);
        for (extent, block) in self.blocks.fetched() {
            poller.advance(extent.columns.len())?;
            match block {
                Some(block) => self.paint_block(block, canvas),
                None => canvas.overwrite_columns(extent.columns, extent.rows.start, self.new),
            }
        }
        Ok(())
    }

    fn paint_block(&self, block: &Block, canvas: &mut Canvas<'_>) {
        let columns = &block.extent.columns;
        let rows = block.coverage.chunks(columns.len()).zip(block.pixels.chunks(columns.len()));
        let mut span = Vec::new();
        for (y, (coverage, pixels)) in block.extent.rows.clone().zip(rows) {
            let mut x = 0;
            for run in coverage.chunk_by(|&a, &b| (a > 0) == (b > 0)) {
                if run[0] > 0 {
                    span.clear();
                    span.extend(run.iter().zip(&pixels[x..]).map(|(&share, &pixel)| self.filled(pixel, share)));
                    canvas.overwrite((columns.start + x) as u32, y as u32, &span);
                }
                x += run.len();
            }
        }
    }

    #[inline]
    fn filled(&self, pixel: Pixel, share: Coverage) -> Pixel {
        let part = f32::from(share) / f32::from(FULL);
        match self.rule {
            _ if share == FULL => self.new,
            Rule::Only(old) | Rule::ThinLine(old) => replaced(pixel, old, self.new, part),
            Rule::AllBut(border) => replaced(border, border, self.new, part),
        }
    }
}

fn color_of([r, g, b, alpha]: Pixel) -> Option<Rgb> {
    (alpha > 0).then_some(Rgb { r, g, b })
}
