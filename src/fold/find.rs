//! Finds, before a run, the loops and calls that may fold.
//!
//! A procedure is *pure* if it changes only its own variables and the turtle, relative to where that stands. It
//! may branch, return early and call any pure procedure, so what it does depends only on its arguments and on globals
//! that it cannot change. A loop is *constant* if its body is pure and assigns nothing, so that all passes are alike.
//!
//! Two things are let through here and checked while tracing: that a pose is only saved and gone back to, and that a call
//! assigns only those dynamic variables which it has bound itself.

use super::costs::{COST_PER_ITEM, Policy};
use super::purity::{Purity, bound_in, callee, effect_of, first_reached};
use crate::bytecode::primitives::Effect;
use crate::bytecode::{Global, Op, Touches, Verified};

/// A loop or call that may fold, and is not sure to be quicker stepped.
#[derive(Clone, Copy)]
pub(crate) struct FoldSite {
    pub site: u32,
    /// How many instructions it runs at most, or one pass does if its count is computed. It is infinite if unknown.
    pub(super) size: f64,
    pub(super) has_computed_count: bool,
}

/// A module's fold sites, in the order of the code.
pub(crate) fn fold_sites(module: &Verified, policy: &Policy) -> Vec<FoldSite> {
    let purity = Purity::of(module);
    let mut sites = call_sites(module, &purity);
    for_each_constant_loop(module, &purity, policy, |found, _, cost| {
        if found.has_computed_count || policy.may_pay(found.size, cost) {
            sites.push(found);
        }
    });
    sites.sort_unstable_by_key(|found| found.site);
    sites
}

/// Whether a module has any fold site for a run that wants them all.
pub(crate) fn can_fold(module: &Verified) -> bool {
    let purity = Purity::of(module);
    let mut has_loop = false;
    for_each_constant_loop(module, &purity, &Policy::EAGER, |_, _, _| has_loop = true);
    has_loop || !call_sites(module, &purity).is_empty()
}

/// What a trace needs to know of a module.
pub(super) struct Traceable {
    /// For each instruction, whether it opens or closes a constant loop.
    pub is_constant_loop: Vec<bool>,
    /// The variables that pure procedures bind.
    pub dynamic_variables: Vec<Global>,
}

impl Traceable {
    pub fn of(module: &Verified) -> Self {
        let purity = Purity::of(module);
        let mut is_constant_loop = vec![false; module.code.len()];
        for_each_constant_loop(module, &purity, &Policy::EAGER, |found, last, _| {
            is_constant_loop[found.site as usize] = true;
            is_constant_loop[last] = true;
        });
        let pure = module.procedures.iter().zip(&purity.obstacles).skip(1).filter(|(_, obstacle)| obstacle.is_none());
        let bound = bound_in(pure.flat_map(|(procedure, _)| &module.code[procedure.code.clone()]));
        Self { is_constant_loop, dynamic_variables: bound.into_iter().map(Global).collect() }
    }
}

/// Whether an instruction may do any amount of work.
fn has_unknown_size(module: &Verified, op: Op) -> bool {
    callee(op).is_some() || effect_of(module, op) == Some(Effect::DrawsCurve)
}

fn call_sites(module: &Verified, purity: &Purity) -> Vec<FoldSite> {
    if module.procedures.len() == 1 {
        return Vec::new();
    }
    let has_commands = first_reached(module, |op| purity.touches(module, op).is_turtle());
    // Without calls or curves of its own, a procedure gains nothing from folding that its loops do not.
    let is_large = first_reached(module, |op| has_unknown_size(module, op));
    let may_fold =
        |callee: usize| purity.obstacles[callee].is_none() && has_commands[callee].and(is_large[callee]).is_some();
    let calls = (0..).zip(&module.code).filter(|&(_, &op)| callee(op).is_some_and(may_fold));
    calls.map(|(site, _)| FoldSite { site, size: f64::INFINITY, has_computed_count: false }).collect()
}

/// A loop whose end has not been reached, or the code outside all loops.
#[derive(Default)]
struct OpenLoop {
    site: u32,
    /// Whether the body so far has a turtle command or a call of its own, and not only other loops.
    has_items: bool,
    is_varying: bool,
    /// The most instructions that one pass runs so far, and the least that folding those costs. These are estimates, and
    /// a million loops may be open, so they are small floats.
    size: f32,
    cost: f32,
}

/// Calls `visit` with each constant loop, its last site, and the least that folding it costs.
fn for_each_constant_loop(
    module: &Verified,
    purity: &Purity,
    policy: &Policy,
    mut visit: impl FnMut(FoldSite, usize, f64),
) {
    let deepest = module.layouts().iter().map(|layout| layout.loops as usize).max();
    let mut outer = Vec::with_capacity(deepest.unwrap_or(0));
    let mut body = OpenLoop::default();
    for (site, &op) in module.code.iter().enumerate() {
        if op.opens_loop() {
            outer.push(std::mem::replace(&mut body, OpenLoop { site: site as u32, ..OpenLoop::default() }));
        } else if op == Op::Next {
            let closed = std::mem::replace(&mut body, outer.pop().expect("the verifier has matched the loops"));
            let passes = if let Op::Repeat(count) = module.code[closed.site as usize] { Some(count) } else { None };
            let size = (closed.size + 1.0) * passes.map_or(1.0, |passes| passes.max(1) as f32);
            // A single pass is no loop in the graph, and loops that nest directly become one.
            let is_node = closed.has_items && passes != Some(1);
            let cost = closed.cost + (COST_PER_ITEM + if is_node { policy.cost_per_loop } else { 0.0 }) as f32;
            if !closed.is_varying {
                let found = FoldSite { site: closed.site, size: size.into(), has_computed_count: passes.is_none() };
                visit(found, site, cost.into());
            }
            body.is_varying |= closed.is_varying;
            body.size += if passes.is_some() { size + 1.0 } else { f32::INFINITY };
            body.cost += cost;
        } else if !outer.is_empty() {
            let touches = purity.touches(module, op);
            let is_impure_call = callee(op).is_some_and(|callee| purity.obstacles[callee].is_some());
            body.is_varying |= is_impure_call || matches!(touches, Touches::Local | Touches::Anything);
            body.has_items |= touches.is_turtle() || callee(op).is_some();
            body.size += if has_unknown_size(module, op) { f32::INFINITY } else { 1.0 };
            body.cost += if touches.is_turtle() { COST_PER_ITEM as f32 } else { 0.0 };
        }
    }
}
