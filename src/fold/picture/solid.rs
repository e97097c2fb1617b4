//! Replaces the inside of a sketch's solid areas by a few large dots. A filled shape then costs its rim, not its area.

use fearless_simd::{Level, dispatch};

use super::mark::Mark;
use super::mask::{FULL, Mask};
use crate::fold::meter::Meter;
use crate::geometry::{Point, Rgb};
use crate::vm::Trap;

/// The largest dot stands for a square of so many cells a side.
const LARGEST_SQUARE: usize = 32;
/// A cell is solid at this depth, where all cells around it are full too.
const SOLID_DEPTH: usize = 2;

/// The marks that come near a cell.
#[derive(Clone, Copy, Default)]
struct Paint {
    /// The colour and the part of the topmost.
    top: Option<(Rgb, u32)>,
    is_mixed: bool,
    /// Whether a dot stands for the cell.
    has_dot: bool,
}

struct Survey {
    /// What the marks cover at their true width.
    ink: Mask,
    paints: Vec<Paint>,
}

/// The marks that are still needed, and below them the dots. Closes the solid cells of `mask`, which is the marks' own.
pub(super) fn solidified<'a>(
    marks: impl Iterator<Item = &'a Mark> + Clone,
    mask: &mut Mask,
    meter: &mut Meter<'_>,
) -> Result<Vec<Mark>, Trap> {
    let mut survey = Survey { ink: mask.emptied(), paints: vec![Paint::default(); mask.cells.len()] };
    let level = Level::new();
    for mark in marks.clone() {
        let mut work = 0;
        dispatch!(level, simd => survey.ink.cover(simd, mark, &mut work));
        survey.note_color(mark);
        meter.spend_time(work)?;
    }
    survey.ink.measure_depths();
    let mut kept: Vec<Mark> = marks.filter(|mark| !survey.is_replaced(mark)).copied().collect();
    survey.add_dots(&mut kept);
    for (cell, samples) in mask.cells.iter_mut().enumerate() {
        if survey.ink.depth(cell) >= SOLID_DEPTH {
            *samples = FULL;
        }
    }
    meter.spend_time(mask.cells.len())?;
    Ok(kept)
}

impl Survey {
    fn note_color(&mut self, mark: &Mark) {
        let footprint = self.ink.footprint(mark);
        for row in footprint.rows() {
            for paint in &mut self.paints[row * self.ink.columns..][footprint.columns(row)] {
                let (color, _) = *paint.top.get_or_insert((mark.color, mark.part));
                paint.is_mixed |= color != mark.color;
            }
        }
    }

    /// Whether a mark lies wholly in solid cells of its own colour.
    fn is_replaced(&self, mark: &Mark) -> bool {
        let is_plain = |cell: usize| self.ink.depth(cell) >= SOLID_DEPTH && !self.paints[cell].is_mixed;
        let footprint = self.ink.footprint(mark);
        footprint.rows().all(|row| footprint.columns(row).all(|column| is_plain(row * self.ink.columns + column)))
    }

    /// Covers the solid cells with dots, the largest first. Under cells of mixed colours they only close pinholes.
    fn add_dots(&mut self, marks: &mut Vec<Mark>) {
        let mut side = LARGEST_SQUARE;
        while side > 0 {
            for row in (0..(self.ink.rows + 1).saturating_sub(side)).step_by(side) {
                for column in (0..(self.ink.columns + 1).saturating_sub(side)).step_by(side) {
                    marks.extend(self.dot(column, row, side));
                }
            }
            side /= 2;
        }
    }

    /// The dot for a square of cells, if it is deep enough in ink of one colour, and has none yet.
    #[inline]
    fn dot(&mut self, column: usize, row: usize, side: usize) -> Option<Mark> {
        let first = row * self.ink.columns + column;
        // The dot passes the square's sides by a quarter of their length.
        let least_depth = SOLID_DEPTH + side / 4;
        if self.ink.depth(first) < least_depth || self.paints[first].has_dot {
            return None;
        }
        let (color, part) = self.paints[first].top?;
        let columns = self.ink.columns;
        let cells = (0..side).flat_map(|up| first + up * columns..first + up * columns + side);
        let suits = |cell: usize| {
            self.ink.depth(cell) >= least_depth && self.paints[cell].top.is_some_and(|(other, _)| other == color)
        };
        if !cells.clone().all(suits) {
            return None;
        }
        for cell in cells {
            self.paints[cell].has_dot = true;
        }
        let cell_size = 1.0 / f64::from(self.ink.cells_per_pixel);
        let half = side as f64 / 2.0;
        let middle = self.ink.area().min + Point::new(column as f64 + half, row as f64 + half) * cell_size;
        let radius = (half * std::f64::consts::SQRT_2 + 0.125) * cell_size;
        Some(Mark { color, part, ..Mark::between(middle, middle, radius) })
    }
}
