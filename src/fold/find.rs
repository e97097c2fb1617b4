//! Finds, before a run, the loops and calls that may fold.
//!
//! A procedure is *pure* if it changes only its own variables and the turtle, relative to where that stands. It
//! may branch, return early and call any pure procedure, so what it does depends only on its arguments and on globals
//! that it cannot change. A loop is *constant* if its body is pure and assigns nothing, so that all passes are alike.

use crate::bytecode::primitives::{self, Intrinsic, Primitive};
use crate::bytecode::{Module, Op, Pools, Touches};

/// A loop or call that may fold.
#[derive(Clone, Copy)]
pub(crate) struct FoldSite {
    pub site: u32,
    /// How many instructions it runs at most: per pass if its count is computed, and infinite if it holds loops or calls.
    pub(super) size: f64,
    pub(super) has_computed_count: bool,
}

/// A module's fold sites, in the order of the code.
pub(crate) fn fold_sites(module: &Module) -> Vec<FoldSite> {
    Candidates::of(module).sites
}

pub(super) struct Candidates {
    /// In the order of the code.
    pub sites: Vec<FoldSite>,
    /// For each instruction, whether it opens or closes a constant loop.
    pub is_constant_loop: Vec<bool>,
}

impl Candidates {
    pub fn of(module: &Module) -> Self {
        let is_impure = procedures_that(module, |op| touches(module, op) == Touches::Anything);
        let has_commands = procedures_that(module, |op| touches(module, op).is_turtle());
        // Without calls of its own, a procedure gains nothing from folding that its loops do not.
        let makes_calls = procedures_that(module, |op| callee(op).is_some());
        let mut sites = Vec::new();
        let mut is_constant_loop = vec![false; module.code.len()];
        let mut open_loops = Vec::new();
        // The last instruction that no constant loop may hold, and the last that makes a loop's size unknown.
        let mut last_obstacle = 0;
        let mut last_nesting = 0;
        for (site, &op) in (0..).zip(&module.code) {
            if op.opens_loop() {
                open_loops.push(sites.len());
                sites.push(FoldSite { site, size: 0.0, has_computed_count: !matches!(op, Op::Repeat(_)) });
                last_nesting = site;
            } else if op == Op::Next {
                let found = &mut sites[open_loops.pop().expect("the verifier has matched the loops")];
                if last_obstacle <= found.site {
                    is_constant_loop[found.site as usize] = true;
                    is_constant_loop[site as usize] = true;
                    found.size =
                        if last_nesting == found.site { plain_size(module, found.site, site) } else { f64::INFINITY };
                }
            } else if let Some(callee) = callee(op) {
                last_nesting = site;
                if is_impure[callee] {
                    last_obstacle = site;
                } else if has_commands[callee] && makes_calls[callee] {
                    sites.push(FoldSite { site, size: f64::INFINITY, has_computed_count: false });
                }
            } else if matches!(touches(module, op), Touches::Local | Touches::Anything) {
                last_obstacle = site;
            }
        }
        sites.retain(|found| found.size > 0.0);
        Self { sites, is_constant_loop }
    }
}

/// What an instruction touches in this module.
pub(super) fn touches(module: &Module, op: Op) -> Touches {
    match op {
        Op::Primitive(name, _) if primitives::named(module.text(name)).is_some_and(Primitive::is_pure) => {
            Touches::Nothing
        }
        // It runs code only if it meets a list, and then the tracer gives up.
        Op::Primitive(name, inputs) if Intrinsic::of(module.text(name), inputs) == Some(Intrinsic::Condition) => {
            Touches::Nothing
        }
        _ => op.touches(),
    }
}

pub(super) fn callee(op: Op) -> Option<usize> {
    match op {
        Op::Call(procedure, _) | Op::TailCall(procedure, _) => Some(procedure.index()),
        _ => None,
    }
}

/// The size of a loop with no loop or call in it.
fn plain_size(module: &Module, first: u32, last: u32) -> f64 {
    let passes = match module.code[first as usize] {
        Op::Repeat(count) => count as f64,
        _ => 1.0,
    };
    passes * f64::from(last - first)
}

/// For each procedure, whether it holds some kind of instruction, or can reach one by calls.
fn procedures_that(module: &Module, is_wanted: impl Fn(Op) -> bool) -> Vec<bool> {
    let mut callers = vec![Vec::new(); module.procedures.len()];
    let mut pending = Vec::new();
    for (index, procedure) in module.procedures.iter().enumerate().skip(1) {
        let code = &module.code[procedure.code.clone()];
        for callee in code.iter().filter_map(|&op| callee(op)) {
            callers[callee].push(index);
        }
        if code.iter().any(|&op| is_wanted(op)) {
            pending.push(index);
        }
    }
    let mut found = vec![false; module.procedures.len()];
    while let Some(procedure) = pending.pop() {
        if !std::mem::replace(&mut found[procedure], true) {
            pending.extend(&callers[procedure]);
        }
    }
    found
}
