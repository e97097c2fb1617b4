//! What a job has to say about its pictures. The wording here names no flag and no button, so that each program can
//! add hints of its own.

use crate::diagnostic::{Diagnostic, grouped};
use crate::export::{Lengths, Oversize};
use crate::fold::Fidelity;
use crate::geometry::Point;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    Blank(Blank),
    /// A vector picture has too many segments to keep them all.
    Simplified,
    /// A drawing to scale is larger than its page. Both sizes are in millimetres.
    Overflow {
        drawing: Point,
        page: Point,
        fits_if_turned: bool,
    },
    Plot(Lengths),
    Oversize(Oversize),
}

/// Why a picture is empty.
#[derive(Clone, Copy)]
pub(crate) enum Blank {
    PenStartsUp,
    NoMoves,
    BackgroundColored,
    Erased,
    ErasedInView,
    OutOfView,
    FloodOutOfView,
    EmptyShapes,
    NoInk,
}

impl Note {
    pub fn diagnostic(self) -> Diagnostic {
        match self {
            Self::Blank(blank) => Blank::because(blank.cause()),
            Self::Simplified => Diagnostic::note(format!(
                "the drawing has more than {} segments, so its vectors were simplified to what shows at this size",
                grouped(Fidelity::EXACT_SEGMENTS)
            )),
            Self::Overflow { drawing, page, .. } => {
                let size = |size: Point| format!("{} by {} mm", Self::length(size.x), Self::length(size.y));
                Diagnostic::warning(format!(
                    "the drawing is {}, and does not fit the page of {}; it is cut at the edge",
                    size(drawing),
                    size(page)
                ))
            }
            Self::Plot(lengths) => lengths.note(),
            Self::Oversize(oversize) => oversize.note(),
        }
    }

    /// A length as notes write it.
    pub fn length(length: f64) -> String {
        if length < 1e9 { ((length * 100.0).round() / 100.0).to_string() } else { format!("{length:.2e}") }
    }
}

impl Blank {
    pub fn because(cause: &str) -> Diagnostic {
        Diagnostic::note(format!("the picture is empty: {cause}"))
    }

    fn cause(self) -> &'static str {
        match self {
            Self::PenStartsUp => "the pen starts up, and `DOWN.` must lower it before a move",
            Self::NoMoves => "no turtle moves with its pen down",
            Self::BackgroundColored => "all is drawn in the colour of the background",
            Self::Erased => "all that is drawn is erased afterwards",
            Self::ErasedInView => "nothing is drawn inside the view after the picture is last erased",
            Self::OutOfView => "the drawing lies outside the view",
            Self::FloodOutOfView => "the flood fill starts outside the picture",
            Self::EmptyShapes => "its text and its shapes are blank",
            Self::NoInk => "the pen leaves no ink, as its width or its opacity is zero",
        }
    }
}
