//! The primitives that are operators or constants under another name.

use super::call::Call;
use crate::bytecode::{Binary, Op, Unary};
use crate::lang::logo::node::{Kind, Node};

/// Any other primitive is left as a call.
pub(super) fn arithmetic(call: Call<'_>) -> Node {
    let at = call.at;
    let count = call.inputs.len();
    let operator = match call.primitive.name() {
        "pi" => return at.number(std::f64::consts::PI),
        "true" => return at.boolean(true),
        "false" => return at.boolean(false),
        "minus" => return at.instruction(Op::Unary(Unary::Negate), call.inputs),
        "sum" if count == 2 => Binary::Add,
        "product" if count == 2 => Binary::Multiply,
        "difference" => Binary::Subtract,
        "quotient" => Binary::Divide,
        "remainder" => Binary::Remainder,
        "power" => Binary::Power,
        "equalp" => Binary::Equal,
        "notequalp" => Binary::NotEqual,
        "lessp" => Binary::Less,
        "greaterp" => Binary::Greater,
        "lessequalp" => Binary::LessOrEqual,
        "greaterequalp" => Binary::GreaterOrEqual,
        _ => return call.plain(),
    };
    let mut inputs = call.inputs;
    // `(quotient x)` is 1 / x.
    let first = if count < 2 { at.number(1.0) } else { inputs.remove(0) };
    at.node(Kind::Chain(first.into(), inputs.into_iter().map(|input| (operator, at.0, input)).collect()))
}
