//! What a caller gives a run.

use crate::diagnostic::{Diagnostic, Error};
use crate::draw::View;

/// Which events the sink needs, and so what folding may leave out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail {
    /// None: only the tally matters.
    Tally,
    Every,
    /// Enough segments to look right in a view. If `sparing`, even small loops are folded, to send as few as can be.
    Picture {
        view: View,
        sparing: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub detail: Detail,
    /// Whether the tally's bounds must include folded loops.
    pub bounds: bool,
    /// Whether to report and count places.
    pub places: bool,
    pub max_steps: u64,
    /// The run ends, without an error, as soon as it has drawn this many segments.
    pub stop_after: u128,
}

/// The world outside a run, apart from its drawing.
pub(crate) trait Host {
    fn print(&mut self, text: &str) -> Result<(), Error>;

    /// One line without its end, or `None` at the end of input.
    fn read_line(&mut self) -> Result<Option<String>, Error>;

    fn warn(&mut self, warning: Diagnostic);

    /// Called many times a second with the steps done so far, folded ones included. An error ends the run.
    fn poll(&mut self, work: f64) -> Result<(), Error>;
}
