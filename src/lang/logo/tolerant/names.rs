//! Finds Logo's procedures and their calls, and tells [`Variables`] of each variable that is bound, set or read.

use std::collections::HashMap;

use super::tokens::{Sigil, Token};
use super::variables::{TOP_LEVEL, Variables};
use crate::compile::{Declaration, DeclarationId, NameKind, Names};
use crate::lang::logo::calls::built_in;
use crate::lang::token::Role;
use crate::source::Span;

/// The primitives whose first input may be the quoted name of a procedure, and then those where it may be a template.
const TAKE_PROCEDURE: &[&str] = &["text", "erase", "er", "procedurep", "procedure?", "definedp", "defined?"];
const TAKE_TEMPLATE: &[&str] = &["apply", "invoke", "map", "map.se", "filter", "find", "reduce", "crossmap"];
/// The primitives whose first input names a variable that they use.
const TAKE_VARIABLE: &[&str] = &["thing", "namep", "name?", "push", "pop", "queue", "dequeue", "ern"];

/// A procedure's tokens, as positions in the row.
struct Procedure {
    declaration: DeclarationId,
    /// The first token after the name.
    start: usize,
    /// Its `end`, the next `to`, or the number of tokens.
    end: usize,
}

struct Finder<'a> {
    tokens: &'a mut [Token],
    text_end: u32,
    names: Names,
    procedures: Vec<Procedure>,
    /// The number of the first procedure of each name. They count from 1.
    numbers: HashMap<Box<str>, usize>,
    variables: Variables,
    /// The number of the procedure at hand, and the text that its locals can be used in.
    owner: (usize, Span),
}

/// A quoted word or a bare one that names a variable gets that role.
pub(super) fn find(tokens: &mut [Token], text_end: u32) -> Names {
    let whole = Span { start: 0, end: text_end };
    let mut finder = Finder {
        tokens,
        text_end,
        names: Names::default(),
        procedures: Vec::new(),
        numbers: HashMap::new(),
        variables: Variables::default(),
        owner: (TOP_LEVEL, whole),
    };
    finder.declare_procedures();
    let mut position = 0;
    for number in 1..=finder.procedures.len() {
        let Procedure { declaration, start, end } = finder.procedures[number - 1];
        finder.owner = (TOP_LEVEL, whole);
        finder.read_code(position, start - 1);
        finder.owner = (number, Span { start: finder.offset(start - 1), end: finder.offset(end) });
        finder.read_inputs(declaration, start, end);
        finder.read_code(start, end);
        position = end;
    }
    finder.owner = (TOP_LEVEL, whole);
    finder.read_code(position, finder.tokens.len());
    finder.variables.resolve(&mut finder.names, whole);
    finder.names
}

impl Finder<'_> {
    /// Where the token at a position starts.
    fn offset(&self, position: usize) -> u32 {
        self.tokens.get(position).map_or(self.text_end, |token| token.span.start)
    }

    fn has_role(&self, position: usize, role: Role) -> bool {
        self.tokens.get(position).is_some_and(|token| token.role == role)
    }

    fn declare_procedures(&mut self) {
        for (position, pair) in self.tokens.windows(2).enumerate() {
            let [keyword, name] = pair else { continue };
            if keyword.role != Role::Define || name.starts_line || !matches!(name.role, Role::Name | Role::Text) {
                continue;
            }
            let start = position + 2;
            let length = self.tokens[start..].iter().position(|token| matches!(token.role, Role::Define | Role::Word));
            let end = length.map_or(self.tokens.len(), |length| start + length);
            let last = if self.has_role(end, Role::Word) { end } else { end - 1 };
            let declaration = self.names.declare(Declaration {
                extent: keyword.span.to(self.tokens[last].span),
                ..Declaration::new(NameKind::Procedure, name.span, Span { start: 0, end: self.text_end })
            });
            self.procedures.push(Procedure { declaration, start, end });
            let first = *self.numbers.entry(name.name.clone()).or_insert(self.procedures.len());
            // A second definition takes over from the first, so they are one name.
            self.names.link(declaration, self.procedures[first - 1].declaration);
        }
    }

    /// Inputs are `:a`, `[:b default]` and `[:rest]` on the title's line. Without colons, a line of plain words is too.
    fn read_inputs(&mut self, procedure: DeclarationId, start: usize, end: usize) {
        let on_line = self.tokens[start..end].iter().take_while(|token| !token.starts_line).count();
        let line_end = start + on_line;
        let is_plain =
            |token: &Token| token.sigil != Sigil::Colon && !token.name.is_empty() && !self.is_callable(token);
        let has_plain_words = self.tokens[start..line_end].iter().all(is_plain);
        let mut position = start;
        while position < line_end {
            let token = &self.tokens[position];
            let (input, next) = match token.role {
                Role::OpenBlock => (position + 1, token.closer + 1),
                _ if has_plain_words || token.sigil == Sigil::Colon => (position, position + 1),
                _ => break,
            };
            if input < end && !self.tokens[input].name.is_empty() {
                self.names.declarations[procedure.0].parameters.push(self.tokens[input].span);
                self.bind(input, NameKind::Parameter, self.owner.1);
            }
            position = next;
        }
    }

    fn is_callable(&self, token: &Token) -> bool {
        token.role == Role::Name && (self.numbers.contains_key(&token.name) || built_in(&token.name).is_some())
    }

    fn read_code(&mut self, start: usize, end: usize) {
        for position in start..end {
            let token = &self.tokens[position];
            match token.role {
                Role::Variable if token.sigil == Sigil::Colon => self.variables.read(self.owner.0, token),
                Role::Name if self.numbers.contains_key(&token.name) => self.call(position),
                Role::Name if built_in(&token.name).is_some() => self.read_primitive(position),
                // A name that is no procedure's reads the variable.
                Role::Name => self.variables.read(self.owner.0, token),
                _ => {}
            }
        }
    }

    fn call(&mut self, position: usize) {
        let token = &self.tokens[position];
        if let Some(&callee) = self.numbers.get(&token.name) {
            self.names.add_occurrence(token.span, self.procedures[callee - 1].declaration, false);
            self.variables.call(self.owner.0, callee);
        }
    }

    /// Looks at the inputs of a primitive that takes names.
    fn read_primitive(&mut self, position: usize) {
        let call = &self.tokens[position];
        let input = position + 1;
        let Some(first) = self.tokens.get(input) else { return };
        let is_quoted = first.sigil == Sigil::Quote && !first.name.is_empty();
        let is_list = first.role == Role::OpenBlock;
        if call.calls(&["local", "localmake", "global", "make"]) {
            let is_local = call.calls(&["local", "localmake"]) && self.owner.0 != TOP_LEVEL;
            let takes_many = call.calls(&["local", "global"]);
            for name in self.names_given(input, takes_many) {
                self.assign(name, is_local);
            }
        } else if is_quoted && call.calls(TAKE_VARIABLE) {
            self.variables.read(self.owner.0, first);
            self.tokens[input].role = Role::Variable;
        } else if is_quoted && (call.calls(TAKE_PROCEDURE) || call.calls(TAKE_TEMPLATE)) {
            self.call(input);
        } else if is_list && call.calls(&["for", "dotimes"]) {
            let body = first.closer + 1;
            let last = if self.has_role(body, Role::OpenBlock) { self.tokens[body].closer } else { first.closer };
            let scope = Span { start: self.offset(first.closer), end: self.offset(last) };
            if self.tokens.get(input + 1).is_some_and(|counter| !counter.name.is_empty()) {
                self.bind(input + 1, NameKind::Variable, scope);
            }
        } else if is_list && call.calls(TAKE_TEMPLATE) {
            self.read_template(input);
        } else if call.calls(&["foreach"]) {
            let template = if is_list { first.closer + 1 } else { input + 1 };
            match self.tokens.get(template) {
                Some(token) if token.sigil == Sigil::Quote => self.call(template),
                Some(token) if token.role == Role::OpenBlock => self.read_template(template),
                _ => {}
            }
        }
    }

    /// A template that starts with a list, as `[[x] :x * 2]` does, names its inputs.
    fn read_template(&mut self, template: usize) {
        if self.has_role(template + 1, Role::OpenBlock) {
            let scope = Span { start: self.offset(template), end: self.offset(self.tokens[template].closer) };
            for name in self.names_given(template + 1, true) {
                self.bind(name, NameKind::Parameter, scope);
            }
        }
    }

    /// The positions of the quoted words from a position on, or of the words in the list there.
    fn names_given(&self, position: usize, takes_many: bool) -> std::ops::Range<usize> {
        let is_list = takes_many && self.has_role(position, Role::OpenBlock);
        let start = position + usize::from(is_list);
        let is_name = |token: &&Token| {
            !token.name.is_empty() && if is_list { token.role != Role::Word } else { token.sigil == Sigil::Quote }
        };
        let most = if takes_many { usize::MAX } else { 1 };
        start..start + self.tokens[start..].iter().take(most).take_while(is_name).count()
    }

    fn assign(&mut self, position: usize, is_local: bool) {
        let token = &self.tokens[position];
        if is_local && !self.variables.is_bound(token) {
            self.bind(position, NameKind::Variable, Span { start: token.span.start, ..self.owner.1 });
        } else {
            self.variables.write(self.owner.0, token);
            self.tokens[position].role = Role::Variable;
        }
    }

    fn bind(&mut self, position: usize, kind: NameKind, scope: Span) {
        let token = &mut self.tokens[position];
        token.role = Role::Variable;
        let declaration = self.names.declare(Declaration::new(kind, token.span, scope));
        self.variables.bind(self.owner.0, token, declaration, scope);
    }
}
