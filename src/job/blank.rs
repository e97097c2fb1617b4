//! Finds out whether a picture shows anything, and if not, why.

use crate::bytecode::Start;
use crate::diagnostic::{Diagnostic, Error};
use crate::event::{Event, EventSink, Segment};
use crate::geometry::{Bounds, Rgb, Stage};
use crate::vm::Tally;

/// The best that anything drawn since the last clear has done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Showing {
    Nothing,
    Inkless,
    OutOfView,
    BackgroundColored,
    Visible,
}

pub(super) struct InkWatch {
    stage: Stage,
    best: Showing,
}

impl InkWatch {
    pub fn new(stage: Stage) -> Self {
        Self { stage, best: Showing::Nothing }
    }

    fn showing(&self, segment: &Segment) -> Showing {
        match self.stage.view.radius(segment.style.width) {
            None => Showing::Inkless,
            _ if segment.style.alpha == 0.0 => Showing::Inkless,
            _ if !self.stage.view.shows(segment) => Showing::OutOfView,
            _ if segment.style.erases || Some(segment.style.color) == self.stage.background => {
                Showing::BackgroundColored
            }
            _ => Showing::Visible,
        }
    }

    fn see_shape(&mut self, color: Rgb, bounds: impl FnOnce() -> Bounds) {
        if self.best == Showing::Visible {
            return;
        }
        let showing = match bounds().non_empty() {
            None => Showing::Nothing,
            Some(bounds) if !self.stage.view.overlaps(bounds) => Showing::OutOfView,
            Some(_) if Some(color) == self.stage.background => Showing::BackgroundColored,
            Some(_) => Showing::Visible,
        };
        self.best = self.best.max(showing);
    }

    /// Folding sends nothing that cannot be seen, so no segments at all leaves several causes open.
    pub fn note(&self, tally: &Tally, start: &Start, has_view: bool) -> Option<Diagnostic> {
        let draws_nothing = tally.segments == 0 && tally.shapes == 0;
        let why = match self.best {
            Showing::Visible => return None,
            _ if draws_nothing && !start.pen_down => "the pen starts up, and `DOWN.` must lower it before a move",
            _ if draws_nothing => "no turtle moves with its pen down",
            Showing::BackgroundColored => "all is drawn in the colour of the background; `--background` sets another",
            Showing::Nothing if tally.clears > 0 && tally.bounds.non_empty().is_none() && !has_view => {
                "all that is drawn is erased afterwards"
            }
            Showing::Nothing if tally.clears > 0 && has_view => {
                "nothing is drawn inside `--view` after the picture is last erased"
            }
            Showing::Nothing | Showing::OutOfView if has_view => {
                "the drawing lies outside `--view`; `--stats -` gives its bounds"
            }
            Showing::OutOfView if tally.floods > 0 => {
                "the flood fill starts outside the picture; `--view` sets what it shows"
            }
            Showing::Nothing if tally.segments == 0 => "its text and its shapes are blank",
            _ => "the pen leaves no ink, as its width or its opacity is zero",
        };
        Some(Diagnostic::note(format!("the picture is empty: {why}")))
    }
}

impl EventSink for InkWatch {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => {
                for segment in batch {
                    if self.best == Showing::Visible {
                        break;
                    }
                    self.best = self.best.max(self.showing(segment));
                }
            }
            Event::Places(_) => {}
            Event::Clear(color) => {
                self.stage.clear(color);
                self.best = Showing::Nothing;
            }
            Event::Area(area) => self.see_shape(area.color, || area.bounds()),
            Event::Label(label) => self.see_shape(label.color, || label.bounds()),
            Event::Flood(flood) => self.see_shape(flood.color, || Bounds::new(flood.point, flood.point)),
        }
        Ok(())
    }
}
