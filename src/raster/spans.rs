//! Computes spans: where each line of samples enters and leaves a capsule.
//!
//! A capsule is convex, so it meets each line of samples in one span. The spans of a tile's sixteen lines are found at
//! once. No fused multiply-add is used, so every processor gives the same bits.

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u32x16};

use super::tile::{BAND_ROWS, LINE_DEPTHS, LINE_SAMPLES, LINE_SHIFTS, LINES, SIDE_SAMPLES, Zero, samples_from};
use crate::geometry::{at_least, at_most};

/// The number of capsules that are set up at once, one in each SIMD lane.
pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f32; LANES];

pub(super) const SAMPLES_PER_PIXEL: f32 = SIDE_SAMPLES as f32;

/// How far each row of tiles lies below the top of its band, in samples.
pub(super) static ROW_TOPS: [f32; BAND_ROWS] = {
    let mut tops = [0.0; BAND_ROWS];
    let mut row = 0;
    while row < BAND_ROWS {
        tops[row] = (row * LINES) as f32;
        row += 1;
    }
    tops
};

/// The geometry of sixteen capsules, one in each lane. Lengths are in samples.
pub(super) struct CapsuleLanes {
    /// The upper end, from the band's corner. `x` has 1 added, so that truncating gives the first sample to the right.
    pub top_x: Lanes,
    pub top_y: Lanes,
    pub dy: Lanes,
    pub radius_squared: Lanes,
    /// The change in x for each sample down.
    pub slope: Lanes,
    /// Each point of the axis is the centre of a circle that touches both sides. The left side touches it this far
    /// below the centre, and the right side this far above.
    pub touch: Lanes,
    /// Half the distance between the straight sides, along a line of samples.
    pub half_span: Lanes,
}

impl CapsuleLanes {
    #[inline(always)]
    pub fn of_lane<S: Simd>(&self, simd: S, lane: usize) -> CapsuleLines<S> {
        CapsuleLines {
            heights: f32x16::load_array(simd, LINE_DEPTHS) * SAMPLES_PER_PIXEL - self.top_y[lane],
            origin: -f32x16::load_array(simd, LINE_SHIFTS) + self.top_x[lane],
            dy: self.dy[lane],
            touch: self.touch[lane],
            radius_squared: self.radius_squared[lane],
            slope: self.slope[lane],
            half_span: self.half_span[lane],
        }
    }
}

/// One capsule, with one line of samples in each lane. Heights are measured down from its upper end.
pub(super) struct CapsuleLines<S: Simd> {
    /// The heights of the lines in row 0.
    heights: f32x16<S>,
    /// Adding this to an x offset and truncating gives the first sample to the right of that offset.
    origin: f32x16<S>,
    dy: f32,
    touch: f32,
    radius_squared: f32,
    slope: f32,
    half_span: f32,
}

impl<S: Simd> CapsuleLines<S> {
    /// `row_top` is measured from the top of the band. A straight row is one that crosses neither round end.
    #[inline(always)]
    pub fn spans(&self, row_top: f32, is_straight: bool) -> Spans<S> {
        let heights = self.heights + row_top;
        if is_straight {
            let axis = heights * self.slope + self.origin;
            return Spans { first: (axis - self.half_span).to_int(), end: (axis + self.half_span).to_int() };
        }
        let (left_center, left_chord) = self.circle(heights, heights - self.touch);
        let (right_center, right_chord) = self.circle(heights, heights + self.touch);
        let first: i32x16<S> = (left_center - left_chord).to_int();
        Spans { first, end: first.max((right_center + right_chord).to_int::<i32x16<S>>()) }
    }

    /// A capsule is the area swept by a circle that slides along its axis. For each lane, this picks the circle whose
    /// centre is nearest to `center_heights`. It returns the x of that centre, and half the circle's chord at
    /// `heights`, which is zero outside the circle.
    #[inline(always)]
    fn circle(&self, heights: f32x16<S>, center_heights: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let down = at_most(at_least(center_heights, 0.0), self.dy);
        let rise = heights - down;
        let half_chord = at_least(-(rise * rise) + self.radius_squared, 0.0).sqrt();
        (down * self.slope + self.origin, half_chord)
    }
}

/// For each line of samples, the first sample inside a shape and the first one after it.
#[derive(Clone, Copy)]
pub(super) struct Spans<S: Simd> {
    first: i32x16<S>,
    end: i32x16<S>,
}

impl<S: Simd> Spans<S> {
    #[inline(always)]
    pub fn empty(simd: S) -> Self {
        Self { first: i32x16::splat(simd, 0), end: i32x16::splat(simd, 0) }
    }

    /// Moves the origin of the spans to the right by a number of tiles.
    #[inline(always)]
    pub fn skip_tiles(&mut self, tiles: usize) {
        let samples = (tiles * LINE_SAMPLES) as i32;
        self.first -= samples;
        self.end -= samples;
    }

    /// Returns the covered samples of the first tile, and advances to the next tile.
    #[inline(always)]
    pub fn take_tile(&mut self, simd: S, zero: Zero) -> u32x16<S> {
        let inside = samples_from(simd, self.first, zero) ^ samples_from(simd, self.end, zero);
        self.skip_tiles(1);
        inside
    }
}
