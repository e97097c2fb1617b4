//! What the first run keeps of its drawing, so that a picture needs no run of its own.

use super::path_recording::PathRecording;
use super::recording::Recording;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink};

#[derive(Default)]
pub(super) struct Recordings {
    /// Every event, if there are few.
    events: Recording,
    /// The lines of a larger drawing, if it is only wanted as a fitted image.
    paths: Option<PathRecording>,
}

impl Recordings {
    /// `longer_side` is that of the image, in pixels.
    pub fn for_fitted_image(longer_side: u32) -> Self {
        Self { events: Recording::default(), paths: Some(PathRecording::new(longer_side)) }
    }

    /// Plays the drawing into a sink, and calls `between` now and then. `None` if not all of it was kept.
    pub fn replay(
        &self,
        sink: &mut dyn EventSink,
        between: impl FnMut() -> Result<(), Error>,
    ) -> Option<Result<(), Error>> {
        if self.events.is_whole() {
            return Some(self.events.replay(sink, between));
        }
        self.paths.as_ref().filter(|paths| paths.is_whole()).map(|paths| paths.replay(sink, between))
    }
}

impl EventSink for Recordings {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.events.take(event)?;
        self.paths.as_mut().map_or(Ok(()), |paths| paths.take(event))
    }
}
