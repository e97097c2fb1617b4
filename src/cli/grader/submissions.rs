//! Finds a class's files, and reads them without ever waiting for one.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::lang::Language;
use crate::system::{read_from, reason, resolve};

pub(super) struct Submission {
    pub path: PathBuf,
    /// Why it cannot be listed, if it is a folder.
    failure: Option<String>,
}

/// The files in the order of the paths, and within a folder in the order of their names. `others` are left out of
/// folders, since the model and the reports often lie among the submissions.
pub(super) fn list(paths: &[PathBuf], others: &[&Path]) -> Vec<Submission> {
    let mut submissions = Vec::new();
    let mut pending: Vec<(PathBuf, bool)> = paths.iter().rev().map(|path| (path.clone(), path.is_dir())).collect();
    while let Some((path, is_folder)) = pending.pop() {
        match is_folder.then(|| entries(&path)) {
            None => submissions.push(Submission { path, failure: None }),
            Some(Err(error)) => submissions.push(Submission { path, failure: Some(reason(&error)) }),
            Some(Ok(entries)) => {
                let is_wanted = |(entry, _): &(PathBuf, bool)| !others.iter().any(|other| is_same_entry(entry, other));
                pending.extend(entries.into_iter().rev().filter(is_wanted));
            }
        }
    }
    submissions
}

/// Each with whether it is a folder. A link to one is not: it could lead in a circle, or to the whole disk.
fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !is_clutter(&entry.file_name()) {
            entries.push((entry.path(), entry.file_type().is_ok_and(|kind| kind.is_dir())));
        }
    }
    entries.sort();
    Ok(entries)
}

/// Whether a system or an editor has put it there, and not a pupil.
fn is_clutter(name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    let is_hidden = name.starts_with('.') && !is_program(Path::new(&*name));
    is_hidden || name.starts_with("._") || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
}

/// Whether the name says so.
pub(super) fn is_program(path: &Path) -> bool {
    Language::of_file(&path.to_string_lossy()).is_some()
        || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lbc"))
}

pub(super) fn is_same_entry(a: &Path, b: &Path) -> bool {
    a.file_name() == b.file_name() && resolve(a).is_ok_and(|a| resolve(b).is_ok_and(|b| a == b))
}

impl Submission {
    pub fn name(&self) -> String {
        self.path.to_string_lossy().into_owned()
    }

    /// The contents, or why they cannot be had.
    pub fn read(&self) -> Result<Vec<u8>, String> {
        if let Some(failure) = &self.failure {
            return Err(format!("the folder cannot be read: {failure}"));
        }
        let unreadable = |error: io::Error| format!("the file cannot be read: {}", reason(&error));
        let metadata = self.path.metadata().map_err(unreadable)?;
        if metadata.is_dir() {
            return Err("it is a link to a folder, and such links are not followed".to_owned());
        }
        if !metadata.is_file() {
            return Err("it is a pipe or a device, and not a file".to_owned());
        }
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, rustix::fs::OFlags::NONBLOCK.bits() as i32);
        options.read(true).open(&self.path).and_then(read_from).map_err(unreadable)
    }
}
