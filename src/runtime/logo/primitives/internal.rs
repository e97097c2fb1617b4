//! The primitives that only compiled code calls: the parts of control structures and templates that are not jumps.

use super::build::sentence;
use super::colors::color_of;
use super::control::hidden;
use super::pen::{line_width, pen_size};
use super::procedures::{install, unknown_procedure};
use super::row::{Output, primitives};
use super::select::length;
use crate::bytecode::{BadNumber, Pools, folded};
use crate::diagnostic::{Diagnostic, ErrorKind, printable};
use crate::runtime::logo::heap::Store;
use crate::runtime::logo::procedures::Definition;
use crate::vm::{Halt, Machine, Value, fault};

primitives! { INTERNAL "Internal"
    Control "%call" "name +" (|machine, inputs| call(machine, inputs, false))
        "Call what a name means now: a procedure, a primitive, or a variable if there are no inputs." "";
    Control "%tailcall" "name +" (|machine, inputs| call(machine, inputs, true))
        "As `%call`, in place of the running call if it can." "";
    Command "%activate" "export" activate
        "Make an export the meaning of its name." "";
    Control "%leave" "thing" (|machine, inputs| machine.leave_procedure(inputs[0]))
        "Return from the procedure that runs this list. At top level, null ends the program." "";
    Command "%require" "message" require_later
        "Have the running call fail with the message if it returns null." "";
    Command "%refuse" "" refuse_later
        "Have the running call fail if it returns a value." "";
    Query "%unknown" "name message help" unknown
        "The value of a variable, or else a NameError." "";
    Command "%fail" "kind message help" fail
        "A SyntaxError, a NameError or a TypeError, by their first word." "";
    Control "%condition" "thing" condition
        "Run a list. Anything else stays as it is." "";
    Query "%tested" "" tested
        "The result of the last `test`." "";
    Query "%catch" "tag" open_catch
        "Start a `catch` and give true. If its tag is thrown, give false from here again." "";
    Command "%endcatch" "" close_catch
        "End the running call's innermost `catch`." "";
    Control "%caught" "" (|machine, _| Ok(machine.symbolic.thrown.take().unwrap_or(Value::NULL)))
        "The value that was thrown, or null." "";
    Pure "%result" "thing" (|machine, inputs| machine.new_list(if inputs[0] == Value::NULL { &[] } else { inputs }))
        "A list of the thing, which is empty if that is null." "";
    Pure "%bound" "thing" bound
        "The start or the end of a `for`, as a number." "";
    Pure "%direction" "step" direction
        "The sign of the step of a `for`; ValueError if it is 0." "";
    Pure "%members" "thing model" members
        "A list of a thing's members; ValueError if the model has more." "";
    Pure "%gather" "reversed model" gather
        "A list's members from last to first, as a word if the model is one." "";
    Pure "%backwards" "thing" backwards
        "A list of a thing's members from last to first; ValueError if it has none." "";
    Pure "%splice" "reversed" splice
        "The sentence of a list's members from last to first." "";
    Pure "%combinations" "lists" combinations
        "Every way to take one member from each list." "";
    Pure "%width" "size" (|machine, inputs| Ok(Value(line_width(pen_size(machine, inputs[0])?))))
        "The width of the lines that a pen size draws." "";
    Command "%shape" "colour" open_shape
        "Start a shape to be filled." "";
    Command "%endshape" "" close_shape
        "Fill and outline the innermost shape." "";
}

fn call(machine: &mut Machine<'_>, inputs: &[Value], is_tail: bool) -> Output {
    let name = machine.word(inputs[0])?;
    match machine.symbolic.procedures.get(&*name) {
        Some(&definition) => machine.call(&name, definition, &inputs[1..], is_tail),
        None if super::is_built_in(&name) => machine.call_primitive_named(inputs[0], &inputs[1..]),
        None => machine.variable(&name).filter(|_| inputs.len() == 1).ok_or_else(|| unknown_procedure(&name)),
    }
}

fn activate(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let module = machine.program.module;
    let index = machine.integer(inputs[0])? as usize;
    let export = module.symbols.as_ref().and_then(|symbols| symbols.exports.get(index));
    let export = export.ok_or_else(|| machine.out_of_range("the index of an export", inputs[0]))?;
    let name = folded(module.procedure_name(export.procedure));
    install(machine, &name, Some(Definition::of_export(export, &machine.symbolic.literals)))
}

fn require_later(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let site = machine.site() as u32;
    if let Some(cleanup) = machine.cleanup() {
        cleanup.needs_value = Some((site, inputs[0]));
    }
    Ok(Value::NULL)
}

fn refuse_later(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    let site = machine.site() as u32;
    if let Some(cleanup) = machine.cleanup() {
        cleanup.needs_nothing = Some(site);
    }
    Ok(Value::NULL)
}

fn failure(machine: &mut Machine<'_>, kind: ErrorKind, message: Value, help: Value) -> Output {
    let help = Some(machine.word(help)?.to_owned()).filter(|help| !help.is_empty());
    Err(Diagnostic::error(kind, printable(&machine.word(message)?)).maybe_help(help.as_deref().map(printable)).into())
}

fn unknown(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let name = machine.name(inputs[0])?;
    machine.variable(&name).map_or_else(|| failure(machine, ErrorKind::Name, inputs[1], inputs[2]), Ok)
}

fn fail(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let kind = match &*machine.word(inputs[0])? {
        "Name" => ErrorKind::Name,
        "Type" => ErrorKind::Type,
        _ => ErrorKind::Syntax,
    };
    failure(machine, kind, inputs[1], inputs[2])
}

fn condition(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if !inputs[0].is_list() {
        return Ok(inputs[0]);
    }
    let site = machine.site() as u32;
    let message = machine.new_word("this condition is a list that gives no value")?;
    let output = machine.run_code(inputs[0])?;
    if let Some(cleanup) = machine.cleanup() {
        cleanup.needs_value = Some((site, message));
    }
    Ok(output)
}

fn tested(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    hidden(machine, "test").ok_or_else(|| fault(ErrorKind::Name, "`iftrue` and `iffalse` need a `test` before them"))
}

fn open_catch(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if machine.as_word(inputs[0])?.is_none() {
        return Err(fault(
            ErrorKind::Type,
            format!("`catch` needs a word as its tag, not {}", machine.abbreviated(inputs[0])),
        ));
    }
    machine.open_catch(inputs[0]);
    Ok(Value::TRUE)
}

fn close_catch(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.close_catch();
    Ok(Value::NULL)
}

fn bound(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let number = machine.as_number(inputs[0])?;
    let complain =
        || fault(ErrorKind::Type, format!("a loop counts in numbers, not {}", machine.abbreviated(inputs[0])));
    number.map(Value::number).ok_or_else(complain)
}

fn direction(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    match bound(machine, inputs)?.float() {
        0.0 => Err(BadNumber::ZeroStep.into()),
        step => Ok(Value::number(step.signum())),
    }
}

fn members(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let thing = inputs[0];
    let model = inputs[1];
    if thing != model && length(machine, thing)? < length(machine, model)? {
        let message = format!("{} has fewer members than {}", machine.abbreviated(thing), machine.abbreviated(model));
        return Err(fault(ErrorKind::Value, message));
    }
    if thing.is_list() {
        return Ok(thing);
    }
    let members = machine.members(thing)?;
    machine.new_list(&members)
}

fn in_order(machine: &mut Machine<'_>, reversed: Value) -> Result<Vec<Value>, Halt> {
    let mut members = machine.list(reversed)?;
    members.reverse();
    Ok(members)
}

fn gather(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let members = in_order(machine, inputs[0])?;
    let store = &machine.symbolic.store;
    if store.word(inputs[1]).is_some()
        && let Some(&misfit) = members.iter().find(|&&member| store.word(member).is_none())
    {
        let message = format!("`map` over a word needs words from its template, not {}", machine.abbreviated(misfit));
        return Err(fault(ErrorKind::Type, message));
    }
    machine.new_like(inputs[1], &members)
}

fn backwards(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let mut members = machine.members(inputs[0])?;
    if members.is_empty() {
        return Err(fault(ErrorKind::Value, "`reduce` needs at least one member"));
    }
    members.reverse();
    machine.new_list(&members)
}

fn splice(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let members = in_order(machine, inputs[0])?;
    sentence(machine, &members)
}

fn combinations(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if !inputs[0].is_list() {
        return Err(fault(
            ErrorKind::Type,
            format!("`crossmap` needs a list of lists, not {}", machine.abbreviated(inputs[0])),
        ));
    }
    let mut tails = vec![Value::EMPTY];
    for choices in in_order(machine, inputs[0])? {
        let choices = machine.members(choices)?;
        Store::check_length(choices.len().saturating_mul(tails.len()))?;
        let mut longer = Vec::new();
        for choice in choices {
            longer.extend(tails.iter().map(|&tail| machine.symbolic.store.pairs.prepend(choice, tail)));
        }
        machine.charge(longer.len())?;
        machine.symbolic.store.check_growth()?;
        tails = longer;
    }
    machine.new_list(&tails)
}

fn open_shape(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let color = color_of(machine, inputs[0])?.unwrap_or(machine.turtle.pen.style.color);
    machine.open_shape(color)?;
    Ok(Value::NULL)
}

fn close_shape(machine: &mut Machine<'_>, _: &[Value]) -> Output {
    machine.close_shapes(machine.symbolic.drawing.shapes.len().saturating_sub(1))?;
    Ok(Value::NULL)
}
