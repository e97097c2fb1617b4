//! `leonavm`: opens a program and its outputs, and runs it as a job.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use super::console::{StdoutUse, Terminal};
use super::lines::InputLines;
use super::notes::with_flags;
use super::output::{Destinations, OutputFile, commit_all};
use super::requested::{RequestedOutput, check_paths};
use super::runner_arguments::Arguments;
use super::watch::watch;
use crate::api::Program;
use crate::bytecode::TextOutput;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::export::Format;
use crate::job::{Clock, Job, Output};
use crate::system::{Deadline, Messages, OnSignal, Stream, catch_signals, deadline, is_standard_stream, name_of, read};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Listing(Format),
    Stats,
    Png,
    Svg,
    Pdf,
    Plot,
    Gif,
}

/// Runs `leonavm`.
pub fn leonavm() -> ExitCode {
    let arguments = Arguments::parse();
    let messages = Messages { format: arguments.shared.message_format, quiet: arguments.shared.quiet };
    messages.conclude(arguments.manuals.print::<Arguments>().unwrap_or_else(|| start(&arguments, messages)))
}

fn start(arguments: &Arguments, messages: Messages) -> Result<(), Error> {
    catch_signals(OnSignal::StopTheRun)?;
    let started = start_clock(arguments);
    check_arguments(arguments, messages)?;
    let mut input = InputLines::default();
    if arguments.watch {
        let folder = std::env::current_dir();
        return watch(&arguments.file, messages, || {
            // If the working folder has been made again, relative paths must lead into the new one.
            if let Ok(folder) = &folder {
                _ = std::env::set_current_dir(folder);
            }
            let started = start_clock(arguments);
            run(arguments, &open(arguments, messages)?, messages, &mut input, started)
        });
    }
    if is_standard_stream(&arguments.file) && io::stdin().is_terminal() {
        let note = "reading a program from the keyboard; end it with Ctrl-D, or see `leonavm --help`";
        messages.show(&Diagnostic::note(note));
    }
    match open(arguments, messages) {
        Err(error) if arguments.kattis && error.kind() == ErrorKind::Syntax => {
            let (line, _) = error.position().unwrap_or_default();
            let mut out = OutputFile::create(Path::new("-"))?;
            out.write_all(format!("Syntaxfel på rad {line}\n").as_bytes())?;
            out.commit()
        }
        program => run(arguments, &program?, messages, &mut input, started),
    }
}

/// `--timeout` counts from here: reading, compiling and opening the outputs are part of a run.
fn start_clock(arguments: &Arguments) -> Instant {
    let started = Instant::now();
    deadline::set(Deadline { started, timeout: arguments.options().timeout, keeps_partial: arguments.partial });
    started
}

fn check_arguments(arguments: &Arguments, messages: Messages) -> Result<(), Error> {
    arguments.options().check()?;
    let requested: Vec<_> = outputs(arguments).into_iter().map(|(_, requested)| requested).collect();
    check_paths(&arguments.file, &requested)?;
    messages.show_all(&arguments.warnings());
    for warning in requested.iter().filter_map(RequestedOutput::misleading_name) {
        messages.show(&warning);
    }
    Ok(())
}

fn open(arguments: &Arguments, messages: Messages) -> Result<Program, Error> {
    let file = arguments.file.clone();
    let is_for_kattis = arguments.kattis;
    let language = arguments.shared.lang;
    let program = deadline::wait_for(move || {
        let name = name_of(&file);
        let bytes = read(&file)?;
        if is_for_kattis { Program::compile_for_kattis(&name, &bytes) } else { Program::open(&name, &bytes, language) }
    })??;
    for warning in program.warnings.iter().filter(|warning| warning.predicts.is_none()) {
        messages.show(warning);
    }
    Ok(program)
}

fn outputs(arguments: &Arguments) -> Vec<(Kind, RequestedOutput<'_>)> {
    let for_kattis = arguments.kattis.then_some(Path::new("-"));
    let all = [
        (Kind::Listing(Format::Segments), "--kattis", for_kattis),
        (Kind::Listing(Format::Segments), "--segments", arguments.segments.as_deref()),
        (Kind::Listing(Format::Places), "--places", arguments.places.as_deref()),
        (Kind::Listing(Format::Jsonl), "--jsonl", arguments.jsonl.as_deref()),
        (Kind::Stats, "--stats", arguments.stats.as_deref()),
        (Kind::Png, "--png", arguments.png.as_deref()),
        (Kind::Svg, "--svg", arguments.svg.as_deref()),
        (Kind::Pdf, "--pdf", arguments.pdf.as_deref()),
        (Kind::Plot, "--plot", arguments.plot.as_deref()),
        (Kind::Gif, "--gif", arguments.gif.as_deref()),
    ];
    let requested = |(kind, flag, path): (_, _, Option<_>)| {
        let is_lines = matches!(kind, Kind::Listing(_) | Kind::Stats);
        let is_binary = matches!(kind, Kind::Png | Kind::Gif | Kind::Pdf);
        Some((kind, RequestedOutput { flag, path: path?, is_lines, is_binary }))
    };
    all.into_iter().filter_map(requested).collect()
}

/// The outputs that were named, or else the language's own text.
fn outputs_of<'a>(arguments: &'a Arguments, program: &Program) -> Vec<(Kind, &'a Path)> {
    let named: Vec<_> = outputs(arguments).into_iter().map(|(kind, requested)| (kind, requested.path)).collect();
    match program.module.start.text_output {
        TextOutput::Segments if named.is_empty() => vec![(Kind::Listing(Format::Segments), Path::new("-"))],
        TextOutput::Places if named.is_empty() => vec![(Kind::Listing(Format::Places), Path::new("-"))],
        _ => named,
    }
}

fn stdout_use(requested: &[(Kind, &Path)]) -> StdoutUse {
    let mut on_stdout = requested.iter().filter(|(_, path)| is_standard_stream(path)).peekable();
    if on_stdout.peek().is_none() {
        StdoutUse::Free
    } else if on_stdout.any(|(kind, _)| matches!(kind, Kind::Listing(_))) {
        StdoutUse::WrittenAllAlong
    } else {
        StdoutUse::WrittenAtTheEnd
    }
}

fn open_prints(destinations: &Destinations, program: &Program, stdout_use: StdoutUse) -> Result<OutputFile, Error> {
    if stdout_use != StdoutUse::Free {
        Ok(destinations.incidental("<stderr>", Stream::stderr()))
    } else if matches!(program.module.start.text_output, TextOutput::Segments | TextOutput::Places) {
        Ok(destinations.incidental("<stdout>", Stream::stdout()))
    } else {
        destinations.open(Path::new("-"))
    }
}

/// The warnings that predict an error wait for the end of the run, because one that comes true is not shown twice.
fn run(
    arguments: &Arguments,
    program: &Program,
    messages: Messages,
    input: &mut InputLines,
    started: Instant,
) -> Result<(), Error> {
    let mut result = write_outputs(arguments, program, messages, input, started);
    let mut predictions: Vec<_> = program.warnings.iter().filter(|it| it.predicts.is_some()).cloned().collect();
    if let Err(error) = &mut result {
        error.absorb_prediction(&mut predictions);
    }
    messages.show_all(&predictions);
    result
}

fn write_outputs(
    arguments: &Arguments,
    program: &Program,
    messages: Messages,
    input: &mut InputLines,
    started: Instant,
) -> Result<(), Error> {
    let requested = outputs_of(arguments, program);
    let destinations = Destinations::default();
    let mut files = requested.iter().map(|&(_, path)| destinations.open(path)).collect::<Result<Vec<_>, _>>()?;
    let outputs = requested.iter().zip(&mut files).map(|((kind, _), file)| match *kind {
        Kind::Listing(format) => Output::Listing(format, file),
        Kind::Stats => Output::Stats(file),
        Kind::Png => Output::Png(file),
        Kind::Svg => Output::Svg(file),
        Kind::Pdf => Output::Pdf(file),
        Kind::Plot => Output::Plot(file),
        Kind::Gif => Output::Gif(file, arguments.timing()),
    });
    let stdout_use = stdout_use(&requested);
    let prints = open_prints(&destinations, program, stdout_use)?;
    let mut terminal = Terminal::new(messages, input, prints, stdout_use);

    let clock = Clock::since(started, arguments.options().timeout, Some(&deadline::CANCEL));
    let mut job = Job::with_clock(arguments.options(), clock);
    job.extras = arguments.extras();
    let report = job.run(&program.module, outputs.collect(), &mut terminal);
    let prints = terminal.finish();
    let report = report.map_err(|error| program.note_guess(error))?;
    files.push(prints?);
    commit_all(files)?;

    for note in report.notes {
        messages.show(&with_flags(note));
    }
    if requested.is_empty() && (report.outcome.tally.segments > 0 || report.outcome.tally.shapes > 0) {
        let note = "the program draws, but no picture was asked for; add `--png picture.png` to see it";
        messages.show(&Diagnostic::note(note));
    }
    report.error.map_or(Ok(()), |error| Err(program.note_guess(error)))
}
