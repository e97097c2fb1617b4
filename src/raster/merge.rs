//! Merges runs of tiny segments, so that a curve's cost depends on its length in pixels and not on its number of steps.

use crate::event::Segment;
use crate::geometry::Point;

/// A merged segment is at most this many pixels long.
const LONGEST: f64 = 4.0;
/// Every joint lies within this many pixels of the line through the first segment. On a smooth curve, the merged
/// segment is then within a quarter of that distance of the true path.
const TOLERANCE: f64 = 1.0 / 8.0;
/// Joints within this many pixels of the start may lie in any direction, as those of a fine fractal do.
const TINY: f64 = 1.0 / 32.0;

/// Consecutive segments that are drawn as one. Lengths are in pixels.
pub(super) struct MergedSegment {
    pub segment: Segment,
    /// The unit vector along the first segment. It is zero while the merged segment is shorter than [`TINY`].
    direction: Point,
    /// The distance covered along `direction`.
    progress: f64,
    /// How far from that line a joint may lie.
    tolerance: f64,
}

impl MergedSegment {
    /// Starts merging, if the segment is short enough.
    #[inline(always)]
    pub fn start(segment: &Segment, scale: f64) -> Option<Self> {
        let step = (segment.to - segment.from) * scale;
        let squared = step.dot(step);
        if squared < TINY * TINY {
            return Some(Self { segment: *segment, direction: Point::ORIGIN, progress: 0.0, tolerance: 0.0 });
        }
        (squared < LONGEST * LONGEST / 4.0).then(|| {
            let length = squared.sqrt();
            Self {
                segment: *segment,
                direction: step * (1.0 / length),
                progress: length,
                tolerance: TOLERANCE.min(length / 4.0).max(TINY),
            }
        })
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
            let joined = Segment { to: next.to, ..self.segment };
            let Some(longer) = Self::start(&joined, scale) else { return false };
            *self = longer;
            return true;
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
