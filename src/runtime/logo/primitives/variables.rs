//! Variables by name, and property lists.

use super::build::{put_first, put_last};
use super::function::{Function, Output};
use super::select::{but_first, first};
use crate::bytecode::primitives::STARTING_VARIABLES;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("make", make),
    ("name", |logo, inputs| make(logo, &[inputs[1], inputs[0]])),
    ("local", local),
    ("localmake", local_make),
    ("global", |logo, inputs| names_in(logo, inputs).map(|_| Value::NULL)),
    ("thing", thing),
    ("namep", is_set),
    ("push", |logo, inputs| add(logo, inputs, put_first)),
    ("queue", |logo, inputs| add(logo, inputs, put_last)),
    ("pop", take_first),
    ("ern", forget),
    ("erns", forget_all),
    ("pprop", put_property),
    ("gprop", get_property),
    ("remprop", remove_property),
    ("plist", properties),
    ("plistp", has_properties),
    ("erpls", forget_properties),
];

/// The names in some inputs, each of which is a name or a list of names.
pub(super) fn names_in(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Result<Vec<String>, Trap> {
    let mut names = Vec::new();
    for &input in inputs {
        let words = if input.is_list() { logo.list(input)? } else { vec![input] };
        for word in words {
            let name = logo.name(word)?;
            logo.count_entry(&name);
            logo.heap.check_growth()?;
            names.push(name);
        }
    }
    Ok(names)
}

fn make(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    let variable = logo.variable_named(&name);
    logo.variables.set(&mut logo.vm.stack, variable, inputs[1]);
    Ok(Value::NULL)
}

fn local(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    for name in names_in(logo, inputs)? {
        let variable = logo.variable_named(&name);
        logo.bind(variable, Value::NULL);
    }
    Ok(Value::NULL)
}

fn local_make(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    let variable = logo.variable_named(&name);
    logo.count_entry("");
    logo.bind(variable, inputs[1]);
    Ok(Value::NULL)
}

fn thing(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    logo.variable(&name).ok_or_else(|| logo.no_value(&name))
}

fn is_set(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    Ok(Value::boolean(logo.variable(&name).is_some()))
}

/// Replaces a variable's value by what `change` makes of it, and returns the old value.
fn update(
    logo: &mut LogoRuntime<'_>,
    name: Value,
    change: impl FnOnce(&mut LogoRuntime<'_>, Value) -> Output,
) -> Output {
    let name = logo.name(name)?;
    let has_value = |&variable: &u32| logo.variables.get(&logo.vm.stack, variable) != Value::UNSET;
    let variable = logo.variables.find(&name).filter(has_value).ok_or_else(|| logo.no_value(&name))?;
    let new = change(logo, logo.variables.get(&logo.vm.stack, variable))?;
    Ok(logo.variables.set(&mut logo.vm.stack, variable, new))
}

fn add(logo: &mut LogoRuntime<'_>, inputs: &[Value], put: Function) -> Output {
    update(logo, inputs[0], |logo, old| put(logo, &[inputs[1], old]))?;
    Ok(Value::NULL)
}

fn take_first(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let old = update(logo, inputs[0], |logo, old| but_first(logo, &[old]))?;
    first(logo, &[old])
}

pub(super) fn forget(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    for name in names_in(logo, inputs)? {
        if let Some(variable) = logo.variables.find(&name) {
            logo.variables.set(&mut logo.vm.stack, variable, Value::UNSET);
        }
    }
    Ok(Value::NULL)
}

pub(super) fn forget_all(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let variables = &mut logo.variables;
    let kept = STARTING_VARIABLES.map(|(name, _)| variables.find(name).filter(|_| logo.vm.module.version() >= 3));
    for variable in (0..variables.count() as u32).filter(|&variable| !kept.contains(&Some(variable))) {
        variables.forget_global(&mut logo.vm.stack, variable);
    }
    let work = variables.count() + variables.height() as usize;
    logo.charge(work)?;
    Ok(Value::NULL)
}

fn put_property(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = logo.name(inputs[0])?;
    let property = logo.name(inputs[1])?;
    logo.count_entry(&list);
    logo.count_entry(&property);
    logo.properties.count += 1;
    let properties = logo.properties.lists.entry(list.into()).or_default();
    let (_, _, value) = properties.entry(property.into()).or_insert((logo.properties.count, inputs[1], inputs[2]));
    *value = inputs[2];
    Ok(Value::NULL)
}

fn get_property(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = logo.name(inputs[0])?;
    let property = logo.name(inputs[1])?;
    let found = logo.properties.lists.get(&*list).and_then(|properties| properties.get(&*property));
    Ok(found.map_or(Value::EMPTY, |&(_, _, value)| value))
}

fn remove_property(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = logo.name(inputs[0])?;
    let property = logo.name(inputs[1])?;
    if let Some(properties) = logo.properties.lists.get_mut(&*list) {
        properties.remove(&*property);
        if properties.is_empty() {
            logo.properties.lists.remove(&*list);
        }
    }
    Ok(Value::NULL)
}

fn properties(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = logo.name(inputs[0])?;
    let mut found: Vec<_> = logo.properties.lists.get(&*list).into_iter().flat_map(|it| it.values()).collect();
    found.sort_unstable_by_key(|&&(age, ..)| std::cmp::Reverse(age));
    let members: Vec<Value> = found.into_iter().flat_map(|&(_, name, value)| [name, value]).collect();
    logo.new_list(&members)
}

fn has_properties(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let list = logo.name(inputs[0])?;
    Ok(Value::boolean(logo.properties.lists.contains_key(&*list)))
}

pub(super) fn forget_properties(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.properties.lists = Default::default();
    Ok(Value::NULL)
}
