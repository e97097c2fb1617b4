//! A dry run for a format that must know its length beforehand.

use super::sink::{Segment, Sink};
use super::view::View;
use crate::diagnostic::{Error, ErrorKind};
use crate::geometry::Rgb;

pub(crate) struct Counter {
    pub count: u64,
    view: Option<View>,
    clears_ahead: u64,
    most: u64,
}

impl Counter {
    pub fn all() -> Self {
        Self { count: 0, view: None, clears_ahead: 0, most: u64::MAX }
    }

    /// Counts what a view shows after the last of some clears, and ends the run once that is above `most`.
    pub fn visible(view: View, clears: u64, most: u64) -> Self {
        Self { count: 0, view: Some(view), clears_ahead: clears, most }
    }
}

impl Sink for Counter {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        if self.clears_ahead == 0 {
            self.count +=
                batch.iter().filter(|segment| self.view.is_none_or(|view| view.shows(segment))).count() as u64;
        }
        if self.count > self.most { Err(Error::new(ErrorKind::Limit, "too many segments to count")) } else { Ok(()) }
    }

    fn clear(&mut self, _: Rgb) -> Result<(), Error> {
        self.clears_ahead = self.clears_ahead.saturating_sub(1);
        Ok(())
    }
}
