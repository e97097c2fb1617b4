//! Checks the outputs that a command line asks for, before any is opened.

use std::io::{self, IsTerminal};
use std::path::Path;

use same_file::Handle;

use crate::diagnostic::{Diagnostic, Error, ErrorKind, printable};
use crate::lang::Language;
use crate::system::{is_standard_stream, resolve};

/// Extensions that promise one format: its name, and the flags of `leonavm` that write it.
const FORMATS: &[(&str, &str, &[&str])] = &[
    ("png", "a PNG", &["--png"]),
    ("svg", "an SVG", &["--svg", "--plot"]),
    ("gif", "a GIF", &["--gif"]),
    ("jsonl", "JSON lines", &["--jsonl", "--stats"]),
    ("json", "JSON", &["--stats", "--jsonl"]),
    ("pdf", "a PDF", &["--pdf"]),
    ("jpg", "a JPEG", &[]),
    ("jpeg", "a JPEG", &[]),
    ("webp", "a WebP", &[]),
    ("bmp", "a BMP", &[]),
    ("tif", "a TIFF", &[]),
    ("tiff", "a TIFF", &[]),
    ("eps", "PostScript", &[]),
    ("mp4", "a video", &[]),
];

/// An output as the command line asks for it.
pub(super) struct RequestedOutput<'a> {
    pub flag: &'static str,
    pub path: &'a Path,
    /// Whether it is made of lines, and so can share a stream with others that are.
    pub is_lines: bool,
    pub is_binary: bool,
}

impl RequestedOutput<'_> {
    /// A warning, if the file's name promises something else than it will hold.
    pub fn misleading_name(&self) -> Option<Diagnostic> {
        let extension = self.path.extension()?.to_str()?.to_ascii_lowercase();
        let name = printable(&self.path.to_string_lossy());
        let flag = self.flag;
        let warning = |format: &str| {
            Diagnostic::warning(format!("`{name}` is named like {format}, which is not what `{flag}` writes"))
        };
        if extension.parse::<Language>().is_ok() {
            return Some(warning("a program's text"));
        }
        if extension == "lbc" && flag != "-o" {
            return Some(warning("bytecode").help("`leonac` writes bytecode"));
        }
        let (_, format, flags) = FORMATS.iter().find(|(known, ..)| *known == extension)?;
        match flags.first() {
            _ if flags.contains(&flag) => None,
            Some(right) => Some(warning(format).help(format!("for {format}, use `leonavm {right} {name}`"))),
            None => Some(warning(format).help("the flag chooses the format, and the name does not")),
        }
    }
}

/// Refuses outputs that would overwrite the input or each other, or garble a stream.
pub(super) fn check_paths(input: &Path, outputs: &[RequestedOutput<'_>]) -> Result<(), Error> {
    for (index, output) in outputs.iter().enumerate() {
        if let Some(objection) = objection(input, output, &outputs[..index]) {
            return Err(Error::new(ErrorKind::Usage, objection));
        }
    }
    Ok(())
}

fn objection(input: &Path, output: &RequestedOutput<'_>, earlier: &[RequestedOutput<'_>]) -> Option<String> {
    let &RequestedOutput { flag, path, is_lines, is_binary } = output;
    if is_standard_stream(path) {
        if is_binary && io::stdout().is_terminal() {
            let advice = "name a file, or redirect the output";
            return Some(format!("`{flag} -` would write binary data to the terminal; {advice}"));
        }
        let other = earlier.iter().find(|other| other.path == path && !(other.is_lines && is_lines))?;
        return Some(format!("`{}` and `{flag}` cannot share standard output", other.flag));
    }
    let name = printable(&path.to_string_lossy());
    if is_input(input, path) {
        return Some(format!("`{name}` is the input, and the output of `{flag}` would overwrite it"));
    }
    let other = earlier.iter().find(|other| is_one_file(other.path, path))?;
    Some(format!("`{}` and `{flag}` would both write `{name}`", other.flag))
}

/// What identifies an ordinary file under any of its names. Other things are not opened, since that may wait.
fn identity(path: &Path) -> Option<Handle> {
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

fn is_input(input: &Path, output: &Path) -> bool {
    let Some(output) = identity(output) else { return false };
    let input = if is_standard_stream(input) { Handle::stdin().ok() } else { identity(input) };
    input == Some(output)
}

fn is_one_file(first: &Path, second: &Path) -> bool {
    let is_stream = is_standard_stream(first) || first.exists() && !first.is_file();
    if is_stream {
        return false;
    }
    let have_one_name = resolve(first).is_ok_and(|first| resolve(second).is_ok_and(|second| first == second));
    have_one_name || identity(first).is_some_and(|first| identity(second) == Some(first))
}
