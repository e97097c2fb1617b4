//! What an editor asks about a program: its errors, completions, help, definitions, uses, outline and colours.
//!
//! It does no I/O and never runs the program. Places are byte offsets in the text as it was given, and every answer
//! works on a text with errors in it.

mod classes;
mod completion;
mod hover;
mod index;
mod navigation;
mod rename;
mod swatches;

use std::sync::{Arc, OnceLock};

pub(crate) use self::classes::Class;
pub(crate) use self::completion::{Completion, CompletionKind};
pub(crate) use self::hover::Hover;
use self::index::Index;
pub(crate) use self::navigation::OutlineItem;
pub(crate) use self::swatches::Color;
use crate::diagnostic::Diagnostic;
use crate::lang::{self, Language};
use crate::source::{Source, Span};

/// One version of one text. Its names are worked out when they are first asked for.
pub(crate) struct Analysis {
    language: Language,
    source: Arc<Source>,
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

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self.language, &self.source))
    }

    fn text(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }
}
