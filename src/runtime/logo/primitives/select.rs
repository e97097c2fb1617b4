//! Taking words and lists apart.

use super::function::{Function, Output};
use crate::diagnostic::counted;
use crate::runtime::logo::heap::{MAX_BYTES, too_much_memory};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{End, Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("first", first),
    ("last", last),
    ("butfirst", but_first),
    ("butlast", but_last),
    ("firsts", |logo, inputs| of_each(logo, inputs[0], first)),
    ("butfirsts", |logo, inputs| of_each(logo, inputs[0], but_first)),
    ("count", |logo, inputs| Ok(Value::number(length(logo, inputs[0])? as f64))),
    ("item", item),
    ("pick", pick),
    ("member", member),
    ("remove", remove),
    ("remdup", remove_duplicates),
    ("split", split),
    ("sort", sort),
];

pub(super) fn first(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if let Some(member) = logo.heap.lists.first(inputs[0]) {
        return Ok(member);
    }
    if let Some(array) = logo.heap.array(inputs[0]) {
        return Ok(Value::number(array.origin.into()));
    }
    Ok(logo.new_character(logo.end_letter(inputs[0], End::Front)?))
}

pub(super) fn but_first(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    logo.heap.lists.rest(inputs[0]).map_or_else(|| logo.without_letter(inputs[0], End::Front), Ok)
}

fn last(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let member = if inputs[0].is_list() { logo.list_last(inputs[0])? } else { None };
    match member {
        Some(member) => Ok(member),
        None => Ok(logo.new_character(logo.end_letter(inputs[0], End::Back)?)),
    }
}

fn but_last(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let shorter = if inputs[0].is_list() { logo.list_but_last(inputs[0])? } else { None };
    shorter.map_or_else(|| logo.without_letter(inputs[0], End::Back), Ok)
}

fn of_each(logo: &mut LogoRuntime<'_>, list: Value, select: fn(&mut LogoRuntime<'_>, &[Value]) -> Output) -> Output {
    let mut members = logo.list(list)?;
    for member in &mut members {
        *member = select(logo, &[*member])?;
        logo.heap.check_growth()?;
    }
    logo.new_list(&members)
}

pub(super) fn length(logo: &mut LogoRuntime<'_>, value: Value) -> Result<usize, Trap> {
    if value.is_list() {
        return logo.list_length(value);
    }
    match logo.heap.array(value) {
        Some(array) => Ok(array.members.len()),
        None => logo.word_length(value),
    }
}

/// The member at an offset, counted from 0.
fn member_at(logo: &mut LogoRuntime<'_>, value: Value, offset: usize) -> Result<Option<Value>, Trap> {
    if let Some(array) = logo.heap.array(value) {
        return Ok(array.members.get(offset).copied());
    }
    if value.is_list() {
        return logo.list_member(value, offset);
    }
    Ok(logo.letter_at(value, offset)?.map(|letter| logo.new_character(letter)))
}

/// The offset, from 0, of the member at an index. An index that is too small gives an offset that is too large.
pub(super) fn offset_of(logo: &mut LogoRuntime<'_>, index: Value, within: Value) -> Result<usize, Trap> {
    let origin = logo.heap.array(within).map_or(1, |array| array.origin);
    let offset = logo.integer(index)?.saturating_sub(origin.into());
    Ok(usize::try_from(offset).unwrap_or(usize::MAX))
}

#[cold]
pub(super) fn bad_index(logo: &mut LogoRuntime<'_>, index: Value, within: Value) -> Trap {
    let origin = logo.heap.array(within).map_or(1, |array| i64::from(array.origin));
    match length(logo, within) {
        Ok(0) => logo.out_of_range("something with members", within),
        Ok(length) => {
            let last = origin + length as i64 - 1;
            logo.out_of_range(&format!("an index from {origin} to {last}, for {}", counted(length, "member")), index)
        }
        Err(trap) => trap,
    }
}

pub(super) fn item(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let offset = offset_of(logo, inputs[0], inputs[1])?;
    member_at(logo, inputs[1], offset)?.ok_or_else(|| bad_index(logo, inputs[0], inputs[1]))
}

fn pick(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let offset = super::series::uniform(logo) * length(logo, inputs[0])? as f64;
    member_at(logo, inputs[0], offset as usize)?.ok_or_else(|| logo.wrong_type("something with members", inputs[0]))
}

fn member(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if inputs[1].is_list() {
        return logo.list_from(inputs[0], inputs[1]);
    }
    let members = logo.members(inputs[1])?;
    let start = logo.position_of(inputs[0], &members)?.unwrap_or(members.len());
    logo.new_like(inputs[1], &members[start..])
}

fn remove(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut kept = Vec::new();
    for member in logo.members(inputs[1])? {
        if !logo.equal(inputs[0], member)? {
            kept.push(member);
        }
    }
    logo.new_like(inputs[1], &kept)
}

fn remove_duplicates(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut kept = Vec::new();
    for member in logo.members(inputs[0])?.into_iter().rev() {
        logo.charge(kept.len())?;
        if logo.position_of(member, &kept)?.is_none() {
            kept.push(member);
        }
    }
    kept.reverse();
    logo.new_like(inputs[0], &kept)
}

fn split(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let members = logo.members(inputs[1])?;
    let mut parts = Vec::new();
    let mut rest = &members[..];
    while !rest.is_empty() {
        let length = logo.position_of(inputs[0], rest)?.unwrap_or(rest.len());
        if length > 0 {
            parts.push(logo.new_like(inputs[1], &rest[..length])?);
            logo.heap.check_growth()?;
        }
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    logo.new_list(&parts)
}

fn sort(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut numbers = Vec::new();
    let mut words = Vec::new();
    let mut word_bytes = 0;
    for member in logo.members(inputs[0])? {
        if let Some(number) = logo.as_number(member)? {
            numbers.push((number, member));
            continue;
        }
        // One long word may be many members, and each gets a copy.
        let text = logo.comparable(member)?;
        word_bytes += size_of::<String>() + text.len();
        if word_bytes > MAX_BYTES {
            return Err(too_much_memory());
        }
        words.push((text, member));
    }
    let rounds = (numbers.len() + words.len()).checked_ilog2().unwrap_or(0) as usize;
    logo.charge((numbers.len() + word_bytes) * rounds)?;
    numbers.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    words.sort_by(|(a, _), (b, _)| a.cmp(b));
    let sorted: Vec<Value> =
        numbers.iter().map(|&(_, member)| member).chain(words.iter().map(|&(_, member)| member)).collect();
    logo.new_like(inputs[0], &sorted)
}
