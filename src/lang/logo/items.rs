//! What the reader makes of a text: its words, lists and arrays, in one flat table. Bytecode keeps its literals in the
//! same form, so a list that a running program has made is compiled just as one in the source is.

use std::borrow::Cow;
use std::cell::Cell;

use super::lexer::Place;
use crate::bytecode::spelling::{read_number, write_number};
use crate::bytecode::{Literal, LiteralId};
use crate::source::Span;

/// A part of a program's top level.
pub(super) enum Section {
    Code(LiteralId),
    /// The members are all that stands between the keyword and `end`.
    Definition {
        keyword: Span,
        is_macro: bool,
        members: Vec<LiteralId>,
        end_starts_line: bool,
    },
}

#[derive(Default)]
pub(super) struct Items {
    pub literals: Vec<Literal>,
    /// Each literal's span, and whether it starts a line. Literals that the compiler adds have no entry.
    places: Vec<(Span, bool)>,
    /// For each literal, whether it only stands for some number or quoted word, which is not known until the code runs.
    varies: Vec<bool>,
    /// Whether the compiler has read the value of such a literal all the same, so that its code fits no other value.
    pub has_read_varying: Cell<bool>,
}

/// A word as a literal. It is kept as a number if that loses nothing of its spelling.
pub(super) fn word_literal(text: &str) -> Literal {
    match read_number(text) {
        Some(number) if write_number(number) == text => Literal::Number(number),
        _ => Literal::Word(text.into()),
    }
}

impl Items {
    pub fn without_places(literals: Vec<Literal>, varies: Vec<bool>) -> Self {
        Self { literals, varies, ..Self::default() }
    }

    pub fn word(&mut self, text: String, start: Place, end: Place) -> LiteralId {
        self.add_at(word_literal(&text), start, end)
    }

    pub fn list(&mut self, members: Vec<LiteralId>, start: Place, end: Place) -> LiteralId {
        self.add_at(Literal::List(members), start, end)
    }

    pub fn array(&mut self, members: Vec<LiteralId>, origin: i32, start: Place, end: Place) -> LiteralId {
        self.add_at(Literal::Array { origin, members }, start, end)
    }

    fn add_at(&mut self, literal: Literal, start: Place, end: Place) -> LiteralId {
        self.places.push((start.to(end), start.starts_line));
        self.add(literal)
    }

    pub fn add(&mut self, literal: Literal) -> LiteralId {
        self.literals.push(literal);
        LiteralId(self.literals.len() as u32 - 1)
    }

    pub fn get(&self, id: LiteralId) -> &Literal {
        if self.varies(id) {
            self.has_read_varying.set(true);
        }
        &self.literals[id.index()]
    }

    pub fn varies(&self, id: LiteralId) -> bool {
        self.varies.get(id.index()) == Some(&true)
    }

    pub fn span(&self, id: LiteralId) -> Option<Span> {
        self.places.get(id.index()).map(|&(span, _)| span)
    }

    pub fn starts_line(&self, id: LiteralId) -> bool {
        self.places.get(id.index()).is_some_and(|&(_, starts_line)| starts_line)
    }

    /// The text of a word, which may be a number.
    pub fn text(&self, id: LiteralId) -> Option<Cow<'_, str>> {
        match self.get(id) {
            Literal::Word(text) => Some(Cow::Borrowed(text)),
            Literal::Number(number) => Some(write_number(*number).into()),
            Literal::List(_) | Literal::Array { .. } => None,
        }
    }

    /// The members of a list.
    pub fn members(&self, id: LiteralId) -> Option<&[LiteralId]> {
        if let Literal::List(members) = &self.literals[id.index()] { Some(members) } else { None }
    }
}
