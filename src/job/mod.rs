//! Runs a program as few times as it takes to write a list of outputs. The command line, the pad and the library all
//! run programs through a [`Job`]; start reading at `plan.rs`.

mod blank;
mod clock;
mod framing;
mod note;
mod options;
mod packed;
mod partial;
mod pictures;
mod plan;
mod recorder;
mod recording;
mod runner;
mod summary;
mod vectors;
mod watch;

pub(crate) use clock::Clock;
pub(crate) use framing::FreeSide;
pub(crate) use note::{Blank, Note};
pub use options::{Background, Options};
pub(crate) use partial::Partial;
pub(crate) use pictures::Extras;
pub(crate) use plan::{Job, Output};
pub(crate) use recorder::{Compressor, Recorder};
pub(crate) use recording::{Entry, Recording};
pub(crate) use runner::{Console, NoConsole, Progress};
pub use summary::Summary;
pub(crate) use watch::{QUICK, Watched};
