//! Building words and lists.

use super::function::{Function, Output};
use crate::runtime::logo::heap::Heap;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("word", |logo, inputs| logo.join(inputs)),
    ("list", |logo, inputs| logo.new_list(inputs)),
    ("sentence", sentence),
    ("fput", put_first),
    ("lput", put_last),
    ("reverse", reverse),
    ("quoted", quoted),
    ("gensym", generate_word),
];

pub(super) fn sentence(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    // A last list can be shared as it is.
    let (copied, tail) = match inputs {
        [most @ .., last] if last.is_list() => (most, *last),
        _ => (inputs, Value::EMPTY),
    };
    let mut members = Vec::new();
    for &input in copied {
        if input.is_list() {
            members.extend(logo.heap.pairs.members(input));
        } else {
            members.push(input);
        }
        Heap::check_length(members.len())?;
    }
    logo.charge(members.len())?;
    Ok(logo.heap.new_list(&members, tail))
}

pub(super) fn put_first(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return Ok(logo.heap.pairs.prepend(inputs[0], inputs[1]));
    }
    logo.as_word(inputs[1])?.ok_or_else(|| logo.wrong_type("a list or a word to extend", inputs[1]))?;
    logo.join(inputs)
}

pub(super) fn put_last(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if logo.as_word(inputs[1])?.is_some() {
        return logo.join(&[inputs[1], inputs[0]]);
    }
    let mut members = logo.list(inputs[1])?;
    members.push(inputs[0]);
    logo.new_list(&members)
}

fn reverse(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut members = logo.members(inputs[0])?;
    members.reverse();
    if let Some(&tail) = inputs.get(1) {
        members.extend(logo.members(tail)?);
    }
    logo.new_like(inputs[inputs.len() - 1], &members)
}

fn quoted(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    match logo.as_word(inputs[0])? {
        Some(word) => logo.new_word(&format!("\"{}", &*word)),
        None => Ok(inputs[0]),
    }
}

fn generate_word(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.generators.words += 1;
    logo.new_word(&format!("g{}", logo.generators.words))
}
