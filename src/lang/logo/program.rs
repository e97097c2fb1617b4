//! Compiles a whole file.

use std::collections::HashSet;
use std::sync::Arc;

use super::assumptions::Fact;
use super::definition::Definition;
use super::items::{Items, Section};
use super::lower::{Parsed, lower};
use super::never_called::never_called;
use super::node::{At, Node, Procedure};
use super::parser::{Context, Parser, Target};
use super::reader::read_program;
use super::stack::with_stack;
use crate::bytecode::spelling::canonical;
use crate::bytecode::{Callee, LiteralId, Verified};
use crate::diagnostic::{Diagnostic, MAX_REPORTS};
use crate::source::{Source, Span};

pub(in crate::lang) struct Program {
    pub module: Verified,
    /// In the order of the text. They have spans, but no file yet.
    pub warnings: Vec<Diagnostic>,
}

/// Where variables live. Tests compare the two, since it must change nothing that a program does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binding {
    /// In slots, unless they escape.
    Slots,
    #[cfg(test)]
    Dynamic,
}

/// The top-level code between two definitions, and the index of the second.
type TopLevelCode = (Vec<LiteralId>, Option<usize>);

pub(in crate::lang) fn compile(source: &Arc<Source>, binding: Binding) -> Result<Program, Diagnostic> {
    with_stack(source.text.len(), || {
        let (items, sections) = read_program(&source.text)?;
        let (definitions, top_level) = separate(&items, sections)?;
        let mut parser = Parser::new(items, 1 + definitions.len(), None);
        let (procedures, mut escapes) = parser.parse_and_analyse(|parser| parser.program(&definitions, &top_level))?;
        if binding != Binding::Slots {
            escapes.is_dynamic = parser.resolver.bindings.iter().map(|binding| binding.name.is_some()).collect();
        }
        let Parser { items, resolver, mut warnings, .. } = parser;
        let parsed =
            Parsed { source, items: &items, given: 0, resolver: &resolver, escapes: &escapes, procedures: &procedures };
        let (module, foreseen) = lower(&parsed);
        warnings.extend(foreseen);
        warnings.sort_by_key(|warning| warning.span().start);
        warnings.truncate(MAX_REPORTS);
        let top_level_code = top_level.iter().flat_map(|(code, _)| code).copied();
        warnings.extend(never_called(&items, &definitions, top_level_code));
        Ok(Program { module, warnings })
    })
}

fn separate(items: &Items, sections: Vec<Section>) -> Result<(Vec<Definition>, Vec<TopLevelCode>), Diagnostic> {
    let mut definitions = Vec::new();
    let mut top_level = Vec::new();
    let mut code = Vec::new();
    for section in sections {
        match section {
            Section::Code(item) => code.push(item),
            Section::Definition { keyword, is_macro, members, end_starts_line } => {
                top_level.push((std::mem::take(&mut code), Some(definitions.len())));
                definitions
                    .push(Definition { is_macro, ..Definition::read(items, keyword, &members, end_starts_line)? });
            }
        }
    }
    top_level.push((code, None));
    Ok((definitions, top_level))
}

fn callee(definition: &Definition) -> Callee {
    Callee { signature: definition.signature, is_macro: definition.is_macro }
}

impl Parser<'_> {
    fn program(&mut self, definitions: &[Definition], top_level: &[TopLevelCode]) -> Vec<Procedure> {
        let names: Vec<Box<str>> = definitions.iter().map(|it| canonical(&it.name).into()).collect();
        let defined_at_run_time = self.find_targets(definitions, &names);
        // Until a name's second definition, it has its first.
        let at_start = |this: &mut Self, index: usize| {
            let is_redefined =
                this.targets[&names[index]] == Target::Deferred && !defined_at_run_time.contains(&names[index]);
            is_redefined.then(|| this.targets.insert(names[index].clone(), Target::Named(callee(&definitions[index]))))
        };
        let keeps_text = self.assumes(Fact::MayCall(&["text"]));
        let mut procedures = Vec::new();
        for (index, definition) in definitions.iter().enumerate() {
            let target = self.targets[&names[index]];
            at_start(self, index);
            let mut procedure = self.procedure(index + 1, definition);
            self.targets.insert(names[index].clone(), target);
            if let Some(export) = &mut procedure.export {
                export.is_fixed = matches!(target, Target::Fixed(..));
                export.text = keeps_text.then(|| definition.text(&mut self.items));
            }
            procedures.push(procedure);
        }
        for index in 0..definitions.len() {
            at_start(self, index);
        }
        procedures.insert(0, self.top_level(definitions, &names, top_level));
        procedures
    }

    /// Finds what each procedure's name means. Returns those that `define` or `copydef` are seen to give a meaning.
    fn find_targets(&mut self, definitions: &[Definition], names: &[Box<str>]) -> HashSet<Box<str>> {
        let changes_procedures = self.assumes(Fact::ChangesProcedures);
        for (index, (definition, name)) in definitions.iter().zip(names).enumerate() {
            let callee = callee(definition);
            let target = match self.targets.get(name) {
                None if !changes_procedures => Target::Fixed(index + 1, callee),
                Some(&(Target::Fixed(_, earlier) | Target::Named(earlier))) if earlier == callee => {
                    Target::Named(callee)
                }
                None => Target::Named(callee),
                Some(_) => Target::Deferred,
            };
            self.targets.insert(name.clone(), target);
        }
        let defined = |fact: &Fact| if let Fact::Defines(name) = fact { Some(name.clone()) } else { None };
        let given: HashSet<Box<str>> = self.assumptions.known().filter_map(defined).collect();
        self.targets.extend(given.iter().map(|name| (name.clone(), Target::Deferred)));
        given
    }

    fn top_level(&mut self, definitions: &[Definition], names: &[Box<str>], top_level: &[TopLevelCode]) -> Procedure {
        let at = At(Span::default());
        self.context = Context::TopLevel;
        let scope = self.resolver.enter(0);
        let mut nodes = Vec::new();
        for (code, following) in top_level {
            nodes.push(self.instructions(code, at.0, false));
            let Some(index) = *following else { continue };
            let definition = &definitions[index];
            match self.targets.get_mut(&names[index]) {
                Some(Target::Fixed(..)) => continue,
                Some(Target::Named(known)) => *known = callee(definition),
                _ => {}
            }
            let at = At(definition.span);
            nodes.push(at.primitive("%activate", [at.number(index as f64)]));
        }
        let runs_computed_code = self.assumes(Fact::RunsComputedCode);
        if runs_computed_code || self.assumes(Fact::SetsComputedName) || self.has_variable("startup") {
            nodes.push(self.startup(at));
        }
        if runs_computed_code {
            nodes.insert(0, self.reserve_primitives(at));
        }
        self.resolver.leave(scope);
        Procedure::top_level(at.sequence(nodes))
    }

    /// Calls of primitives have been compiled in, so computed code must not give their names another meaning.
    fn reserve_primitives(&self, at: At) -> Node {
        let names = self.resolver.usage.primitives.iter().map(|name| at.word(name));
        at.primitive("%reserve", names.collect::<Vec<_>>())
    }

    /// Runs `:startup` if it holds a list.
    fn startup(&mut self, at: At) -> Node {
        let value = || at.primitive("thing", [at.word("startup")]);
        let run = at.if_else(at.primitive("listp", [value()]), self.run(at, value()), at.nothing());
        at.if_else(at.primitive("namep", [at.word("startup")]), run, at.nothing())
    }
}
