//! A list in either of its two forms. A program cannot tell them apart.

use super::pairs::{Pair, Pairs};
use super::trie::{End, Vector};
use super::vectors::Vectors;
use crate::vm::value::Value;

/// How many pairs the dispatch loop walks at most.
const FEW: usize = 4;

#[derive(Default)]
pub(crate) struct Lists {
    pub pairs: Pairs,
    pub vectors: Vectors,
}

impl Lists {
    /// The first member of a list, unless it is empty or no list.
    #[inline(always)]
    pub fn first(&self, list: Value) -> Option<Value> {
        match self.pairs.get(list) {
            Some(pair) => Some(pair.first),
            None => Some(self.vectors.tries.member(self.vectors.get(list)?, 0)),
        }
    }

    /// A list without its first member, unless it is empty or no list.
    #[inline(always)]
    pub fn rest(&self, list: Value) -> Option<Value> {
        match self.pairs.get(list) {
            Some(pair) => Some(pair.rest),
            None if self.vectors.get(list)?.len() == 1 => Some(Value::EMPTY),
            None => Some(list.skip(1)),
        }
    }

    /// Both of those.
    #[inline]
    pub fn get(&self, list: Value) -> Option<Pair> {
        self.pairs.get(list).or_else(|| Some(Pair { first: self.first(list)?, rest: self.rest(list)? }))
    }

    /// The members of a list that is just two pairs, as a point is.
    #[inline(always)]
    pub fn two_members(&self, list: Value) -> Option<[Value; 2]> {
        let first = self.pairs.get(list)?;
        let second = self.pairs.get(first.rest).filter(|second| second.rest == Value::EMPTY)?;
        Some([first.first, second.first])
    }

    /// The last member of a list that is only a few pairs.
    #[inline(always)]
    pub fn last_of_few(&self, mut list: Value) -> Option<Value> {
        for _ in 0..FEW {
            let pair = self.pairs.get(list)?;
            if pair.rest == Value::EMPTY {
                return Some(pair.first);
            }
            list = pair.rest;
        }
        None
    }

    /// The members of a list. Anything else has none.
    #[inline]
    pub fn members(&self, list: Value) -> impl Iterator<Item = Value> {
        let mut rest = list;
        // The bound stops a circle, which forged bytecode could dig out of a dead register.
        (0..self.pairs.capacity() + Value::MAX_VECTOR_LENGTH).map_while(move |_| {
            let pair = self.get(rest)?;
            rest = pair.rest;
            Some(pair.first)
        })
    }

    /// How many pairs a list starts with, and the vector that follows them, if any.
    #[inline]
    pub fn shape(&self, list: Value) -> (usize, Option<Vector>) {
        let (mut pairs, mut rest) = (0, list);
        while let Some(pair) = self.pairs.get(rest).filter(|_| pairs < self.pairs.capacity()) {
            pairs += 1;
            rest = pair.rest;
        }
        (pairs, self.vectors.get(rest))
    }

    /// All of a list's members as one vector, given its [shape](Self::shape). Each of its pairs is made to lead straight
    /// into that vector, so no later walk from any of them is long.
    pub fn flatten(&mut self, list: Value, (pairs, tail): (usize, Option<Vector>)) -> Vector {
        let tail = tail.unwrap_or_else(|| self.vectors.tries.empty(End::Front));
        if let (1, Some(pair)) = (pairs, self.pairs.get(list)) {
            return self.vectors.tries.push(tail, End::Front, pair.first);
        }
        let members: Vec<Value> = self.members(list).take(pairs).collect();
        let vector =
            members.iter().rev().fold(tail, |vector, &member| self.vectors.tries.push(vector, End::Front, member));
        let whole = self.vectors.list_of(vector);
        let mut link = list;
        for skipped in 1..pairs {
            link = self.pairs.replace_rest(link, whole.skip(skipped));
        }
        vector
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.pairs.bytes() + self.vectors.bytes()
    }

    /// Starts a collection, after which only what has been marked is alive.
    pub fn start_collection(&mut self) {
        self.pairs.clear_marks();
    }

    /// Marks a list, and adds to `pending` those of its newly marked members that live in the heap.
    #[inline]
    pub fn mark(&mut self, mut list: Value, pending: &mut Vec<Value>) {
        while let Some(pair) = self.pairs.mark(list) {
            if pair.first.is_in_heap() {
                pending.push(pair.first);
            }
            list = pair.rest;
        }
        self.vectors.mark(list, pending);
    }

    /// Ends a collection, and returns how many things that had to look at.
    pub fn sweep(&mut self) -> usize {
        self.vectors.sweep();
        self.vectors.capacity()
    }
}
