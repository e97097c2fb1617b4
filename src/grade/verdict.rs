//! The result of comparing a submission with a model.

use crate::diagnostic::{Error, ErrorKind, printable};

/// How a submission fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It draws and prints what the model does.
    Right,
    /// It draws or prints something else.
    Wrong,
    /// It leaves nothing to compare.
    Empty,
    /// It does not compile.
    CompileError,
    /// Its run ends with an error.
    RunError,
    /// It needs too much time or memory.
    Limit,
    /// Its file cannot be read.
    Unreadable,
}

impl Verdict {
    pub(crate) const ALL: [Self; 7] =
        [Self::Right, Self::Wrong, Self::Empty, Self::CompileError, Self::RunError, Self::Limit, Self::Unreadable];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Empty => "empty",
            Self::CompileError => "compile-error",
            Self::RunError => "run-error",
            Self::Limit => "limit",
            Self::Unreadable => "unreadable",
        }
    }
}

/// A verdict, and the reason for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// How the submission fared.
    pub verdict: Verdict,
    /// One line for the submission's author. The wording may change between releases.
    pub why: String,
}

impl Grade {
    pub(crate) fn new(verdict: Verdict, why: impl AsRef<str>) -> Self {
        Self { verdict, why: printable(why.as_ref()) }
    }

    /// The grade of a submission that could not be read, loaded or compiled.
    pub(crate) fn of_unopened(error: &Error) -> Self {
        let verdict = if error.kind() == ErrorKind::File { Verdict::Unreadable } else { Verdict::CompileError };
        Self::of_error(verdict, error)
    }

    /// A limit has a verdict of its own, and any other error gets `verdict`.
    pub(super) fn of_error(verdict: Verdict, error: &Error) -> Self {
        let place = error.position().map_or(String::new(), |(line, _)| format!("line {line}: "));
        let help = error.diagnostics[0].help.as_ref().map_or(String::new(), |help| format!("; {help}"));
        let verdict = if error.kind() == ErrorKind::Limit { Verdict::Limit } else { verdict };
        Self::new(verdict, format!("{place}{}{help}", error.message()))
    }
}
