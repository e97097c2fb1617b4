//! Which procedures are pure enough to be traced, going by the effects in the tables of opcodes and primitives.

use std::collections::BTreeSet;

use crate::bytecode::primitives::{self, Effect, Intrinsic};
use crate::bytecode::{Module, Op, Pools, Touches};

pub(super) struct Purity {
    /// For each procedure that is not pure, the site of an instruction that makes it so.
    pub obstacles: Vec<Option<usize>>,
    /// The globals that some call binds. Assigning any other is sure to be seen outside.
    bound: BTreeSet<u32>,
    reads_pose: bool,
}

impl Purity {
    pub fn of(module: &Module) -> Self {
        let mut purity = Self { obstacles: Vec::new(), bound: BTreeSet::new(), reads_pose: false };
        if module.symbols.is_some() {
            purity.bound = bound_in(module.code.iter());
            purity.reads_pose =
                module.code.iter().any(|&op| matches!(effect_of(module, op), Some(Effect::ReadsPose(_))));
        }
        purity.obstacles = first_reached(module, |op| purity.touches(module, op) == Touches::Anything);
        purity
    }

    /// What an instruction touches if it is traced with success.
    pub fn touches(&self, module: &Module, op: Op) -> Touches {
        match (op, effect_of(module, op)) {
            (_, Some(Effect::Computes | Effect::Rearranges | Effect::ReadsPose(_) | Effect::SetsVisibility)) => {
                Touches::Nothing
            }
            (_, Some(Effect::Waits)) => Touches::Nothing,
            (_, Some(Effect::DrawsCurve)) => Touches::Position,
            (_, Some(Effect::SetsPose(_))) if self.reads_pose => Touches::Position,
            (Op::Bind(_) | Op::Shadow(_) | Op::Unshadow(_), _) => Touches::Local,
            (Op::StoreGlobal(global), _) if self.bound.contains(&global.0) => Touches::Local,
            _ => op.touches(),
        }
    }
}

/// The effect of an instruction that calls a primitive.
#[inline]
pub(super) fn effect_of(module: &Module, op: Op) -> Option<Effect> {
    let Op::Primitive(name, inputs) = op else { return None };
    let name = module.text(name);
    // It runs code only if it meets a list, and then the tracer gives up.
    if Intrinsic::of(name, inputs) == Some(Intrinsic::Condition) {
        return Some(Effect::Computes);
    }
    Some(primitives::named(name).map_or(Effect::Anything, |primitive| primitive.effect()))
}

pub(super) fn callee(op: Op) -> Option<usize> {
    match op {
        Op::Call(procedure, _) | Op::TailCall(procedure, _) => Some(procedure.index()),
        _ => None,
    }
}

/// The globals that some instructions bind.
pub(super) fn bound_in<'a>(code: impl Iterator<Item = &'a Op>) -> BTreeSet<u32> {
    code.filter_map(|op| if let Op::Bind(global) | Op::Shadow(global) = op { Some(global.0) } else { None }).collect()
}

/// For each procedure, the site of some kind of instruction that it holds, or can reach by calls.
pub(super) fn first_reached(module: &Module, is_wanted: impl Fn(Op) -> bool) -> Vec<Option<usize>> {
    let mut callers = vec![Vec::new(); module.procedures.len()];
    let mut found = vec![None; module.procedures.len()];
    let mut pending = Vec::new();
    for (index, procedure) in module.procedures.iter().enumerate().skip(1) {
        for callee in module.code[procedure.code.clone()].iter().filter_map(|&op| callee(op)) {
            callers[callee].push(index);
        }
        found[index] = procedure.code.clone().find(|&site| is_wanted(module.code[site]));
        pending.extend(found[index].map(|_| index));
    }
    while let Some(procedure) = pending.pop() {
        for &caller in &callers[procedure] {
            if found[caller].is_none() {
                found[caller] = found[procedure];
                pending.push(caller);
            }
        }
    }
    found
}
