//! `--watch`, by polling. Unlike the system's notifications, polling works on network drives, and goes on working when
//! the folder is removed and made again or a link is pointed elsewhere.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::diagnostic::{Diagnostic, Error, ErrorKind, printable};
use crate::system::{Messages, about, deadline, is_closed_pipe, is_standard_stream, name_of, signals};

const POLL_INTERVAL: Duration = Duration::from_millis(30);
/// A save is over when the file has been left alone for this long.
const DEBOUNCE: Duration = Duration::from_millis(60);
/// Some file systems count time in steps of two seconds, so a file modified this recently may change and keep its time.
const COARSEST_TIME: Duration = Duration::from_secs(3);
/// How much of such a file is compared.
const COMPARED_BYTES: u64 = 1 << 20;

/// Runs now and after every save, until a signal comes. A save stops a run that is still going.
pub(super) fn watch(file: &Path, messages: Messages, mut run: impl FnMut() -> Result<(), Error>) -> Result<(), Error> {
    if is_standard_stream(file) {
        return Err(Error::new(ErrorKind::Usage, "`--watch` needs a file to watch"));
    }
    let name = name_of(file);
    file.metadata().map_err(|error| about("watch", &name, &error))?;
    cancel_on_change(Watcher::new(file))?;
    let report = |verdict: &str| {
        messages.show(&Diagnostic::note(format!("{verdict}; watching `{}` until Ctrl-C", printable(&name))));
    };
    while !signals::was_received() {
        match run() {
            Ok(()) => report("done"),
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                messages.show_all(&error.diagnostics);
                report("failed");
            }
        }
        wait_for_save();
    }
    // Waiting has cleared the flag, and the last message must not wait for a stalled reader.
    deadline::CANCEL.store(true, Ordering::SeqCst);
    Err(Error::new(ErrorKind::Interrupted, "stopped watching"))
}

fn cancel_on_change(mut watcher: Watcher) -> Result<(), Error> {
    std::thread::Builder::new().spawn(move || {
        loop {
            sleep(POLL_INTERVAL);
            if watcher.has_changed() {
                deadline::CANCEL.store(true, Ordering::SeqCst);
            }
        }
    })?;
    Ok(())
}

fn wait_for_save() {
    let was_saved = || deadline::CANCEL.swap(false, Ordering::SeqCst) && !signals::was_received();
    while !was_saved() && !signals::was_received() {
        sleep(POLL_INTERVAL);
    }
    sleep(DEBOUNCE);
    while was_saved() {
        sleep(DEBOUNCE);
    }
}

/// What can be told of a file without reading it.
#[derive(PartialEq)]
struct Fingerprint {
    /// Where the path's links lead.
    target: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
    identity: Identity,
}

impl Fingerprint {
    fn of(path: &Path) -> Option<Self> {
        let target = path.canonicalize().ok()?;
        let metadata = target.metadata().ok()?;
        Some(Self { target, length: metadata.len(), modified: metadata.modified().ok(), identity: identity(&metadata) })
    }

    fn is_recent(&self) -> bool {
        self.modified.is_some_and(|modified| modified.elapsed().is_ok_and(|age| age < COARSEST_TIME))
    }
}

/// The inode number, and the seconds and nanoseconds of its last change of any kind. These tell of a save that keeps
/// the length and sets the time back.
type Identity = Option<(u64, i64, i64)>;

#[cfg(unix)]
fn identity(metadata: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    Some((metadata.ino(), metadata.ctime(), metadata.ctime_nsec()))
}

#[cfg(not(unix))]
fn identity(_: &Metadata) -> Identity {
    None
}

struct Watcher {
    path: PathBuf,
    fingerprint: Option<Fingerprint>,
    /// The start of the file, if it was modified recently.
    contents: Option<Vec<u8>>,
}

impl Watcher {
    fn new(path: &Path) -> Self {
        // The working folder may be the one that is made again, and only an absolute path finds the new one.
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut watcher = Self { path, fingerprint: None, contents: None };
        watcher.has_changed();
        watcher
    }

    fn has_changed(&mut self) -> bool {
        let fingerprint = Fingerprint::of(&self.path);
        let contents = if fingerprint.as_ref().is_some_and(Fingerprint::is_recent) { self.read_start() } else { None };
        let has_other_contents = matches!((&self.contents, &contents), (Some(old), Some(new)) if old != new);
        let has_changed = fingerprint != self.fingerprint || has_other_contents;
        self.fingerprint = fingerprint;
        self.contents = contents;
        has_changed
    }

    fn read_start(&self) -> Option<Vec<u8>> {
        if !self.path.is_file() {
            return None;
        }
        let mut bytes = Vec::new();
        File::open(&self.path).ok()?.take(COMPARED_BYTES).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}
