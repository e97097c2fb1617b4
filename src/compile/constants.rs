//! Evaluates constant expressions at compile time.

use super::tree::{Expr, Tree};
use crate::bytecode::Unary;

/// One pass is enough, because the tree stores operands before their operators. An expression that would fail, such as
/// `1 / 0`, is left alone, and fails when it runs.
pub(crate) fn evaluate_constants(tree: &mut Tree) {
    for id in tree.expr_ids() {
        if let Some(constant) = evaluate(tree, tree[id]) {
            tree.replace(id, constant);
        }
    }
}

fn evaluate(tree: &Tree, expr: Expr) -> Option<Expr> {
    match expr {
        Expr::Unary(operator, operand) => match (operator, tree[operand]) {
            (Unary::Negate, Expr::Number(number)) => Some(Expr::Number(-number)),
            (Unary::Not, Expr::Bool(truth)) => Some(Expr::Bool(!truth)),
            (Unary::Indicator, Expr::Bool(truth)) => Some(Expr::Number(truth.into())),
            _ => None,
        },
        Expr::Binary(operator, left, right) => {
            let (Expr::Number(a), Expr::Number(b)) = (tree[left], tree[right]) else { return None };
            // In some languages an overflow is an error.
            let result = || operator.calculate(a, b).ok().filter(|number| number.is_finite());
            operator.compare(a, b).map(Expr::Bool).or_else(|| result().map(Expr::Number))
        }
        _ => None,
    }
}
