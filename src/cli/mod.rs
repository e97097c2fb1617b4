//! The command line: arguments, the standard streams, signals and the terminal.

mod arguments;
mod compiler;
mod console;
mod deadline;
mod lines;
mod manual;
mod messages;
mod output;
mod progress;
mod runner;
mod runner_arguments;
mod signals;
mod stream;
mod values;
mod wanted;
mod watch;

pub(crate) use arguments::language_parser;
pub use compiler::leonac;
pub(crate) use manual::Manuals;
pub(crate) use messages::Messages;
pub use runner::leonavm;
pub(crate) use signals::{OnSignal, catch_signals};
