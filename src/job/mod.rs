//! Turns a program and a list of outputs into as few runs as will serve them all. The command line, the pad and the
//! library all work through here.

mod blank;
mod clock;
mod framing;
mod options;
mod path_recording;
mod pictures;
mod plan;
mod recording;
mod recordings;
mod replay;
mod runner;
mod summary;
mod vectors;

pub(crate) use clock::Clock;
pub(crate) use framing::FreeSide;
pub use options::{Background, Options};
pub(crate) use pictures::Extras;
pub(crate) use plan::{Job, Output};
pub(crate) use replay::Partial;
pub(crate) use runner::{Console, Progress, Runner};
pub use summary::Summary;
