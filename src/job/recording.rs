//! A drawing's events, stored so that a picture can be painted without running the program again.

use std::sync::Arc;

use super::packed::PackedDrawing;
use crate::diagnostic::Error;
use crate::event::{Area, Event, Flood, Label, Segment};
use crate::geometry::Rgb;

/// How many segments are replayed at a time.
const BATCH: usize = 256;

/// A stored event. Its contents are shared, so a recording is cheap to copy while it grows.
#[derive(Clone)]
pub(crate) enum Entry {
    Segments(Arc<Vec<Segment>>),
    Clear(Rgb),
    Area(Arc<Area>),
    Label(Arc<Label>),
    Flood(Flood),
}

impl Entry {
    /// Roughly the memory that it takes, counted in segments.
    pub fn size(&self) -> usize {
        match self {
            Self::Segments(batch) => batch.len(),
            Self::Clear(_) => 1,
            Self::Area(area) => 2 + area.outlines.iter().map(Vec::len).sum::<usize>() / 4,
            Self::Label(label) => 8 + label.text.len(),
            // It takes little room, but long to draw.
            Self::Flood(_) => 1000,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Recording {
    pub entries: Vec<Entry>,
    /// The sum of the entries' sizes.
    pub size: usize,
    /// The rest of a large drawing. It comes after the entries.
    pub(super) packed: PackedDrawing,
}

impl Recording {
    /// Stores an event. Its segments join those of the last entry, if that makes no more than `entry_segments`.
    pub fn push(&mut self, event: Event<'_>, entry_segments: usize) {
        let entry = match (event, self.entries.last_mut()) {
            (Event::Segments(batch), Some(Entry::Segments(last))) if last.len() + batch.len() <= entry_segments => {
                Arc::make_mut(last).extend_from_slice(batch);
                self.size += batch.len();
                return;
            }
            (Event::Segments([]) | Event::Places(_), _) => return,
            (Event::Segments(batch), _) => Entry::Segments(Arc::new(batch.to_vec())),
            (Event::Clear(color), _) => Entry::Clear(color),
            (Event::Area(area), _) => Entry::Area(Arc::new(area.clone())),
            (Event::Label(label), _) => Entry::Label(Arc::new(label.clone())),
            (Event::Flood(flood), _) => Entry::Flood(*flood),
        };
        self.size += entry.size();
        self.entries.push(entry);
    }

    /// Calls `send` with each event, in order. An error ends the replay.
    pub fn replay(&self, send: &mut dyn FnMut(Event<'_>) -> Result<(), Error>) -> Result<(), Error> {
        for entry in &self.entries {
            match entry {
                Entry::Segments(segments) => segments.chunks(BATCH).try_for_each(|batch| send(Event::Segments(batch))),
                Entry::Clear(color) => send(Event::Clear(*color)),
                Entry::Area(area) => send(Event::Area(area)),
                Entry::Label(label) => send(Event::Label(label)),
                Entry::Flood(flood) => send(Event::Flood(flood)),
            }?;
        }
        self.packed.replay(send)
    }
}
