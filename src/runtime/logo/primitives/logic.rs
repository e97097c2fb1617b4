//! Comparisons, questions about values, and bits.

use super::function::{Function, Output};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("xor", exclusive_or),
    ("wordp", |logo, inputs| Ok(Value::boolean(logo.heap.is_word(inputs[0])))),
    ("listp", |_, inputs| Ok(Value::boolean(inputs[0].is_list()))),
    ("arrayp", |logo, inputs| Ok(Value::boolean(logo.heap.array(inputs[0]).is_some()))),
    ("numberp", |logo, inputs| Ok(Value::boolean(logo.as_number(inputs[0])?.is_some()))),
    ("emptyp", |_, inputs| Ok(Value::boolean(inputs[0].is_empty()))),
    ("beforep", is_before),
    ("memberp", is_member),
    ("substringp", is_substring),
    ("bitand", |logo, inputs| fold_bits(logo, inputs, -1, |a, b| a & b)),
    ("bitor", |logo, inputs| fold_bits(logo, inputs, 0, |a, b| a | b)),
    ("bitxor", |logo, inputs| fold_bits(logo, inputs, 0, |a, b| a ^ b)),
    ("bitnot", |logo, inputs| fold_bits(logo, inputs, -1, |a, b| a ^ b)),
    ("ashift", |logo, inputs| shift(logo, inputs, |bits| bits)),
    ("lshift", |logo, inputs| shift(logo, inputs, |bits| bits & 0xFFFF_FFFF)),
];

fn exclusive_or(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut is_odd = false;
    for &input in inputs {
        is_odd ^= logo.truth(input)?;
    }
    Ok(Value::boolean(is_odd))
}

fn is_before(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    Ok(Value::boolean(logo.comparable(inputs[0])? < logo.comparable(inputs[1])?))
}

fn is_member(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return Ok(Value::boolean(!logo.list_from(inputs[0], inputs[1])?.is_empty()));
    }
    let members = logo.members(inputs[1])?;
    Ok(Value::boolean(logo.position_of(inputs[0], &members)?.is_some()))
}

fn is_substring(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs.iter().any(|&input| !logo.heap.is_word(input)) {
        return Ok(Value::FALSE);
    }
    Ok(Value::boolean(logo.comparable(inputs[1])?.contains(&logo.comparable(inputs[0])?)))
}

fn fold_bits(logo: &mut LogoRuntime<'_>, inputs: &[Value], start: i64, combine: fn(i64, i64) -> i64) -> Output {
    let mut bits = start;
    for &input in inputs {
        bits = combine(bits, logo.integer(input)?);
    }
    Ok(Value::number(bits as f64))
}

/// `kept` picks the bits that a shift to the right starts from.
fn shift(logo: &mut LogoRuntime<'_>, inputs: &[Value], kept: fn(i64) -> i64) -> Output {
    let bits = logo.integer(inputs[0])?;
    let shifted = match logo.integer(inputs[1])? {
        64.. => 0,
        places @ 0.. => bits << places,
        places => kept(bits) >> places.unsigned_abs().min(63),
    };
    Ok(Value::number(shifted as f64))
}
