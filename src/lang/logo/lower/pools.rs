//! The texts and literals that lowered code refers to.

use std::collections::HashMap;

use crate::bytecode::{Literal, LiteralId, TextId};
use crate::lang::logo::items::Items;

#[derive(Default)]
pub(super) struct Pools {
    pub texts: Vec<Box<str>>,
    pub literals: Vec<Literal>,
    text_ids: HashMap<Box<str>, TextId>,
    word_ids: HashMap<Box<str>, LiteralId>,
    /// How many of the items are in the pool already, each at its own index.
    given: usize,
    /// Where the other items have been copied to.
    copies: HashMap<LiteralId, LiteralId>,
}

impl Pools {
    /// Pools that start with some of the items.
    pub fn starting_with(given: &[Literal]) -> Self {
        Self { literals: given.to_vec(), given: given.len(), ..Self::default() }
    }

    pub fn text(&mut self, text: &str) -> TextId {
        self.text_ids.get(text).copied().unwrap_or_else(|| {
            let id = TextId(self.texts.len() as u32);
            self.texts.push(text.into());
            self.text_ids.insert(text.into(), id);
            id
        })
    }

    pub fn word(&mut self, word: &str) -> LiteralId {
        self.word_ids.get(word).copied().unwrap_or_else(|| {
            let id = self.add(Literal::Word(word.into()));
            self.word_ids.insert(word.into(), id);
            id
        })
    }

    fn add(&mut self, literal: Literal) -> LiteralId {
        self.literals.push(literal);
        LiteralId(self.literals.len() as u32 - 1)
    }

    fn copy_of(&self, item: LiteralId) -> Option<LiteralId> {
        if item.index() < self.given { Some(item) } else { self.copies.get(&item).copied() }
    }

    /// Copies an item into the pool, its members first.
    pub fn item(&mut self, items: &Items, item: LiteralId) -> LiteralId {
        let mut pending = vec![(item, false)];
        while let Some((item, has_members)) = pending.pop() {
            if self.copy_of(item).is_some() {
                continue;
            }
            let original = items.get(item);
            if !has_members {
                pending.push((item, true));
                pending.extend(original.members().iter().rev().map(|&member| (member, false)));
                continue;
            }
            let members = original.members().iter().filter_map(|&member| self.copy_of(member)).collect();
            let copy = match original {
                Literal::Word(word) => self.word(word),
                Literal::Number(number) => self.add(Literal::Number(*number)),
                Literal::List(_) => self.add(Literal::List(members)),
                Literal::Array { origin, .. } => self.add(Literal::Array { origin: *origin, members }),
            };
            self.copies.insert(item, copy);
        }
        self.copy_of(item).expect("it has just been copied")
    }
}
