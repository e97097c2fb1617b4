//! `leonavm`.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use super::console::Terminal;
use super::input::{is_standard_stream, name_of, read};
use super::messages::Messages;
use super::output::{OutputFile, Wanted, check_paths};
use super::runner_arguments::Arguments;
use super::signals::Signals;
use super::watch::watch;
use crate::api::Program;
use crate::bytecode::TextOutput;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::draw::Format;
use crate::job::{Job, Output};
use crate::lang::Language;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Listing(Format),
    Stats,
    Png,
    Svg,
    Gif,
}

/// Runs `leonavm`.
pub fn leonavm() -> ExitCode {
    let arguments = Arguments::parse();
    let messages = Messages { format: arguments.shared.message_format, quiet: arguments.shared.quiet };
    messages.conclude(arguments.manuals.print::<Arguments>().unwrap_or_else(|| start(&arguments, messages)))
}

fn start(arguments: &Arguments, messages: Messages) -> Result<(), Error> {
    let (file, signals) = (arguments.file.as_path(), Signals::default());
    arguments.options().check()?;
    check_paths(file, &outputs(arguments).into_iter().map(|(_, wanted)| wanted).collect::<Vec<_>>())?;
    let mut terminal = Terminal::new(messages);
    if arguments.watch {
        signals.catch()?;
        return watch(file, messages, &signals, || {
            run(arguments, &open(arguments, messages)?, &mut terminal, &signals)
        });
    }
    if is_standard_stream(file) && io::stdin().is_terminal() {
        messages.show(&Diagnostic::note(
            "reading a program from the keyboard; end it with Ctrl-D, or see `leonavm --help`",
        ));
    }
    match open(arguments, messages) {
        Err(error) if arguments.kattis && error.kind() == ErrorKind::Syntax => {
            let (line, _) = error.position().unwrap_or_default();
            Ok(writeln!(OutputFile::create(Path::new("-"))?, "Syntaxfel på rad {line}")?)
        }
        program => {
            // Until now there has been nothing to clean up, so Ctrl-C could simply end the process.
            signals.catch()?;
            run(arguments, &program?, &mut terminal, &signals)
        }
    }
}

fn open(arguments: &Arguments, messages: Messages) -> Result<Program, Error> {
    let (name, bytes) = (name_of(&arguments.file), read(&arguments.file)?);
    let program = match arguments.kattis {
        true => Program::compile(Language::Leona, &name, bytes)?,
        false => Program::open(&name, &bytes, arguments.shared.lang)?,
    };
    messages.show_all(&program.warnings);
    Ok(program)
}

fn outputs(arguments: &Arguments) -> Vec<(Kind, Wanted<'_>)> {
    let judged = arguments.kattis.then_some(Path::new("-"));
    let all = [
        (Kind::Listing(Format::Segments), "--kattis", judged),
        (Kind::Listing(Format::Segments), "--segments", arguments.segments.as_deref()),
        (Kind::Listing(Format::Places), "--places", arguments.places.as_deref()),
        (Kind::Listing(Format::Jsonl), "--jsonl", arguments.jsonl.as_deref()),
        (Kind::Stats, "--stats", arguments.stats.as_deref()),
        (Kind::Png, "--png", arguments.png.as_deref()),
        (Kind::Svg, "--svg", arguments.svg.as_deref()),
        (Kind::Gif, "--gif", arguments.gif.as_deref()),
    ];
    let wanted = |(kind, flag, path): (_, _, Option<_>)| {
        let (is_lines, is_binary) =
            (matches!(kind, Kind::Listing(_) | Kind::Stats), matches!(kind, Kind::Png | Kind::Gif));
        Some((kind, Wanted { flag, path: path?, is_lines, is_binary }))
    };
    all.into_iter().filter_map(wanted).collect()
}

fn run(arguments: &Arguments, program: &Program, terminal: &mut Terminal, signals: &Signals) -> Result<(), Error> {
    let mut wanted: Vec<_> = outputs(arguments).into_iter().map(|(kind, wanted)| (kind, wanted.path)).collect();
    match program.module.start.text_output {
        TextOutput::Segments if wanted.is_empty() => wanted.push((Kind::Listing(Format::Segments), Path::new("-"))),
        TextOutput::Places if wanted.is_empty() => wanted.push((Kind::Listing(Format::Places), Path::new("-"))),
        _ => {}
    }
    let mut files = wanted.iter().map(|&(_, path)| OutputFile::create(path)).collect::<io::Result<Vec<_>>>()?;
    let outputs = wanted.iter().zip(&mut files).map(|((kind, _), file)| match *kind {
        Kind::Listing(format) => Output::Listing(format, file),
        Kind::Stats => Output::Stats(file),
        Kind::Png => Output::Png(file),
        Kind::Svg => Output::Svg(file),
        Kind::Gif => Output::Gif(file, arguments.timing()),
    });
    let job = Job { extras: arguments.extras(), cancel: Some(&signals.cancel), ..Job::new(arguments.options()) };
    terminal.begin(
        wanted
            .iter()
            .filter(|(_, path)| is_standard_stream(path))
            .map(|(kind, _)| matches!(kind, Kind::Listing(_)))
            .max(),
    );
    let report = job.run(&program.module, outputs.collect(), terminal);
    let flushed = terminal.end();
    let report = report?;
    flushed?;
    files.into_iter().try_for_each(OutputFile::commit)?;
    let unseen = wanted.is_empty() && report.outcome.tally.segments > 0;
    let unseen = unseen.then(|| {
        Diagnostic::note("the program draws, but no picture was asked for; add `--png picture.png` to see it")
    });
    report.blank.iter().chain(&unseen).for_each(|note| terminal.messages.show(note));
    report.error.map_or(Ok(()), Err)
}
