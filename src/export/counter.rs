//! Counts events, for a format that must know their number before it starts.

use crate::diagnostic::{Error, ErrorKind};
use crate::event::{Event, EventSink};
use crate::geometry::View;

/// Counts segments. An area, a label or a flood fill counts as one.
pub(crate) struct Counter {
    pub count: u64,
    pub has_floods: bool,
    view: Option<View>,
    most: u64,
}

impl Counter {
    pub fn all() -> Self {
        Self { count: 0, has_floods: false, view: None, most: u64::MAX }
    }

    /// Counts what a view shows, and ends the run when the count exceeds `most`.
    pub fn visible(view: View, most: u64) -> Self {
        Self { count: 0, has_floods: false, view: Some(view), most }
    }
}

impl EventSink for Counter {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let more = match (event, self.view) {
            (Event::Segments(segments), Some(view)) => segments.iter().filter(|segment| view.shows(segment)).count(),
            (Event::Segments(segments), None) => segments.len(),
            (Event::Area(_) | Event::Label(_) | Event::Flood(_), _) => 1,
            (Event::Places(_) | Event::Clear(_), _) => 0,
        };
        self.has_floods |= matches!(event, Event::Flood(_));
        self.count += more as u64;
        if self.count > self.most {
            return Err(Error::new(ErrorKind::Limit, "too many segments to count"));
        }
        Ok(())
    }
}
