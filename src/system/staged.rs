//! Atomic writes: a file appears whole or not at all. It is written to a temporary file in the same folder, synced, and
//! then renamed.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use super::paths::{about, resolve};

/// The temporary files that exist now. It stays locked while one is made or put in its place.
static TEMPORARY_PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn temporary_paths() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process that must end without running its destructors. No file is half replaced while `end` runs.
pub(crate) fn discard_staged_files_and(end: impl FnOnce()) {
    let paths = temporary_paths();
    for path in paths.iter() {
        _ = fs::remove_file(path);
    }
    end();
}

/// A temporary file's entry in [`TEMPORARY_PATHS`].
struct Registration(PathBuf);

impl Drop for Registration {
    fn drop(&mut self) {
        temporary_paths().retain(|path| *path != self.0);
    }
}

/// The next contents of an ordinary file. Dropping it leaves the file as it was.
pub(crate) struct StagedFile {
    /// The path as the user gave it.
    name: String,
    destination: PathBuf,
    temporary: NamedTempFile,
    is_synced: bool,
    _registration: Registration,
}

impl StagedFile {
    /// Fails now, and not after a long run, if the path cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        let name = path.to_string_lossy();
        Self::beside(path, &name).map_err(|error| about("write", &name, &error))
    }

    fn beside(path: &Path, name: &str) -> io::Result<Self> {
        // Opening changes nothing, and shows whether the file may be written.
        let existing = match File::options().append(true).open(path) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let destination = resolve(path)?;
        let (temporary, _registration) = make_temporary(destination.parent().unwrap_or(Path::new(".")))?;
        if let Some(existing) = existing {
            copy_owner(&existing, temporary.as_file());
            unless_unsupported(temporary.as_file().set_permissions(existing.permissions()))?;
        }
        Ok(Self { name: name.to_owned(), destination, temporary, is_synced: false, _registration })
    }

    /// Lets the owner alone read and write the file. Call it before the first write.
    pub fn make_private(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.temporary.as_file().set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
        Ok(())
    }

    /// Waits until the contents are on the disk. Renamed before that, a file could be empty after a power cut.
    pub fn sync(&mut self) -> io::Result<()> {
        if !self.is_synced {
            sync(self.temporary.as_file()).map_err(|error| about("write", &self.name, &error))?;
            self.is_synced = true;
        }
        Ok(())
    }

    /// Puts the file in its place.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        let _no_sudden_end = temporary_paths();
        let result = if has_other_names(&self.destination) {
            copy_over(self.temporary.as_file_mut(), &self.destination)
        } else {
            self.temporary.persist(&self.destination).map(drop).map_err(|failure| failure.error)
        };
        result.map_err(|error| about("write", &self.name, &error))
    }
}

impl Write for StagedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_synced = false;
        self.temporary.as_file_mut().write(bytes).map_err(|error| about("write", &self.name, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn make_temporary(folder: &Path) -> io::Result<(NamedTempFile, Registration)> {
    let mut paths = temporary_paths();
    let open = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().prefix(".leona-").suffix(".tmp").make_in(folder, open)?;
    let path = temporary.path().to_owned();
    paths.push(path.clone());
    Ok((temporary, Registration(path)))
}

/// Some network shares cannot sync, and are still worth writing to.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // On macOS `sync_all` is `F_FULLFSYNC`, and a share that lacks that may still have the plain call.
        #[cfg(unix)]
        Err(error) if is_unsupported(&error) => unless_unsupported(rustix::fs::fsync(file).map_err(io::Error::from)),
        result => unless_unsupported(result),
    }
}

fn unless_unsupported(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Whether an error says that the file system lacks an operation, and not that the operation failed.
fn is_unsupported(error: &io::Error) -> bool {
    // The standard library gives these no kind of their own.
    #[cfg(unix)]
    const CODES: &[i32] = &[rustix::io::Errno::NOTSUP.raw_os_error(), rustix::io::Errno::NOTTY.raw_os_error()];
    // `ERROR_INVALID_FUNCTION` and `ERROR_NOT_SUPPORTED`.
    #[cfg(not(unix))]
    const CODES: &[i32] = &[1, 50];
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

/// Rewrites a file in place, because a rename would break its hard links.
///
/// What lies past the old end is written first. So if the disk is full, the old contents are still whole.
fn copy_over(source: &mut File, destination: &Path) -> io::Result<()> {
    let mut target = File::options().write(true).open(destination)?;
    let new_length = source.metadata()?.len();
    let old_length = target.seek(SeekFrom::End(0))?;
    source.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(source, &mut target) {
        target.set_len(old_length)?;
        return Err(error);
    }
    source.rewind()?;
    target.rewind()?;
    io::copy(&mut source.take(old_length), &mut target)?;
    target.set_len(new_length)?;
    sync(&target)
}

#[cfg(unix)]
fn has_other_names(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.nlink() > 1)
}

#[cfg(not(unix))]
fn has_other_names(_: &Path) -> bool {
    false
}

/// Keeps the group and the owner, each as far as this user may give them.
#[cfg(unix)]
fn copy_owner(from: &Metadata, to: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(to, None, Some(from.gid()));
    _ = fchown(to, Some(from.uid()), None);
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) {}

#[cfg(unix)]
#[cfg(test)]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn only_an_operation_that_the_file_system_lacks_is_forgiven() {
        for lacking in [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::NOSYS, Errno::INVAL] {
            assert!(unless_unsupported(Err(lacking.into())).is_ok(), "{lacking}");
        }
        for failure in [Errno::IO, Errno::NOSPC, Errno::DQUOT] {
            assert!(unless_unsupported(Err(failure.into())).is_err(), "{failure}");
        }
    }
}
