//! Parses a program until the parser's assumptions hold, and analyses it.

use std::cell::LazyCell;

use super::assumptions::Fact;
use super::conditions::conditions_that_may_be_lists;
use super::escape::EscapeAnalysis;
use super::node::Procedure;
use super::parser::Parser;
use crate::diagnostic::Diagnostic;

/// Most programs are parsed once or twice. Only a chain of variables with `%` in their names can need more than this.
const MAX_PARSES: usize = 12;

/// The primitives that change what a procedure's name means.
const DEFINERS: &[&str] = &["define", "copydef", "erase", "erall"];

impl Parser<'_> {
    /// `parse` gives all procedures, of which the first is the top level.
    pub fn parse_and_analyse(
        &mut self,
        parse: impl Fn(&mut Self) -> Vec<Procedure>,
    ) -> Result<(Vec<Procedure>, EscapeAnalysis), Diagnostic> {
        let mut parses = 0;
        loop {
            let procedures = parse(self);
            parses += 1;
            self.check_depth()?;
            let escapes = EscapeAnalysis::of(&self.resolver);
            let facts = self.facts_found(&procedures, &escapes);
            if !self.assumptions.learn(facts) || parses == MAX_PARSES {
                return Ok((procedures, escapes));
            }
            self.restart();
        }
    }

    /// The facts that hold though the parser has assumed otherwise.
    fn facts_found(&mut self, procedures: &[Procedure], escapes: &EscapeAnalysis) -> Vec<Fact> {
        let denied = self.assumptions.take_denied();
        let resolver = &self.resolver;
        let usage = &resolver.usage;
        let lists = LazyCell::new(|| conditions_that_may_be_lists(&self.items, resolver, escapes, procedures));
        let holds = |fact: &Fact| match fact {
            Fact::RunsComputedCode => usage.runs_computed_code,
            Fact::MayCall(primitives) => usage.may_call(primitives),
            Fact::ChangesProcedures => usage.calls(DEFINERS),
            Fact::Defines(name) => usage.defined.contains(name),
            Fact::HasVariable(name) => resolver.has_variable(name),
            Fact::SetsComputedName => usage.sets_computed_name,
            Fact::ConditionMayBeList(span) => lists.contains(span),
        };
        // Every call relies on its name not being defined anew, so that is not noted call by call.
        let defined = usage.defined.iter().filter(|_| !self.is_run_time()).cloned().map(Fact::Defines);
        denied.into_iter().filter(holds).chain(defined).collect()
    }
}
