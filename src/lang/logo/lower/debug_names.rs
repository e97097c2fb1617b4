//! Debug information: the name of each slot, and the instructions in which it has that name.

use std::collections::HashMap;

use crate::bytecode::{LineTable, Module, Op, Slot, Variable};
use crate::source::Span;

/// A variable that was given a slot.
pub(super) struct NamedSlot {
    pub name: Box<str>,
    pub procedure: usize,
    pub slot: Slot,
    /// For a loop's or a template's, the span of its first value, and the text in which it exists.
    pub block: Option<(Span, Span)>,
}

/// Finds the range of instructions in which each slot has its name.
pub(super) fn variables(module: &Module, slots: Vec<NamedSlot>) -> Vec<Variable> {
    let LineTable::Source(_, spans) = &module.line_table else { return Vec::new() };
    let mut first_stores = HashMap::new();
    for (site, op) in module.code.iter().enumerate() {
        if let Op::Store(slot) = op {
            first_stores.entry((*slot, spans[site].start)).or_insert(site);
        }
    }
    let variable = |NamedSlot { name, procedure, slot, block }| {
        let mut scope = module.procedures[procedure].code.clone();
        if let Some((value, text)) = block {
            scope.start = *first_stores.get(&(slot, value.start)).filter(|site| scope.contains(site))?;
            let is_inside = |span: &&Span| (text.start..text.end).contains(&span.start);
            scope.end = scope.start + 1 + spans[scope.start + 1..scope.end].iter().take_while(is_inside).count();
        }
        Some(Variable { name, slot: slot.0, scope })
    };
    // Inner variables hide outer ones, so they come first.
    slots.into_iter().rev().filter_map(variable).collect()
}
