//! Widens the strokes that are left by a hair, so that solid ink stays solid.
//!
//! Dropping a stroke can only take ink away, if only as much as the contour tolerates. The rasterizer also places an edge
//! only to about 1/32 of a pixel, so a hidden stroke may still have closed a gap that narrow. Such a gap shows in ink that
//! is otherwise solid, and only there is a stroke widened to close it. A thin line keeps its weight.

use super::level_of_detail::LevelOfDetail;
use super::mask::CoverageMask;
use super::stroke::CompactStroke;
use super::visible::with_spare_room;
use crate::fold::meter::Meter;
use crate::geometry::Bounds;
use crate::vm::Trap;

/// How much a radius grows, in pixels.
const GROWTH: f32 = 1.0 / 24.0;
/// A cell with this many of its 64 samples in ink counts as solid.
const NEARLY_FULL: u32 = 60;

/// Widens those of the strokes in `area` that are in solid ink, or at its edge. They run from last to first.
///
/// A wider stroke would hide more of the other colours. So if there are at most `most_copied` strokes, they stay as they
/// are, and wider copies go below them all.
pub(super) fn widen(
    strokes: &mut Vec<CompactStroke>,
    most_copied: usize,
    area: Bounds,
    detail: LevelOfDetail,
    meter: &mut Meter<'_>,
) -> Result<(), Trap> {
    let weight = strokes.iter().map(CompactStroke::weight).sum();
    let thinned_on = detail.sampling(with_spare_room(area), weight, strokes.len());
    let mut ink = CoverageMask::new(area, detail.ink_sampling(thinned_on));
    for batch in strokes.chunks(1 << 10) {
        meter.spend_time(ink.cover_all(batch))?;
    }
    // Only a huge list has had samples so coarse that it misses any margin.
    let growth = GROWTH + thinned_on.missing_margin() as f32;
    let is_copying = strokes.len() <= most_copied;
    for index in 0..strokes.len() {
        let stroke = strokes[index];
        // The cells that hold the edge of solid ink are not full themselves, but those next to them are.
        let around = ink.footprint_of_radius(&stroke, ink.sampling.core_radius(&stroke) + 1.0);
        meter.spend_time(around.rows().len())?;
        if ink.cells_of(around).any(|cell| cell.count_ones() >= NEARLY_FULL) {
            let wider = CompactStroke { radius: stroke.radius + growth, ..stroke };
            if is_copying { strokes.push(wider) } else { strokes[index] = wider }
        }
    }
    Ok(())
}
