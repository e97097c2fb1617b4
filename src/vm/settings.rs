//! What a caller gives a run.

use super::event_buffer::Horizon;
use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error};
use crate::geometry::View;

/// Which events the sink needs, and so what folding may leave out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail {
    /// None: only the tally matters.
    Tally,
    Every,
    /// Those that can be seen in a view.
    Picture {
        view: View,
        fidelity: Fidelity,
    },
}

/// Whether a picture's folded segments may be thinned: left out where others hide them at the view's scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// Whenever that is quicker.
    Pixels,
    /// Only past [`Self::EXACT_SEGMENTS`]. Even small loops are folded, so that nothing is retraced.
    Vectors,
    /// As `Vectors`, but never.
    Exact,
}

impl Fidelity {
    pub const EXACT_SEGMENTS: u64 = 1 << 20;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub detail: Detail,
    /// Whether the tally needs its bounds and its widest pen.
    pub bounds: bool,
    /// Whether to report and count places.
    pub places: bool,
    pub max_steps: u64,
    pub horizon: Horizon,
}

/// The world outside a run, apart from its drawing.
pub(crate) trait Host {
    fn print(&mut self, text: &str) -> Result<(), Error>;

    /// One line without its end, or `None` at the end of input.
    fn read_line(&mut self) -> Result<Option<String>, Error>;

    fn warn(&mut self, warning: Diagnostic);

    /// What the random numbers start from. Every pass of one job must get the same.
    fn seed(&self) -> u64;

    /// What turns the lists that a program makes into code.
    fn compiler(&self) -> &'static Compiler;

    /// Called many times a second with the steps done so far, folded ones included. An error ends the run.
    fn poll(&mut self, work: f64) -> Result<(), Error>;
}
