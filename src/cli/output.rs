//! Where one output goes: to a file that appears whole or not at all, or to a stream whose reader may stall or leave.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::Error;
use crate::system::{StagedFile, Stream, about, deadline, is_standard_stream};

/// The outputs of one run. The run goes on as long as one of them is a file, or a stream that is still being read.
#[derive(Clone, Default)]
pub(super) struct Destinations(Rc<RefCell<Readers>>);

#[derive(Default)]
struct Readers {
    has_files: bool,
    streams: Vec<Stream>,
}

impl Destinations {
    /// Opens an output. It fails now, and not after a long run, if the path cannot be written.
    pub fn open(&self, path: &Path) -> Result<OutputFile, Error> {
        if is_standard_stream(path) {
            return Ok(self.add_stream("<stdout>", Stream::stdout()));
        }
        if !is_stream(path) {
            self.0.borrow_mut().has_files = true;
            return Ok(OutputFile::Staged(StagedFile::create(path)?));
        }
        let name = path.to_string_lossy();
        let owned_path = path.to_owned();
        // Opening a named pipe waits for its reader.
        let opened = deadline::wait_for(move || File::options().append(true).open(owned_path))?;
        let file = opened.map_err(|error| about("write", &name, &error))?;
        Ok(self.add_stream(&name, Stream::of_file(file)))
    }

    /// An output that does not keep the run going by itself, such as prints that are sent to standard error.
    pub fn incidental(&self, name: &str, stream: Stream) -> OutputFile {
        OutputFile::Streamed(StreamedOutput { name: name.to_owned(), stream, all: self.clone(), is_cut_short: false })
    }

    fn add_stream(&self, name: &str, stream: Stream) -> OutputFile {
        self.0.borrow_mut().streams.push(stream.clone());
        self.incidental(name, stream)
    }

    fn is_any_wanted(&self) -> bool {
        let readers = self.0.borrow();
        readers.has_files || readers.streams.iter().any(|stream| !stream.is_closed())
    }
}

/// A name such as `/dev/stdout` stands for a stream even when that has been sent to a file.
fn is_stream(path: &Path) -> bool {
    let names_a_descriptor = path.is_symlink() && (path.starts_with("/dev") || path.starts_with("/proc"));
    path.metadata().is_ok_and(|metadata| !metadata.is_file() || names_a_descriptor)
}

pub(super) enum OutputFile {
    Staged(StagedFile),
    Streamed(StreamedOutput),
}

impl OutputFile {
    /// Opens the only output of a command.
    pub fn create(path: &Path) -> Result<Self, Error> {
        Destinations::default().open(path)
    }

    pub fn commit(self) -> Result<(), Error> {
        commit_all(vec![self])
    }

    /// Fails if a stalled reader has missed something, with the reason why the run did not wait for it.
    pub fn check_complete(&self) -> Result<(), Error> {
        match self {
            Self::Streamed(output) if output.is_cut_short => deadline::check(),
            _ => Ok(()),
        }
    }
}

/// Puts the files in their places. All that is likely to fail is done before the first is replaced.
pub(super) fn commit_all(mut files: Vec<OutputFile>) -> Result<(), Error> {
    for file in &mut files {
        match file {
            OutputFile::Staged(file) => file.sync()?,
            OutputFile::Streamed(output) => output.flush()?,
        }
    }
    let completeness = files.iter().try_for_each(OutputFile::check_complete);
    if completeness.is_ok() || deadline::keeps_partial() {
        for file in files {
            if let OutputFile::Staged(file) = file {
                file.commit()?;
            }
        }
    }
    completeness
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Staged(file) => file.write(bytes),
            Self::Streamed(output) => output.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Staged(file) => file.flush(),
            Self::Streamed(output) => output.flush(),
        }
    }
}

/// Drops what its reader will not take, so that the run can still serve the other outputs.
pub(super) struct StreamedOutput {
    name: String,
    stream: Stream,
    all: Destinations,
    /// Whether the run was stopped while the reader stalled.
    is_cut_short: bool,
}

impl StreamedOutput {
    /// Gives `None` if the bytes were dropped.
    fn attempt<T>(&mut self, act: impl FnOnce(&mut Stream) -> io::Result<T>) -> io::Result<Option<T>> {
        if self.is_cut_short {
            return Ok(None);
        }
        match act(&mut self.stream) {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.all.is_any_wanted() => Ok(None),
            Err(error) if error.kind() == io::ErrorKind::TimedOut && deadline::check().is_err() => {
                self.is_cut_short = true;
                Ok(None)
            }
            Err(error) => Err(about("write", &self.name, &error)),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.attempt(|stream| stream.write(bytes))?;
        Ok(written.unwrap_or(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(Stream::flush).map(drop)
    }
}

/// What a failed run has written comes out before its error.
impl Drop for StreamedOutput {
    fn drop(&mut self) {
        _ = self.flush();
    }
}
