//! Control and templates. The compiler turns most of these into jumps and loops, so they have no function here.

use super::function::{Function, Output};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{TrapKind, Value};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("repcount", pass_number),
    ("run", |logo, inputs| logo.run_code(inputs[0])),
    ("throw", throw),
    ("error", |logo, _| Ok(logo.exceptions.last_error.take().unwrap_or(Value::EMPTY))),
    ("bye", |_, _| Err(Box::new(TrapKind::Exit))),
    ("apply", apply),
    ("?", |logo, inputs| slot(logo, inputs, "?")),
    ("?rest", |logo, inputs| slot(logo, inputs, "?rest")),
    ("#", position),
];

/// The compiler keeps what loops and templates bind in variables whose names start with a space.
pub(super) fn hidden_variable(logo: &LogoRuntime<'_>, name: &str) -> Option<Value> {
    logo.variable(&format!(" {name}"))
}

fn pass_number(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    Ok(logo.variable(" repcount").unwrap_or(Value::number(-1.0)))
}

fn position(logo: &mut LogoRuntime<'_>, _: &[Value]) -> Output {
    hidden_variable(logo, "#").map_or_else(|| pass_number(logo, &[]), Ok)
}

fn slot(logo: &mut LogoRuntime<'_>, inputs: &[Value], family: &str) -> Output {
    let index = inputs.first().map_or(Ok(1), |&index| logo.integer(index))?;
    hidden_variable(logo, &format!("{family}{index}")).ok_or_else(|| {
        let message = match index {
            1 => format!("`{family}` has a value only inside a template, as in `map [? * 2] [1 2 3]`"),
            _ => format!("no template in progress has an input number {index}"),
        };
        Diagnostic::error(ErrorKind::Name, message).code(ErrorCode::BAD_VALUE).into()
    })
}

fn throw(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let tag = logo.name(inputs[0])?;
    logo.throw(&tag, inputs.get(1).copied())
}

fn apply(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let members = logo.list(inputs[1])?;
    logo.apply_template(inputs[0], &members)
}
