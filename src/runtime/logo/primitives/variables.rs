//! Variables by name, and property lists.

use super::build::{put_first, put_last};
use super::row::{Output, primitives};
use super::select::{but_first, first};
use crate::vm::{Halt, Machine, Value};

primitives! { VARIABLES "Variables"
    Command "make" "name thing" make
        "Set a variable: the newest one of that name, or else a global." r#"make "size 5 print :size ; 5"#;
    Command "name" "thing name" (|machine, inputs| make(machine, &[inputs[1], inputs[0]]))
        "As `make`, with the inputs the other way round." r#"name 5 "size print :size ; 5"#;
    Command "local" "name ..." local
        "Give the running procedure variables of its own, with no value yet." r#"to f local "x make "x 1 end f print namep "x ; false"#;
    Command "localmake" "name thing" local_make
        "Give the running procedure a variable of its own, and set it." r#"to f localmake "x 1 print :x end f ; 1"#;
    Command "global" "name ..." (|machine, inputs| names_in(machine, inputs).map(|_| Value::NULL))
        "Declare global variables. `make` needs no such declaration." r#"global "x make "x 1 print :x ; 1"#;
    Query "thing" "name" thing
        "A variable's value. `:x` is short for `thing \"x`." r#"make "a1 5 print thing word "a 1 ; 5"#;
    Query "namep name?" "name" is_set
        "Whether a variable has a value." r#"print namep "x ; false"#;
    Command "push" "name thing" (|machine, inputs| add(machine, inputs, put_first))
        "Put a thing at the front of a variable's list." r#"make "s [b] push "s "a show :s ; [a b]"#;
    Command "queue" "name thing" (|machine, inputs| add(machine, inputs, put_last))
        "Put a thing at the end of a variable's list." r#"make "q [a] queue "q "b show :q ; [a b]"#;
    Query "pop dequeue" "name" take_first
        "Take the first member from a variable's list." r#"make "s [a b] print pop "s ; a"#;
    Command "ern" "names" forget
        "Forget the named variables." r#"make "x 1 ern "x print namep "x ; false"#;
    Command "erns" "" forget_all
        "Forget all global variables." r#"make "x 1 erns print namep "x ; false"#;
}

primitives! { PROPERTIES "Property lists"
    Command "pprop" "list property thing" put_property
        "Set a property in a property list." r#"pprop "cat "legs 4 show plist "cat ; [legs 4]"#;
    Query "gprop" "list property" get_property
        "A property's value, or `[]` if it has none." r#"show gprop "cat "wings ; []"#;
    Command "remprop" "list property" remove_property
        "Remove a property." r#"pprop "cat "legs 4 remprop "cat "legs show plist "cat ; []"#;
    Query "plist" "list" properties
        "All properties, each before its value, the newest first." r#"pprop "p "x 1 pprop "p "y 2 show plist "p ; [y 2 x 1]"#;
    Query "plistp plist?" "list" has_properties
        "Whether a property list has any property." r#"print plistp "cat ; false"#;
    Command "erpls" "" forget_properties
        "Forget all property lists." r#"pprop "cat "legs 4 erpls print plistp "cat ; false"#;
}

/// The variable that a word names. It is made if it is new.
fn variable_named(machine: &mut Machine<'_>, name: &str) -> u32 {
    machine.symbolic.variables.find(name).unwrap_or_else(|| {
        machine.symbolic.count_entry(name);
        machine.symbolic.variables.find_or_add(name)
    })
}

/// The names in some inputs, each of which is a name or a list of names.
pub(super) fn names_in(machine: &mut Machine<'_>, inputs: &[Value]) -> Result<Vec<String>, Halt> {
    let mut names = Vec::new();
    for &input in inputs {
        let words = if input.is_list() { machine.list(input)? } else { vec![input] };
        for word in words {
            let name = machine.name(word)?;
            machine.symbolic.count_entry(&name);
            machine.symbolic.store.check_growth()?;
            names.push(name);
        }
    }
    Ok(names)
}

fn make(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    let variable = variable_named(machine, &name);
    machine.symbolic.variables.set(&mut machine.stack, variable, inputs[1]);
    Ok(Value::NULL)
}

fn local(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    for name in names_in(machine, inputs)? {
        let variable = variable_named(machine, &name);
        machine.bind(variable, Value::NULL);
    }
    Ok(Value::NULL)
}

fn local_make(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    let variable = variable_named(machine, &name);
    machine.symbolic.count_entry("");
    machine.bind(variable, inputs[1]);
    Ok(Value::NULL)
}

fn thing(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    machine.variable(&name).ok_or_else(|| machine.no_value(&name))
}

fn is_set(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    Ok(Value::boolean(machine.variable(&name).is_some()))
}

fn add(machine: &mut Machine<'_>, inputs: &[Value], put: fn(&mut Machine<'_>, &[Value]) -> Output) -> Output {
    let old = thing(machine, inputs)?;
    let new = put(machine, &[inputs[1], old])?;
    make(machine, &[inputs[0], new])
}

fn take_first(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let old = thing(machine, inputs)?;
    let rest = but_first(machine, &[old])?;
    make(machine, &[inputs[0], rest])?;
    first(machine, &[old])
}

pub(super) fn forget(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    for name in names_in(machine, inputs)? {
        if let Some(variable) = machine.symbolic.variables.find(&name) {
            machine.symbolic.variables.set(&mut machine.stack, variable, Value::UNSET);
        }
    }
    Ok(Value::NULL)
}

pub(super) fn forget_all(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    let variables = &mut machine.symbolic.variables;
    for variable in 0..variables.count() as u32 {
        variables.forget_global(&mut machine.stack, variable);
    }
    let work = variables.count() + variables.mark() as usize;
    machine.charge(work)?;
    Ok(Value::NULL)
}

fn put_property(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = machine.name(inputs[0])?;
    let property = machine.name(inputs[1])?;
    let symbolic = &mut machine.symbolic;
    symbolic.count_entry(&list);
    symbolic.count_entry(&property);
    symbolic.properties_put += 1;
    let properties = symbolic.properties.entry(list.into()).or_default();
    let (_, _, value) = properties.entry(property.into()).or_insert((symbolic.properties_put, inputs[1], inputs[2]));
    *value = inputs[2];
    Ok(Value::NULL)
}

fn get_property(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = machine.name(inputs[0])?;
    let property = machine.name(inputs[1])?;
    let found = machine.symbolic.properties.get(&*list).and_then(|properties| properties.get(&*property));
    Ok(found.map_or(Value::EMPTY, |&(_, _, value)| value))
}

fn remove_property(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = machine.name(inputs[0])?;
    let property = machine.name(inputs[1])?;
    if let Some(properties) = machine.symbolic.properties.get_mut(&*list) {
        properties.remove(&*property);
        if properties.is_empty() {
            machine.symbolic.properties.remove(&*list);
        }
    }
    Ok(Value::NULL)
}

fn properties(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = machine.name(inputs[0])?;
    let mut found: Vec<_> = machine.symbolic.properties.get(&*list).into_iter().flat_map(|it| it.values()).collect();
    found.sort_unstable_by_key(|&&(age, ..)| std::cmp::Reverse(age));
    let members: Vec<Value> = found.into_iter().flat_map(|&(_, name, value)| [name, value]).collect();
    machine.new_list(&members)
}

fn has_properties(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let list = machine.name(inputs[0])?;
    Ok(Value::boolean(machine.symbolic.properties.contains_key(&*list)))
}

pub(super) fn forget_properties(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.symbolic.properties = Default::default();
    Ok(Value::NULL)
}
