//! Reading files, and replacing them whole. The command line and the pad both work through here.

mod paths;
mod read;
mod staged;

pub(crate) use paths::{about, is_standard_stream, name_of, resolve};
pub(crate) use read::read;
pub(crate) use staged::{StagedFile, discard_staged_files_and};
