//! Finds out whether a picture shows anything, and if not, why.

use super::note::Blank;
use crate::bytecode::Start;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment};
use crate::geometry::{Bounds, Rgb, Stage};
use crate::vm::Tally;

/// How near something comes to being seen, from furthest to nearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Visibility {
    Nothing,
    Inkless,
    OutOfView,
    BackgroundColored,
    Visible,
}

pub(super) struct BlankDetector {
    stage: Stage,
    /// Of all that has been drawn since the last clear.
    best: Visibility,
}

impl BlankDetector {
    pub fn new(stage: Stage) -> Self {
        Self { stage, best: Visibility::Nothing }
    }

    fn visibility(&self, segment: &Segment) -> Visibility {
        match self.stage.view.radius(segment.style.width) {
            None => Visibility::Inkless,
            _ if segment.style.alpha == 0.0 => Visibility::Inkless,
            _ if !self.stage.view.shows(segment) => Visibility::OutOfView,
            _ if segment.style.erases || Some(segment.style.color) == self.stage.background => {
                Visibility::BackgroundColored
            }
            _ => Visibility::Visible,
        }
    }

    fn see_shape(&mut self, color: Rgb, erases: bool, bounds: impl FnOnce() -> Bounds) {
        if self.best == Visibility::Visible {
            return;
        }
        let visibility = match bounds().non_empty() {
            None => Visibility::Nothing,
            Some(bounds) if !self.stage.view.overlaps(bounds) => Visibility::OutOfView,
            Some(_) if self.stage.paint(color, erases) == self.stage.background => Visibility::BackgroundColored,
            Some(_) => Visibility::Visible,
        };
        self.best = self.best.max(visibility);
    }

    /// Why the picture is empty, if it is. Folding leaves out what cannot be seen, so when nothing has arrived here,
    /// the tally must tell why.
    pub fn cause(&self, tally: &Tally, start: &Start, has_view: bool) -> Option<Blank> {
        let draws_nothing = tally.segments == 0 && tally.shapes == 0;
        Some(match self.best {
            Visibility::Visible => return None,
            _ if draws_nothing && !start.pen_down => Blank::PenStartsUp,
            _ if draws_nothing => Blank::NoMoves,
            Visibility::BackgroundColored => Blank::BackgroundColored,
            Visibility::Nothing if tally.clears > 0 && has_view => Blank::ErasedInView,
            Visibility::Nothing if tally.clears > 0 && tally.bounds.non_empty().is_none() => Blank::Erased,
            Visibility::Nothing | Visibility::OutOfView if has_view => Blank::OutOfView,
            Visibility::OutOfView if tally.floods > 0 => Blank::FloodOutOfView,
            Visibility::Nothing if tally.segments == 0 => Blank::EmptyShapes,
            _ => Blank::NoInk,
        })
    }
}

impl EventSink for BlankDetector {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => {
                for segment in batch {
                    if self.best == Visibility::Visible {
                        break;
                    }
                    self.best = self.best.max(self.visibility(segment));
                }
            }
            Event::Places(_) => {}
            Event::Clear(color) => {
                self.stage.clear(color);
                self.best = Visibility::Nothing;
            }
            Event::Area(area) => self.see_shape(area.color, false, || area.bounds()),
            Event::Label(label) => self.see_shape(label.color, label.erases, || label.bounds()),
            Event::Flood(flood) => self.see_shape(flood.color, flood.erases, || Bounds::new(flood.point, flood.point)),
        }
        Ok(())
    }
}
