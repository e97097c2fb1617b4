//! The trait for receivers of a run's events, and the sinks that only forward or drop events.

use super::stream::Event;
use crate::diagnostic::Error;

/// Takes a run's events, in order. An error ends the run.
pub(crate) trait EventSink {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error>;
}

/// Drops all events, for a run that is only measured.
pub(crate) struct Discard;

impl EventSink for Discard {
    fn take(&mut self, _: Event<'_>) -> Result<(), Error> {
        Ok(())
    }
}

impl EventSink for Vec<&mut dyn EventSink> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.iter_mut().try_for_each(|sink| sink.take(event))
    }
}

/// Forwards only what is drawn after the last clear, for a format that cannot erase what it has written.
pub(crate) struct AfterClears<'a> {
    clears_ahead: u64,
    sink: &'a mut dyn EventSink,
}

impl<'a> AfterClears<'a> {
    /// `clears` is the number of clears in the whole run.
    pub fn new(clears: u64, sink: &'a mut dyn EventSink) -> Self {
        Self { clears_ahead: clears, sink }
    }
}

impl EventSink for AfterClears<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        if self.clears_ahead == 0 {
            return self.sink.take(event);
        }
        if matches!(event, Event::Clear(_)) {
            self.clears_ahead -= 1;
        }
        Ok(())
    }
}
