//! The arguments of `leonagrade`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueHint};

use crate::cli::values;
use crate::grade::{Aspect, Criteria, Tolerance};
use crate::system::{Manuals, Shared};

const CLOSING: &str = "\
Examples:
  leonagrade model.logo class/                            A verdict for each file in the folder
  leonagrade model.logo class/ --html sheet.html          And a page with the pictures
  leonagrade model.logo class/ --ignore position,color    Anywhere, and in any colour
  leonagrade model.logo ada.logo --input answers.txt      For programs that read

Exit status:
  0    All submissions are right
  1    A compile error in the model
  2    Wrong usage
  3    A run-time error in the model
  4    The model passes a limit
  5    The model or the input is unreadable, or a report is unwritable
  6    Some submission is not right
  130  Ctrl-C";

/// Compare a class's turtle drawings with a model answer
#[derive(Parser)]
#[command(name = "leonagrade", version, arg_required_else_help = true, after_help = CLOSING)]
pub(super) struct Arguments {
    /// The model answer, as source or bytecode
    #[arg(required_unless_present_any = ["completions", "man"], value_hint = ValueHint::FilePath)]
    pub model: Option<PathBuf>,

    /// The submissions: files, and folders of them
    #[arg(required_unless_present_any = ["completions", "man"], value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub shared: Shared,

    /// How far ink may lie from its place: in steps, or in percent of the model's diagonal
    #[arg(long, value_name = "DISTANCE", default_value = "1%", value_parser = Tolerance::parse)]
    #[arg(help_heading = "Comparing")]
    tolerance: Tolerance,

    /// The ways in which a right drawing may differ, with commas between them
    #[arg(long, value_name = "ASPECTS", value_delimiter = ',', ignore_case = true, value_parser = aspect())]
    #[arg(help_heading = "Comparing")]
    ignore: Vec<Aspect>,

    /// The processor time of each program, or 0 for no limit
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = values::seconds, help_heading = "Running")]
    timeout: Duration,

    /// The lines that each program can read [default: none]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Running")]
    pub input: Option<PathBuf>,

    /// The seed of each program's random numbers
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Running")]
    seed: u64,

    /// How many programs run at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Running")]
    pub jobs: Option<NonZeroUsize>,

    /// Write a page with a card for each submission
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    pub html: Option<PathBuf>,

    /// Write the verdicts for a spreadsheet
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    pub csv: Option<PathBuf>,

    /// Write the verdicts for a program; `-` is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    pub json: Option<PathBuf>,

    /// The pool puts this before the user's own arguments.
    #[arg(long, hide = true)]
    pub worker: bool,

    #[command(flatten)]
    pub manuals: Manuals,
}

impl Arguments {
    pub fn criteria(&self, input: String) -> Criteria {
        let timeout = Some(self.timeout).filter(|timeout| !timeout.is_zero());
        Criteria { tolerance: self.tolerance, ignore: self.ignore.clone(), seed: self.seed, input, timeout }
    }
}

fn aspect() -> impl TypedValueParser<Value = Aspect> {
    let value = |aspect: Aspect| {
        clap::builder::PossibleValue::new(aspect.name()).aliases((aspect == Aspect::Color).then_some("colour"))
    };
    PossibleValuesParser::new(Aspect::ALL.map(value)).try_map(move |name| {
        Aspect::ALL.into_iter().find(|&aspect| value(aspect).matches(&name, true)).ok_or("it is no aspect")
    })
}
