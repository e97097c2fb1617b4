//! Finds, before a run, the loops and calls that may fold.
//!
//! A procedure is *pure* if it changes only its own variables and the turtle, relative to where that stands. It
//! may branch, return early and call any pure procedure, so what it does depends only on its arguments and on globals
//! that it cannot change. A loop is *constant* if its body is pure and assigns nothing, so that all passes are alike.
//!
//! Two things are let through here and checked while tracing: that a pose is only saved and gone back to, and that a call
//! assigns only those dynamic variables which it has bound itself.

use super::purity::{Purity, bound_in, callee, effect_of, first_reached};
use crate::bytecode::primitives::Effect;
use crate::bytecode::{Global, Module, Op, Touches};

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
    /// The variables that pure procedures bind.
    pub dynamic_variables: Vec<Global>,
}

impl Candidates {
    pub fn of(module: &Module) -> Self {
        let purity = Purity::of(module);
        let touches = |op| purity.touches(module, op);
        let has_commands = first_reached(module, |op| touches(op).is_turtle());
        // Without calls or curves of its own, a procedure gains nothing from folding that its loops do not.
        let makes_calls =
            first_reached(module, |op| callee(op).is_some() || effect_of(module, op) == Some(Effect::DrawsCurve));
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
                if purity.obstacles[callee].is_some() {
                    last_obstacle = site;
                } else if has_commands[callee].is_some() && makes_calls[callee].is_some() {
                    sites.push(FoldSite { site, size: f64::INFINITY, has_computed_count: false });
                }
            } else if matches!(touches(op), Touches::Local | Touches::Anything) {
                last_obstacle = site;
            } else if effect_of(module, op) == Some(Effect::DrawsCurve) {
                last_nesting = site;
            }
        }
        sites.retain(|found| found.size > 0.0);
        let pure = module.procedures.iter().zip(&purity.obstacles).skip(1).filter(|(_, obstacle)| obstacle.is_none());
        let dynamic_variables = bound_in(pure.flat_map(|(procedure, _)| &module.code[procedure.code.clone()]));
        Self { sites, is_constant_loop, dynamic_variables: dynamic_variables.into_iter().map(Global).collect() }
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
