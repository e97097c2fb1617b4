//! Puts Leona's instructions in the tree.

use crate::bytecode::{Binary, Op, Unary};
use crate::compile::{Block, Expr, ExprId, LoopCount, Name, Stmt, Tree};
use crate::geometry::Rgb;
use crate::source::Span;

/// What stands where a number does.
#[derive(Clone, Copy)]
pub(super) enum Amount {
    /// A number by itself. It stays whole, so that an angle or a count is exact at any size.
    Literal(u64, Span),
    Computed(ExprId),
}

#[derive(Clone, Copy)]
pub(super) enum Motion {
    Forward,
    Back,
    Left,
    Right,
}

/// The lexer has checked the digits.
pub(super) fn literal(tree: &Tree, span: Span) -> Amount {
    Amount::Literal(tree.text(span).parse().unwrap_or_default(), span)
}

/// The lexer has checked the digits.
pub(super) fn color(tree: &Tree, span: Span) -> Op {
    Op::Color(Rgb::parse(tree.text(span)).unwrap_or_default())
}

/// A name in lower case, as Leona ignores case.
pub(super) fn name(tree: &mut Tree, span: Span) -> Name {
    let text = tree.text(span).to_lowercase();
    tree.intern(&text, span)
}

pub(super) fn negate(tree: &mut Tree, operand: Amount, span: Span) -> Amount {
    let operand = expression(tree, operand);
    Amount::Computed(tree.expr(Expr::Unary(Unary::Negate, operand), span))
}

pub(super) fn calculate(tree: &mut Tree, operator: Binary, left: Amount, right: Amount, span: Span) -> Amount {
    let left = expression(tree, left);
    let right = expression(tree, right);
    Amount::Computed(tree.expr(Expr::Binary(operator, left, right), span))
}

pub(super) fn motion(tree: &mut Tree, motion: Motion, amount: Amount, span: Span) -> Block {
    match amount {
        Amount::Literal(whole, _) => {
            let op = match motion {
                Motion::Forward => Op::ForwardBy(whole),
                Motion::Back => Op::BackBy(whole),
                Motion::Left => Op::LeftBy(whole),
                Motion::Right => Op::RightBy(whole),
            };
            tree.command(op, &[], span)
        }
        Amount::Computed(value) => {
            let op = match motion {
                Motion::Forward => Op::Forward,
                Motion::Back => Op::Back,
                Motion::Left => Op::Left,
                Motion::Right => Op::Right,
            };
            tree.command(op, &[value], span)
        }
    }
}

pub(super) fn repeat(tree: &mut Tree, count: Amount, body: Block, span: Span) -> Block {
    let count = match count {
        Amount::Literal(whole, _) => LoopCount::Exactly(whole),
        Amount::Computed(value) => LoopCount::Lenient(value),
    };
    tree.stmt(Stmt::Repeat(count, body), span)
}

pub(super) fn assign(tree: &mut Tree, name: Name, value: Amount) -> Block {
    let value = expression(tree, value);
    tree.stmt(Stmt::Assign(name.symbol, value), name.span)
}

fn expression(tree: &mut Tree, amount: Amount) -> ExprId {
    match amount {
        Amount::Literal(whole, span) => tree.expr(Expr::Number(whole as f64), span),
        Amount::Computed(value) => value,
    }
}
