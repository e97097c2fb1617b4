//! The report for people. This is the only file that knows `codespan-reporting`.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::report::{Call, Diagnostic, Severity};
use super::wording::{grouped, printable, quoted};
use crate::source::Position;

impl Diagnostic {
    /// The report with its source lines, ending in a blank line if it has any.
    pub fn human(&self, color: bool) -> String {
        let report = match self.severity {
            Severity::Error(kind) => codespan::Diagnostic::error().with_code(kind.name()),
            Severity::Warning => codespan::Diagnostic::warning(),
            Severity::Note => codespan::Diagnostic::note(),
        };
        let file = ExcerptFile::new(self);
        let mut notes = Vec::new();
        if file.labels.is_empty()
            && let Some(place) = self.place(self.position())
        {
            notes.push(format!("at {place}"));
        }
        notes.extend(self.trace.iter().map(|call| self.describe(call)));
        if let Some(help) = &self.help {
            notes.push(format!("help: {help}"));
        }
        let report = report.with_message(&self.message).with_labels(file.labels.clone()).with_notes(notes);
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &file, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.short() + "\n",
        }
    }

    /// `FILE:LINE:COL`, or as much of it as is known.
    pub(super) fn place(&self, position: Option<Position>) -> Option<String> {
        let file = printable(self.file.as_ref()?);
        Some(position.map_or_else(|| file.clone(), |Position { line, column }| format!("{file}:{line}:{column}")))
    }

    fn describe(&self, call: &Call) -> String {
        let mut line = format!("in {}", quoted(&call.procedure));
        if let Some(place) = call.from.and_then(|from| self.place(Some(from))) {
            line += &format!(", called from {place}");
        }
        if call.times > 1 {
            line += &format!(" ({} times)", grouped(call.times));
        }
        line
    }
}

/// A stand-in for the source file that holds only the excerpts, each under its real line number.
struct ExcerptFile {
    name: String,
    text: String,
    /// Each row's line number and its bytes in `text`. An empty row stands for lines left out.
    rows: Vec<(usize, Range<usize>)>,
    /// The real column of each label, by where it starts in `text`.
    columns: Vec<(usize, usize)>,
    labels: Vec<codespan::Label<()>>,
}

impl ExcerptFile {
    fn new(diagnostic: &Diagnostic) -> Self {
        let name = diagnostic.place(None).unwrap_or_default();
        let mut file = Self { name, text: String::new(), rows: Vec::new(), columns: Vec::new(), labels: Vec::new() };
        let mut labels: Vec<_> = diagnostic.labels.iter().enumerate().collect();
        labels.sort_by_key(|(_, label)| label.span.start);
        for (index, label) in labels {
            let Some(excerpt) = &label.excerpt else { continue };
            let row = file.row(label.start.line as usize, &excerpt.text);
            let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            let marked = row + excerpt.marked.start..row + excerpt.marked.end;
            file.columns.push((marked.start, label.start.column as usize));
            file.labels.push(codespan::Label::new(style, (), marked).with_message(&label.message));
        }
        file
    }

    /// Where the row with this text starts, after adding it if it is not the last one already.
    fn row(&mut self, line: usize, text: &str) -> usize {
        match self.rows.last() {
            Some((last, bytes)) if *last == line && self.text[bytes.start..bytes.end - 1] == *text => {
                return bytes.start;
            }
            // A gap of one row would be shown as a line; a gap of two is shown as a break.
            Some(&(last, _)) if last + 1 != line => {
                self.push(last, "");
                self.push(last, "");
            }
            _ => {}
        }
        self.push(line, text)
    }

    fn push(&mut self, line: usize, text: &str) -> usize {
        let start = self.text.len();
        self.text.extend([text, "\n"]);
        self.rows.push((line, start..self.text.len()));
        start
    }
}

impl<'a> Files<'a> for ExcerptFile {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), byte: usize) -> Result<usize, files::Error> {
        Ok(self.rows.partition_point(|(_, bytes)| bytes.end <= byte))
    }

    fn line_number(&'a self, (): (), row: usize) -> Result<usize, files::Error> {
        self.rows.get(row).map(|&(line, _)| line).ok_or(files::Error::FileMissing)
    }

    fn column_number(&'a self, (): (), _row: usize, byte: usize) -> Result<usize, files::Error> {
        Ok(self.columns.iter().find(|&&(start, _)| start == byte).map_or(1, |&(_, column)| column))
    }

    fn line_range(&'a self, (): (), row: usize) -> Result<Range<usize>, files::Error> {
        self.rows.get(row).map(|(_, bytes)| bytes.clone()).ok_or(files::Error::FileMissing)
    }
}
