//! Drops the strokes that only paint a colour over itself.
//!
//! Thinning goes from last to first, and drops what is hidden from above. Pruning goes from first to last, and drops
//! what adds nothing to the strokes below. It starts with dots under the solid areas, so that little is left of those
//! but their rims.

use fearless_simd::{Level, Simd, dispatch};

use super::contour::Contour;
use super::mask::CoverageMask;
use super::samples::FULL;
use super::solid::solid_dots;
use super::stroke::CompactStroke;
use crate::fold::meter::Meter;
use crate::geometry::Rgb;
use crate::vm::Trap;

/// A shorter list than this is not worth pruning.
const STROKES_TO_PRUNE: usize = 512;
/// Nor is one that changes its colour more often than once in so many strokes.
const STROKES_PER_COLOR: usize = 4;

/// Whether a list is long, and has enough strokes of one colour together that some may repaint each other.
pub(super) fn may_prune(strokes: &[CompactStroke]) -> bool {
    let changes = || strokes.windows(2).filter(|pair| pair[0].color != pair[1].color).count();
    strokes.len() >= STROKES_TO_PRUNE && changes() * STROKES_PER_COLOR <= strokes.len()
}

/// The latest colour in a cell, and the samples on which it is known to be on top.
#[derive(Clone, Copy, Default)]
struct TopColor {
    color: Rgb,
    samples: u64,
}

/// A shorter list that paints the same colours on the samples of `mask`, and also covers them there. Both lists run from
/// last to first. Its contour comes with it.
pub(super) fn pruned(
    strokes: &[CompactStroke],
    mask: &mut CoverageMask,
    meter: &mut Meter<'_>,
) -> Result<(Vec<CompactStroke>, Contour), Trap> {
    // With cells smaller than a pixel even a plain line has an inside, and a GIF would show its dots out of turn.
    let dots = if mask.sampling.cells_per_pixel <= 1.0 { solid_dots(strokes, mask, meter)? } else { Vec::new() };
    let mut tops = vec![TopColor::default(); mask.cells.len()];
    let mut kept = Vec::new();
    let mut dropped = Vec::new();
    let level = Level::new();
    for stroke in dots.iter().chain(strokes.iter().rev()) {
        let mut work = 0;
        if dispatch!(level, simd => paint(simd, stroke, mask, &mut tops, &mut work)) {
            kept.push(*stroke);
        } else {
            dropped.push(*stroke);
        }
        meter.spend_time(work)?;
    }
    kept.reverse();

    dropped.retain(|stroke| mask.cells_of(mask.footprint(stroke)).any(|cell| cell != FULL));
    let mut contour = Contour::new(mask);
    contour.trace(mask, &kept, meter)?;
    kept.extend(contour.rescue(mask, &dropped, meter)?);
    Ok((kept, contour))
}

/// Paints a stroke over the earlier ones, and returns whether that may have changed the colour of a sample.
#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    stroke: &CompactStroke,
    mask: &mut CoverageMask,
    tops: &mut [TopColor],
    work: &mut usize,
) -> bool {
    // Another colour stops being on top wherever the stroke reaches, in its margin too.
    let footprint = mask.full_footprint(stroke);
    let test = mask.sample_test(simd, stroke);
    let mut changed = 0;
    for row in footprint.rows() {
        let columns = footprint.columns(row);
        *work += 1 + columns.len();
        for column in columns {
            let cell = row * mask.columns + column;
            let top = &mut tops[cell];
            if top.color != stroke.color {
                *top = TopColor { color: stroke.color, samples: 0 };
            }
            if top.samples != FULL {
                let covered = test.samples(row, column);
                changed |= covered & !top.samples;
                top.samples |= covered;
                mask.cells[cell] |= covered;
            }
        }
    }
    changed != 0
}
