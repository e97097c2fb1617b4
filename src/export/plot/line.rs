//! The straight line that every step of a plot works on, and how many there may be.

use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::geometry::Point;

/// A plot is held in memory, so it may have only so many segments on the page.
pub(super) const MAX_PLOT_SEGMENTS: usize = 5_000_000;

/// Its two ends, in millimetres from the page's top left corner.
pub(super) type Line = [Point; 2];

pub(super) fn too_many_segments() -> Error {
    let message = format!("a plot has at most {} segments on its page", grouped(MAX_PLOT_SEGMENTS));
    let error = Diagnostic::error(ErrorKind::Limit, message).help("draw less, or plot a part; a PNG has no such limit");
    let help = "draw less, or plot a part with `--view`; `--png` has no such limit";
    error.on_command_line("", Some(help)).into()
}
