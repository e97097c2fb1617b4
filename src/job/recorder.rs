//! Records a run in bounded memory. Events are stored as they are until the recording is full. From then on a
//! compressor decides what is kept.

use super::packed::Packing;
use super::recording::Recording;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink};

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

/// A job's compressor. It packs a large drawing if it can, and else gives up: the program is then run again.
pub(super) struct PackedOrNothing {
    /// There is one if only fitted images are wanted. A packed drawing is not exact enough for other pictures.
    packing: Option<Packing>,
    has_given_up: bool,
}

impl Recorder<PackedOrNothing> {
    /// `image_side` is the longer side in pixels, if only fitted images are wanted.
    pub(super) fn for_job(image_side: Option<u32>) -> Self {
        Self::new(PackedOrNothing { packing: image_side.map(Packing::new), has_given_up: false })
    }

    /// The whole drawing, unless it was given up.
    pub(super) fn finish(self) -> Option<Recording> {
        let PackedOrNothing { packing, has_given_up } = self.compressor;
        if has_given_up {
            return None;
        }
        let packed = packing.map_or_else(|| Some(Default::default()), Packing::finish)?;
        Some(Recording { packed, ..self.recording })
    }
}

impl Compressor for PackedOrNothing {
    const CAPACITY: usize = 1 << 16;
    const ENTRY_SEGMENTS: usize = 0;

    fn shrink(&mut self, recording: &mut Recording) {
        let full = std::mem::take(recording);
        _ = full.replay(&mut |event| {
            self.add(recording, event);
            Ok(())
        });
    }

    fn add(&mut self, recording: &mut Recording, event: Event<'_>) {
        let Some(packing) = &mut self.packing else {
            self.has_given_up = true;
            return;
        };
        match event {
            // Nothing before a clear shows, so even a recording that was given up can start again.
            Event::Clear(_) => {
                packing.restart();
                *recording = Recording::default();
                recording.push(event, 0);
                self.has_given_up = false;
            }
            _ if self.has_given_up => return,
            Event::Places(_) => {}
            Event::Segments(batch) => packing.add_segments(batch),
            Event::Area(area) => packing.add_area(area),
            Event::Label(label) => packing.add_label(label),
            // A flood fill depends on the very stroke that leads to it, which packing may leave out.
            Event::Flood(_) => self.has_given_up = true,
        }
        self.has_given_up |= packing.has_failed();
        if self.has_given_up {
            packing.restart();
        }
    }
}
