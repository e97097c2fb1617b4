//! Renames a procedure or a variable, unless that would change what the program means.

use std::collections::{HashMap, HashSet};

use super::snapshot::Analysis;
use crate::bytecode::Op;
use crate::compile::NameKind;
use crate::diagnostic::quoted;
use crate::lang::{Role, Word, compile};
use crate::source::Span;

/// The longest new name, in bytes. It bounds how much the text can grow.
const LONGEST_NAME: usize = 200;

/// Edits that all put in the same text.
pub(crate) struct Renaming {
    /// The new name, without a sigil.
    pub name: String,
    pub spans: Vec<Span>,
}

impl Analysis {
    /// Renames the name at a place, or says why not.
    pub fn rename(&self, offset: u32, new_name: &str) -> Result<Renaming, String> {
        let index = self.index();
        let found = index.occurrence_at(offset).ok_or("only a name that the program defines can be renamed")?;
        let new_name = new_name.trim();
        let name = if index.rule.has_sigils { new_name.trim_start_matches([':', '"']) } else { new_name };
        let is_variable = index.names[found.declaration].kind != NameKind::Procedure;
        if !(is_variable && index.rule.has_sigils) && self.is_reserved(name) {
            return Err(format!("{} is a word of {}", quoted(name), self.language));
        }

        let not_a_name = || format!("{} cannot be a name: a name holds only {}", quoted(name), index.rule.holds);
        let is_part = |character: char| character.is_alphanumeric() || index.rule.also.contains(character);
        if name.is_empty() || name.len() > LONGEST_NAME || !name.chars().all(is_part) {
            return Err(not_a_name());
        }
        let old_name = self.text(found.span);
        let objection = |name| index.computed.objection(&self.source, name, is_variable);
        if let Some(why) = objection(old_name).or_else(|| objection(name)) {
            return Err(format!("{why}, so renaming could change what the program does"));
        }
        let spans: Vec<_> = self.references(offset).iter().map(|occurrence| occurrence.span).collect();
        let renamed = Self::new(self.language, &self.with_replaced(&spans, name));
        if !self.has_same_tokens(&renamed) {
            return Err(format!("{} cannot be a name in {}", quoted(name), self.language));
        }
        if !self.has_same_bindings(&renamed) || renamed.procedure_names() < self.procedure_names() {
            return Err(format!("{} is already in use here, so the program would change", quoted(name)));
        }
        if !is_variable && !self.has_same_calls(&renamed) {
            let names = format!("{} or {}", quoted(old_name), quoted(name));
            return Err(format!("{names} means something to {} itself, so the program would change", self.language));
        }
        Ok(Renaming { name: name.to_owned(), spans })
    }

    fn is_reserved(&self, name: &str) -> bool {
        let ignores_case = self.index().rule.ignores_case;
        let mut spellings = self.language.words().iter().filter(|word| word.stands_alone()).flat_map(Word::spellings);
        spellings.any(|spelling| spelling == name || (ignores_case && spelling.eq_ignore_ascii_case(name)))
    }

    fn with_replaced(&self, spans: &[Span], replacement: &str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for span in spans {
            text.push_str(self.text(Span { start: copied, end: span.start }));
            text.push_str(replacement);
            copied = span.end;
        }
        text + &self.source.text[copied as usize..]
    }

    fn has_same_tokens(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|analysis| {
            let mut roles: Vec<_> = analysis.index().lexemes.iter().map(|lexeme| lexeme.role).collect();
            // Logo splits words of data at a hyphen, unless they are a procedure's name.
            roles.dedup_by(|a, b| [*a, *b] == [Role::Text; 2]);
            roles
        });
        ours == theirs
    }

    /// Whether the same occurrences belong together in both texts.
    fn has_same_bindings(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|analysis| {
            // Groups are numbered in the order of their first occurrence.
            let mut numbers = HashMap::new();
            let names = &analysis.index().names;
            names.occurrences.iter().map(move |occurrence| {
                let next = numbers.len();
                *numbers.entry(names.group(occurrence.declaration)).or_insert(next)
            })
        });
        ours.eq(theirs) && self.parameter_clashes() == other.parameter_clashes()
    }

    /// Whether both texts compile to as many calls. They do not if the language itself calls a name, as TKOM calls `main`.
    fn has_same_calls(&self, other: &Self) -> bool {
        let calls = |analysis: &Self| {
            let module = compile(analysis.language, &analysis.source).ok()?.module;
            Some(module.code.iter().filter(|op| matches!(op, Op::Call(..))).count())
        };
        calls(self) == calls(other)
    }

    /// How many different names the procedures have.
    fn procedure_names(&self) -> usize {
        let procedures = self.index().names.declarations.iter().filter(|it| it.kind == NameKind::Procedure);
        self.count_different(procedures.map(|procedure| procedure.span))
    }

    /// How many parameters repeat another of their procedure.
    fn parameter_clashes(&self) -> usize {
        let lists = self.index().names.declarations.iter().map(|declaration| &declaration.parameters);
        lists.map(|parameters| parameters.len() - self.count_different(parameters.iter().copied())).sum()
    }

    fn count_different(&self, names: impl Iterator<Item = Span>) -> usize {
        names.map(|span| self.index().key(span)).collect::<HashSet<_>>().len()
    }
}
