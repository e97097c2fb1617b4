//! One version of a text. The other files of this folder each add the methods for one kind of question.

use std::sync::{Arc, OnceLock};

use super::index::Index;
use crate::diagnostic::Diagnostic;
use crate::lang::{self, Language};
use crate::source::{Source, Span};

/// One version of one text. Its names are worked out when they are first asked for.
pub(crate) struct Analysis {
    pub(super) language: Language,
    pub(super) source: Arc<Source>,
    index: OnceLock<Index>,
}

impl Analysis {
    /// The text must be shorter than [`crate::source::MAX_FILE_SIZE`].
    pub fn new(language: Language, text: &str) -> Self {
        Self { language, source: Arc::new(Source::in_editor(text)), index: OnceLock::new() }
    }

    /// The language that a text reads as, if that can be told.
    pub fn guess_language(text: &str) -> Option<Language> {
        lang::detect(&Arc::new(Source::in_editor(text))).0
    }

    /// The errors, or else the warnings, as the compiler gives them. Some have a fix.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match lang::compile(self.language, &self.source) {
            Ok(compiled) => compiled.warnings,
            Err(error) => error.diagnostics,
        }
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self.language, &self.source))
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }
}
