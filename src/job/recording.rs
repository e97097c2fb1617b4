//! Keeps a small drawing, to spare a second run once the view is known.

use std::ops::Range;

use crate::diagnostic::Error;
use crate::event::{Area, Event, EventSink, Flood, Label, Segment};
use crate::geometry::Rgb;

/// How many events, corners of areas and bytes of text are kept at most.
const CAPACITY: usize = 1 << 16;
/// How many segments are replayed between two looks at the clock.
const BATCH: usize = 64;

enum Entry {
    /// A part of [`Recording::segments`].
    Segments(Range<usize>),
    Clear(Rgb),
    Area(Area),
    Label(Label),
    Flood(Flood),
}

#[derive(Default)]
pub(crate) struct Recording {
    entries: Vec<Entry>,
    segments: Vec<Segment>,
    /// How much of [`CAPACITY`] has been asked for.
    size: usize,
}

impl Recording {
    pub fn is_whole(&self) -> bool {
        self.size <= CAPACITY
    }

    /// Plays the drawing into a sink in small batches, and calls `between` before each.
    pub fn replay(
        &self,
        sink: &mut dyn EventSink,
        mut between: impl FnMut() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut send = |event| {
            between()?;
            sink.take(event)
        };
        for entry in &self.entries {
            match entry {
                Entry::Segments(range) => {
                    for batch in self.segments[range.clone()].chunks(BATCH) {
                        send(Event::Segments(batch))?;
                    }
                }
                Entry::Clear(color) => send(Event::Clear(*color))?,
                Entry::Area(area) => send(Event::Area(area))?,
                Entry::Label(label) => send(Event::Label(label))?,
                Entry::Flood(flood) => send(Event::Flood(flood))?,
            }
        }
        Ok(())
    }
}

fn size(event: Event<'_>) -> usize {
    match event {
        Event::Segments(batch) => batch.len(),
        Event::Places(_) => 0,
        Event::Clear(_) | Event::Flood(_) => 1,
        Event::Area(area) => 1 + area.outlines.iter().map(Vec::len).sum::<usize>(),
        Event::Label(label) => 1 + label.text.len(),
    }
}

impl EventSink for Recording {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.size = self.size.saturating_add(size(event));
        if !self.is_whole() {
            self.entries = Vec::new();
            self.segments = Vec::new();
            return Ok(());
        }
        let entry = match event {
            Event::Segments(batch) => {
                let start = self.segments.len();
                self.segments.extend_from_slice(batch);
                Entry::Segments(start..self.segments.len())
            }
            Event::Places(_) => return Ok(()),
            Event::Clear(color) => Entry::Clear(color),
            Event::Area(area) => Entry::Area(area.clone()),
            Event::Label(label) => Entry::Label(label.clone()),
            Event::Flood(flood) => Entry::Flood(*flood),
        };
        self.entries.push(entry);
        Ok(())
    }
}
