//! The warning for a program that defines procedures and never starts.

use std::collections::HashSet;

use crate::compile::{Block, Expr, Stmt, Tree};
use crate::diagnostic::{Diagnostic, quoted};

/// Passes on a program's top-level statements, with a warning if it has definitions and at most sets variables.
pub(super) fn warn_if_nothing_runs(tree: &mut Tree, statements: Block) -> Block {
    if let Some(last) = tree.definitions.last()
        && only_sets_variables(tree, statements)
    {
        let span = last.name.span;
        let message = if statements.is_empty() { "nothing in this file runs" } else { "this file only sets variables" };
        let help = format!("a definition does nothing until it is called; call {} after it", quoted(tree.text(span)));
        tree.report(Diagnostic::warning(message).at(span).help(help));
    }
    statements
}

/// Whether all statements are assignments, and none of them calls a method or one of the program's procedures.
fn only_sets_variables(tree: &Tree, statements: Block) -> bool {
    let mut values = Vec::new();
    for statement in tree.statements(statements) {
        let Stmt::Assign(_, value) = statement else { return false };
        values.push(value);
    }
    let defined: HashSet<_> = tree.definitions.iter().map(|definition| definition.name.symbol).collect();
    while let Some(value) = values.pop() {
        match tree[value] {
            Expr::Number(_) | Expr::Text(_) | Expr::Bool(_) | Expr::Null | Expr::Variable(_) => {}
            Expr::Unary(_, operand) | Expr::Get(operand, _) => values.push(operand),
            Expr::Binary(_, left, right) | Expr::Logic { left, right, .. } => values.extend([left, right]),
            Expr::Call(callee, arguments) if !defined.contains(&callee) => values.extend(&tree[arguments]),
            _ => return false,
        }
    }
    true
}
