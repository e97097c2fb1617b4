//! The library's one error type.

use std::sync::Arc;
use std::{fmt, io};

use super::report::{Diagnostic, ErrorKind};

/// Whether an error was found before the program ran, or while it did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Compile,
    Run,
}

/// Why a program could not be compiled, loaded or run.
///
/// It displays as the command line shows it, with the source line where that is known. A compilation may find several
/// faults: all are displayed, and the methods describe the first.
#[derive(Clone, Debug)]
pub struct Error {
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) phase: Phase,
    /// Never empty.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The failure to read or write behind it, if there was one.
    pub(crate) cause: Option<Arc<io::Error>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Diagnostic::error(kind, message).into()
    }

    /// The class of the fault.
    pub fn kind(&self) -> ErrorKind {
        self.diagnostics[0].kind().unwrap_or(ErrorKind::Usage)
    }

    /// What went wrong, in one line. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.diagnostics[0].message
    }

    /// The line and the column of the fault, both counted from 1, if it has a place.
    pub fn position(&self) -> Option<(u32, u32)> {
        self.diagnostics[0].position().map(|position| (position.line, position.column))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { phase: Phase::Run, diagnostics: vec![diagnostic], cause: None }
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let error = Self::new(ErrorKind::File, cause.to_string());
        Self { cause: Some(Arc::new(cause)), ..error }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: String = self.diagnostics.iter().map(|diagnostic| diagnostic.human(false)).collect();
        f.write_str(reports.trim_end())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_deref().map(|cause| cause as _)
    }
}
