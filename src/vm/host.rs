//! What a run needs from the program that it is embedded in.

use std::time::Duration;

use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error};
use crate::geometry::Pose;

/// The world outside a run, apart from its drawing.
pub(crate) trait Host {
    fn print(&mut self, text: &str) -> Result<(), Error>;

    /// Shows a question to whoever types the input. It is no part of the output.
    fn prompt(&mut self, _text: &str) -> Result<(), Error> {
        Ok(())
    }

    /// One line without its end, or `None` at the end of input.
    fn read_line(&mut self) -> Result<Option<String>, Error>;

    fn warn(&mut self, warning: Diagnostic);

    /// Whether somebody sees the drawing grow.
    fn is_watched(&self) -> bool {
        false
    }

    /// The program asks for a pause, during which the turtle stands there unless it is hidden.
    fn wait(&mut self, _time: Duration, _turtle: Option<Pose>) -> Result<(), Error> {
        Ok(())
    }

    /// Whether the run has taken long enough for the user to wonder why. It stays true until [`Self::explain_wait`].
    fn is_waiting(&self) -> bool {
        false
    }

    /// Takes a note on why the run is long, if there is any.
    fn explain_wait(&mut self, _note: Option<Diagnostic>) {}

    /// What the random numbers start from. Every pass of one job must get the same.
    fn seed(&self) -> u64;

    /// What turns the lists that a program makes into code.
    fn compiler(&self) -> &'static Compiler;

    /// Called many times a second with the steps done so far, skipped ones included. An error ends the run.
    fn poll(&mut self, work: f64) -> Result<(), Error>;
}
