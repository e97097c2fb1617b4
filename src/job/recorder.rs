//! Records a run in bounded memory. Events are stored as they are until the recording is full. From then on a
//! compressor decides what is kept.

use super::recording::Recording;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink};

/// How much memory a recording's polylines may take.
const MAX_POLYLINE_BYTES: usize = 24 << 20;

pub(crate) trait Compressor {
    /// The [size](Recording::size) past which a recording is full.
    const CAPACITY: usize;
    /// Small batches of segments are gathered into entries of up to this many.
    const ENTRY_SEGMENTS: usize;

    /// Makes a full recording smaller.
    fn shrink(&mut self, recording: &mut Recording);

    /// Adds an event to a recording that has been shrunk.
    fn add(&mut self, recording: &mut Recording, event: Event<'_>);
}

pub(crate) struct Recorder<C> {
    pub recording: Recording,
    pub compressor: C,
    has_been_full: bool,
}

impl<C: Compressor> Recorder<C> {
    pub fn new(compressor: C) -> Self {
        Self { recording: Recording::default(), compressor, has_been_full: false }
    }
}

impl<C: Compressor> EventSink for Recorder<C> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        if self.has_been_full {
            self.compressor.add(&mut self.recording, event);
        } else {
            self.recording.push(event, C::ENTRY_SEGMENTS);
        }
        if self.recording.size > C::CAPACITY {
            self.has_been_full = true;
            self.compressor.shrink(&mut self.recording);
        }
        Ok(())
    }
}

/// A job's compressor. It keeps a large drawing as polylines if it can, and else gives up: the program is then run again.
pub(super) struct PolylinesOrNothing {
    /// The longer side in pixels, if only fitted images are wanted. Polylines are not exact enough for other pictures.
    pub image_side: Option<u32>,
    pub has_given_up: bool,
}

impl Compressor for PolylinesOrNothing {
    const CAPACITY: usize = 1 << 16;
    // Polylines take their tolerance from each batch, so the batches must stay as the run made them.
    const ENTRY_SEGMENTS: usize = 0;

    fn shrink(&mut self, recording: &mut Recording) {
        let full = std::mem::take(recording);
        _ = full.replay(&mut |event| {
            self.add(recording, event);
            Ok(())
        });
    }

    fn add(&mut self, recording: &mut Recording, event: Event<'_>) {
        let gives_up = match (event, self.image_side) {
            (Event::Places(_), _) => return,
            // Nothing before a clear shows, so even a recording that was given up can start again.
            (Event::Clear(_), Some(_)) => {
                *recording = Recording::default();
                recording.push(event, 0);
                false
            }
            (Event::Segments(batch), Some(side)) if !self.has_given_up => {
                recording.polylines.add(batch, side);
                recording.polylines.bytes() > MAX_POLYLINE_BYTES
            }
            _ => true,
        };
        self.has_given_up = gives_up;
        if gives_up {
            *recording = Recording::default();
        }
    }
}
