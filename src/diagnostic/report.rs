//! One report: what went wrong, where, and what might mend it.

use std::sync::Arc;

use super::code::ErrorCode;
use super::excerpt::Excerpt;
use super::wording::quoted;
use crate::source::{Position, Source, Span};

/// How many errors, or warnings, one compilation reports.
pub(crate) const MAX_REPORTS: usize = 20;

/// The class of an [`Error`](crate::Error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the language's grammar.
    Syntax,
    /// A name is unknown, has no value yet, or is defined twice.
    Name,
    /// A value has the wrong type, or a call the wrong number of arguments.
    Type,
    /// A number is infinite, not a number, or out of range.
    Value,
    /// A division by zero.
    ZeroDivision,
    /// A limit on size, depth, steps or time was passed.
    Limit,
    /// A file is unreadable, unwritable or invalid.
    File,
    /// The options make no sense, or the language cannot be told.
    Usage,
    /// The run was cancelled.
    Interrupted,
}

impl ErrorKind {
    /// Whether the program's text is at fault, and not a limit, a file or the user's options.
    pub(crate) fn is_mistake_in_program(self) -> bool {
        matches!(self, Self::Syntax | Self::Name | Self::Type | Self::Value | Self::ZeroDivision)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Syntax => "SyntaxError",
            Self::Name => "NameError",
            Self::Type => "TypeError",
            Self::Value => "ValueError",
            Self::ZeroDivision => "ZeroDivisionError",
            Self::Limit => "LimitError",
            Self::File => "FileError",
            Self::Usage => "UsageError",
            Self::Interrupted => "Interrupted",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error(ErrorKind),
    Warning,
    Note,
}

/// A place that a report points at.
#[derive(Clone, Debug)]
pub(super) struct Label {
    pub span: Span,
    pub message: String,
    pub start: Position,
    pub end: Position,
    pub excerpt: Option<Excerpt>,
}

/// One line of a trace: a procedure, and the place that called it `times` times in a row.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub procedure: String,
    pub from: Option<Position>,
    pub times: usize,
}

/// A change to the text that is likely to mend a fault. An editor offers it as a quick fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
}

/// How a report reads to someone who has no command line.
#[derive(Clone, Debug)]
pub(super) struct WithoutFlags {
    message: String,
    help: Option<String>,
}

/// A report is built from spans, then tied to its file by [`Self::in_source`] or [`Self::in_file`].
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(super) severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub(super) file: Option<Arc<str>>,
    /// The first is the place of the fault; the rest explain it.
    pub(super) labels: Box<[Label]>,
    /// The calls in progress, innermost first.
    pub trace: Box<[Call]>,
    pub fix: Option<Box<Fix>>,
    /// For a warning, the kind of the error that it predicts.
    pub predicts: Option<ErrorKind>,
    /// Tells the cause more closely than the kind of error does.
    pub code: Option<ErrorCode>,
    /// Only where the message or the help names a flag.
    pub(super) without_flags: Option<Box<WithoutFlags>>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self {
            severity,
            message,
            help: None,
            file: None,
            labels: Box::default(),
            trace: Box::default(),
            fix: None,
            predicts: None,
            code: None,
            without_flags: None,
        }
    }

    pub fn error(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::new(Severity::Error(kind), message.into())
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    pub fn code(self, code: ErrorCode) -> Self {
        Self { code: Some(code), ..self }
    }

    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        let unknown = Position::START;
        let label = Label { span, message: message.into(), start: unknown, end: unknown, excerpt: None };
        self.labels = self.labels.into_iter().chain([label]).collect();
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Self {
        self.help = help.or(self.help);
        self
    }

    /// Ends the message with the flag that it is about.
    pub fn flag(self, flag: &str) -> Self {
        self.on_command_line(&format!(" (`{flag}`)"), None)
    }

    /// Adds to the message, and replaces the help, in words that hold only on the command line. Every report that
    /// names a flag gets it here, so that [`Self::without_flags`] can leave it out.
    pub fn on_command_line(mut self, addition: &str, help: Option<&str>) -> Self {
        let plain = WithoutFlags { message: self.message.clone(), help: self.help.clone() };
        self.without_flags.get_or_insert(Box::new(plain));
        self.message += addition;
        self.maybe_help(help.map(str::to_owned))
    }

    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub fn without_flags(&self) -> Self {
        let Some(WithoutFlags { message, help }) = self.without_flags.as_deref().cloned() else { return self.clone() };
        Self { message, help, without_flags: None, ..self.clone() }
    }

    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Box::new(Fix { span, replacement: replacement.into() }));
        self
    }

    /// Asks whether a likely name was meant, if there is one, and offers to put it at `span`.
    pub fn suggest(self, span: Span, likely: Option<&str>) -> Self {
        match likely {
            Some(name) => self.help(format!("did you mean {}?", quoted(name))).fix(span, name),
            None => self,
        }
    }

    /// Resolves the labels' spans, and keeps enough of the text to show them.
    pub fn in_source(mut self, source: &Source) -> Self {
        for label in &mut self.labels {
            (label.start, label.end) = (source.position(label.span.start), source.position(label.span.end));
            label.excerpt = Some(Excerpt::around(&source.text, label.span));
        }
        self.file = Some(source.name.clone());
        self
    }

    /// Places the report in a file whose text is not at hand.
    pub fn in_file(mut self, name: &str, position: Option<Position>) -> Self {
        let label = |start| Label { span: Span::default(), message: String::new(), start, end: start, excerpt: None };
        self.labels = position.map(label).into_iter().collect();
        self.file = Some(name.into());
        self
    }

    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of an error; warnings and notes have none.
    pub fn kind(&self) -> Option<ErrorKind> {
        match self.severity {
            Severity::Error(kind) => Some(kind),
            Severity::Warning | Severity::Note => None,
        }
    }

    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::default(), |label| label.span)
    }

    /// The places that the report points at, each with what it says there. The first is the place of the fault.
    pub fn places(&self) -> impl Iterator<Item = (Span, &str)> {
        self.labels.iter().map(|label| (label.span, label.message.as_str()))
    }

    pub fn position(&self) -> Option<Position> {
        self.labels.first().map(|label| label.start)
    }
}
