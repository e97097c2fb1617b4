//! Arrays, which are the only values that can change.

use std::collections::HashSet;

use super::row::{Output, primitives};
use super::select::{bad_index, item, offset_of};
use crate::diagnostic::ErrorKind;
use crate::runtime::logo::heap::{MAX_BYTES, too_much_memory};
use crate::vm::{Halt, Machine, Value, fault};

primitives! { ARRAYS "Arrays"
    Query "array" "size (origin)" array
        "A new array of empty lists. Its first index is the origin, or 1." "show array 2 ; {[] []}";
    Query "mdarray" "sizes (origin)" nested_array
        "A new array of arrays, with a size for each dimension." "show mdarray [2 1] ; {{[]} {[]}}";
    Query "listtoarray" "list (origin)" list_to_array
        "A new array of a list's members." "show listtoarray [a b] ; {a b}";
    Pure "arraytolist" "array" array_to_list
        "A list of an array's members." "show arraytolist {a b} ; [a b]";
    Command "setitem" "index array thing" set_item
        "Replace a member of an array." r#"make "a {1 2} setitem 2 :a "x show :a ; {1 x}"#;
    Pure "mditem" "indices array" nested_item
        "A member of an array of arrays." "print mditem [2 1] {{a b} {c d}} ; c";
    Command "mdsetitem" "indices array thing" set_nested_item
        "Replace a member of an array of arrays." r#"make "a {{1} {2}} mdsetitem [2 1] :a 9 show :a ; {{1} {9}}"#;
}

fn origin(machine: &mut Machine<'_>, inputs: &[Value]) -> Result<i32, Halt> {
    let Some(&origin) = inputs.get(1) else { return Ok(1) };
    i32::try_from(machine.integer(origin)?).map_err(|_| machine.out_of_range("a smaller first index", origin))
}

fn size(machine: &mut Machine<'_>, size: Value) -> Result<usize, Halt> {
    usize::try_from(machine.integer(size)?).map_err(|_| machine.out_of_range("a size that is not negative", size))
}

fn empty_cells(machine: &mut Machine<'_>, count: usize) -> Result<Vec<Value>, Halt> {
    if count > MAX_BYTES / size_of::<Value>() {
        return Err(too_much_memory());
    }
    machine.charge(count)?;
    Ok(vec![Value::EMPTY; count])
}

fn array(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let origin = origin(machine, inputs)?;
    let size = size(machine, inputs[0])?;
    let members = empty_cells(machine, size)?;
    Ok(machine.symbolic.store.new_array(origin, members))
}

fn nested_array(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let origin = origin(machine, inputs)?;
    // For each dimension, its size and how many arrays have it.
    let mut levels = Vec::new();
    let mut count = 1usize;
    for member in machine.list(inputs[0])? {
        let size = size(machine, member)?;
        levels.push((size, count));
        count = count.saturating_mul(size);
    }
    if levels.is_empty() {
        return Err(machine.needs("a list of sizes", inputs[0]));
    }
    let mut members = empty_cells(machine, count)?;
    for (size, count) in levels.into_iter().rev() {
        let mut arrays = empty_cells(machine, count)?;
        for (index, array) in arrays.iter_mut().enumerate() {
            *array = machine.symbolic.store.new_array(origin, members[index * size..][..size].to_vec());
            machine.symbolic.store.check_growth()?;
        }
        members = arrays;
    }
    Ok(members[0])
}

fn list_to_array(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let origin = origin(machine, inputs)?;
    let members = machine.list(inputs[0])?;
    Ok(machine.symbolic.store.new_array(origin, members))
}

fn array_to_list(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if machine.symbolic.store.array(inputs[0]).is_none() {
        return Err(machine.needs("an array", inputs[0]));
    }
    let members = machine.members(inputs[0])?;
    machine.new_list(&members)
}

fn set_item(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let index = inputs[0];
    let array = inputs[1];
    let thing = inputs[2];
    let offset = offset_of(machine, index, array)?;
    if thing.is_in_heap() && holds(machine, thing, array)? {
        return Err(fault(ErrorKind::Value, "an array cannot hold itself"));
    }
    match machine.symbolic.store.array_mut(array).map(|array| array.members.get_mut(offset)) {
        Some(Some(member)) => *member = thing,
        Some(None) => return Err(bad_index(machine, index, array)),
        None => return Err(machine.needs("an array", array)),
    }
    Ok(Value::NULL)
}

/// Whether `array` is `thing`, or lies anywhere inside it.
fn holds(machine: &mut Machine<'_>, thing: Value, array: Value) -> Result<bool, Halt> {
    let store = &machine.symbolic.store;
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
        match store.array(value) {
            Some(inner) => inner.members.iter().copied().for_each(visit),
            None => {
                for member in store.pairs.members(value) {
                    visit(member);
                }
            }
        }
        if work > MAX_BYTES {
            return Err(fault(ErrorKind::Limit, "the thing is too large to check that it does not hold the array"));
        }
    }
    machine.charge(work)?;
    Ok(!pending.is_empty())
}

fn follow(machine: &mut Machine<'_>, indices: &[Value], array: Value) -> Output {
    indices.iter().try_fold(array, |within, &index| item(machine, &[index, within]))
}

fn nested_item(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let indices = machine.list(inputs[0])?;
    follow(machine, &indices, inputs[1])
}

fn set_nested_item(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let indices = machine.list(inputs[0])?;
    let (&last, before) = indices.split_last().ok_or_else(|| machine.needs("a list of indices", inputs[0]))?;
    let array = follow(machine, before, inputs[1])?;
    set_item(machine, &[last, array, inputs[2]])
}
