//! The warning for a program that defines procedures and never starts.

use crate::compile::{Block, Tree};
use crate::diagnostic::{Diagnostic, quoted};

/// Passes on a program's top-level statements, with a warning if it has definitions and nothing else.
pub(super) fn warn_if_nothing_runs(tree: &mut Tree, statements: Block) -> Block {
    if let Some(last) = tree.definitions.last()
        && statements.is_empty()
    {
        let span = last.name.span;
        let help = format!("a definition does nothing until it is called; call {} after it", quoted(tree.text(span)));
        tree.report(Diagnostic::warning("nothing in this file runs").at(span).help(help));
    }
    statements
}
