//! Readies a module to be run.

use crate::bytecode::{Op, Pools, Verified};
use crate::fold::{Policy, can_fold, first_breakpoints, fold_sites};
use crate::runtime::literal_values;
use crate::vm::{Breakpoint, Code, Instrumentation, Value, translate};

/// The optimisations. Neither changes what a program does, and tests turn each off to show that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Optimizations {
    pub fold: bool,
    /// Whether to use the specialised instructions, or the slow path for everything.
    pub fuse: bool,
}

/// A program that can be run any number of times. Each run translates it, with the breakpoints that suit that run.
pub(crate) struct Executable<'m> {
    pub module: &'m Verified,
    pub(super) optimizations: Optimizations,
    /// The values that its literals have in every run.
    pub literals: Vec<Value>,
}

impl<'m> Executable<'m> {
    pub fn new(module: &'m Verified, optimizations: Optimizations) -> Self {
        Self { module, optimizations, literals: literal_values(module) }
    }

    pub fn can_fold(&self) -> bool {
        self.optimizations.fold && can_fold(self.module)
    }

    /// Whether the code has a `wait`. Code that it computes may have one all the same.
    pub fn waits(&self) -> bool {
        self.module.code.iter().any(|op| matches!(*op, Op::Primitive(name, _) if self.module.text(name) == "%wait"))
    }

    /// The register code, and the starting state of each breakpoint in it.
    pub fn translate(&self, policy: &Policy) -> (Code, Vec<Breakpoint>) {
        let fold_sites = if self.optimizations.fold { fold_sites(self.module, policy) } else { Vec::new() };
        let sites: Vec<u32> = fold_sites.iter().map(|fold_site| fold_site.site).collect();
        (self.translate_with(Instrumentation::Breakpoints(&sites)), first_breakpoints(&fold_sites, policy))
    }

    pub(super) fn translate_with(&self, instrumentation: Instrumentation<'_>) -> Code {
        translate(self.module, &self.literals, self.optimizations.fuse, instrumentation)
    }
}
