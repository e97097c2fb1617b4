//! The name and the inputs of a procedure, from its `to` line or from the first member of its text.

use super::items::{Items, word_literal};
use crate::bytecode::spelling::{canonical, read_number, unescaped};
use crate::bytecode::{Literal, LiteralId, Signature};
use crate::diagnostic::{Diagnostic, quoted};
use crate::lang::errors::syntax_error;
use crate::source::Span;

pub(super) struct Input {
    /// In its canonical form.
    pub name: Box<str>,
    /// The code that gives an optional input its value.
    pub default: Option<Vec<LiteralId>>,
}

pub(super) struct Definition {
    /// As it is written.
    pub name: Box<str>,
    pub span: Span,
    pub is_macro: bool,
    pub inputs: Vec<Input>,
    pub signature: Signature,
    /// The members that declare the inputs.
    pub title: Vec<LiteralId>,
    pub body: Vec<LiteralId>,
}

/// A name without the colon or the quote that may stand before it.
pub(super) fn without_sigil(word: &str) -> &str {
    word.strip_prefix([':', '"']).unwrap_or(word)
}

/// Whether a template is a procedure's text: its inputs, and then lines.
pub(super) fn is_procedure_text(items: &Items, template: &[LiteralId]) -> bool {
    template.len() > 1 && template[..2].iter().all(|&member| items.members(member).is_some())
}

impl Definition {
    /// Reads what stands between `to` and `end`.
    pub fn read(
        items: &Items,
        keyword: Span,
        members: &[LiteralId],
        end_starts_line: bool,
    ) -> Result<Self, Diagnostic> {
        let line = &members[..members.iter().position(|&it| items.starts_line(it)).unwrap_or(members.len())];
        let example = "a definition starts like `to square :size`";
        let Some((&first, line)) = line.split_first() else {
            return Err(syntax_error("expected the procedure's name on this line", keyword).help(example));
        };
        let span = items.span(first).unwrap_or(keyword);
        let name = items.text(first).filter(|name| !name.starts_with(':') && read_number(name).is_none());
        let Some(name) =
            name.as_deref().map(without_sigil).filter(|name| !name.is_empty() && !name.contains(['(', ')']))
        else {
            return Err(syntax_error("this cannot be a procedure's name", span).help(example));
        };
        let mut definition = Self::named(name, span);
        let has_colon = line.iter().any(|&member| items.text(member).is_some_and(|word| word.starts_with(':')));
        let has_end = !end_starts_line && line.len() + 1 == members.len();
        if has_colon || has_end {
            definition.read_inputs(items, line, false)?;
        } else if let Err(error) = definition.read_inputs(items, line, true) {
            // In `to square repeat 4 […]` the words are not inputs after all.
            definition = Self::named(name, span);
            definition.read_inputs(items, line, false).map_err(|_| error)?;
        }
        definition.body = members[1 + definition.title.len()..].to_vec();
        Ok(definition)
    }

    /// Reads a list of inputs and then lines, as `define` takes it.
    pub fn from_text(items: &Items, text: LiteralId) -> Result<Self, Diagnostic> {
        let mut definition = Self::named("", Span::default());
        let mut lists = items.members(text).unwrap_or_default().iter();
        let title = lists.next().and_then(|&title| items.members(title)).unwrap_or_default();
        definition.read_inputs(items, title, true)?;
        if definition.title.len() < title.len() {
            let message = "a procedure's inputs are names, then `[name default]`, then one `[name]`, then a number";
            return Err(syntax_error(message, Span::default()));
        }
        for line in lists {
            definition.body.extend(items.members(*line).unwrap_or(std::slice::from_ref(line)));
        }
        Ok(definition)
    }

    fn named(name: &str, span: Span) -> Self {
        Self {
            name: unescaped(name).into(),
            span,
            is_macro: false,
            inputs: Vec::new(),
            signature: Signature::default(),
            title: Vec::new(),
            body: Vec::new(),
        }
    }

    /// Reads inputs from the start of `line`, as far as they go.
    fn read_inputs(&mut self, items: &Items, line: &[LiteralId], allows_plain_words: bool) -> Result<(), Diagnostic> {
        for &member in line {
            if let Literal::Number(count) = *items.get(member) {
                self.title.push(member);
                return self.set_default(count, items.span(member).unwrap_or(self.span));
            }
            if self.signature.has_rest || !self.read_input(items, member, allows_plain_words) {
                break;
            }
            self.title.push(member);
        }
        Ok(())
    }

    /// Returns whether the member is an input.
    fn read_input(&mut self, items: &Items, member: LiteralId, allows_plain_words: bool) -> bool {
        let signature = &mut self.signature;
        let (name, default) = match (items.text(member), items.members(member)) {
            (Some(word), _) if signature.optional == 0 && (allows_plain_words || word.starts_with(':')) => {
                signature.required += 1;
                signature.default += 1;
                (word, None)
            }
            (_, Some([first, default @ ..])) => {
                let Some(word) = items.text(*first) else { return false };
                signature.has_rest = default.is_empty();
                signature.optional += u32::from(!default.is_empty());
                (word, (!default.is_empty()).then(|| default.to_vec()))
            }
            _ => return false,
        };
        self.inputs.push(Input { name: canonical(without_sigil(&name)).into(), default });
        true
    }

    fn set_default(&mut self, count: f64, span: Span) -> Result<(), Diagnostic> {
        if count != f64::from(count as u16) || !self.signature.allows(count as usize) {
            let message = format!("{} cannot take {count} inputs", quoted(&self.name));
            return Err(
                syntax_error(message, span).help("a number after the inputs is how many a call takes by default")
            );
        }
        self.signature.default = count as u32;
        Ok(())
    }

    /// The list that `text` outputs: the inputs without colons, and then each line.
    pub fn text(&self, items: &mut Items) -> LiteralId {
        let without_colon = |items: &mut Items, member: LiteralId| match items.text(member) {
            Some(word) => items.add(word_literal(without_sigil(&word))),
            None => member,
        };
        let mut title = Vec::new();
        for &member in &self.title {
            title.push(match items.members(member).map(<[_]>::to_vec) {
                Some(mut members) => {
                    members[0] = without_colon(items, members[0]);
                    items.add(Literal::List(members))
                }
                None => without_colon(items, member),
            });
        }
        let lines = self.body.chunk_by(|_, &next| !items.starts_line(next)).map(<[_]>::to_vec);
        let lists: Vec<Vec<LiteralId>> = std::iter::once(title).chain(lines).collect();
        let lists = lists.into_iter().map(|members| items.add(Literal::List(members))).collect();
        items.add(Literal::List(lists))
    }
}
