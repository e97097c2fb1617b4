//! What a run draws, as one ordered stream.

use super::segment::Segment;
use super::shapes::{Area, Flood, Label};
use crate::geometry::{Point, Rgb};

/// One piece of a run's drawing. Match it without a wildcard, so that a new kind cannot be dropped unnoticed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event<'a> {
    /// Segments come in batches, so that the VM makes no dynamic call per step.
    Segments(&'a [Segment]),
    /// The turtle's starting point and the end of each move, if the run's settings ask for them.
    Places(&'a [Point]),
    /// Erases the picture to a colour.
    Clear(Rgb),
    Area(&'a Area),
    Label(&'a Label),
    Flood(&'a Flood),
}

impl Event<'_> {
    /// Roughly how long a sink may take over it, counted in segments. This says how soon to look at the clock again.
    #[inline]
    pub fn effort(&self) -> usize {
        match self {
            Self::Segments(segments) => segments.len(),
            Self::Places(places) => places.len(),
            Self::Area(area) => area.outlines.iter().map(|outline| 1 + outline.len()).sum(),
            Self::Clear(_) | Self::Label(_) | Self::Flood(_) => 1 << 16,
        }
    }
}
