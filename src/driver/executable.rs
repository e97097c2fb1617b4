//! Readies a module to be run.

use crate::bytecode::Verified;
use crate::fold::{FoldSite, fold_sites};
use crate::runtime::literal_values;
use crate::vm::{self, Code, Instrumentation, Pause};

/// The optimisations. Neither changes what a program does, and tests turn each off to show that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub fold: bool,
    /// Whether to use the specialised instructions, or the slow path for everything.
    pub fuse: bool,
}

/// A program that is ready to run, any number of times.
pub(crate) struct Executable<'m> {
    pub module: &'m Verified,
    pub code: Code,
    /// Whether it has any fold site.
    pub can_fold: bool,
    pub(super) is_folding_on: bool,
    /// The code has a breakpoint at each.
    pub(super) fold_sites: Vec<FoldSite>,
}

pub(crate) fn translate(module: &Verified, tuning: Tuning) -> Executable<'_> {
    let fold_sites = if tuning.fold { fold_sites(module) } else { Vec::new() };
    let sites: Vec<u32> = fold_sites.iter().map(|fold_site| fold_site.site).collect();
    let code = vm::translate(module, &literal_values(module), tuning.fuse, Instrumentation::Breakpoints(&sites));
    Executable { module, code, can_fold: !fold_sites.is_empty(), is_folding_on: tuning.fold, fold_sites }
}

/// Nothing is folded or fused, so no pause is skipped. `pauses` has an entry for each instruction.
pub(super) fn translate_with_pauses<'m>(module: &'m Verified, pauses: &[Pause]) -> Executable<'m> {
    let code = vm::translate(module, &literal_values(module), false, Instrumentation::Pauses(pauses));
    Executable { module, code, can_fold: false, is_folding_on: false, fold_sites: Vec::new() }
}
