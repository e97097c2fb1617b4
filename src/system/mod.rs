//! What the programs share of the operating system: files, the standard streams, signals, and common arguments.

mod arguments;
pub(crate) mod deadline;
mod manual;
mod messages;
mod paths;
mod read;
pub(crate) mod signals;
mod staged;
mod stream;

pub(crate) use arguments::{EXIT_STATUS, Shared, language_parser};
pub(crate) use deadline::{Deadline, TICK};
pub(crate) use manual::Manuals;
pub(crate) use messages::{MessageFormat, Messages, is_closed_pipe, wants_color};
pub(crate) use paths::{about, is_standard_stream, name_of, reason, resolve};
pub(crate) use read::{read, read_from};
pub(crate) use signals::{OnSignal, catch_signals};
pub(crate) use staged::StagedFile;
pub(crate) use stream::{PIECE_BYTES, Stream};
