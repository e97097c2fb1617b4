//! Joins tiny segments, so that a curve costs by its length in pixels and not by its number of steps.

use crate::event::Segment;
use crate::geometry::Point;

/// A joined segment is at most this long, in pixels.
const LONGEST: f64 = 4.0;
/// No joint strays further than this from the line of the first part, in pixels. On a smooth curve, the joined segment
/// is then within a quarter of that of the true path.
const STRAY: f64 = 1.0 / 8.0;
/// Joints within this many pixels of the start may lie in any direction, as those of a fine fractal do.
const SPECK: f64 = 1.0 / 32.0;

/// Lengths are in pixels.
pub(super) struct Chain {
    pub segment: Segment,
    /// The unit vector along the first part. It is zero while the chain is a speck.
    direction: Point,
    /// How far along that the chain has come, and how far from it a joint may lie.
    progress: f64,
    stray: f64,
}

impl Chain {
    /// Starts a chain, if the segment is short enough to be the first part of one.
    #[inline(always)]
    pub fn start(segment: &Segment, scale: f64) -> Option<Self> {
        let step = (segment.to - segment.from) * scale;
        let squared = step.dot(step);
        if squared < SPECK * SPECK {
            return Some(Self { segment: *segment, direction: Point::ORIGIN, progress: 0.0, stray: 0.0 });
        }
        (squared < LONGEST * LONGEST / 4.0).then(|| {
            let length = squared.sqrt();
            Self {
                segment: *segment,
                direction: step * (1.0 / length),
                progress: length,
                stray: STRAY.min(length / 4.0).max(SPECK),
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
        let fits = whole.cross(self.direction).abs() <= self.stray && (self.progress..=LONGEST).contains(&progress);
        if fits {
            self.segment.to = next.to;
            self.progress = progress;
        }
        fits
    }
}
