//! Reads a program's file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::paths::{about, is_standard_stream, name_of};
use crate::source::MAX_FILE_SIZE;

/// Reads a file or standard input, but no more of it than it takes to tell that it is too large.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let bytes = if is_standard_stream(path) { read_from(io::stdin()) } else { File::open(path).and_then(read_from) };
    bytes.map_err(|error| about("read", &name_of(path), &error))
}

pub(crate) fn read_from(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
