//! Finds the function behind a primitive's name.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::function::Function;
use super::{
    arithmetic, arrays, build, control, curves, input, internal, logic, moves, pen, procedures, select, series, text,
    variables,
};
use crate::bytecode::{Module, Op, Pools, primitives};
use crate::runtime::logo::state::Implementation;

const ALL: &[&[(&str, Function)]] = &[
    arithmetic::FUNCTIONS,
    arrays::FUNCTIONS,
    build::FUNCTIONS,
    control::FUNCTIONS,
    curves::FUNCTIONS,
    input::FUNCTIONS,
    internal::FUNCTIONS,
    logic::FUNCTIONS,
    moves::FUNCTIONS,
    pen::FUNCTIONS,
    procedures::FUNCTIONS,
    select::FUNCTIONS,
    series::FUNCTIONS,
    text::FUNCTIONS,
    variables::FUNCTIONS,
];

static BY_NAME: LazyLock<HashMap<&str, Implementation>> = LazyLock::new(|| {
    let mut by_name = HashMap::new();
    for &(name, function) in ALL.iter().copied().flatten() {
        let row = primitives::named(name).expect("every function has a row in the table of primitives");
        by_name.extend(row.names().map(|name| (name, (function, row.signature()))));
    }
    by_name
});

/// A primitive has none if the compiler turns it into other instructions.
pub(crate) fn implementation(name: &str) -> Option<Implementation> {
    BY_NAME.get(name).copied()
}

/// The name in the first call of a module that no primitive of its version can answer.
pub(crate) fn first_unknown(module: &Module) -> Option<&str> {
    module.code.iter().find_map(|op| {
        let Op::Primitive(name, inputs) = *op else { return None };
        let name = module.text(name);
        let is_known = implementation(name).is_some_and(|(_, signature)| signature.allows(inputs as usize));
        (!is_known || primitives::first_version(name) > module.version()).then_some(name)
    })
}
