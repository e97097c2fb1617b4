//! The TKOM constructs that take more than one step to put in the tree.

use crate::bytecode::{Binary, Unary};
use crate::compile::{Block, Expr, ExprId, Name, Stmt, Tree};
use crate::diagnostic::{Diagnostic, grouped, quoted};
use crate::lang::syntax::{Refusal, syntax_error};
use crate::source::Span;

/// Up to here, a float holds every whole number.
const LARGEST_INTEGER: u64 = 1 << 53;

/// A file with no statements of its own runs `main`.
pub(super) fn program(tree: &mut Tree, statements: Block) -> Block {
    let main = tree.definitions.iter().map(|definition| definition.name).find(|name| &tree[name.symbol] == "main");
    main.filter(|_| statements.is_empty()).map_or(statements, |main| tree.call_stmt(main, &[]))
}

pub(super) fn number(tree: &mut Tree, span: Span) -> Result<ExprId, Refusal> {
    let digits = tree.text(span);
    if !digits.contains('.') && digits.parse::<u64>().map_or(true, |value| value > LARGEST_INTEGER) {
        let message =
            format!("the integer {} is above {}, the largest that is exact", quoted(digits), grouped(LARGEST_INTEGER));
        return Err(syntax_error(message, span).help("end it with `.0` to take the nearest number").into());
    }
    Ok(tree.number(span))
}

pub(super) fn text(tree: &mut Tree, span: Span) -> Result<ExprId, Refusal> {
    let inside = Span { start: span.start + 1, end: span.end - 1 };
    let (mut text, mut characters) = (String::new(), tree.text(inside).char_indices());
    while let Some((offset, character)) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some((_, 'n')) => '\n',
            Some((_, 't')) => '\t',
            Some((_, escaped @ ('"' | '\\'))) => escaped,
            Some(_) => {
                let escape =
                    Span { start: inside.start + offset as u32, end: inside.start + characters.offset() as u32 };
                let error = syntax_error(format!("{} is not an escape", quoted(tree.text(escape))), escape);
                return Err(error.help(r#"the escapes are `\n`, `\t`, `\"` and `\\`"#).into());
            }
        });
    }
    let symbol = tree.spelt(&text, span).symbol;
    Ok(tree.expr(Expr::Text(symbol), span))
}

pub(super) fn define(tree: &mut Tree, name: Name, parameters: &[ExprId], body: Block) -> Result<Block, Refusal> {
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

pub(super) fn assign(tree: &mut Tree, target: ExprId, value: ExprId) -> Result<Block, Refusal> {
    let stmt = match tree[target] {
        Expr::Variable(name) => Stmt::Assign(name, value),
        Expr::Get(object, attribute) => Stmt::Set { object, attribute, value },
        _ => return Err(syntax_error("only a variable or an attribute can be changed", tree.span(target)).into()),
    };
    Ok(tree.stmt(stmt, tree.span(target)))
}

/// `target++` or `target--`.
pub(super) fn nudge(tree: &mut Tree, target: ExprId, operator: Binary, span: Span) -> Result<Block, Refusal> {
    if let Expr::Get(object, attribute) = tree[target] {
        return Ok(tree.stmt(Stmt::Nudge { object, attribute, operator }, tree.span(target).to(span)));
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
