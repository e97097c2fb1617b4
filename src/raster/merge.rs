//! Merges runs of tiny segments, so that a curve's cost depends on its length in pixels and not on its number of steps.

use crate::event::Segment;
use crate::geometry::{Point, Rgb};

/// A merged segment is at most this many pixels long.
const LONGEST: f64 = 4.0;
/// Every joint lies within this many pixels of the line through the first segment. On a smooth curve, the merged
/// segment is then within a quarter of that distance of the true path.
const TOLERANCE: f64 = 1.0 / 32.0;
/// Joints within this many pixels of the start may lie in any direction, as those of a fine fractal do.
const TINY: f64 = 1.0 / 32.0;

/// Where the turtle took up its present colour.
///
/// A turtle that creeps to and fro in several colours leaves a sliver of each in view, as wide as its furthest step.
/// Merging would lose those steps, so it starts with no tolerance at a new colour, and allows more with the distance.
#[derive(Clone, Copy, Default)]
pub(super) struct ColorChange {
    color: Rgb,
    at: Point,
}

impl ColorChange {
    #[inline(always)]
    pub fn note(&mut self, segment: &Segment) {
        if segment.style.color != self.color {
            *self = Self { color: segment.style.color, at: segment.from };
        }
    }

    /// The square of what stands for [`TINY`] at a point.
    #[inline(always)]
    fn tiny_squared(&self, point: Point, scale: f64) -> f64 {
        let eighth = (point - self.at) * (scale / 8.0);
        let squared = eighth.dot(eighth);
        if squared < TINY * TINY { squared } else { TINY * TINY }
    }
}

/// Consecutive segments of one pen that are drawn as one.
#[derive(Clone, Copy)]
pub(super) struct MergedSegment {
    pub from: Point,
    pub to: Point,
    /// The first step that leads further than [`TINY`], in pixels.
    lead: Point,
}

impl MergedSegment {
    #[inline(always)]
    pub fn new(segment: &Segment, scale: f64) -> Self {
        Self { from: segment.from, to: segment.to, lead: (segment.to - segment.from) * scale }
    }

    /// Adds a segment of the same pen, if it fits.
    #[inline(always)]
    pub fn extend(&mut self, next: &Segment, scale: f64, change: &ColorChange) -> bool {
        let squared = self.lead.dot(self.lead);
        if squared >= LONGEST * LONGEST / 4.0 || next.from != self.to {
            return false;
        }
        let whole = (next.to - self.from) * scale;
        let tiny = change.tiny_squared(self.from, scale);
        if squared <= tiny {
            // A much longer step would hide how far the tiny ones went.
            if whole.dot(whole) > 4.0 * tiny {
                return false;
            }
            self.lead = whole;
        } else {
            // These distances are times the length of the lead. Comparing their squares saves a root and a division.
            let (along, aside) = (whole.dot(self.lead), whole.cross(self.lead));
            let is_near = |tolerance: f64| aside * aside <= tolerance * squared;
            let is_in_line = is_near(tiny) | is_near(squared / 16.0) & is_near(TOLERANCE * TOLERANCE);
            let goes_on = (next.to - next.from).dot(self.lead) >= 0.0;
            if !(goes_on & is_in_line & (along * along <= LONGEST * LONGEST * squared)) {
                return false;
            }
        }
        self.to = next.to;
        true
    }
}
