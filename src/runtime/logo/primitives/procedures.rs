//! Defining, copying and forgetting procedures while the program runs.

use super::function::{Function, Output};
use super::variables::{forget, forget_all, forget_properties, names_in};
use crate::bytecode::primitives::{is_built_in, named};
use crate::bytecode::{Callee, Purpose};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, quoted};
use crate::runtime::logo::eval::export_of;
use crate::runtime::logo::procedures::{Body, Definition};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("define", define),
    ("text", text),
    ("copydef", copy),
    ("procedurep", |logo, inputs| ask(logo, inputs[0], |own, built_in| own || built_in)),
    ("definedp", |logo, inputs| ask(logo, inputs[0], |own, _| own)),
    ("primitivep", |logo, inputs| ask(logo, inputs[0], |own, built_in| !own && built_in)),
    ("erase", erase),
    ("erall", erase_all),
];

/// Gives a name a meaning, or takes it away.
pub(super) fn install(logo: &mut LogoRuntime<'_>, name: &str, new: Option<Definition>) -> Output {
    let old = logo.procedures.get(name).copied();
    let is_fixed = old.is_some_and(|old| old.is_fixed);
    if is_fixed && logo.vm.module.version() >= 3 && old.is_some_and(|old| old.text.is_some()) {
        logo.deoptimize();
    } else if is_fixed || (new.is_some() && logo.reserved_names.contains(name)) {
        let message = format!("{} cannot be changed, because its calls have been compiled already", quoted(name));
        let help = format!("write it out in the program, as in {}", quoted(&format!("define \"{name} …")));
        return Err(Diagnostic::error(ErrorKind::Name, message).code(ErrorCode::IS_PRIMITIVE).help(help).into());
    }
    if old.map(|old| old.callee) != new.map(|new| new.callee) {
        logo.cache.invalidate(name);
    }
    logo.count_entry(name);
    match new {
        Some(new) => logo.procedures.insert(name.into(), new),
        None => logo.procedures.remove(name),
    };
    Ok(Value::NULL)
}

fn define(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    let text = inputs[1];
    let lines = logo.list(text)?;
    if lines.is_empty() || !lines.iter().all(|line| line.is_list()) {
        return Err(logo.wrong_type("a list of inputs and then lines, as in `[[size] [fd :size]]`", text));
    }
    let unit = logo.compiled(text, Purpose::Procedure)?;
    let callee = Callee { signature: export_of(&unit).signature, is_macro: false };
    install(logo, &name, Some(Definition { body: Body::Text(text), callee, is_fixed: false, text: Some(text) }))
}

fn text(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    match logo.procedures.get(&*name) {
        Some(Definition { text: Some(text), .. }) => Ok(*text),
        None if !is_built_in(&name) => Err(logo.unknown_procedure(&name)),
        _ => {
            let error = Diagnostic::error(ErrorKind::Value, format!("{} has no text", quoted(&name)));
            Err(error.code(ErrorCode::IS_PRIMITIVE).into())
        }
    }
}

fn copy(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let new = logo.name(inputs[0])?;
    let old = logo.name(inputs[1])?;
    let definition = match (logo.procedures.get(&*old), named(&old)) {
        (Some(&definition), _) => Definition { is_fixed: false, ..definition },
        (None, Some(primitive)) if is_built_in(&old) => {
            let callee = Callee { signature: primitive.signature(), is_macro: false };
            Definition { body: Body::Primitive(inputs[1]), callee, is_fixed: false, text: None }
        }
        (None, _) => return Err(logo.unknown_procedure(&old)),
    };
    install(logo, &new, Some(definition))
}

/// `answer` is told whether the program has defined the name, and whether it is built in.
fn ask(logo: &mut LogoRuntime<'_>, name: Value, answer: fn(bool, bool) -> bool) -> Output {
    if !logo.heap.is_word(name) {
        return Ok(Value::FALSE);
    }
    let name = logo.name(name)?;
    Ok(Value::boolean(answer(logo.procedures.contains_key(&*name), is_built_in(&name))))
}

/// Takes names, or a list of up to three lists: of procedures, of variables and of property lists.
fn erase(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let has_sections = logo.heap.lists.get(inputs[0]).is_some_and(|pair| pair.first.is_list());
    let sections = if has_sections { logo.list(inputs[0])? } else { inputs.to_vec() };
    for name in names_in(logo, &sections[..1])? {
        install(logo, &name, None)?;
    }
    forget(logo, sections.get(1..2).unwrap_or_default())?;
    for name in names_in(logo, sections.get(2..3).unwrap_or_default())? {
        logo.properties.lists.remove(&*name);
    }
    Ok(Value::NULL)
}

fn erase_all(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let mut names: Vec<Box<str>> = logo.procedures.keys().cloned().collect();
    names.sort();
    for name in names {
        install(logo, &name, None)?;
    }
    forget_properties(logo, &[])?;
    forget_all(logo, &[])
}
