//! The TKOM constructs that take more than one step to put in the tree.

use super::token::{Token, lex};
use crate::bytecode::{Binary, Unary};
use crate::compile::{Block, Expr, ExprId, Name, Stmt, Tree};
use crate::diagnostic::{Diagnostic, grouped, quoted};
use crate::lang::errors::{GrammarError, syntax_error};
use crate::lang::never_called::warn_if_nothing_runs;
use crate::source::Span;

/// Up to here, a float holds every whole number.
const LARGEST_INTEGER: u64 = 1 << 53;

/// A file with no statements of its own runs `main`.
pub(super) fn program(tree: &mut Tree, statements: Block) -> Block {
    let mut names = tree.definitions.iter().map(|definition| definition.name);
    let Some(main) = names.find(|name| &tree[name.symbol] == "main") else {
        return warn_if_nothing_runs(tree, statements);
    };
    let Some((_, first_statement, _)) = tree.split(statements) else { return tree.call_stmt(main, &[]) };
    if !is_called_from_outside(tree, main) {
        let warning = Diagnostic::warning("`main` never runs, because nothing calls it")
            .at(main.span)
            .label(first_statement, "the file has statements of its own, so it starts here")
            .help("add `main();` at the end, or move the statements into `main`");
        let end = tree.source.text.trim_end().len();
        tree.report(warning.fix(Span::new(end..end), "\nmain();"));
    }
    statements
}

fn is_called_from_outside(tree: &Tree, function: Name) -> bool {
    let inside = function.span.start..end_of_body(&tree.source.text, function.span);
    tree.expr_ids().any(|id| {
        matches!(tree[id], Expr::Call(callee, _) if callee == function.symbol) && !inside.contains(&tree.span(id).start)
    })
}

/// Where the body ends that follows a function's name.
fn end_of_body(text: &str, name: Span) -> u32 {
    let mut depth = 0;
    for (token, span) in lex(&text[name.end as usize..]) {
        match token {
            Token::OpenBrace => depth += 1,
            Token::CloseBrace if depth == 1 => return name.end + span.end,
            Token::CloseBrace => depth -= 1,
            _ => {}
        }
    }
    text.len() as u32
}

pub(super) fn number(tree: &mut Tree, span: Span) -> Result<ExprId, GrammarError> {
    let digits = tree.text(span);
    if !digits.contains('.') && digits.parse::<u64>().map_or(true, |value| value > LARGEST_INTEGER) {
        let message =
            format!("the integer {} is above {}, the largest that is exact", quoted(digits), grouped(LARGEST_INTEGER));
        return Err(syntax_error(message, span).help("end it with `.0` to take the nearest number").into());
    }
    Ok(tree.number(span))
}

pub(super) fn text(tree: &mut Tree, span: Span) -> Result<ExprId, GrammarError> {
    let inside = Span { start: span.start + 1, end: span.end - 1 };
    let mut text = String::new();
    let mut characters = tree.text(inside).char_indices();
    while let Some((offset, character)) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        match characters.next() {
            Some((_, 'n')) => text.push('\n'),
            Some((_, 't')) => text.push('\t'),
            Some((_, escaped @ ('"' | '\\'))) => text.push(escaped),
            _ => {
                let start = inside.start + offset as u32;
                let escape = Span { start, end: inside.start + characters.offset() as u32 };
                let error = syntax_error(format!("{} is not an escape", quoted(tree.text(escape))), escape);
                return Err(error.help(r#"the escapes are `\n`, `\t`, `\"` and `\\`"#).into());
            }
        }
    }
    let symbol = tree.intern(&text, span).symbol;
    Ok(tree.expr(Expr::Text(symbol), span))
}

pub(super) fn define(tree: &mut Tree, name: Name, parameters: &[ExprId], body: Block) -> Result<Block, GrammarError> {
    let parameter = |&id: &ExprId| match tree[id] {
        Expr::Variable(symbol) => Ok(Name { symbol, span: tree.span(id) }),
        _ => {
            let message = format!("{} is no keyword, so this defines a function", quoted(tree.text(name.span)));
            Err(syntax_error(message, name.span).label(tree.span(id), "but this is not a parameter's name"))
        }
    };
    let parameters = parameters.iter().map(parameter).collect::<Result<_, _>>()?;
    Ok(tree.define(name, parameters, body))
}

pub(super) fn evaluate(tree: &mut Tree, value: ExprId) -> Block {
    if let Expr::Unary(Unary::Negate, operand) = tree[value]
        && let Expr::Unary(Unary::Negate, _) = tree[operand]
    {
        let warning = Diagnostic::warning("`--` before a value negates it twice, and changes nothing");
        tree.report(warning.at(tree.span(value).to(tree.span(operand))).help("to subtract 1, write `x--`"));
    }
    tree.stmt(Stmt::Evaluate(value), tree.span(value))
}

pub(super) fn assign(tree: &mut Tree, target: ExprId, value: ExprId) -> Result<Block, GrammarError> {
    let stmt = match tree[target] {
        Expr::Variable(name) => Stmt::Assign(name, value),
        Expr::Get(object, attribute) => Stmt::Set { object, attribute, value },
        _ => return Err(syntax_error("only a variable or an attribute can be changed", tree.span(target)).into()),
    };
    Ok(tree.stmt(stmt, tree.span(target)))
}

/// `target++` or `target--`.
pub(super) fn increment(tree: &mut Tree, target: ExprId, operator: Binary, span: Span) -> Result<Block, GrammarError> {
    if let Expr::Get(object, attribute) = tree[target] {
        return Ok(tree.stmt(Stmt::Increment { object, attribute, operator }, tree.span(target).to(span)));
    }
    let one = tree.expr(Expr::Number(1.0), span);
    let value = tree.expr(Expr::Binary(operator, target, one), span);
    assign(tree, target, value)
}

pub(super) fn for_loop(
    tree: &mut Tree,
    first: Option<Block>,
    condition: Option<ExprId>,
    step: Option<Block>,
    body: Block,
    span: Span,
) -> Block {
    let condition = condition.unwrap_or_else(|| tree.expr(Expr::Bool(true), span));
    let rest = tree.stmt(Stmt::While { condition, body, step: step.unwrap_or_default() }, span);
    tree.join(first.unwrap_or_default(), rest)
}
