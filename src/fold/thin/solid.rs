//! Finds a few large dots that fill the inside of solid ink. A filled shape then costs its rim, and not its area.

use super::mask::CoverageMask;
use super::stroke::CompactStroke;
use crate::fold::meter::Meter;
use crate::geometry::{Point, Rgb};
use crate::vm::Trap;

/// The largest dot stands for a square of this many cells a side.
const LARGEST_SQUARE: usize = 32;
/// A cell is solid if it is this far from any gap, so that its neighbours are full too.
const SOLID_DISTANCE: usize = 2;
/// A dot stays this many cells inside the full cells, because their outermost samples are not quite at their edges.
const CLEARANCE: f64 = 1.0 / 8.0;

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The colour and the part of the topmost stroke that comes near.
    top: Option<(Rgb, u32)>,
    has_dot: bool,
}

struct SolidAreas {
    /// What the strokes cover at their full width.
    ink: CoverageMask,
    cells: Vec<Cell>,
}

/// Dots that lie within the ink of some strokes, the largest first. They are found on the cells of `mask`.
pub(super) fn solid_dots(
    strokes: &[CompactStroke],
    mask: &CoverageMask,
    meter: &mut Meter<'_>,
) -> Result<Vec<CompactStroke>, Trap> {
    let mut areas = SolidAreas { ink: mask.empty_without_margin(), cells: vec![Cell::default(); mask.cells.len()] };
    for batch in strokes.chunks(1 << 10) {
        meter.spend_time(areas.ink.cover_all(batch))?;
        for stroke in batch {
            areas.note_color(stroke);
        }
    }
    areas.ink.measure_distances();
    meter.spend_time(mask.cells.len())?;

    let mut dots = Vec::new();
    let mut side = LARGEST_SQUARE;
    while side > 0 {
        for row in (0..(mask.rows + 1).saturating_sub(side)).step_by(side) {
            for column in (0..(mask.columns + 1).saturating_sub(side)).step_by(side) {
                dots.extend(areas.dot(column, row, side));
            }
        }
        side /= 2;
    }
    Ok(dots)
}

impl SolidAreas {
    fn note_color(&mut self, stroke: &CompactStroke) {
        let footprint = self.ink.footprint(stroke);
        for row in footprint.rows() {
            for cell in &mut self.cells[row * self.ink.columns..][footprint.columns(row)] {
                cell.top.get_or_insert((stroke.color, stroke.part));
            }
        }
    }

    /// The dot for a square of cells, if the square lies deep enough in ink of one colour and has no dot yet.
    #[inline]
    fn dot(&mut self, column: usize, row: usize, side: usize) -> Option<CompactStroke> {
        let columns = self.ink.columns;
        let first = row * columns + column;
        // A disc around a square passes its sides by less than a quarter of their length.
        let least_distance = SOLID_DISTANCE + side / 4;
        if self.ink.distance(first) < least_distance || self.cells[first].has_dot {
            return None;
        }
        let (color, part) = self.cells[first].top?;
        let square = (0..side).flat_map(|up| first + up * columns..first + up * columns + side);
        let suits = |cell: usize| {
            self.ink.distance(cell) >= least_distance && self.cells[cell].top.is_some_and(|(other, _)| other == color)
        };
        if !square.clone().all(suits) {
            return None;
        }
        for cell in square {
            self.cells[cell].has_dot = true;
        }
        let cell_size = 1.0 / f64::from(self.ink.sampling.cells_per_pixel);
        let half = side as f64 / 2.0;
        let middle = self.ink.area().min + Point::new(column as f64 + half, row as f64 + half) * cell_size;
        let radius = (half + (least_distance - 1) as f64 - CLEARANCE) * cell_size;
        Some(CompactStroke { color, part, ..CompactStroke::between(middle, middle, radius) })
    }
}
