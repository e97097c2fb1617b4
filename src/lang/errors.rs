//! The errors that lexers and grammars raise.

use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::source::Span;

/// How many blocks or brackets may be open at once.
pub(super) const MAX_NESTING: usize = 1000;

/// An error that a grammar's action raises. It ends the parse.
pub(super) type GrammarError = Box<Diagnostic>;

pub(super) fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(ErrorKind::Syntax, message).at(span)
}

pub(super) fn too_deep(what: &str, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(ErrorKind::Limit, format!("{what} are nested more than {} deep", grouped(limit))).at(span)
}
