//! `--watch`. The folder is watched and not the file, because many editors save by renaming a new file over the old.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use notify::{Event, EventKind, RecursiveMode, Watcher};

use super::input::{about, is_standard_stream, name_of};
use super::messages::{Messages, is_closed_pipe};
use super::output::resolve;
use super::signals::Signals;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, printable};

/// A save is over when the file has been left alone for this long.
const SETTLING: Duration = Duration::from_millis(50);

/// Runs now and after every save, until a signal comes. A save stops a run that is still going.
pub(super) fn watch(
    file: &Path,
    messages: Messages,
    signals: &Signals,
    mut run: impl FnMut() -> Result<(), Error>,
) -> Result<(), Error> {
    if is_standard_stream(file) {
        return Err(Error::new(ErrorKind::Usage, "`--watch` needs a file to watch"));
    }
    let name = name_of(file);
    let _watcher = start(file, signals).map_err(|error| about("watch", &name, &error))?;
    let was_saved = || signals.cancel.swap(false, Ordering::Relaxed) && !signals.was_received();
    while !signals.was_received() {
        let verdict = match run() {
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) if error.kind() == ErrorKind::Interrupted => None,
            Err(error) => {
                messages.show_all(&error.diagnostics);
                Some("failed")
            }
            Ok(()) => Some("done"),
        };
        if let Some(verdict) = verdict {
            messages.show(&Diagnostic::note(format!("{verdict}; watching `{}` until Ctrl-C", printable(&name))));
        }
        while !was_saved() && !signals.was_received() {
            std::thread::sleep(SETTLING / 2);
        }
        std::thread::sleep(SETTLING);
        while was_saved() {
            std::thread::sleep(SETTLING);
        }
    }
    Err(Error::new(ErrorKind::Interrupted, "stopped watching"))
}

fn start(file: &Path, signals: &Signals) -> io::Result<impl Watcher + use<>> {
    // An editor may write through a link or replace it, so both ends are watched.
    let target = file.canonicalize()?;
    let absolute = std::path::absolute(file)?;
    let link =
        resolve(absolute.parent().unwrap_or(&absolute)).unwrap_or_default().join(file.file_name().unwrap_or_default());
    let (paths, cancel) = ([target, link], Arc::clone(&signals.cancel));
    let watched = paths.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let concerns_file = |event: Event| {
            !matches!(event.kind, EventKind::Access(_))
                && (event.need_rescan() || event.paths.iter().any(|path| watched.contains(path)))
        };
        cancel.fetch_or(event.is_ok_and(concerns_file), Ordering::Relaxed);
    })
    .map_err(io::Error::other)?;
    for folder in paths.iter().filter_map(|path| path.parent()).filter(|folder| folder.is_dir()) {
        watcher.watch(folder, RecursiveMode::NonRecursive).map_err(io::Error::other)?;
    }
    Ok(watcher)
}
