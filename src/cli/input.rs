//! Reads the program's file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::diagnostic::printable;
use crate::source::MAX_FILE_SIZE;

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// Says which file an error is about, and keeps its kind.
pub(crate) fn about(verb: &str, name: &str, error: &io::Error) -> io::Error {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    io::Error::new(error.kind(), format!("cannot {verb} `{}`: {reason}", printable(name)))
}

/// Reads a file, but no more of it than it takes to tell that it is too large.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), MAX_FILE_SIZE as u64 + 1);
    let read = match is_standard_stream(path) {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| about("read", &name_of(path), &error))
}
