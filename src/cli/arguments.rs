//! The arguments that the programs share.

use std::io::{self, Write};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::messages::MessageFormat;
use crate::diagnostic::Error;
use crate::lang::Language;

pub(super) const EXIT_STATUS: &str = "\
Exit status:
  0 success, 1 compile error, 2 wrong usage, 3 run-time error, 4 a limit,
  5 an unreadable, unwritable or invalid file";

#[derive(Args)]
pub(super) struct Shared {
    /// The source language [default: from the extension, else from the text]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    pub lang: Option<Language>,

    /// How errors and warnings are written to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,

    /// Show no progress bar, warnings or notes
    #[arg(short, long)]
    pub quiet: bool,
}

pub(crate) fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .try_map(|name| name.parse::<Language>())
}

/// The flags that make a program describe itself.
#[derive(Args)]
pub(crate) struct Manuals {
    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Installing")]
    completions: Option<Shell>,

    /// Print the manual page
    #[arg(long, exclusive = true, help_heading = "Installing")]
    man: bool,
}

impl Manuals {
    /// Prints what was asked for, if anything was.
    pub fn print<Arguments: CommandFactory>(&self) -> Option<Result<(), Error>> {
        let mut text = Vec::new();
        let made = match self.completions {
            Some(shell) => {
                let mut command = Arguments::command();
                let name = command.get_name().to_owned();
                clap_complete::generate(shell, &mut command, name, &mut text);
                Ok(())
            }
            None if self.man => clap_mangen::Man::new(Arguments::command()).render(&mut text),
            None => return None,
        };
        Some(made.and_then(|()| io::stdout().write_all(&text)).map_err(Error::from))
    }
}
