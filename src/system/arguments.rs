//! The arguments that the programs share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::messages::MessageFormat;
use crate::lang::Language;

pub(crate) const EXIT_STATUS: &str = "\
Exit status:
  0    Success
  1    A compile error
  2    Wrong usage
  3    A run-time error
  4    A limit
  5    An unreadable, unwritable or invalid file
  130  Ctrl-C";

#[derive(Args)]
pub(crate) struct Shared {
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
