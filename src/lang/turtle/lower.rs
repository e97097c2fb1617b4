//! A helper for the actions of Turtle's grammar.

use crate::bytecode::{Binary, Unary};
use crate::compile::{Expr, ExprId, Tree};
use crate::source::Span;

/// Turtle has no booleans, so a comparison gives 1 or 0.
pub(super) fn operate(tree: &mut Tree, operator: Binary, left: ExprId, right: ExprId, span: Span) -> ExprId {
    let result = tree.expr(Expr::Binary(operator, left, right), span);
    if operator.is_comparison() { tree.expr(Expr::Unary(Unary::Indicator, result), span) } else { result }
}
