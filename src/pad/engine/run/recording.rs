//! What a run has drawn since it last cleared. Its parts are shared, so a copy for each view costs little.

use std::sync::Arc;

use crate::diagnostic::Error;
use crate::event::{Area, Event, EventSink, Flood, Label, Segment};
use crate::geometry::Rgb;

/// How many segments are replayed between two looks at the clock.
const BATCH: usize = 256;

#[derive(Clone)]
pub(super) enum Entry {
    Segments(Arc<[Segment]>),
    Area(Arc<Area>),
    Label(Arc<Label>),
    Flood(Flood),
}

impl Entry {
    /// The memory that it takes, roughly, counted in segments.
    pub fn size(&self) -> usize {
        match self {
            Self::Segments(batch) => batch.len() + 1,
            Self::Area(area) => 2 + area.outlines.iter().map(Vec::len).sum::<usize>() / 4,
            Self::Label(label) => 8 + label.text.len(),
            // It takes little room, but long to draw.
            Self::Flood(_) => 1000,
        }
    }
}

#[derive(Clone, Default)]
pub(in crate::pad) struct Recording {
    /// The colour of the last clear.
    pub cleared_to: Option<Rgb>,
    pub(super) entries: Vec<Entry>,
    /// Detail that is smaller than this, on the plane, may have been dropped.
    pub grain: f64,
}

impl Recording {
    /// Whether it holds every segment of the run, so that they can be counted off.
    pub fn is_whole(&self) -> bool {
        self.grain == 0.0 && self.cleared_to.is_none()
    }

    /// Plays the drawing into a sink, up to its segment number `most`. Returns the last segment.
    pub fn replay(
        &self,
        most: u128,
        sink: &mut dyn EventSink,
        check: impl Fn() -> Result<(), Error>,
    ) -> Result<Option<Segment>, Error> {
        let mut left = usize::try_from(most).unwrap_or(usize::MAX);
        let mut last = None;
        let mut send = |event| check().and_then(|()| sink.take(event));
        if let Some(color) = self.cleared_to {
            send(Event::Clear(color))?;
        }
        for entry in &self.entries {
            match entry {
                _ if left == 0 => break,
                Entry::Segments(segments) => {
                    let wanted = &segments[..segments.len().min(left)];
                    wanted.chunks(BATCH).try_for_each(|batch| send(Event::Segments(batch)))?;
                    left -= wanted.len();
                    last = wanted.last().copied();
                }
                Entry::Area(area) => send(Event::Area(area))?,
                Entry::Label(label) => send(Event::Label(label))?,
                Entry::Flood(flood) => send(Event::Flood(flood))?,
            }
        }
        Ok(last)
    }
}
