//! Follows the edge of the ink between the samples, with a narrow-band distance field.
//!
//! A stroke can stick out of the others by most of a spacing, and still cover no new sample. Dropping such strokes would
//! wear the edges down at every level of a scene, and open the gaps that they only just close. So each sample near an edge
//! also knows how far it is from the nearest core. A stroke that comes nearer *sticks out*, and is kept after all.

use fearless_simd::{Level, Simd, dispatch, i32x16, prelude::*, u8x64, u16x32};

use super::footprint::Footprint;
use super::mask::CoverageMask;
use super::sample_test::{SampleTest, VECTORS};
use super::samples::{CELL_SAMPLES, FULL, SPACING};
use super::stroke::CompactStroke;
use crate::fold::meter::Meter;
use crate::vm::Trap;

/// How far the distances reach, in cells. A band of this width has samples all along.
const BAND: f32 = 1.25 * SPACING;
/// A distance is one byte, which counts steps of this many cells.
const STEP: f32 = BAND / FAR as f32;
const FAR: u8 = u8::MAX;
/// The meter is told after so many strokes.
const BATCH: usize = 1 << 8;
const WORK_PER_CELL: usize = 4;

/// From each sample of a cell to the nearest core. It is 0 for a sample that is covered.
type Distances = [u8; CELL_SAMPLES];

/// It belongs to one mask, and leaves out that mask's full cells.
#[derive(Default)]
pub(super) struct Contour {
    /// For each cell of the mask, an index into `distances`. All cells that no stroke has come near share the first.
    slots: Vec<u32>,
    distances: Vec<Distances>,
}

impl Contour {
    pub fn new(mask: &CoverageMask) -> Self {
        Self { slots: vec![0; mask.cells.len()], distances: vec![[FAR; CELL_SAMPLES]] }
    }

    /// Moves from a mask to a widened copy of it.
    pub fn widen(&mut self, mask: &CoverageMask, wider: &CoverageMask) {
        self.slots = mask.moved_to(wider, &self.slots);
    }

    /// Takes in some strokes that are kept.
    pub fn trace(&mut self, mask: &CoverageMask, strokes: &[CompactStroke], meter: &mut Meter<'_>) -> Result<(), Trap> {
        for batch in strokes.chunks(BATCH) {
            let mut work = 0;
            dispatch!(Level::new(), simd => {
                for stroke in batch {
                    self.trace_one(simd, mask, stroke, &mut work);
                }
            });
            meter.spend_work(work)?;
        }
        Ok(())
    }

    /// Those of some dropped strokes that stick out. They are taken in.
    pub fn rescue(
        &mut self,
        mask: &CoverageMask,
        dropped: &[CompactStroke],
        meter: &mut Meter<'_>,
    ) -> Result<Vec<CompactStroke>, Trap> {
        let mut rescued = Vec::new();
        for batch in dropped.chunks(BATCH) {
            let mut work = 0;
            dispatch!(Level::new(), simd => {
                for stroke in batch {
                    if self.sticks_out(simd, mask, stroke, &mut work) {
                        self.trace_one(simd, mask, stroke, &mut work);
                        rescued.push(*stroke);
                    }
                }
            });
            meter.spend_work(work)?;
        }
        Ok(rescued)
    }

    #[inline(always)]
    fn sticks_out<S: Simd>(&self, simd: S, mask: &CoverageMask, stroke: &CompactStroke, work: &mut usize) -> bool {
        let (test, footprint) = test_in_band(simd, mask, stroke);
        for row in footprint.rows() {
            *work += 1;
            for column in footprint.columns(row) {
                let cell = row * mask.columns + column;
                if mask.cells[cell] != FULL && !test.misses_by(BAND, row, column) {
                    *work += WORK_PER_CELL;
                    let nearest = u8x64::load_array(simd, self.distances[self.slots[cell] as usize]);
                    if distances(simd, &test, row, column, mask.sampling.tolerance).simd_lt(nearest).any_true() {
                        return true;
                    }
                }
            }
        }
        false
    }

    #[inline(always)]
    fn trace_one<S: Simd>(&mut self, simd: S, mask: &CoverageMask, stroke: &CompactStroke, work: &mut usize) {
        let (test, footprint) = test_in_band(simd, mask, stroke);
        for row in footprint.rows() {
            *work += 1;
            for column in footprint.columns(row) {
                let cell = row * mask.columns + column;
                if mask.cells[cell] != FULL && !test.misses_by(BAND, row, column) {
                    *work += WORK_PER_CELL;
                    let nearest = self.own_distances(cell);
                    let own = distances(simd, &test, row, column, 0.0);
                    *nearest = own.min(u8x64::load_array(simd, *nearest)).to_array();
                }
            }
        }
    }

    #[inline(always)]
    fn own_distances(&mut self, cell: usize) -> &mut Distances {
        if self.slots[cell] == 0 {
            self.slots[cell] = self.distances.len() as u32;
            self.distances.push([FAR; CELL_SAMPLES]);
        }
        &mut self.distances[self.slots[cell] as usize]
    }
}

/// A stroke's test, and the cells that its band may touch.
#[inline(always)]
fn test_in_band<S: Simd>(simd: S, mask: &CoverageMask, stroke: &CompactStroke) -> (SampleTest<S>, Footprint) {
    let test = mask.sample_test(simd, stroke);
    let footprint = mask.footprint_of_radius(stroke, test.radius + BAND);
    (test, footprint)
}

/// From each sample of a cell to a core that is narrowed by some cells.
#[inline(always)]
fn distances<S: Simd>(simd: S, test: &SampleTest<S>, row: usize, column: usize, narrowing: f32) -> u8x64<S> {
    let radius = test.radius - narrowing;
    let mut steps = [i32x16::splat(simd, 0); VECTORS];
    for (steps, squared) in steps.iter_mut().zip(test.squared_distances(row, column)) {
        *steps = ((squared.sqrt() - radius) * (1.0 / STEP)).to_int();
    }
    let first_half: u16x32<S> = steps[0].saturating_narrow(steps[1]).max(0).bitcast();
    let second_half: u16x32<S> = steps[2].saturating_narrow(steps[3]).max(0).bitcast();
    first_half.saturating_narrow(second_half)
}
