//! Building words and lists.

use super::function::{Function, Output};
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
    logo.concatenate(inputs)
}

pub(super) fn put_first(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return Ok(logo.heap.lists.pairs.prepend(inputs[0], inputs[1]));
    }
    if !logo.heap.is_word(inputs[1]) {
        return Err(logo.wrong_type("a list or a word to extend", inputs[1]));
    }
    logo.join(inputs)
}

pub(super) fn put_last(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return logo.list_append(inputs[1], &inputs[..1]);
    }
    if !logo.heap.is_word(inputs[1]) {
        return Err(logo.wrong_type("a list", inputs[1]));
    }
    logo.join(&[inputs[1], inputs[0]])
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
    logo.generated_words += 1;
    logo.new_word(&format!("g{}", logo.generated_words))
}
