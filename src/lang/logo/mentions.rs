//! The words that a program has anywhere, in code or in data. A feature that it never mentions costs it nothing.

use std::collections::HashSet;

use super::items::Items;
use super::split::{Piece, pieces};
use crate::bytecode::spelling::folded;
use crate::bytecode::{Literal, LiteralId};

#[derive(Default)]
pub(super) struct Mentions {
    /// Folded, and without quotes.
    words: HashSet<Box<str>>,
    /// The names that stand after a colon or a quote, folded.
    pub variables: HashSet<Box<str>>,
    /// Whether any word may turn up, because the program runs what it reads or is itself being run by another.
    pub is_open: bool,
}

impl Mentions {
    pub fn open() -> Self {
        Self { is_open: true, ..Self::default() }
    }

    pub fn of_program(items: &Items) -> Self {
        let mut mentions = Self::default();
        for literal in &items.literals {
            mentions.add(literal);
        }
        mentions.is_open = mentions.any(&["run"]) && mentions.any(&["readlist", "rl", "readword", "rw"]);
        mentions
    }

    /// Those inside some lists and arrays, at any depth.
    pub fn inside(items: &Items, mut pending: Vec<LiteralId>) -> Self {
        let mut mentions = Self::default();
        while let Some(id) = pending.pop() {
            mentions.add(items.get(id));
            pending.extend(items.get(id).members());
        }
        mentions
    }

    fn add(&mut self, literal: &Literal) {
        if let Literal::Word(word) = literal {
            self.add_word(word);
        }
    }

    pub fn add_word(&mut self, word: &str) {
        // A word between bars may be run as source text.
        for part in folded(word).split(|it: char| it.is_whitespace() || matches!(it, '[' | ']')) {
            for (piece, _) in pieces(part, &|_| false) {
                match piece {
                    Piece::Name(name) => _ = self.words.insert(name),
                    Piece::Variable(name) => _ = self.variables.insert(name),
                    Piece::Quoted(name) => {
                        self.variables.insert(name.trim_start_matches(':').into());
                        self.words.insert(name);
                    }
                    _ => {}
                }
            }
        }
    }

    pub fn any(&self, words: &[&str]) -> bool {
        self.is_open || words.iter().any(|&word| self.words.contains(word))
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(|word| &**word)
    }
}
