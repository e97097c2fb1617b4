//! The command line: arguments, the standard streams, signals and the terminal.

mod compiler;
mod console;
mod grader;
mod lines;
mod notes;
mod output;
mod progress;
mod requested;
mod runner;
mod runner_arguments;
mod values;
mod watch;

pub use compiler::leonac;
pub use grader::leonagrade;
pub use runner::leonavm;
