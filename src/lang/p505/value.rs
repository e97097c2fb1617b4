//! The value of a P505 expression, while it is being parsed.

use crate::compile::{Block, ExprId};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::Span;

pub(super) struct Value {
    pub kind: Kind,
    pub span: Span,
    /// The index in `Lowering::distances` of this value's first distance. A `let` or a `scale` multiplies those from
    /// there on.
    pub first_distance: usize,
}

pub(super) enum Kind {
    Number(f64),
    Move(Block),
    List(Block),
    /// `for N` with no bracket, innermost first, and the move that starts the body. The chain around it has the rest.
    Unfinished(Vec<(ExprId, Span)>, Block),
    /// An error has been reported. This passes every type check, so that no second error follows from it.
    Error,
}

pub(super) fn mismatch(wanted: &str, value: &Value) -> Diagnostic {
    let (found, help) = match value.kind {
        Kind::Number(_) | Kind::Error => ("a number", None),
        Kind::Move(_) => ("a move", Some("a list is written `[a; b]` or `a :: b :: []`")),
        Kind::List(_) => ("a list", Some("two lists are joined with `@`")),
        Kind::Unfinished(..) => ("a loop with no end", Some("a loop's body is a list: end it with `:: []`")),
    };
    let help = help.filter(|_| wanted != "a number").map(str::to_owned);
    Diagnostic::error(ErrorKind::Type, format!("expected {wanted}, found {found}")).at(value.span).maybe_help(help)
}
