//! Writes reports to standard error, and turns an error into an exit status.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::ValueEnum;

use super::stream::Stream;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Phase};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the source line, for people
    #[default]
    Human,
    /// FILE:LINE:COL: error[Kind]: message
    #[allow(rustdoc::broken_intra_doc_links)]
    Short,
    /// One JSON object per line
    Json,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Messages {
    pub format: MessageFormat,
    pub quiet: bool,
}

pub(crate) fn wants_color() -> bool {
    io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub(crate) fn is_closed_pipe(error: &Error) -> bool {
    error.cause.as_ref().is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

impl Messages {
    pub fn show(self, diagnostic: &Diagnostic) {
        if self.quiet && diagnostic.kind().is_none() {
            return;
        }
        let text = match self.format {
            MessageFormat::Human => diagnostic.human(wants_color()),
            MessageFormat::Short => diagnostic.short() + "\n",
            MessageFormat::Json => format!("{}\n", diagnostic.json()),
        };
        // If standard error cannot be written, there is nowhere left to say so.
        let mut stderr = Stream::stderr();
        _ = stderr.write_all(text.as_bytes()).and_then(|()| stderr.flush());
    }

    pub fn show_all(self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics.iter() {
            self.show(diagnostic);
        }
    }

    /// Shows the error, if there is one, and returns the exit status.
    pub fn conclude(self, result: Result<(), Error>) -> ExitCode {
        let Some(error) = result.err().filter(|error| !is_closed_pipe(error)) else { return ExitCode::SUCCESS };
        self.show_all(&error.diagnostics);
        ExitCode::from(match (error.kind(), error.phase) {
            (ErrorKind::Usage, _) => 2,
            (ErrorKind::Limit, _) => 4,
            (ErrorKind::File, _) => 5,
            (ErrorKind::Interrupted, _) => 130,
            (_, Phase::Compile) => 1,
            (_, Phase::Run) => 3,
        })
    }
}
