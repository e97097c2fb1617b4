//! `leonac`.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueHint};

use super::arguments::{EXIT_STATUS, Manuals, Shared};
use super::input::{is_standard_stream, name_of, read};
use super::messages::Messages;
use super::output::{OutputFile, Wanted, check_paths};
use crate::api::Program;
use crate::diagnostic::Error;

const EXAMPLES: &str = "\
Examples:
  leonac star.leona                  Write star.lbc
  leonac --check homework.tkom       Only report errors
  leonac --disasm star.lbc           List the bytecode
  leonac --lang hogo - -o out.lbc    Compile standard input";

/// Compile a Leona, Turtle, P505, Hogo or TKOM program to bytecode
#[derive(Parser)]
#[command(name = "leonac", version, arg_required_else_help = true, after_help = format!("{EXAMPLES}\n\n{EXIT_STATUS}"))]
struct Arguments {
    /// The source file, or `-` for standard input
    #[arg(required_unless_present_any = ["completions", "man"], value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// Where to write the bytecode, or `-` for standard output [default: FILE with the extension .lbc]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// Report errors and write nothing
    #[arg(long)]
    check: bool,

    /// List the bytecode of a source or .lbc file on standard output
    #[arg(long)]
    disasm: bool,

    /// Leave out the file name and the line table
    #[arg(long)]
    strip: bool,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    manuals: Manuals,
}

/// Runs `leonac`.
pub fn leonac() -> ExitCode {
    let arguments = Arguments::parse();
    let messages = Messages { format: arguments.shared.message_format, quiet: arguments.shared.quiet };
    messages.conclude(arguments.manuals.print::<Arguments>().unwrap_or_else(|| compile(&arguments, messages)))
}

fn compile(arguments: &Arguments, messages: Messages) -> Result<(), Error> {
    let (stdout, file) = (Path::new("-"), arguments.file.as_deref().unwrap_or(Path::new("-")));
    let beside = || {
        (!arguments.disasm).then(|| if is_standard_stream(file) { stdout.into() } else { file.with_extension("lbc") })
    };
    let output = arguments.output.clone().or_else(beside).filter(|_| !arguments.check);
    let mut program = Program::open(&name_of(file), &read(file)?, arguments.shared.lang)?;
    messages.show_all(&program.warnings);
    let bytecode = output.as_deref().map(|path| Wanted { flag: "-o", path, is_lines: false, is_binary: true });
    let listing =
        arguments.disasm.then_some(Wanted { flag: "--disasm", path: stdout, is_lines: true, is_binary: false });
    check_paths(file, &bytecode.into_iter().chain(listing).collect::<Vec<_>>())?;
    if arguments.strip {
        program.strip();
    }
    if let Some(path) = output {
        let (bytes, mut out) = (program.save()?, OutputFile::create(&path)?);
        out.write_all(&bytes)?;
        out.commit()?;
    }
    if arguments.disasm {
        let mut out = BufWriter::new(OutputFile::create(stdout)?);
        program.module.disassemble(&mut out)?;
        out.flush()?;
    }
    Ok(())
}
