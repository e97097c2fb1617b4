//! `--completions` and `--man`, which print a shell completion script and a manual page.

use std::io::{self, Write};

use clap::{Args, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::diagnostic::Error;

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
        let text = match self.completions {
            Some(shell) => Ok(completion_script(shell, Arguments::command())),
            None if self.man => manual_page(Arguments::command()),
            None => return None,
        };
        Some(text.and_then(|text| io::stdout().write_all(&text)).map_err(Error::from))
    }
}

fn completion_script(shell: Shell, mut command: Command) -> Vec<u8> {
    let name = command.get_name().to_owned();
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, name, &mut script);
    script
}

fn manual_page(command: Command) -> io::Result<Vec<u8>> {
    let closing_text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let man = Man::new(command);
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    closing_sections(&closing_text).to_writer(&mut page)?;
    man.render_version_section(&mut page)?;
    Ok(page)
}

/// Typesets the text that ends `--help`. There, a line such as `Examples:` is a heading, and a row of two columns is
/// a term and its meaning.
fn closing_sections(text: &str) -> Roff {
    let mut roff = Roff::new();
    for line in text.lines().map(str::trim) {
        if let Some(heading) = line.strip_suffix(':') {
            roff.control("SH", [heading.to_uppercase().as_str()]);
        } else if let Some((term, meaning)) = line.split_once("  ") {
            roff.control("TP", []).text([bold(term)]).text([roman(meaning.trim())]);
        } else if !line.is_empty() {
            roff.control("PP", []).text([roman(line)]);
        }
    }
    roff
}
