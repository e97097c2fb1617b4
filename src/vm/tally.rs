//! The running totals of what has been drawn, and the limit on them.

use crate::event::Segment;
use crate::geometry::{Bounds, Rgb};

/// What a run has drawn. Counts stop at their largest value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub segments: u128,
    /// Counted only if the run reports them.
    pub places: u128,
    pub clears: u64,
    /// Areas, labels and flood fills.
    pub shapes: u64,
    /// The flood fills since the last clear.
    pub floods: u64,
    /// Whether an eraser may have drawn.
    pub has_eraser: bool,
    /// The colour of the last clear.
    pub background: Option<Rgb>,
    /// The box around the segments' ends, the areas and the labels since the last clear, and the widest pen among them.
    pub bounds: Bounds,
    pub widest: f64,
    /// The last segment that was counted on its own.
    pub last_segment: Option<Segment>,
}

impl Tally {
    pub const EMPTY: Self = Self {
        segments: 0,
        places: 0,
        clears: 0,
        shapes: 0,
        floods: 0,
        has_eraser: false,
        background: None,
        bounds: Bounds::EMPTY,
        widest: 0.0,
        last_segment: None,
    };
}

/// A point in a run's stream of events, at which the run ends without an error. No optimisation changes the counts, so
/// every run of a program meets it at the same event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OutputLimit {
    segments: u128,
    /// Clears and shapes. Without this count, the run ends with its last segment.
    others: Option<u64>,
}

impl OutputLimit {
    pub const NONE: Self = Self::after_segments(u128::MAX);

    pub const fn after_segments(segments: u128) -> Self {
        Self { segments, others: None }
    }

    pub fn after(segments: u128, others: u64) -> Self {
        Self { segments, others: Some(others) }
    }

    /// Where a run with this tally has got to.
    pub fn at(tally: &Tally) -> Self {
        Self::after(tally.segments, tally.clears + tally.shapes)
    }

    /// How many more segments take a run with this tally to the limit, if only segments are missing.
    pub(super) fn segments_left(self, tally: &Tally) -> Option<u128> {
        let awaits_others = self.others.is_some_and(|others| tally.clears + tally.shapes < others);
        (self.segments != u128::MAX && !awaits_others).then(|| self.segments.saturating_sub(tally.segments))
    }
}
