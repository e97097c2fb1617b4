//! Compiles a whole file.

use std::collections::HashSet;
use std::sync::Arc;

use super::calls::built_in;
use super::definition::Definition;
use super::escape::{DataReach, EscapeAnalysis};
use super::items::{Items, Section};
use super::lower::{Parsed, lower};
use super::mentions::Mentions;
use super::node::{At, Node, Procedure};
use super::parser::{Context, Parser, Target};
use super::reader::read_program;
use super::resolver::CallTarget;
use super::stack::with_stack;
use crate::bytecode::spelling::folded;
use crate::bytecode::{Callee, Literal, LiteralId, Verified};
use crate::diagnostic::{Diagnostic, MAX_REPORTS, quoted};
use crate::source::{Source, Span};

/// The primitives that change what a procedure's name means.
const DEFINERS: [&str; 5] = ["define", "copydef", "erase", "er", "erall"];
/// The primitives by which a condition can reach a variable or a procedure without naming it.
const FAR_REACHING: [&str; 11] =
    ["thing", "namep", "pop", "run", "apply", "invoke", "repcount", "#", "?rest", "iftrue", "iffalse"];

pub(in crate::lang) struct Program {
    pub module: Verified,
    /// In the order of the text, and not yet tied to it.
    pub warnings: Vec<Diagnostic>,
    pub foresees_error: bool,
}

/// Where variables live. It changes nothing that a program does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binding {
    /// In slots wherever nothing can tell.
    Slots,
    #[cfg(test)]
    Dynamic,
}

/// A stretch of top-level code, and the index of the definition that follows it.
type Stretch = (Vec<LiteralId>, Option<usize>);

pub(in crate::lang) fn compile(source: &Arc<Source>, binding: Binding) -> Result<Program, Diagnostic> {
    with_stack(source.text.len(), || {
        let (items, sections) = read_program(&source.text)?;
        let (definitions, stretches) = sort(&items, sections)?;
        let mentions = Mentions::of_program(&items);
        let mut parser = Parser::new(items, mentions, 1 + definitions.len());
        let procedures = parser.program(&definitions, &stretches);
        parser.check_depth()?;
        let data = parser.data_reach();
        let mut escapes = EscapeAnalysis::of(&parser.resolver, &data, parser.mentions.any(&["filled"]));
        if binding != Binding::Slots {
            escapes.is_dynamic = parser.resolver.bindings.iter().map(|binding| binding.name.is_some()).collect();
        }
        let Parser { items, resolver, mut warnings, .. } = parser;
        let parsed =
            Parsed { source, items: &items, given: 0, resolver: &resolver, escapes: &escapes, procedures: &procedures };
        let (module, foreseen) = lower(&parsed);
        let foresees_error = !foreseen.is_empty();
        warnings.extend(foreseen);
        warnings.sort_by_key(|warning| warning.span().start);
        warnings.truncate(MAX_REPORTS);
        if let Some(last) = definitions.last().filter(|_| stretches.iter().all(|(code, _)| code.is_empty())) {
            warnings.push(never_called(last));
        }
        Ok(Program { module, warnings, foresees_error })
    })
}

fn never_called(definition: &Definition) -> Diagnostic {
    let call = definition.name.to_string() + &" 100".repeat(definition.signature.default.min(8) as usize);
    let note = Diagnostic::note("the program defines procedures, but nothing calls them").at(definition.span);
    note.help(format!("add a line such as {} after the last `end`", quoted(&call)))
}

fn sort(items: &Items, sections: Vec<Section>) -> Result<(Vec<Definition>, Vec<Stretch>), Diagnostic> {
    let mut definitions = Vec::new();
    let mut stretches = Vec::new();
    let mut code = Vec::new();
    for section in sections {
        match section {
            Section::Code(item) => code.push(item),
            Section::Definition { keyword, is_macro, members, end_starts_line } => {
                stretches.push((std::mem::take(&mut code), Some(definitions.len())));
                definitions
                    .push(Definition { is_macro, ..Definition::read(items, keyword, &members, end_starts_line)? });
            }
        }
    }
    stretches.push((code, None));
    Ok((definitions, stretches))
}

fn callee(definition: &Definition) -> Callee {
    Callee { signature: definition.signature, is_macro: definition.is_macro }
}

impl Parser<'_> {
    fn program(&mut self, definitions: &[Definition], stretches: &[Stretch]) -> Vec<Procedure> {
        let names: Vec<Box<str>> = definitions.iter().map(|it| folded(&it.name).into()).collect();
        let given_later = self.find_targets(definitions, &names);
        // Until a name's second definition, it has its first.
        let at_start = |this: &mut Self, index: usize| {
            let is_redefined = this.targets[&names[index]] == Target::Deferred && !given_later.contains(&names[index]);
            is_redefined.then(|| this.targets.insert(names[index].clone(), Target::Named(callee(&definitions[index]))))
        };
        let keeps_text = self.mentions.any(&["text"]);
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
        procedures.insert(0, self.top_level(definitions, &names, stretches));
        procedures
    }

    /// Finds what each procedure's name means. Returns those that `define` or `copydef` are seen to give a meaning.
    fn find_targets(&mut self, definitions: &[Definition], names: &[Box<str>]) -> HashSet<Box<str>> {
        let definers: Vec<&str> = DEFINERS.into_iter().filter(|&it| names.iter().all(|name| **name != *it)).collect();
        self.may_define = self.mentions.any(&definers);
        for (index, (definition, name)) in definitions.iter().zip(names).enumerate() {
            let callee = callee(definition);
            let target = match self.targets.get(name) {
                None if !self.may_define => Target::Fixed(index + 1, callee),
                Some(&(Target::Fixed(_, earlier) | Target::Named(earlier))) if earlier == callee => {
                    Target::Named(callee)
                }
                None => Target::Named(callee),
                Some(_) => Target::Deferred,
            };
            self.targets.insert(name.clone(), target);
        }
        // Neighbouring words of a list are neighbours among the items too.
        let given = self.items.literals.windows(2).filter_map(|pair| match pair {
            [Literal::Word(definer), Literal::Word(name)] if self.may_define => {
                let definer = folded(definer.trim_start_matches('('));
                let outputs = matches!(&*definer, "define" | "copydef") && definers.contains(&&*definer);
                name.strip_prefix('"').filter(|_| outputs).map(|name| folded(name).into())
            }
            _ => None,
        });
        let given: HashSet<Box<str>> = given.collect();
        self.targets.extend(given.iter().map(|name| (name.clone(), Target::Deferred)));
        given
    }

    fn top_level(&mut self, definitions: &[Definition], names: &[Box<str>], stretches: &[Stretch]) -> Procedure {
        let at = At(Span::default());
        self.context = Context::TopLevel;
        let scope = self.resolver.enter(0);
        let mut nodes = Vec::new();
        for (code, following) in stretches {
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
        if self.mentions.variables.contains("startup") {
            nodes.push(self.startup(at));
        }
        self.resolver.leave(scope);
        Procedure { name: "".into(), span: at.0, parameters: Vec::new(), body: at.sequence(nodes), export: None }
    }

    /// Runs `:startup` if it holds a list.
    fn startup(&mut self, at: At) -> Node {
        let value = || at.primitive("thing", [at.word("startup")]);
        let run = at.if_else(at.primitive("listp", [value()]), self.run(at, value()), at.nothing());
        at.if_else(at.primitive("namep", [at.word("startup")]), run, at.nothing())
    }

    /// What the program's data could reach as a condition.
    fn data_reach(&self) -> DataReach {
        let data: Vec<LiteralId> = self.literals.iter().copied().filter(|it| !self.consumed.contains(it)).collect();
        let mut mentions = Mentions::inside(&self.items, data);
        for word in self.quoted.iter().filter(|word| word.contains(':') || self.targets.contains_key(&*folded(word))) {
            mentions.add_word(word);
        }
        let mut reach = DataReach::default();
        let names = mentions.words().chain(mentions.variables.iter().map(|name| &**name));
        reach.names.extend(names.filter_map(|name| self.resolver.find_name(name)));
        reach.calls.extend(mentions.words().filter_map(|word| {
            match self.target(word) {
                Some(Target::Fixed(index, _)) => Some(CallTarget::Procedure(index)),
                Some(_) => Some(CallTarget::Anything),
                None if word.starts_with('?') => Some(CallTarget::Anything),
                None => built_in(word)
                    .filter(|primitive| FAR_REACHING.contains(&primitive.name()))
                    .map(|_| CallTarget::Anything),
            }
        }));
        reach
    }
}
