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

pub use compiler::leonac;
pub use runner::leonavm;
