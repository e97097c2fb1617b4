//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::input::{about, is_standard_stream};
use super::signals::survive_size_limit;
use crate::diagnostic::{Error, ErrorKind, printable};

/// As many as an operating system would follow.
const MAX_LINKS: usize = 40;

enum Target {
    Stdout,
    /// A pipe or a device.
    Direct(File),
    /// A temporary file beside the path that it will replace. Dropping it removes it.
    Staged(NamedTempFile, PathBuf),
}

pub(crate) struct OutputFile {
    name: String,
    target: Target,
}

impl OutputFile {
    /// Fails now, and not after a long run, if the path cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            return Ok(Self { name: "<stdout>".to_owned(), target: Target::Stdout });
        }
        let name = path.to_string_lossy().into_owned();
        open(path).map_err(|error| about("write", &name, &error)).map(|target| Self { name, target })
    }

    /// Puts the file in its place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let Target::Staged(file, path) = self.target else { return Ok(()) };
        file.persist(path).map(drop).map_err(|failure| about("write", &self.name, &failure.error))
    }

    fn with<T>(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = match &mut self.target {
            Target::Stdout => act(&mut io::stdout()),
            Target::Direct(file) => act(file),
            Target::Staged(file, _) => act(file.as_file_mut()),
        };
        result.map_err(|error| about("write", &self.name, &error))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|out| out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|out| out.flush())
    }
}

fn open(path: &Path) -> io::Result<Target> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        found => found.ok(),
    };
    if existing.is_some() {
        // Opening changes nothing, and shows whether the file may be written. A name such as `/dev/stdout` stands for
        // a stream even when that has been sent to a file.
        let file = File::options().append(true).open(path)?;
        if !file.metadata()?.is_file() || path.is_symlink() && (path.starts_with("/dev") || path.starts_with("/proc")) {
            return Ok(Target::Direct(file));
        }
    }
    survive_size_limit();
    let path = resolve(path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    let file =
        tempfile::Builder::new().prefix(".leona-").suffix(".tmp").make_in(folder, |path| File::create_new(path))?;
    existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
    Ok(Target::Staged(file, path))
}

/// The one true name of a file that need not exist yet. Writing through a link must leave the link in place.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let path =
        std::iter::successors(Some(std::path::absolute(path)?), follow).take(MAX_LINKS).last().unwrap_or_default();
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::IsADirectory)?;
    Ok(folder.canonicalize()?.join(name))
}

/// An output as the command line asks for it.
pub(super) struct Wanted<'a> {
    pub flag: &'static str,
    pub path: &'a Path,
    /// Whether it is made of lines, and so can share a stream with others that are.
    pub is_lines: bool,
    pub is_binary: bool,
}

/// Refuses outputs that would overwrite the input or each other, or garble a stream.
pub(super) fn check_paths(input: &Path, outputs: &[Wanted<'_>]) -> Result<(), Error> {
    let refuse = |message: String| Err(Error::new(ErrorKind::Usage, message));
    for (index, &Wanted { flag, path, is_lines, is_binary }) in outputs.iter().enumerate() {
        let (name, mut earlier) = (printable(&path.to_string_lossy()), outputs[..index].iter());
        if is_standard_stream(path) {
            if is_binary && io::stdout().is_terminal() {
                return refuse(format!(
                    "`{flag} -` would write binary data to the terminal; name a file, or redirect the output"
                ));
            }
            if let Some(other) = earlier.find(|other| other.path == path && !(other.is_lines && is_lines)) {
                return refuse(format!("`{}` and `{flag}` cannot share standard output", other.flag));
            }
        } else if is_input(input, path) {
            return refuse(format!("`{name}` is the input, and the output of `{flag}` would overwrite it"));
        } else if let Some(other) = earlier.find(|other| is_one_file(other.path, path)) {
            return refuse(format!("`{}` and `{flag}` would both write `{name}`", other.flag));
        }
    }
    Ok(())
}

fn is_input(input: &Path, output: &Path) -> bool {
    use same_file::Handle;
    let input = || {
        if is_standard_stream(input) {
            Handle::stdin().ok()
        } else {
            input.is_file().then(|| Handle::from_path(input).ok())?
        }
    };
    output.is_file() && input().is_some_and(|input| Handle::from_path(output).is_ok_and(|output| input == output))
}

fn is_one_file(a: &Path, b: &Path) -> bool {
    let is_stream = is_standard_stream(a) || a.exists() && !a.is_file();
    !is_stream && resolve(a).is_ok_and(|a| resolve(b).is_ok_and(|b| a == b))
}
