//! The command line: arguments, files and the terminal.

mod arguments;
mod compiler;
mod console;
mod input;
mod messages;
mod output;
mod progress;
mod runner;
mod runner_arguments;
mod signals;
mod watch;

pub(crate) use arguments::{Manuals, language_parser};
pub use compiler::leonac;
pub(crate) use input::{about, read};
pub(crate) use messages::Messages;
pub(crate) use output::OutputFile;
pub use runner::leonavm;
