//! `leonac`, the compiler: its arguments, and what it does with them.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueHint};

use super::output::OutputFile;
use super::requested::{RequestedOutput, check_paths};
use crate::api::Program;
use crate::diagnostic::{Diagnostic, Error};
use crate::lsp::{Ending, serve};
use crate::system::{
    EXIT_STATUS, Manuals, Messages, OnSignal, Shared, catch_signals, is_standard_stream, name_of, read,
};

const EXAMPLES: &str = "\
Examples:
  leonac star.leona                  Write star.lbc
  leonac --check homework.tkom       Only report errors
  leonac --disasm star.lbc           List the bytecode
  leonac --lang hogo - -o out.lbc    Compile standard input
  leonac --lsp                       Serve an editor";

/// Compile a Leona, Turtle, P505, Hogo, TKOM or Logo program to bytecode
#[derive(Parser)]
#[command(name = "leonac", version, arg_required_else_help = true, after_help = format!("{EXAMPLES}\n\n{EXIT_STATUS}"))]
struct Arguments {
    /// The source file, or `-` for standard input
    #[arg(required_unless_present_any = ["completions", "man", "lsp"], value_hint = ValueHint::FilePath)]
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

    /// Be a language server for an editor, over standard input and output
    #[arg(long, conflicts_with_all = ["file", "output", "check", "disasm", "strip"])]
    lsp: bool,

    /// Some editors add this to a language server's arguments.
    #[arg(long, hide = true, requires = "lsp")]
    stdio: bool,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    manuals: Manuals,
}

/// Runs `leonac`.
pub fn leonac() -> ExitCode {
    let arguments = Arguments::parse();
    let messages = Messages { format: arguments.shared.message_format, quiet: arguments.shared.quiet };
    if arguments.lsp {
        return serve_editor(&arguments, messages);
    }
    messages.conclude(arguments.manuals.print::<Arguments>().unwrap_or_else(|| compile(&arguments, messages)))
}

fn serve_editor(arguments: &Arguments, messages: Messages) -> ExitCode {
    if io::stdin().is_terminal() {
        messages.show(&Diagnostic::note("`--lsp` is for an editor to start; end it with Ctrl-D"));
    }
    match serve(&mut io::stdin().lock(), &mut BufWriter::new(io::stdout().lock()), arguments.shared.lang) {
        Ok(Ending::Orderly) => ExitCode::SUCCESS,
        Ok(Ending::Abrupt) => ExitCode::FAILURE,
        Err(error) => messages.conclude(Err(error.into())),
    }
}

impl Arguments {
    fn input(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("-"))
    }

    /// Where the bytecode goes, if it is wanted.
    fn bytecode_path(&self) -> Option<PathBuf> {
        if self.check {
            None
        } else if self.output.is_some() || self.disasm {
            self.output.clone()
        } else if is_standard_stream(self.input()) {
            Some("-".into())
        } else {
            Some(self.input().with_extension("lbc"))
        }
    }
}

fn compile(arguments: &Arguments, messages: Messages) -> Result<(), Error> {
    let stdout = Path::new("-");
    let input = arguments.input();
    let mut program = Program::open(&name_of(input), &read(input)?, arguments.shared.lang)?;
    messages.show_all(&program.warnings);

    let bytecode_path = arguments.bytecode_path();
    let mut requested = Vec::new();
    if let Some(path) = &bytecode_path {
        requested.push(RequestedOutput { flag: "-o", path, is_lines: false, is_binary: true });
    }
    if arguments.disasm {
        requested.push(RequestedOutput { flag: "--disasm", path: stdout, is_lines: true, is_binary: false });
    }
    check_paths(input, &requested)?;
    for warning in requested.iter().filter_map(RequestedOutput::misleading_name) {
        messages.show(&warning);
    }

    if arguments.strip {
        program.strip();
    }
    if let Some(path) = &bytecode_path {
        let bytes = program.save()?;
        catch_signals(OnSignal::EndTheProcess)?;
        let mut out = OutputFile::create(path)?;
        out.write_all(&bytes)?;
        out.commit()?;
    }
    if arguments.disasm {
        let mut out = BufWriter::with_capacity(1 << 16, OutputFile::create(stdout)?);
        program.module.disassemble(&mut out)?;
        out.flush()?;
    }
    Ok(())
}
