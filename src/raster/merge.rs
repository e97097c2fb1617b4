//! Merges runs of tiny segments, so that a curve's cost depends on its length in pixels and not on its number of steps.

use crate::event::Segment;
use crate::geometry::{Point, Rgb};

/// A merged segment is at most this many pixels long.
const LONGEST: f64 = 4.0;
/// Every joint lies within this many pixels of the line through the first segment. On a smooth curve, the merged
/// segment is then within a quarter of that distance of the true path.
const TOLERANCE: f64 = 1.0 / 8.0;
/// Joints within this many pixels of the start may lie in any direction, as those of a fine fractal do.
const TINY: f64 = 1.0 / 32.0;

/// Where the turtle took up its present colour.
///
/// A turtle that creeps to and fro in several colours leaves a sliver of each in view, as wide as its furthest step.
/// Merging would lose those steps, so it starts with no tolerance at a new colour, and allows more with the distance.
#[derive(Default)]
pub(super) struct ColorChange {
    color: Rgb,
    at: Point,
}

impl ColorChange {
    /// What stands for [`TINY`] from this segment on.
    #[inline(always)]
    fn tiny_from(&mut self, segment: &Segment, scale: f64) -> f64 {
        if segment.style.color != self.color {
            *self = Self { color: segment.style.color, at: segment.from };
        }
        TINY.min((segment.from - self.at).magnitude() * scale / 8.0)
    }
}

/// Consecutive segments that are drawn as one. Lengths are in pixels.
pub(super) struct MergedSegment {
    pub segment: Segment,
    /// The unit vector along the first segment. It is zero while the merged segment is no longer than `tiny`.
    direction: Point,
    /// The distance covered along `direction`.
    progress: f64,
    /// How far from that line a joint may lie.
    tolerance: f64,
    tiny: f64,
}

impl MergedSegment {
    /// Starts merging, if the segment is short enough.
    #[inline(always)]
    pub fn start(segment: &Segment, scale: f64, change: &mut ColorChange) -> Option<Self> {
        let step = (segment.to - segment.from) * scale;
        let is_short = step.dot(step) < LONGEST * LONGEST / 4.0;
        is_short.then(|| Self::new(*segment, step, change.tiny_from(segment, scale)))
    }

    #[inline(always)]
    fn new(segment: Segment, step: Point, tiny: f64) -> Self {
        let squared = step.dot(step);
        if squared <= tiny * tiny {
            return Self { segment, direction: Point::ORIGIN, progress: 0.0, tolerance: 0.0, tiny };
        }
        let length = squared.sqrt();
        let tolerance = TOLERANCE.min(length / 4.0).max(tiny);
        Self { segment, direction: step * (1.0 / length), progress: length, tolerance, tiny }
    }

    /// Adds a segment, if it fits.
    #[inline(always)]
    pub fn extend(&mut self, next: &Segment, scale: f64) -> bool {
        let follows = next.from == self.segment.to
            && next.style == self.segment.style
            && next.extra_radius == self.segment.extra_radius;
        if !follows {
            return false;
        }
        let whole = (next.to - self.segment.from) * scale;
        if self.direction == Point::ORIGIN {
            // A much longer step would hide how far the tiny ones went.
            let is_near = whole.dot(whole) <= 4.0 * self.tiny * self.tiny;
            if is_near {
                *self = Self::new(Segment { to: next.to, ..self.segment }, whole, self.tiny);
            }
            return is_near;
        }
        let progress = whole.dot(self.direction);
        let fits = whole.cross(self.direction).abs() <= self.tolerance && (self.progress..=LONGEST).contains(&progress);
        if fits {
            self.segment.to = next.to;
            self.progress = progress;
        }
        fits
    }
}
