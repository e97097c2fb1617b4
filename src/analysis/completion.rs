//! What could be written at a place: the language's words, the program's procedures, and the variables in scope.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::snapshot::Analysis;
use crate::compile::{DeclarationId, NameKind};
use crate::lang::{Role, Word, WordKind};
use crate::source::Span;

pub(crate) struct Completions {
    /// The part of a word that is typed already, which a choice replaces. The choices are not filtered by it.
    pub typed: Span,
    /// The nearest variables first, and the language's words last.
    pub choices: Vec<Completion>,
}

pub(crate) struct Completion {
    /// The text to put in, with its sigil.
    pub label: String,
    pub kind: CompletionKind,
    /// How it is used, or what it is.
    pub detail: String,
    /// A line of help on one of the language's words.
    pub help: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompletionKind {
    Word(WordKind),
    Name(NameKind),
}

impl Analysis {
    pub fn completions(&self, offset: u32) -> Completions {
        let typed = self.typed_before(offset);
        let index = self.index();
        let position = index.lexemes.partition_point(|lexeme| lexeme.span.end <= typed.start);
        let mut choices = Vec::new();
        if self.is_in_prose(offset, typed) {
            return Completions { typed, choices };
        }
        if index.is_member(position) {
            choices.extend(self.language.words().iter().filter(|word| word.is_member()).flat_map(word_choices));
            return Completions { typed, choices };
        }
        let sigil = self.text(typed).chars().next().filter(|first| matches!(first, ':' | '"'));
        choices.extend(self.name_choices(typed, sigil));
        if sigil.is_none() {
            let taken: HashSet<_> = choices.iter().map(|choice| choice.label.clone()).collect();
            let words = self.language.words().iter().filter(|word| word.stands_alone()).flat_map(word_choices);
            choices.extend(words.filter(|choice| !taken.contains(&choice.label)));
        }
        Completions { typed, choices }
    }

    /// The start of a word, up to a place.
    fn typed_before(&self, offset: u32) -> Span {
        let rule = self.index().rule;
        let before = &self.source.text[..offset as usize];
        let mut rest = before.trim_end_matches(|last: char| last.is_alphanumeric() || rule.also.contains(last));
        if rule.has_sigils {
            rest = rest.strip_suffix([':', '"']).unwrap_or(rest);
        }
        Span::new(rest.len()..before.len())
    }

    /// Whether a place is in a comment, a string, a number or a colour.
    fn is_in_prose(&self, offset: u32, typed: Span) -> bool {
        let index = self.index();
        let started = index.lexemes.partition_point(|lexeme| lexeme.span.start < offset);
        let last = index.lexemes[..started].last();
        let Some(lexeme) = last.filter(|lexeme| offset <= lexeme.span.end) else {
            let gap = self.text(Span { start: last.map_or(0, |lexeme| lexeme.span.end), end: offset });
            return if self.language.has_block_comments() {
                gap.matches("(*").count() > gap.matches("*)").count()
            } else {
                !gap.rsplit('\n').next().unwrap_or_default().trim().is_empty()
            };
        };
        let is_quoted_name =
            index.rule.has_sigils && lexeme.span.start == typed.start && self.text(typed).starts_with([':', '"']);
        match lexeme.role {
            Role::Number => true,
            Role::Text => !is_quoted_name,
            Role::Junk => !is_quoted_name && self.text(lexeme.span).starts_with(['"', '#', '(']),
            _ => false,
        }
    }

    fn name_choices(&self, typed: Span, sigil: Option<char>) -> Vec<Completion> {
        let index = self.index();
        let declarations = &index.names.declarations;
        let is_offered = |&id: &DeclarationId| {
            let declaration = &index.names[id];
            let is_being_typed = declaration.span.touches(typed.end);
            let suits_sigil = sigil.is_none() || declaration.kind != NameKind::Procedure;
            !declaration.span.is_empty() && !is_being_typed && suits_sigil && index.is_visible(id, typed.start)
        };
        let mut offered: Vec<_> = (0..declarations.len()).map(DeclarationId).filter(is_offered).collect();
        offered.sort_by_key(|&id| (index.names[id].kind == NameKind::Procedure, Reverse(index.names[id].scope.start)));
        // An inner variable hides an outer one of the same name.
        let mut seen = HashSet::new();
        offered
            .retain(|&id| seen.insert((index.key(index.names[id].span), index.names[id].kind == NameKind::Procedure)));

        let choice = |id: DeclarationId| {
            let declaration = &index.names[id];
            let name = self.text(declaration.span);
            let needs_sigil = index.rule.has_sigils && declaration.kind != NameKind::Procedure;
            let label = if needs_sigil { format!("{}{name}", sigil.unwrap_or(':')) } else { name.to_owned() };
            let detail = match declaration.kind {
                NameKind::Procedure => self.header(declaration),
                kind => self.noun(kind).to_owned(),
            };
            Completion { label, kind: CompletionKind::Name(declaration.kind), detail, help: None }
        };
        offered.into_iter().map(choice).collect()
    }
}

fn word_choices(word: &'static Word) -> impl Iterator<Item = Completion> {
    word.spellings().map(|spelling| Completion {
        label: spelling.to_owned(),
        kind: CompletionKind::Word(word.kind),
        detail: word.usage.to_owned(),
        help: Some(word.help),
    })
}
