//! Finds the samples that a line with round ends covers.
//!
//! A capsule is convex, so it meets each line of samples in one span. The spans of a tile's sixteen lines are found at
//! once. No fused multiply-add is used, so every processor gives the same bits.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

use super::tile::{
    BAND_ROWS, FOUR_PHASES, LINE_DEPTHS, LINE_SAMPLES, LINE_SHIFTS, ONE_PHASE, Phase, Rows, SIDE_SAMPLES, TILE_HEIGHT,
    TILE_WIDTH, TWO_PHASES, Target, samples_from,
};
use crate::draw::stroke::Stroke;

/// Above this radius in pixels, 32-bit floats cannot place an edge well enough.
pub(super) const MAX_RADIUS: f64 = 4096.0;
/// No sample lies further than this from its line, in pixels.
const PHASE_REACH: f32 = 0.05;
/// A capsule whose box is at most this many tiles wide is simply painted all over its box.
const NARROW: usize = 2;
/// Stands in for a height of zero, in pixels.
const TINY: f32 = 1e-12;

/// A stroke in pixels. Its ends are sorted, so that it covers the same samples whichever way it was drawn.
#[derive(Clone, Copy)]
pub(super) struct Capsule {
    top_x: f32,
    top_y: f32,
    /// From the upper end to the lower one.
    dx: f32,
    dy: f32,
    radius: f32,
}

impl Capsule {
    #[inline(always)]
    pub fn new(stroke: &Stroke) -> Self {
        let from = (stroke.from.x as f32, stroke.from.y as f32);
        let to = (stroke.to.x as f32, stroke.to.y as f32);
        let is_downward = (from.1 < to.1) | ((from.1 == to.1) & (from.0 <= to.0));
        let (top, bottom) = std::hint::select_unpredictable(is_downward, (from, to), (to, from));
        Self { top_x: top.0, top_y: top.1, dx: bottom.0 - top.0, dy: bottom.1 - top.1, radius: stroke.radius as f32 }
    }

    /// Covers the part that lies in the band that starts at `band_top`. Returns the number of tiles that it took.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, band_top: f32, target: &mut impl Target) -> usize {
        let this = Self { top_y: self.top_y - band_top, ..*self };
        let solid_rows = target.solid_rows();
        let reach = this.radius + PHASE_REACH;
        let rows = cells(this.top_y - reach, this.top_y + this.dy + reach, TILE_HEIGHT, BAND_ROWS);
        let columns = this.columns(&rows, solid_rows.len());
        let solid = solid_rows[columns.clone()].iter().fold(Rows::MAX, |all, column| all & column);
        let mut open_rows = ((1u32 << rows.end) - (1u32 << rows.start)) & !u32::from(solid);
        if open_rows == 0 {
            return 0;
        }
        let sides = Sides::of(&this);
        let width = sides.tiles_per_row().min(columns.len());
        let tiles = width * open_rows.count_ones() as usize;
        let depths = f32x16::load_array(simd, LINE_DEPTHS);
        while open_rows != 0 {
            let row = open_rows.trailing_zeros() as usize;
            open_rows &= open_rows - 1;
            let below_top = (row * TILE_HEIGHT) as i32 as f32 - this.top_y;
            let first = sides.first_column(below_top).max(columns.start).min(columns.end - width);
            for phase in sides.phases {
                let spans = sides.spans(simd, depths + (below_top + phase.depth), sides.is_straight_at(below_top));
                for column in first..first + width {
                    let left_edge = (column * LINE_SAMPLES) as i32;
                    let inside =
                        samples_from(simd, spans.first - left_edge) & !samples_from(simd, spans.end - left_edge);
                    target.cover(simd, row, column, inside & phase.samples);
                }
            }
        }
        tiles
    }

    /// The columns of tiles that it may touch within some rows.
    #[inline(always)]
    fn columns(&self, rows: &Range<usize>, count: usize) -> Range<usize> {
        let mut steps = [0.0, self.dx];
        if self.dy > (TILE_HEIGHT * BAND_ROWS / 2) as f32 {
            let reach = self.radius + PHASE_REACH;
            let top = (rows.start * TILE_HEIGHT) as i32 as f32 - reach - self.top_y;
            let bottom = (rows.end * TILE_HEIGHT) as i32 as f32 + reach - self.top_y;
            let slope = self.dx / self.dy;
            steps = [larger(top, 0.0) * slope, smaller(bottom, self.dy) * slope];
        }
        let left = self.top_x + smaller(steps[0], steps[1]) - self.radius;
        let right = self.top_x + larger(steps[0], steps[1]) + self.radius;
        cells(left, right, TILE_WIDTH, count)
    }
}

/// For each line of samples, the first sample inside a shape and the first one after it.
struct Spans<S: Simd> {
    first: i32x16<S>,
    end: i32x16<S>,
}

/// What it takes to find a capsule's left and right sides at any height. Lengths are in pixels, and heights are counted
/// down from the upper end.
struct Sides<'a> {
    capsule: &'a Capsule,
    /// Sideways per pixel down.
    slope: f32,
    inverse_dy: f32,
    /// How far below a point of the axis the left side touches the circle round it. The right side is as far above.
    touch: f32,
    /// Half the distance between the straight sides, along a line of samples.
    half_span: f32,
    phases: &'static [Phase],
}

impl<'a> Sides<'a> {
    #[inline(always)]
    fn of(capsule: &'a Capsule) -> Self {
        let Capsule { dx, radius, .. } = *capsule;
        let dy = larger(capsule.dy, TINY);
        let length = (dx * dx + dy * dy).sqrt();
        let inverse_dy = 1.0 / dy;
        let slope = dx * inverse_dy;
        let phases = match slope.abs() {
            ..8.0 => ONE_PHASE,
            ..16.0 => TWO_PHASES,
            _ => FOUR_PHASES,
        };
        Self {
            capsule,
            slope,
            inverse_dy,
            touch: radius * dx / length,
            half_span: radius * length * inverse_dy,
            phases,
        }
    }

    /// Half the width of what lies between the straight sides in one row of tiles.
    #[inline(always)]
    fn half_row(&self) -> f32 {
        self.half_span + self.slope.abs() * (TILE_HEIGHT as f32 / 2.0)
    }

    /// So many tiles hold any row's part. The same number for all rows makes the loop predictable.
    #[inline(always)]
    fn tiles_per_row(&self) -> usize {
        floor_index(2.0 * self.half_row() / TILE_WIDTH as f32) + NARROW
    }

    #[inline(always)]
    fn first_column(&self, below_top: f32) -> usize {
        let middle = self.capsule.top_x + (below_top + TILE_HEIGHT as f32 / 2.0) * self.slope;
        floor_index((middle - self.half_row()) / TILE_WIDTH as f32)
    }

    /// Whether a row of tiles meets neither round end.
    #[inline(always)]
    fn is_straight_at(&self, below_top: f32) -> bool {
        below_top >= self.touch.abs() && below_top + TILE_HEIGHT as f32 <= self.capsule.dy - self.touch.abs()
    }

    #[inline(always)]
    fn spans<S: Simd>(&self, simd: S, heights: f32x16<S>, is_straight: bool) -> Spans<S> {
        let (left, right) = if is_straight {
            let axis = heights * self.slope;
            (axis - self.half_span, axis + self.half_span)
        } else {
            let (left_center, left_chord) = self.circle(heights, self.touch);
            let (right_center, right_chord) = self.circle(heights, -self.touch);
            (left_center - left_chord, right_center + right_chord)
        };
        // Truncating this gives the first sample to the right of a point.
        let origin =
            f32x16::splat(simd, self.capsule.top_x * SIDE_SAMPLES as f32 + 1.0) - f32x16::load_array(simd, LINE_SHIFTS);
        Spans {
            first: (left * SIDE_SAMPLES as f32 + origin).to_int(),
            end: (right * SIDE_SAMPLES as f32 + origin).to_int(),
        }
    }

    /// The capsule is a circle that slides along the axis. This finds the one that reaches furthest to one side at each
    /// height: its centre's x, and half its chord there. Above and below the capsule the chord is zero.
    #[inline(always)]
    fn circle<S: Simd>(&self, heights: f32x16<S>, touch: f32) -> (f32x16<S>, f32x16<S>) {
        let Capsule { dx, dy, radius, .. } = *self.capsule;
        let along = ((heights - touch) * self.inverse_dy).max(0.0).min(1.0);
        let rise = heights - along * dy;
        let half_chord = ((rise + radius) * (-rise + radius)).max(0.0).sqrt();
        (along * dx, half_chord)
    }
}

/// Which of `count` cells of some size an interval touches.
#[inline(always)]
fn cells(low: f32, high: f32, size: usize, count: usize) -> Range<usize> {
    let end = floor_index(high / size as f32 + 1.0).min(count);
    floor_index(low / size as f32).min(end)..end
}

/// Rounds down into 0..=65,535. A whole number may go to the one below.
#[inline(always)]
fn floor_index(number: f32) -> usize {
    // Adding 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
    let nearest = smaller(larger(number - 0.5, 0.0), 65_535.0) + 8_388_608.0;
    (nearest.to_bits() & 0xFFFF) as usize
}

/// One instruction, where `f32::min` also pays for NaN.
#[inline(always)]
fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
