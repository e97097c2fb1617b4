//! The primitives that only compiled code calls: the parts of control structures and templates that are not jumps.

use super::build::sentence;
use super::colors::color_of;
use super::control::hidden_variable;
use super::function::{Function, Output};
use super::pen::pen_size;
use super::procedures::install;
use super::select::length;
use crate::bytecode::primitives::{is_built_in, line_width};
use crate::bytecode::{BadNumber, Pools, canonical};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, printable};
use crate::runtime::logo::heap::Heap;
use crate::runtime::logo::procedures::Definition;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value, runtime_error};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("%call", |logo, inputs| call(logo, inputs, false)),
    ("%tailcall", |logo, inputs| call(logo, inputs, true)),
    ("%activate", activate),
    ("%leave", |logo, inputs| logo.leave_procedure(inputs[0])),
    ("%require", require_later),
    ("%refuse", refuse_later),
    ("%unknown", unknown),
    ("%fail", fail),
    ("%error", fail),
    ("%reserve", reserve),
    ("%condition", condition),
    ("%tested", tested),
    ("%catch", open_catch),
    ("%endcatch", close_catch),
    ("%caught", |logo, _| Ok(logo.exceptions.thrown.take().unwrap_or(Value::NULL))),
    ("%result", |logo, inputs| logo.new_list(if inputs[0] == Value::NULL { &[] } else { inputs })),
    ("%bound", bound),
    ("%direction", direction),
    ("%members", members),
    ("%gather", gather),
    ("%backwards", backwards),
    ("%splice", splice),
    ("%combinations", combinations),
    ("%width", |logo, inputs| Ok(Value(line_width(pen_size(logo, inputs[0])?)))),
    ("%shape", open_shape),
    ("%endshape", close_shape),
];

fn call(logo: &mut LogoRuntime<'_>, inputs: &[Value], is_tail: bool) -> Output {
    let name = logo.word(inputs[0])?;
    match logo.procedures.get(&*name) {
        Some(&definition) => logo.call(&name, definition, &inputs[1..], is_tail),
        None if is_built_in(&name) => logo.call_primitive_named(inputs[0], &inputs[1..]),
        None => logo.variable(&name).filter(|_| inputs.len() == 1).ok_or_else(|| logo.unknown_procedure(&name)),
    }
}

fn activate(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let module = logo.vm.module;
    let index = logo.integer(inputs[0])? as usize;
    let export = module.symbols.as_ref().and_then(|symbols| symbols.exports.get(index));
    let export = export.ok_or_else(|| logo.out_of_range("the index of an export", inputs[0]))?;
    let name = canonical(module.procedure_name(export.procedure));
    install(logo, &name, Some(Definition::of_export(export, &logo.literals.by_index)))
}

fn require_later(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let site = logo.vm.site() as u32;
    if let Some(cleanup) = logo.cleanup() {
        cleanup.needs_value = Some((site, inputs[0]));
    }
    Ok(Value::NULL)
}

fn refuse_later(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let site = logo.vm.site() as u32;
    if let Some(cleanup) = logo.cleanup() {
        cleanup.needs_nothing = Some(site);
    }
    Ok(Value::NULL)
}

/// The error that three words describe: any one, a message, and help, which may be empty.
fn described_error(logo: &mut LogoRuntime<'_>, kind: ErrorKind, words: &[Value]) -> Result<Diagnostic, Trap> {
    let help = Some(printable(&logo.word(words[2])?)).filter(|help| !help.is_empty());
    Ok(Diagnostic::error(kind, printable(&logo.word(words[1])?)).maybe_help(help))
}

fn unknown(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let name = logo.name(inputs[0])?;
    match logo.variable(&name) {
        Some(value) => Ok(value),
        None => Err(described_error(logo, ErrorKind::Name, inputs)?.code(ErrorCode::UNKNOWN_PROCEDURE).into()),
    }
}

fn fail(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let kind = match &*logo.word(inputs[0])? {
        "Name" => ErrorKind::Name,
        "Type" => ErrorKind::Type,
        _ => ErrorKind::Syntax,
    };
    let mut error = described_error(logo, kind, inputs)?;
    if let Some(&code) = inputs.get(3) {
        error.code = Some(ErrorCode(logo.integer(code)? as u8));
    }
    Err(error.into())
}

fn reserve(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    for &input in inputs {
        let name = logo.name(input)?;
        if is_built_in(&name) {
            logo.reserved_names.insert(name);
        }
    }
    Ok(Value::NULL)
}

fn condition(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if !inputs[0].is_list() {
        return Ok(inputs[0]);
    }
    let site = logo.vm.site() as u32;
    let message = logo.new_word("this condition is a list that gives no value")?;
    let output = logo.run_code(inputs[0])?;
    if let Some(cleanup) = logo.cleanup() {
        cleanup.needs_value = Some((site, message));
    }
    Ok(output)
}

fn tested(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    let error = || Diagnostic::error(ErrorKind::Name, "`iftrue` and `iffalse` need a `test` before them");
    hidden_variable(logo, "test").ok_or_else(|| error().code(ErrorCode::NO_TEST).into())
}

fn open_catch(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if logo.as_word(inputs[0])?.is_none() {
        return Err(runtime_error(
            ErrorKind::Type,
            format!("`catch` needs a word as its tag, not {}", logo.describe(inputs[0])),
        ));
    }
    logo.open_catch(inputs[0]);
    Ok(Value::TRUE)
}

fn close_catch(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.close_catch();
    Ok(Value::NULL)
}

fn bound(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let number = logo.as_number(inputs[0])?;
    let error =
        || runtime_error(ErrorKind::Type, format!("a loop counts in numbers, not {}", logo.describe(inputs[0])));
    number.map(Value::number).ok_or_else(error)
}

fn direction(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    match bound(logo, inputs)?.float() {
        0.0 => Err(BadNumber::ZeroStep.into()),
        step => Ok(Value::number(step.signum())),
    }
}

fn members(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let thing = inputs[0];
    let model = inputs[1];
    if thing != model && length(logo, thing)? < length(logo, model)? {
        let message = format!("{} has fewer members than {}", logo.describe(thing), logo.describe(model));
        return Err(runtime_error(ErrorKind::Value, message));
    }
    if thing.is_list() {
        return Ok(thing);
    }
    let members = logo.members(thing)?;
    logo.new_list(&members)
}

fn in_order(logo: &mut LogoRuntime<'_>, reversed: Value) -> Result<Vec<Value>, Trap> {
    let mut members = logo.list(reversed)?;
    members.reverse();
    Ok(members)
}

fn gather(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let members = in_order(logo, inputs[0])?;
    let heap = &logo.heap;
    if heap.is_word(inputs[1])
        && let Some(&non_word) = members.iter().find(|&&member| !heap.is_word(member))
    {
        let message = format!("`map` over a word needs words from its template, not {}", logo.describe(non_word));
        return Err(runtime_error(ErrorKind::Type, message));
    }
    logo.new_like(inputs[1], &members)
}

fn backwards(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let mut members = logo.members(inputs[0])?;
    if members.is_empty() {
        return Err(runtime_error(ErrorKind::Value, "`reduce` needs at least one member"));
    }
    members.reverse();
    logo.new_list(&members)
}

fn splice(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let members = in_order(logo, inputs[0])?;
    sentence(logo, &members)
}

fn combinations(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    if !inputs[0].is_list() {
        return Err(runtime_error(
            ErrorKind::Type,
            format!("`crossmap` needs a list of lists, not {}", logo.describe(inputs[0])),
        ));
    }
    let mut tails = vec![Value::EMPTY];
    for choices in in_order(logo, inputs[0])? {
        let choices = logo.members(choices)?;
        Heap::check_length(choices.len().saturating_mul(tails.len()))?;
        let mut longer = Vec::new();
        for choice in choices {
            longer.extend(tails.iter().map(|&tail| logo.heap.lists.pairs.prepend(choice, tail)));
        }
        logo.charge(longer.len())?;
        logo.heap.check_growth()?;
        tails = longer;
    }
    logo.new_list(&tails)
}

fn open_shape(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let color = color_of(logo, inputs[0])?.unwrap_or(logo.vm.turtle.pen.style.color);
    logo.open_shape(color)?;
    Ok(Value::NULL)
}

fn close_shape(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    logo.close_shapes(logo.drawing.shapes.len().saturating_sub(1))?;
    Ok(Value::NULL)
}
