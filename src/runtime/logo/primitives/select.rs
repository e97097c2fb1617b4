//! Taking words and lists apart.

use super::row::{Output, primitives};
use crate::diagnostic::counted;
use crate::runtime::logo::word::Word;
use crate::vm::{Halt, Machine, Value};

primitives! { SELECT "Taking words and lists apart"
    Pure "first" "thing" first
        "The first member of a list, the first character of a word, or the first index of an array." "print first [a b c] ; a";
    Pure "last" "thing" last
        "The last member of a list, or the last character of a word." r#"print last "turtle ; e"#;
    Pure "butfirst bf" "thing" but_first
        "A list or a word without its first member." "show butfirst [a b c] ; [b c]";
    Pure "butlast bl" "thing" but_last
        "A list or a word without its last member." "print butlast 1234 ; 123";
    Pure "firsts" "lists" (|machine, inputs| of_each(machine, inputs[0], first))
        "The first of each member." "show firsts [[a b] [c d]] ; [a c]";
    Pure "butfirsts bfs" "lists" (|machine, inputs| of_each(machine, inputs[0], but_first))
        "Each member without its first." "show butfirsts [[a b] [c d]] ; [[b] [d]]";
    Pure "count" "thing" (|machine, inputs| Ok(Value::number(length(machine, inputs[0])? as f64)))
        "How many members a list or an array has, or how many characters a word." "print count [a [b c]] ; 2";
    Pure "item" "index thing" item
        "The member at an index, counted from 1." "print item 2 [a b c] ; b";
    Query "pick" "thing" pick
        "A member chosen at random." "print pick [a a a] ; a";
    Pure "member" "thing list" member
        "The rest of a list or a word, from the first member that equals the thing." "show member 2 [1 2 3] ; [2 3]";
    Pure "remove" "thing list" remove
        "A list or a word without the members that equal the thing." "show remove 1 [1 2 1] ; [2]";
    Pure "remdup" "list" remove_duplicates
        "A list or a word with only the last of equal members." "show remdup [a b a] ; [b a]";
}

/// The word that a value must be if it is no list with members.
fn non_empty_word(machine: &mut Machine<'_>, value: Value) -> Result<Word, Halt> {
    let word = machine.as_word(value)?.filter(|word| !word.is_empty());
    word.ok_or_else(|| machine.needs("a word or a list with something in it", value))
}

pub(super) fn first(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(pair) = machine.symbolic.store.pairs.get(inputs[0]) {
        return Ok(pair.first);
    }
    if let Some(array) = machine.symbolic.store.array(inputs[0]) {
        return Ok(Value::number(array.origin.into()));
    }
    let word = non_empty_word(machine, inputs[0])?;
    let text = &*word;
    machine.new_word(&text[..text.ceil_char_boundary(1)])
}

pub(super) fn but_first(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some(pair) = machine.symbolic.store.pairs.get(inputs[0]) {
        return Ok(pair.rest);
    }
    let word = non_empty_word(machine, inputs[0])?;
    let text = &*word;
    machine.new_word(&text[text.ceil_char_boundary(1)..])
}

fn last(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if let Some((before, member)) = machine.symbolic.store.pairs.members(inputs[0]).enumerate().last() {
        machine.charge(before)?;
        return Ok(member);
    }
    let word = non_empty_word(machine, inputs[0])?;
    let text = &*word;
    machine.new_word(&text[text.floor_char_boundary(text.len() - 1)..])
}

fn but_last(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if machine.symbolic.store.pairs.get(inputs[0]).is_some() {
        let members = machine.list(inputs[0])?;
        return machine.new_list(&members[..members.len() - 1]);
    }
    let word = non_empty_word(machine, inputs[0])?;
    let text = &*word;
    machine.new_word(&text[..text.floor_char_boundary(text.len() - 1)])
}

fn of_each(machine: &mut Machine<'_>, list: Value, select: fn(&mut Machine<'_>, &[Value]) -> Output) -> Output {
    let mut members = machine.list(list)?;
    for member in &mut members {
        *member = select(machine, &[*member])?;
        machine.symbolic.store.check_growth()?;
    }
    machine.new_list(&members)
}

pub(super) fn length(machine: &mut Machine<'_>, value: Value) -> Result<usize, Halt> {
    if value.is_list() {
        let length = machine.symbolic.store.pairs.members(value).count();
        machine.charge(length)?;
        return Ok(length);
    }
    match machine.symbolic.store.array(value) {
        Some(array) => Ok(array.members.len()),
        None => Ok(machine.word(value)?.chars().count()),
    }
}

/// The member that so many come before.
fn member_at(machine: &mut Machine<'_>, value: Value, offset: usize) -> Result<Option<Value>, Halt> {
    if let Some(array) = machine.symbolic.store.array(value) {
        return Ok(array.members.get(offset).copied());
    }
    if let Some(word) = machine.as_word(value)? {
        return Ok(word.chars().nth(offset).map(|character| machine.new_character(character)));
    }
    let member = machine.symbolic.store.pairs.members(value).nth(offset);
    machine.charge(member.map_or(0, |_| offset))?;
    Ok(member)
}

/// How many members come before the one at an index, if the index is not too small.
pub(super) fn offset_of(machine: &mut Machine<'_>, index: Value, within: Value) -> Result<usize, Halt> {
    let origin = machine.symbolic.store.array(within).map_or(1, |array| array.origin);
    let offset = machine.integer(index)?.saturating_sub(origin.into());
    Ok(usize::try_from(offset).unwrap_or(usize::MAX))
}

#[cold]
pub(super) fn bad_index(machine: &mut Machine<'_>, index: Value, within: Value) -> Halt {
    let origin = machine.symbolic.store.array(within).map_or(1, |array| i64::from(array.origin));
    match length(machine, within) {
        Ok(0) => machine.out_of_range("something with members", within),
        Ok(length) => {
            let last = origin + length as i64 - 1;
            machine.out_of_range(&format!("an index from {origin} to {last}, for {}", counted(length, "member")), index)
        }
        Err(halt) => halt,
    }
}

pub(super) fn item(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let offset = offset_of(machine, inputs[0], inputs[1])?;
    member_at(machine, inputs[1], offset)?.ok_or_else(|| bad_index(machine, inputs[0], inputs[1]))
}

fn pick(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let offset = super::series::uniform(machine) * length(machine, inputs[0])? as f64;
    member_at(machine, inputs[0], offset as usize)?.ok_or_else(|| machine.needs("something with members", inputs[0]))
}

fn member(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let members = machine.members(inputs[1])?;
    let start = machine.position_of(inputs[0], &members)?.unwrap_or(members.len());
    machine.new_like(inputs[1], &members[start..])
}

fn remove(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let mut kept = Vec::new();
    for member in machine.members(inputs[1])? {
        if !machine.equal(inputs[0], member)? {
            kept.push(member);
        }
    }
    machine.new_like(inputs[1], &kept)
}

fn remove_duplicates(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let mut kept = Vec::new();
    for member in machine.members(inputs[0])?.into_iter().rev() {
        machine.charge(kept.len())?;
        if machine.position_of(member, &kept)?.is_none() {
            kept.push(member);
        }
    }
    kept.reverse();
    machine.new_like(inputs[0], &kept)
}
