//! What `leonagrade` does with its arguments.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Instant;

use clap::Parser;

use super::allowance::processor_clock;
use super::arguments::Arguments;
use super::pool::Pool;
use super::reports::{Row, write_csv, write_json, write_table};
use super::sheet::{ModelCard, PICTURE_SIDE, exhibits, source_excerpt, write_sheet};
use super::submissions::{Submission, is_program, is_same_entry, list};
use super::worker::serve;
use crate::api::Program;
use crate::cli::output::{Destinations, OutputFile, commit_all};
use crate::cli::progress::Bar;
use crate::cli::requested::{RequestedOutput, check_paths};
use crate::diagnostic::{Error, ErrorKind, printable};
use crate::grade::{Model, Verdict};
use crate::job::Progress;
use crate::source::{MAX_FILE_SIZE, Source};
use crate::system::{
    Deadline, Messages, OnSignal, Stream, TICK, catch_signals, deadline, is_closed_pipe, is_standard_stream, name_of,
    read,
};

const NOT_ALL_RIGHT: u8 = 6;

#[derive(Clone, Copy)]
enum Report {
    Html,
    Csv,
    Json,
}

/// Runs `leonagrade`.
pub fn leonagrade() -> ExitCode {
    let arguments = Arguments::parse();
    let messages = Messages { format: arguments.shared.message_format, quiet: arguments.shared.quiet };
    if let Some(printed) = arguments.manuals.print::<Arguments>() {
        return messages.conclude(printed);
    }
    if arguments.worker {
        return messages.conclude(serve(&arguments));
    }
    match grade_class(&arguments, messages) {
        Ok(rows) if rows.iter().all(|row| row.grade().verdict == Verdict::Right) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(NOT_ALL_RIGHT),
        Err(error) => messages.conclude(Err(error)),
    }
}

fn grade_class(arguments: &Arguments, messages: Messages) -> Result<Vec<Row>, Error> {
    let model_path = arguments.model.as_deref().expect("a model is required");
    let (name, contents) = (name_of(model_path), read(model_path)?);
    let program = Program::open(&name, &contents, arguments.shared.lang)?;
    messages.show_all(&program.warnings);
    let criteria = arguments.criteria(arguments.input.as_deref().map_or(Ok(String::new()), read_input)?);
    let (reports, requested): (Vec<Report>, Vec<RequestedOutput<'_>>) = requested_reports(arguments).unzip();
    let submissions = find_submissions(arguments, model_path, &requested)?;

    deadline::set(Deadline { started: Instant::now(), timeout: None, keeps_partial: false });
    catch_signals(OnSignal::StopTheRun)?;
    let destinations = Destinations::default();
    let mut files: Vec<OutputFile> = requested.iter().map(|it| destinations.open(it.path)).collect::<Result<_, _>>()?;

    // The workers run the model too. Here it runs meanwhile, for its errors and its picture.
    let count = submissions.len();
    let jobs = arguments.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
    let pool = Pool::new(submissions, program.save()?, criteria.input.clone(), arguments.html.is_some());
    let arrivals = pool.start(jobs)?;
    let clock = processor_clock().with_cancel(Some(&deadline::CANCEL));
    let model = Model::new(&program.module, &criteria, clock).map_err(|error| program.note_guess(error))?;
    let pictures = arguments.html.as_ref().map(|_| model.pictures(PICTURE_SIDE)).transpose()?;
    let exhibits = exhibits(pictures.unwrap_or_default())?;
    let card = ModelCard { file: &name, source: source_excerpt(&name, &contents), exhibits, criteria: &criteria };

    let mut bar = (!messages.quiet && io::stderr().is_terminal()).then(Bar::new);
    let rows = gather(&arrivals, count, &mut bar);
    bar.as_mut().map(Bar::hide);
    let rows = rows?;

    for (report, file) in reports.into_iter().zip(&mut files) {
        write_to(file, &|out| match report {
            Report::Html => write_sheet(out, &card, &rows),
            Report::Csv => write_csv(out, &rows),
            Report::Json => write_json(out, &rows),
        })?;
    }
    unless_reader_left(commit_all(files))?;
    if !requested.iter().any(|output| is_standard_stream(output.path)) {
        write_to(&mut OutputFile::create(Path::new("-"))?, &|out| write_table(out, &rows))?;
    } else if !messages.quiet {
        write_to(&mut Stream::stderr(), &|out| write_table(out, &rows))?;
    }
    Ok(rows)
}

fn read_input(path: &Path) -> Result<String, Error> {
    let (name, bytes) = (name_of(path), read(path)?);
    if bytes.len() > MAX_FILE_SIZE {
        let message = format!("the input `{}` is larger than {} MiB", printable(&name), MAX_FILE_SIZE >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(Source::decode(&name, &bytes).text.to_string())
}

fn requested_reports(arguments: &Arguments) -> impl Iterator<Item = (Report, RequestedOutput<'_>)> {
    let Arguments { html, csv, json, .. } = arguments;
    let all = [(Report::Html, "--html", html), (Report::Csv, "--csv", csv), (Report::Json, "--json", json)];
    all.into_iter().filter_map(|(report, flag, path)| {
        Some((report, RequestedOutput { flag, path: path.as_deref()?, is_lines: false, is_binary: false }))
    })
}

/// Lists the submissions, and refuses reports that would overwrite any file that is read.
fn find_submissions(
    arguments: &Arguments,
    model: &Path,
    reports: &[RequestedOutput<'_>],
) -> Result<Vec<Submission>, Error> {
    let mut others: Vec<&Path> = [model].into_iter().chain(arguments.input.as_deref()).collect();
    others.iter().try_for_each(|input| check_paths(input, reports))?;
    others.extend(reports.iter().map(|report| report.path).filter(|path| !is_program(path)));
    let submissions = list(&arguments.paths, &others);
    for report in reports {
        if submissions.iter().any(|submission| is_same_entry(&submission.path, report.path)) {
            let (name, flag) = (printable(&name_of(report.path)), report.flag);
            let message = format!("`{name}` is a submission, and the output of `{flag}` would overwrite it");
            return Err(Error::new(ErrorKind::Usage, message));
        }
    }
    if submissions.is_empty() {
        let message = format!("there are no submissions in `{}`", printable(&name_of(&arguments.paths[0])));
        return Err(Error::new(ErrorKind::Usage, message));
    }
    Ok(submissions)
}

/// Waits for all rows, and puts them in order.
fn gather(
    arrivals: &Receiver<io::Result<(usize, Row)>>,
    count: usize,
    bar: &mut Option<Bar>,
) -> Result<Vec<Row>, Error> {
    let mut rows = Vec::with_capacity(count);
    while rows.len() < count {
        deadline::check()?;
        match arrivals.recv_timeout(TICK) {
            Ok(Ok(row)) => rows.push(row),
            Ok(Err(error)) => {
                return Err(Error::new(
                    ErrorKind::Limit,
                    format!("cannot start a process for the submissions: {error}"),
                ));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => unreachable!("the pool sends a row for each submission"),
        }
        if let Some(bar) = bar {
            bar.update(Progress { activity: "grading", done: rows.len() as f64, total: Some(count as f64) });
        }
    }
    rows.sort_unstable_by_key(|&(index, _)| index);
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}

fn write_to(out: &mut dyn Write, write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    unless_reader_left(write(&mut out).and_then(|()| out.flush()).map_err(Error::from))
}

/// The exit status must tell of the verdicts, even if nobody reads them to the end.
fn unless_reader_left(result: Result<(), Error>) -> Result<(), Error> {
    result.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
}
