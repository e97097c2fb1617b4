//! A helper for the actions of Hogo's grammar.

use crate::compile::{Name, Tree};
use crate::source::Span;

/// A name without its `:` or `"`, and in lower case, as Hogo ignores case.
pub(super) fn name(tree: &mut Tree, span: Span) -> Name {
    let text = tree.text(span).trim_start_matches([':', '"']).to_lowercase();
    tree.intern(&text, span)
}
