//! Joins tiny segments that run on in nearly one direction, so that a curve costs by its length in pixels and not by
//! its number of steps.

use std::ops::RangeInclusive;

use crate::draw::segment::Segment;
use crate::geometry::Point;

/// A joined segment is at most this long, in pixels.
const LONGEST: f64 = 4.0;
/// No joint strays further than this from the line of the first part. On a smooth curve, the joined segment is then
/// within a quarter of that of the true path.
const STRAY: f64 = 1.0 / 16.0;

pub(super) struct Chain {
    pub segment: Segment,
    /// The first part in pixels. The measures below are all multiplied by its length.
    heading: Point,
    stray: f64,
    /// Where along `heading` the next part may end.
    ahead: RangeInclusive<f64>,
}

impl Chain {
    /// Starts a chain, if the segment is short enough to be the first part of one.
    #[inline(always)]
    pub fn start(segment: &Segment, scale: f64) -> Option<Self> {
        let step = (segment.to - segment.from) * scale;
        let squared = step.dot(step);
        let is_short = squared > 1e-200 && squared < LONGEST * LONGEST / 4.0;
        is_short.then(|| {
            let length = squared.sqrt();
            Self { segment: *segment, heading: step, stray: STRAY * length, ahead: squared..=LONGEST * length }
        })
    }

    /// Adds a segment, if it fits.
    #[inline(always)]
    pub fn extend(&mut self, next: &Segment, scale: f64) -> bool {
        let whole = (next.to - self.segment.from) * scale;
        let progress = whole.dot(self.heading);
        let fits = whole.cross(self.heading).abs() <= self.stray
            && self.ahead.contains(&progress)
            && next.from == self.segment.to
            && next.style == self.segment.style
            && next.swell == self.segment.swell;
        if fits {
            (self.segment.to, self.ahead) = (next.to, progress..=*self.ahead.end());
        }
        fits
    }
}
