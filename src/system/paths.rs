//! What a path stands for, and how messages name it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::diagnostic::printable;

/// How many symbolic links are followed. Linux has the same limit.
const MAX_LINKS: usize = 40;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// Says which file an error is about, and keeps its kind.
pub(crate) fn about(verb: &str, name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {verb} `{}`: {}", printable(name), reason(error)))
}

/// What the system says of an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

/// The canonical path of a file that need not exist yet. Writing through a link must leave the link in place.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    let name = path.file_name().ok_or(io::ErrorKind::IsADirectory)?;
    Ok(folder.canonicalize()?.join(name))
}
