//! Words a job's notes for the command line, with the flags that would help.

use crate::diagnostic::Diagnostic;
use crate::job::{Blank, Note};

pub(super) fn with_flags(note: Note) -> Diagnostic {
    match note {
        Note::Blank(Blank::BackgroundColored) => {
            Blank::because("all is drawn in the colour of the background; `--background` sets another")
        }
        Note::Blank(Blank::ErasedInView) => {
            Blank::because("nothing is drawn inside `--view` after the picture is last erased")
        }
        Note::Blank(Blank::OutOfView) => {
            Blank::because("the drawing lies outside `--view`; `--stats -` gives its bounds")
        }
        Note::Blank(Blank::FloodOutOfView) => {
            Blank::because("the flood fill starts outside the picture; `--view` sets what it shows")
        }
        Note::Simplified => {
            note.diagnostic().help("`--no-fold` keeps every segment, and a larger `--size` keeps finer detail")
        }
        Note::Overflow { page, fits_if_turned: true, .. } => {
            let (width, height) = (Note::length(page.y), Note::length(page.x));
            note.diagnostic().help(format!("it fits if the page is turned: `--page {width}x{height}mm`"))
        }
        Note::Overflow { .. } => note
            .diagnostic()
            .help("choose a larger `--page` or a smaller `--unit`; without `--unit` it is fitted to the page"),
        Note::Oversize(_) => note.diagnostic().help("`--view` takes a part of the drawing; `--png` has no such limit"),
        Note::Blank(_) | Note::Plot(_) => note.diagnostic(),
    }
}
