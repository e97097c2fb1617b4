//! Defining, copying and forgetting procedures while the program runs.

use super::row::{Output, primitives};
use super::variables::{forget, forget_all, forget_properties, names_in};
use crate::bytecode::{Callee, Purpose};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::runtime::logo::procedures::{Body, Definition};
use crate::vm::{Halt, Machine, Value, fault};

primitives! { PROCEDURES "Procedures as data"
    Command "define" "name text" define
        "Make a procedure from a list of its inputs and then its lines." r#"define "twice [[x] [output 2 * :x]] print twice 4 ; 8"#;
    Query "text" "name" text
        "A procedure's inputs and lines, as `define` takes them." r#"to f :x fd :x end show text "f ; [[x] [fd :x]]"#;
    Command "copydef" "new old" copy
        "Give a procedure or a primitive another name." r#"copydef "say "print say 1 ; 1"#;
    Query "procedurep procedure?" "name" (|machine, inputs| ask(machine, inputs[0], |own, built_in| own || built_in))
        "Whether a name is a procedure's or a primitive's." r#"print procedurep "fd ; true"#;
    Query "definedp defined?" "name" (|machine, inputs| ask(machine, inputs[0], |own, _| own))
        "Whether the program has defined a procedure of that name." r#"print definedp "fd ; false"#;
    Query "primitivep primitive?" "name" (|machine, inputs| ask(machine, inputs[0], |own, built_in| !own && built_in))
        "Whether a name is a primitive's." r#"print primitivep "fd ; true"#;
    Command "erase er" "names" erase
        "Forget the named procedures." r#"to f end erase "f print definedp "f ; false"#;
    Command "erall" "" erase_all
        "Forget all procedures, global variables and property lists." r#"to f end erall print definedp "f ; false"#;
}

/// Gives a name a meaning, or takes it away.
pub(super) fn install(machine: &mut Machine<'_>, name: &str, new: Option<Definition>) -> Output {
    let symbolic = &mut machine.symbolic;
    let old = symbolic.procedures.get(name).copied();
    if old.is_some_and(|old| old.is_fixed) {
        let message = format!("{} cannot be changed, because its calls have been compiled already", quoted(name));
        let help = "write `define`, `copydef` or `erase` out in the program, so that the compiler can see it";
        return Err(Diagnostic::error(ErrorKind::Name, message).help(help).into());
    }
    if old.map(|old| old.callee) != new.map(|new| new.callee) {
        symbolic.cache.clear();
    }
    symbolic.count_entry(name);
    match new {
        Some(new) => symbolic.procedures.insert(name.into(), new),
        None => symbolic.procedures.remove(name),
    };
    Ok(Value::NULL)
}

pub(super) fn unknown_procedure(name: &str) -> Halt {
    fault(ErrorKind::Name, format!("there is no procedure called {}", quoted(name)))
}

fn define(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    let text = inputs[1];
    let lines = machine.list(text)?;
    if lines.is_empty() || !lines.iter().all(|line| line.is_list()) {
        return Err(machine.needs("a list of inputs and then lines, as in `[[size] [fd :size]]`", text));
    }
    let callee = Callee { signature: machine.compiled(text, Purpose::Procedure)?.export.signature, is_macro: false };
    install(machine, &name, Some(Definition { body: Body::Text(text), callee, is_fixed: false, text: Some(text) }))
}

fn text(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    match machine.symbolic.procedures.get(&*name) {
        Some(Definition { text: Some(text), .. }) => Ok(*text),
        None if !super::is_built_in(&name) => Err(unknown_procedure(&name)),
        _ => Err(fault(ErrorKind::Value, format!("{} has no text", quoted(&name)))),
    }
}

fn copy(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let new = machine.name(inputs[0])?;
    let old = machine.name(inputs[1])?;
    let definition = match (machine.symbolic.procedures.get(&*old), super::named(&old)) {
        (Some(&definition), _) => Definition { is_fixed: false, ..definition },
        (None, Some(primitive)) if super::is_built_in(&old) => {
            let callee = Callee { signature: primitive.signature(), is_macro: false };
            Definition { body: Body::Primitive(inputs[1]), callee, is_fixed: false, text: None }
        }
        (None, _) => return Err(unknown_procedure(&old)),
    };
    install(machine, &new, Some(definition))
}

/// `answer` is told whether the program has defined the name, and whether it is built in.
fn ask(machine: &mut Machine<'_>, name: Value, answer: fn(bool, bool) -> bool) -> Output {
    if machine.symbolic.store.word(name).is_none() {
        return Ok(Value::FALSE);
    }
    let name = machine.name(name)?;
    Ok(Value::boolean(answer(machine.symbolic.procedures.contains_key(&*name), super::is_built_in(&name))))
}

/// Takes names, or a list of up to three lists: of procedures, of variables and of property lists.
fn erase(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let has_sections = machine.symbolic.store.pairs.get(inputs[0]).is_some_and(|pair| pair.first.is_list());
    let sections = if has_sections { machine.list(inputs[0])? } else { inputs.to_vec() };
    for name in names_in(machine, &sections[..1])? {
        install(machine, &name, None)?;
    }
    forget(machine, sections.get(1..2).unwrap_or_default())?;
    for name in names_in(machine, sections.get(2..3).unwrap_or_default())? {
        machine.symbolic.properties.remove(&*name);
    }
    Ok(Value::NULL)
}

fn erase_all(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    let mut names: Vec<Box<str>> = machine.symbolic.procedures.keys().cloned().collect();
    names.sort();
    for name in names {
        install(machine, &name, None)?;
    }
    forget_properties(machine, &[])?;
    forget_all(machine, &[])
}
