//! Arrays, which are the only values that can change.

use std::collections::HashSet;

use super::function::{Function, Output};
use super::select::{bad_index, item, offset_of};
use crate::diagnostic::ErrorKind;
use crate::runtime::logo::heap::{MAX_BYTES, too_much_memory};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value, runtime_error};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("array", array),
    ("mdarray", nested_array),
    ("listtoarray", list_to_array),
    ("arraytolist", array_to_list),
    ("setitem", set_item),
    ("mditem", nested_item),
    ("mdsetitem", set_nested_item),
    ("%copy", deep_copy),
];

fn origin(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Result<i32, Trap> {
    let Some(&origin) = inputs.get(1) else { return Ok(1) };
    i32::try_from(logo.integer(origin)?).map_err(|_| logo.out_of_range("a smaller first index", origin))
}

fn size(logo: &mut LogoRuntime<'_>, size: Value) -> Result<usize, Trap> {
    match logo.integer(size)? {
        ..0 => Err(logo.out_of_range("a size that is not negative", size)),
        size => Ok(usize::try_from(size).unwrap_or(usize::MAX)),
    }
}

fn empty_cells(logo: &mut LogoRuntime<'_>, count: usize) -> Result<Vec<Value>, Trap> {
    if count > MAX_BYTES / size_of::<Value>() {
        return Err(too_much_memory());
    }
    logo.charge(count)?;
    Ok(vec![Value::EMPTY; count])
}

fn array(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let origin = origin(logo, inputs)?;
    let size = size(logo, inputs[0])?;
    let members = empty_cells(logo, size)?;
    Ok(logo.heap.new_array(origin, members))
}

fn nested_array(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let origin = origin(logo, inputs)?;
    // For each dimension, its size and how many arrays have it.
    let mut levels = Vec::new();
    let mut count = 1usize;
    for member in logo.list(inputs[0])? {
        let size = size(logo, member)?;
        levels.push((size, count));
        count = count.saturating_mul(size);
    }
    if levels.is_empty() {
        return Err(logo.wrong_type("a list of sizes", inputs[0]));
    }
    let mut members = empty_cells(logo, count)?;
    for (size, count) in levels.into_iter().rev() {
        let mut arrays = empty_cells(logo, count)?;
        for (index, array) in arrays.iter_mut().enumerate() {
            *array = logo.heap.new_array(origin, members[index * size..][..size].to_vec());
            logo.heap.check_growth()?;
        }
        members = arrays;
    }
    Ok(members[0])
}

fn list_to_array(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let origin = origin(logo, inputs)?;
    let members = logo.list(inputs[0])?;
    Ok(logo.heap.new_array(origin, members))
}

fn array_to_list(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if logo.heap.array(inputs[0]).is_none() {
        return Err(logo.wrong_type("an array", inputs[0]));
    }
    let members = logo.members(inputs[0])?;
    logo.new_list(&members)
}

fn set_item(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let index = inputs[0];
    let array = inputs[1];
    let thing = inputs[2];
    let offset = offset_of(logo, index, array)?;
    if thing.is_in_heap() && holds(logo, thing, array)? {
        return Err(runtime_error(ErrorKind::Value, "an array cannot hold itself"));
    }
    match logo.heap.array_mut(array).map(|array| array.members.get_mut(offset)) {
        Some(Some(member)) => *member = thing,
        Some(None) => return Err(bad_index(logo, index, array)),
        None => return Err(logo.wrong_type("an array", array)),
    }
    Ok(Value::NULL)
}

/// Whether `array` is `thing`, or lies anywhere inside it.
fn holds(logo: &mut LogoRuntime<'_>, thing: Value, array: Value) -> Result<bool, Trap> {
    let heap = &logo.heap;
    let mut seen = HashSet::new();
    let mut pending = vec![thing];
    let mut work = 0;
    while let Some(value) = pending.pop_if(|value| *value != array) {
        let mut visit = |member: Value| {
            work += 1;
            if member.is_in_heap() && seen.insert(member) {
                pending.push(member);
            }
        };
        match heap.array(value) {
            Some(inner) => inner.members.iter().copied().for_each(visit),
            None => {
                for member in heap.lists.members(value) {
                    visit(member);
                }
            }
        }
        if work > MAX_BYTES {
            return Err(runtime_error(
                ErrorKind::Limit,
                "the thing is too large to check that it does not hold the array",
            ));
        }
    }
    logo.charge(work)?;
    Ok(!pending.is_empty())
}

fn follow(logo: &mut LogoRuntime<'_>, indices: &[Value], array: Value) -> Output {
    indices.iter().try_fold(array, |within, &index| item(logo, &[index, within]))
}

fn nested_item(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let indices = logo.list(inputs[0])?;
    follow(logo, &indices, inputs[1])
}

fn set_nested_item(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let indices = logo.list(inputs[0])?;
    let (&last, before) = indices.split_last().ok_or_else(|| logo.wrong_type("a list of indices", inputs[0]))?;
    let array = follow(logo, before, inputs[1])?;
    set_item(logo, &[last, array, inputs[2]])
}

/// Lists are copied too, since they may hold arrays. Data may nest to any depth, so this keeps its own stack.
fn deep_copy(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    // Each list or array that is being copied, its members, and how many of those are copies by now.
    let mut open = vec![(Value::NULL, inputs.to_vec(), 0)];
    loop {
        let (original, members, done) = open.last_mut().expect("the outermost entry is never popped");
        match members.get(*done).copied() {
            Some(member) if member.is_list() || logo.heap.array(member).is_some() => {
                open.push((member, logo.members(member)?, 0));
            }
            Some(_) => *done += 1,
            None if *original == Value::NULL => return Ok(members[0]),
            None => {
                let copy = match logo.heap.array(*original).map(|array| array.origin) {
                    Some(origin) => logo.heap.new_array(origin, std::mem::take(members)),
                    None => logo.new_list(members)?,
                };
                logo.vm.events.consume_fuel(1)?;
                logo.heap.check_growth()?;
                open.pop();
                if let Some((_, members, done)) = open.last_mut() {
                    members[*done] = copy;
                    *done += 1;
                }
            }
        }
    }
}
