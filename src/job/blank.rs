//! Finds out whether a picture shows anything, and if not, why.

use crate::bytecode::Start;
use crate::diagnostic::{Diagnostic, Error};
use crate::draw::{Event, Segment, Sink, Stage};
use crate::vm::Tally;

/// The best that any segment since the last clear has done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Showing {
    Nothing,
    Inkless,
    OutOfView,
    Camouflaged,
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
            _ if Some(segment.style.color) == self.stage.background => Showing::Camouflaged,
            _ => Showing::Visible,
        }
    }

    /// Folding sends nothing that cannot be seen, so no segments at all leaves several causes open.
    pub fn note(&self, tally: &Tally, start: &Start, has_view: bool) -> Option<Diagnostic> {
        let why = match self.best {
            Showing::Visible => return None,
            _ if tally.segments == 0 && !start.pen_down => "the pen starts up, and `DOWN.` must lower it before a move",
            _ if tally.segments == 0 => "no turtle moves with its pen down",
            Showing::Camouflaged => "all is drawn in the colour of the background",
            Showing::Nothing if tally.clears > 0 && tally.bounds.non_empty().is_none() && !has_view => {
                "all that is drawn is erased afterwards"
            }
            Showing::Nothing if tally.clears > 0 && has_view => {
                "nothing is drawn inside `--view` after the picture is last erased"
            }
            Showing::Nothing | Showing::OutOfView if has_view => {
                "the drawing lies outside `--view`; `--stats -` gives its bounds"
            }
            _ => "the pen leaves no ink, as its width or its opacity is zero",
        };
        Some(Diagnostic::note(format!("the picture is empty: {why}")))
    }
}

impl Sink for InkWatch {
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
            Event::Area(_) | Event::Label(_) | Event::Flood(_) => self.best = Showing::Visible,
        }
        Ok(())
    }
}
