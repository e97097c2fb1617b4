//! Building words and lists.

use super::row::{Output, primitives};
use crate::runtime::logo::heap::Store;
use crate::vm::{Machine, Value};

primitives! { BUILD "Building words and lists"
    Pure "word" "word1 word2 ..." (|machine, inputs| machine.join(inputs))
        "Join words into one." r#"print word "sun "set ; sunset"#;
    Pure "list" "thing1 thing2 ..." (|machine, inputs| machine.new_list(inputs))
        "A list of the inputs." "show list 1 + 1 [a b] ; [2 [a b]]";
    Pure "sentence se" "thing1 thing2 ..." sentence
        "A list of the inputs, with those that are lists spliced in." "show sentence 1 [a b] ; [1 a b]";
    Pure "fput combine" "thing list" put_first
        "A list or a word with one more member at its front." "show fput 1 [2 3] ; [1 2 3]";
    Pure "lput" "thing list" put_last
        "A list or a word with one more member at its end." "show lput 1 [2 3] ; [2 3 1]";
    Pure "reverse" "list (tail)" reverse
        "A list or a word from last to first, and then any tail." r#"print reverse "stop ; pots"#;
    Pure "quoted" "thing" quoted
        "A word with a quote before it. A list stays as it is." r#"show quoted "a ; "a"#;
    Query "gensym" "" generate_word
        "A new word each time." "print gensym ; g1";
}

pub(super) fn sentence(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    // A last list can be shared as it is.
    let (copied, tail) = match inputs {
        [most @ .., last] if last.is_list() => (most, *last),
        _ => (inputs, Value::EMPTY),
    };
    let mut members = Vec::new();
    for &input in copied {
        if input.is_list() {
            members.extend(machine.symbolic.store.pairs.members(input));
        } else {
            members.push(input);
        }
        Store::check_length(members.len())?;
    }
    machine.charge(members.len())?;
    Ok(machine.symbolic.store.new_list(&members, tail))
}

pub(super) fn put_first(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return Ok(machine.symbolic.store.pairs.prepend(inputs[0], inputs[1]));
    }
    machine.as_word(inputs[1])?.ok_or_else(|| machine.needs("a list or a word to extend", inputs[1]))?;
    machine.join(inputs)
}

pub(super) fn put_last(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if machine.as_word(inputs[1])?.is_some() {
        return machine.join(&[inputs[1], inputs[0]]);
    }
    let mut members = machine.list(inputs[1])?;
    members.push(inputs[0]);
    machine.new_list(&members)
}

fn reverse(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let mut members = machine.members(inputs[0])?;
    members.reverse();
    if let Some(&tail) = inputs.get(1) {
        members.extend(machine.members(tail)?);
    }
    machine.new_like(inputs[inputs.len() - 1], &members)
}

fn quoted(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    match machine.as_word(inputs[0])? {
        Some(word) => machine.new_word(&format!("\"{}", &*word)),
        None => Ok(inputs[0]),
    }
}

fn generate_word(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.symbolic.generated_words += 1;
    machine.new_word(&format!("g{}", machine.symbolic.generated_words))
}
