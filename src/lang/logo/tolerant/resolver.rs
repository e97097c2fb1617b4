//! Records what the parser finds: the declarations and occurrences of names, and how values flow between them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::flow::{ANY_VARIABLE, ASSIGNED_ANYWHERE, Flow, NO_WORDS, NodeId, RUN};
use super::primitives::{self, Input};
use super::procedures::Definition;
use super::tokens::{Sigil, Token};
use super::variables::{COMPUTED_CODE, TOP_LEVEL, Variables};
use crate::compile::{Declaration, DeclarationId, NameKind, Names};
use crate::lang::logo::calls::built_in;
use crate::lang::token::{Lexeme, Role};
use crate::lang::tolerant::TolerantParse;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Callee {
    /// An index into the resolver's procedures.
    Procedure(usize),
    /// Its main name.
    Primitive(&'static str),
}

/// All the definitions of one name.
struct Procedure {
    declaration: DeclarationId,
    arity: usize,
    is_macro: bool,
    /// The values that calls give to each parameter.
    inputs: Vec<NodeId>,
    /// The values that may go to any of them.
    any_input: NodeId,
    output: NodeId,
}

pub(super) struct Resolver<'a> {
    text: &'a str,
    pub tokens: Vec<Token>,
    pub flow: Flow,
    /// Whether the program may change how many inputs a name takes. Then no call is sure to be parsed rightly.
    pub has_redefinitions: bool,
    names: Names,
    variables: Variables,
    procedures: Vec<Procedure>,
    procedure_indices: HashMap<Box<str>, usize>,
    /// The words that are written with a colon or a quote, and so may name variables.
    marked_words: HashSet<Box<str>>,
    /// The procedures that may run data.
    runners: HashSet<usize>,
    /// The current procedure's index, or [`TOP_LEVEL`].
    current: usize,
    /// The current definition, and the text in which its locals can be used.
    declaration: DeclarationId,
    scope: Span,
}

impl<'a> Resolver<'a> {
    pub fn new(text: &'a str, tokens: Vec<Token>, definitions: &[Definition]) -> Self {
        let marked = tokens.iter().filter(|token| token.sigil != Sigil::None);
        let mut resolver = Self {
            text,
            marked_words: marked.map(|token| token.name.clone()).collect(),
            tokens,
            flow: Flow::new(),
            has_redefinitions: false,
            names: Names::default(),
            variables: Variables::default(),
            procedures: Vec::new(),
            procedure_indices: HashMap::new(),
            runners: HashSet::new(),
            current: TOP_LEVEL,
            declaration: DeclarationId(0),
            scope: Span::default(),
        };
        for definition in definitions {
            resolver.declare(definition);
        }
        resolver.has_redefinitions |= resolver.may_call(primitives::DEFINERS);
        if resolver.may_call(primitives::ERASERS) {
            // Once a procedure is erased, its name means the primitive that it hid.
            for definition in definitions {
                if built_in(&resolver.tokens[definition.name].name).is_some() {
                    resolver.unparsed_code(definition.name);
                }
            }
        }
        resolver
    }

    fn may_call(&self, primitives: &[&str]) -> bool {
        let names = self.tokens.iter().filter(|token| token.sigil != Sigil::Colon).map(|token| &*token.name);
        names.filter(|name| primitives.contains(name)).any(|name| !self.procedure_indices.contains_key(name))
    }

    fn declare(&mut self, definition: &Definition) {
        let keyword = &self.tokens[definition.name - 1];
        let name = &self.tokens[definition.name];
        let end = definition.body.end;
        let last = self.tokens.get(end).filter(|token| token.role == Role::Word).unwrap_or(&self.tokens[end - 1]);
        let declaration = self.names.declare(Declaration {
            extent: keyword.span.to(last.span),
            ..Declaration::new(NameKind::Procedure, name.span, Span::new(0..self.text.len()))
        });
        let is_macro = &*keyword.name == ".macro";
        let index = *self.procedure_indices.entry(name.name.clone()).or_insert(self.procedures.len());
        if index == self.procedures.len() {
            let inputs: Vec<_> = definition.parameters.iter().map(|_| self.flow.node()).collect();
            let any_input = self.flow.node();
            for &input in &inputs {
                self.flow.connect(any_input, input);
            }
            let output = self.flow.output_of(&name.name);
            self.procedures.push(Procedure {
                declaration,
                arity: definition.arity,
                is_macro,
                inputs,
                any_input,
                output,
            });
        }
        // A second definition takes over from the first, so they are one name.
        let procedure = &self.procedures[index];
        self.names.link(declaration, procedure.declaration);
        self.has_redefinitions |= (procedure.arity, procedure.inputs.len(), procedure.is_macro)
            != (definition.arity, definition.parameters.len(), is_macro);
    }

    /// Where the token at an index starts.
    fn offset(&self, index: usize) -> u32 {
        self.tokens.get(index).map_or(self.text.len() as u32, |token| token.span.start)
    }

    pub fn is_array(&self, opener: usize) -> bool {
        &self.text[self.tokens[opener].span.range()] == "{"
    }

    /// Starts the definition with this index. Definitions were declared first, so it is the declaration's index too.
    pub fn enter(&mut self, index: usize, definition: &Definition) {
        self.current = self.procedure_indices[&self.tokens[definition.name].name];
        self.declaration = DeclarationId(index);
        self.scope = Span { start: self.offset(definition.name), end: self.offset(definition.body.end) };
    }

    pub fn leave(&mut self) {
        self.current = TOP_LEVEL;
    }

    /// What the name at an index calls, and how many inputs that takes.
    pub fn callee(&self, index: usize) -> Option<(Callee, usize)> {
        self.callee_named(&self.tokens[index].name)
    }

    fn callee_named(&self, name: &str) -> Option<(Callee, usize)> {
        match self.procedure_indices.get(name) {
            Some(&index) => Some((Callee::Procedure(index), self.procedures[index].arity)),
            None => built_in(name).map(|it| (Callee::Primitive(it.name()), it.signature().default as usize)),
        }
    }

    /// The callee of a word such as `fd100`.
    pub fn callee_before_number(&self, index: usize) -> Option<(Callee, usize)> {
        let name = &self.tokens[index].name;
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '.');
        let is_number = name[stem.len()..].parse::<f64>().is_ok() && !self.marked_words.contains(name);
        self.callee_named(stem).filter(|&(_, arity)| is_number && arity > 0)
    }

    /// Records an occurrence, if the token names one of the program's procedures.
    pub fn mention_procedure(&mut self, index: usize) {
        let token = &self.tokens[index];
        match self.procedure_indices.get(&token.name) {
            Some(&procedure) => self.names.add_occurrence(token.span, self.procedures[procedure].declaration, false),
            // It may name one that `define` makes.
            None if self.has_redefinitions && built_in(&token.name).is_none() => _ = self.unparsed_code(index),
            None => {}
        }
    }

    /// Records a call, and returns its output.
    pub fn call(&mut self, index: usize, callee: Callee) -> NodeId {
        match callee {
            Callee::Primitive(name) => self.flow.primitive(name, self.tokens[index].span),
            Callee::Procedure(callee) => {
                self.variables.call(self.current, callee);
                let Procedure { is_macro, output, .. } = self.procedures[callee];
                if is_macro {
                    self.run(output);
                }
                output
            }
        }
    }

    /// The inputs beyond the last parameter go to that one, which is then a `[:rest]`.
    pub fn pass_inputs(&mut self, procedure: usize, inputs: &[NodeId]) {
        let parameters = &self.procedures[procedure].inputs;
        for (index, &input) in inputs.iter().enumerate() {
            let parameter = parameters.get(index).or(parameters.last());
            self.flow.connect(input, parameter.copied().unwrap_or(NO_WORDS));
        }
    }

    /// A template that is a quoted name. Returns its output, or `None` if nothing has that name.
    pub fn named_template(&mut self, index: usize) -> Option<NodeId> {
        let (callee, _) = self.callee(index)?;
        self.mention_procedure(index);
        let output = self.call(index, callee);
        let slot = self.slot(index);
        match callee {
            Callee::Procedure(procedure) => self.flow.connect(slot, self.procedures[procedure].any_input),
            Callee::Primitive(name) => {
                self.apply_primitive(name, &[slot, slot], &[], output);
                if (0..2).any(|input| !matches!(primitives::input(name, input, true), Input::Data | Input::Stored)) {
                    self.run(slot);
                }
            }
        }
        Some(output)
    }

    /// The values that a template is given.
    pub fn slot(&mut self, index: usize) -> NodeId {
        self.flow.primitive("?", self.tokens[index].span)
    }

    /// Connects a primitive's inputs to its output, and to the variable or the procedure that it gives them to.
    /// `variables` are the tokens that name its variables.
    pub fn apply_primitive(&mut self, name: &str, inputs: &[NodeId], variables: &[usize], output: NodeId) {
        for &input in inputs {
            self.flow.connect(input, output);
        }
        let variable = variables.first().map(|&index| self.values_of(index));
        let target = variable.unwrap_or(ASSIGNED_ANYWHERE);
        match (name, inputs) {
            ("make" | "localmake", &[_, value]) | ("name", &[value, _]) => self.flow.connect(value, target),
            ("push" | "queue", &[_, value]) => {
                let place = variables.first().map_or(Span::default(), |&index| self.tokens[index].span);
                let joined = self.flow.primitive("fput", place);
                self.flow.connect(value, joined);
                self.flow.connect(joined, target);
            }
            ("thing" | "pop", _) => self.flow.connect(variable.unwrap_or(ANY_VARIABLE), output),
            ("output" | ".maybeoutput", &[value, ..]) if self.current != TOP_LEVEL => {
                self.flow.connect(value, self.procedures[self.current].output);
            }
            _ => {}
        }
    }

    /// Notes that the current procedure may run these values.
    pub fn run(&mut self, values: NodeId) {
        if values != NO_WORDS {
            self.flow.connect(values, RUN);
            self.runners.insert(self.current);
        }
    }

    /// A word of code whose names have no places of their own. It counts as data that is run, so they are not renamed.
    pub fn unparsed_code(&mut self, index: usize) -> NodeId {
        let word = self.flow.literal(index..index + 1);
        self.run(word);
        word
    }

    /// The values of the variable that a token names.
    pub fn values_of(&mut self, index: usize) -> NodeId {
        self.flow.variable(&self.tokens[index].name)
    }

    pub fn read(&mut self, index: usize) -> NodeId {
        self.variables.read(self.current, &self.tokens[index]);
        self.values_of(index)
    }

    /// A name that is no procedure's reads a template's slot, as `?2` does, or else the variable of that name.
    pub fn read_bare_name(&mut self, index: usize) -> NodeId {
        let is_slot = self.tokens[index].name.strip_prefix('?').is_some_and(|digits| digits.parse::<u32>().is_ok());
        if is_slot { self.slot(index) } else { self.read(index) }
    }

    /// A new local is recorded later, by [`Self::make_local`]: in `localmake "x :x`, the value is the outer variable's.
    pub fn mention_variable(&mut self, index: usize, input: Input) {
        let token = &mut self.tokens[index];
        token.role = Role::Variable;
        match input {
            Input::Variable => self.variables.read(self.current, token),
            Input::Assigned => self.variables.write(self.current, token),
            _ => {}
        }
    }

    /// A `local` inside a list may be skipped or repeated, so its name may mean the outer variable too.
    pub fn make_local(&mut self, index: usize, is_in_list: bool) {
        let token = &self.tokens[index];
        if is_in_list && self.current != TOP_LEVEL {
            self.variables.add_free(self.current, token, false);
            self.variables.call(self.current, self.current);
        }
        if self.current == TOP_LEVEL || self.variables.is_bound(token) {
            self.variables.write(self.current, token);
        } else {
            self.bind(index, NameKind::Variable, Span { start: token.span.start, ..self.scope });
        }
    }

    pub fn bind_parameter(&mut self, index: usize) {
        let parameters = &mut self.names.declarations[self.declaration.0].parameters;
        let given = self.procedures[self.current].inputs.get(parameters.len()).copied();
        parameters.push(self.tokens[index].span);
        let variable = self.bind(index, NameKind::Parameter, self.scope);
        self.flow.connect(given.unwrap_or(NO_WORDS), variable);
    }

    /// Binds a loop's counter or a template's input, from one token to another. Returns its values.
    pub fn bind_between(&mut self, index: usize, kind: NameKind, tokens: Range<usize>) -> NodeId {
        if self.tokens[index].name.is_empty() {
            return NO_WORDS;
        }
        self.bind(index, kind, Span { start: self.offset(tokens.start), end: self.offset(tokens.end) })
    }

    fn bind(&mut self, index: usize, kind: NameKind, scope: Span) -> NodeId {
        let token = &mut self.tokens[index];
        token.role = Role::Variable;
        let declaration = self.names.declare(Declaration::new(kind, token.span, scope));
        self.variables.bind(self.current, token, declaration, scope);
        self.values_of(index)
    }

    pub fn finish(mut self) -> TolerantParse {
        if self.has_redefinitions {
            self.flow.run_everything();
            self.runners.extend((0..self.procedures.len()).chain([TOP_LEVEL]));
        }
        let computed = self.flow.finish(&mut self.tokens);
        if computed.may_run_data() {
            // Data that is run may call any procedure, which then sees the locals of the one that ran it.
            for &runner in &self.runners {
                self.variables.call(runner, COMPUTED_CODE);
            }
            for procedure in 0..self.procedures.len() {
                self.variables.call(COMPUTED_CODE, procedure);
            }
        }
        self.variables.resolve(&mut self.names, Span::new(0..self.text.len()));
        let lexemes = self.tokens.iter().map(|token| Lexeme { role: token.role, span: token.span }).collect();
        TolerantParse { lexemes, names: self.names, computed }
    }
}
