//! A file that is open in the editor.

use lsp_server::ErrorCode;
use serde_json::Value;

use super::json::{Failure, field, string};
use super::lines::{Lines, Position};
use crate::analysis::Analysis;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::lang::{Language, guess_note};
use crate::source::{MAX_FILE_SIZE, Span};

/// The longest text that is analysed, in bytes. It keeps the answer to a key within about a second.
const MAX_ANALYSED: usize = 4 << 20;

/// Answers repeat the URI many times.
const LONGEST_URI: usize = 16 << 10;

pub(super) struct Document {
    pub uri: String,
    pub version: Value,
    text: String,
    pub lines: Lines,
    /// The language, if something other than the text tells it.
    named: Option<Language>,
    /// The language that the text last read as.
    guessed: Option<Language>,
    analysis: Option<Analysis>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Document {
    /// From the parameters of `didOpen`. The language is the one given, or else the extension's, or else the editor's.
    pub fn open(params: &Value, given: Option<Language>) -> Result<Self, Failure> {
        let uri = string(params, "/textDocument/uri")?;
        let text = string(params, "/textDocument/text")?;
        if uri.len() > LONGEST_URI {
            let message = format!("the file's URI is longer than {} bytes", grouped(LONGEST_URI));
            return Err(Failure::new(ErrorCode::InvalidParams, message));
        }
        let by_extension = || Language::of_file(uri.split(['?', '#']).next()?);
        let by_editor = || string(params, "/textDocument/languageId").ok()?.parse().ok();
        let mut document = Self {
            uri: uri.to_owned(),
            version: params["textDocument"]["version"].clone(),
            text: text.to_owned(),
            lines: Lines::new(text),
            named: given.or_else(by_extension).or_else(by_editor),
            guessed: None,
            analysis: None,
            diagnostics: Vec::new(),
        };
        document.analyse();
        Ok(document)
    }

    /// Takes the parameters of `didChange`. The edits before a faulty one stand.
    pub fn change(&mut self, params: &Value) -> Result<(), Failure> {
        let changes = field(params, "/contentChanges", "an array", Value::as_array)?;
        let outcome = changes.iter().try_for_each(|change| self.edit(change));
        self.version = params["textDocument"]["version"].clone();
        self.analyse();
        outcome
    }

    fn edit(&mut self, change: &Value) -> Result<(), Failure> {
        let replacement = string(change, "/text")?;
        let span = if change["range"].is_null() { Span::new(0..self.text.len()) } else { self.span(change, "/range")? };
        if self.text.len() - span.range().len() + replacement.len() > MAX_FILE_SIZE {
            let message = format!("the file would be larger than {} MiB", MAX_FILE_SIZE >> 20);
            return Err(Failure::new(ErrorCode::RequestFailed, message));
        }
        self.text.replace_range(span.range(), replacement);
        self.lines = Lines::new(&self.text);
        Ok(())
    }

    fn analyse(&mut self) {
        self.analysis = None;
        if self.text.len() > MAX_ANALYSED {
            let error = Diagnostic::error(ErrorKind::Limit, too_large());
            self.diagnostics = vec![error.help("`leonac --check` takes larger files")];
            return;
        }
        if self.named.is_none() {
            self.guessed = Analysis::guess_language(&self.text).or(self.guessed);
        }
        let Some(language) = self.named.or(self.guessed) else {
            let error = Diagnostic::error(ErrorKind::Usage, "cannot tell the language of this file");
            self.diagnostics = vec![error.help("give it a language's extension, or start the server with `--lang`")];
            return;
        };
        let analysis = Analysis::new(language, &self.text);
        self.diagnostics = analysis.diagnostics();
        if self.named.is_none() && self.diagnostics.iter().any(|report| report.kind().is_some()) {
            self.diagnostics.push(guess_note(language, ""));
        }
        self.analysis = Some(analysis);
    }

    /// `None` while the language is unknown.
    pub fn analysis(&self) -> Result<Option<&Analysis>, Failure> {
        if self.text.len() > MAX_ANALYSED {
            return Err(Failure::new(ErrorCode::RequestFailed, too_large()));
        }
        Ok(self.analysis.as_ref())
    }

    pub fn text(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The offset of a request's `position`.
    pub fn cursor(&self, params: &Value) -> Result<u32, Failure> {
        Ok(self.lines.offset(&self.text, Position::read(params, "/position")?))
    }

    pub fn span(&self, params: &Value, path: &str) -> Result<Span, Failure> {
        self.lines.span(&self.text, params, path)
    }

    /// A text to put in, with the line ends that the document has.
    pub fn with_line_ends(&self, text: &str) -> String {
        if text.contains('\n') && self.text.contains("\r\n") { text.replace('\n', "\r\n") } else { text.to_owned() }
    }
}

fn too_large() -> String {
    format!("the file is larger than {} MiB, which is too large to check as you type", MAX_ANALYSED >> 20)
}
