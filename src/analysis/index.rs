//! A text's tokens and names, arranged for looking them up by place.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use crate::compile::{DeclarationId, NameKind, Names, Occurrence};
use crate::lang::{ComputedNames, Language, Lexeme, NameRule, Role, TolerantParse, Word};
use crate::source::{Source, Span};

/// How many declarations of one name are tried for an occurrence that the parser left out.
const MAX_CANDIDATES: usize = 1000;

pub(super) struct Index {
    source: Arc<Source>,
    pub rule: NameRule,
    pub lexemes: Vec<Lexeme>,
    /// No name's span has a sigil, and the occurrences are in the order of the text.
    pub names: Names,
    pub computed: ComputedNames,
    /// The spans of the whole procedures, in order.
    procedures: Vec<Span>,
    /// The language's words by their spellings, and by whether they are members.
    words: HashMap<(String, bool), &'static Word>,
}

impl Index {
    pub fn new(language: Language, source: &Arc<Source>) -> Self {
        let TolerantParse { lexemes, mut names, computed } = language.parse_tolerantly(source);
        for declaration in &mut names.declarations {
            declaration.span = declaration.span.without_sigil(&source.text);
        }
        for occurrence in &mut names.occurrences {
            occurrence.span = occurrence.span.without_sigil(&source.text);
        }
        names.occurrences.retain(|occurrence| !occurrence.span.is_empty());
        link_shared_occurrences(&mut names);
        sort(&mut names.occurrences);

        let procedures = names.declarations.iter().filter(|declaration| declaration.kind == NameKind::Procedure);
        let mut procedures: Vec<_> = procedures.map(|procedure| procedure.extent).collect();
        procedures.sort_by_key(|extent| extent.start);

        let mut words = HashMap::new();
        for word in language.words() {
            for spelling in word.spellings() {
                words.entry((spelling.to_ascii_lowercase(), word.is_member())).or_insert(word);
            }
        }
        let rule = language.name_rule();
        let mut index = Self { source: Arc::clone(source), rule, lexemes, names, computed, procedures, words };
        index.resolve_leftover_names();
        index
    }

    /// The parser may skip or misread a name on an unfinished line. Such a name is resolved to the innermost visible
    /// declaration with its spelling.
    fn resolve_leftover_names(&mut self) {
        let mut candidates: HashMap<_, Vec<_>> = HashMap::new();
        for (id, declaration) in self.names.declarations.iter().enumerate() {
            candidates.entry(self.key(declaration.span)).or_default().push(DeclarationId(id));
        }
        let mut resolved = Vec::new();
        let mut known = self.names.occurrences.iter().peekable();
        for (position, lexeme) in self.lexemes.iter().enumerate() {
            while known.next_if(|occurrence| occurrence.span.end < lexeme.span.end).is_some() {}
            let is_known = known.peek().is_some_and(|occurrence| occurrence.span.end == lexeme.span.end);
            if is_known || !matches!(lexeme.role, Role::Name | Role::Variable) || self.word(position).is_some() {
                continue;
            }
            let span = lexeme.span.without_sigil(&self.source.text);
            let Some(candidates) = candidates.get(&self.key(span)).filter(|_| !self.is_member(position)) else {
                continue;
            };
            let fits = |&&id: &&DeclarationId| self.is_visible(id, span.start) && self.suits(id, *lexeme);
            let innermost =
                candidates.iter().take(MAX_CANDIDATES).filter(fits).max_by_key(|&&id| self.names[id].scope.start);
            if let Some(&declaration) = innermost {
                resolved.push(Occurrence { span, declaration, is_write: false });
            }
        }
        if !resolved.is_empty() {
            self.names.occurrences.extend(resolved);
            sort(&mut self.names.occurrences);
        }
    }

    /// Where variables have a sigil, it tells them from procedures.
    fn suits(&self, id: DeclarationId, lexeme: Lexeme) -> bool {
        !self.rule.has_sigils || (self.names[id].kind == NameKind::Procedure) == (lexeme.role == Role::Name)
    }

    /// A name as the language compares it.
    pub fn key(&self, span: Span) -> Cow<'_, str> {
        let text = &self.source.text[span.range()];
        if self.rule.ignores_case { text.to_lowercase().into() } else { text.into() }
    }

    pub fn is_visible(&self, id: DeclarationId, offset: u32) -> bool {
        let declaration = &self.names[id];
        declaration.scope.touches(offset) && (declaration.reaches_procedures || self.procedure_at(offset).is_none())
    }

    /// The extent of the procedure that a place is inside.
    pub fn procedure_at(&self, offset: u32) -> Option<Span> {
        let before = self.procedures.partition_point(|extent| extent.start < offset);
        let extent = *self.procedures[..before].last()?;
        // One that is never closed takes in the end of the text.
        let is_inside = offset < extent.end || (offset == extent.end && self.lexeme_ending_at(offset).is_none());
        is_inside.then_some(extent)
    }

    fn lexeme_ending_at(&self, offset: u32) -> Option<Lexeme> {
        let position = self.lexemes.binary_search_by_key(&offset, |lexeme| lexeme.span.end).ok()?;
        Some(self.lexemes[position]).filter(|lexeme| matches!(lexeme.role, Role::Close | Role::Word))
    }

    /// The name that a place is in, or just after.
    pub fn occurrence_at(&self, offset: u32) -> Option<Occurrence> {
        let occurrences = &self.names.occurrences;
        let occurrence = *occurrences.get(occurrences.partition_point(|occurrence| occurrence.span.end < offset))?;
        let is_on_sigil = offset + 1 == occurrence.span.start
            && self.rule.has_sigils
            && matches!(self.source.text.as_bytes()[offset as usize], b':' | b'"');
        (occurrence.span.start <= offset || is_on_sigil).then_some(occurrence)
    }

    /// The positions of the lexeme that a place is in, and then of one that ends there.
    pub fn lexemes_at(&self, offset: u32) -> impl Iterator<Item = usize> {
        let started = self.lexemes.partition_point(|lexeme| lexeme.span.start <= offset);
        (0..started).rev().take(2).filter(move |&position| self.lexemes[position].span.touches(offset))
    }

    /// Whether the lexeme at a position follows an object and its point.
    pub fn is_member(&self, position: usize) -> bool {
        let before = self.lexemes[..position].last();
        before.is_some_and(|point| point.role == Role::Symbol && &self.source.text[point.span.range()] == ".")
    }

    /// The language's own word that the lexeme at a position is, unless the program defines that name.
    pub fn word(&self, position: usize) -> Option<&'static Word> {
        let lexeme = self.lexemes[position];
        let text = &self.source.text[lexeme.span.range()];
        let word = *self.words.get(&(text.to_ascii_lowercase(), self.is_member(position)))?;
        let is_spelt_so = self.rule.ignores_case || word.spellings().any(|spelling| spelling == text);
        match lexeme.role {
            Role::Command | Role::Define | Role::Word | Role::Symbol => Some(word),
            Role::Name | Role::Variable if is_spelt_so => Some(word),
            _ => None,
        }
    }

    /// The comments, with the blanks around them left out.
    pub fn comments(&self) -> impl Iterator<Item = Span> {
        let end = Span::new(self.source.text.len()..self.source.text.len());
        let mut last_end = 0;
        self.lexemes.iter().map(|lexeme| lexeme.span).chain([end]).filter_map(move |span| {
            let gap = Span { start: std::mem::replace(&mut last_end, span.end), end: span.start };
            Some(gap.trimmed(&self.source.text)).filter(|comment| !comment.is_empty())
        })
    }
}

/// `x++` may read a global and write a local. One word names both, so they must keep the same name.
fn link_shared_occurrences(names: &mut Names) {
    names.occurrences.sort_by_key(|occurrence| occurrence.span.start);
    for index in 1..names.occurrences.len() {
        let earlier = names.occurrences[index - 1];
        let later = names.occurrences[index];
        if earlier.span == later.span {
            names.link(earlier.declaration, later.declaration);
        }
    }
}

/// Of two occurrences in one place, as `x++` has, the one that writes is kept.
fn sort(occurrences: &mut Vec<Occurrence>) {
    occurrences.sort_by_key(|occurrence| (occurrence.span.start, !occurrence.is_write));
    occurrences.dedup_by_key(|occurrence| occurrence.span.start);
}
