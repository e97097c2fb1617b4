//! The pairs (cons cells) that lists are made of.
//!
//! A bitmap says which were alive at the last collection. Allocation walks through its gaps, so there is no sweep and no
//! free list.

use crate::vm::value::Value;

/// How many pairs one word of the bitmap covers.
const BLOCK: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub first: Value,
    /// Always a list.
    pub rest: Value,
}

#[derive(Default)]
pub(crate) struct Pairs {
    pairs: Vec<Pair>,
    marks: Vec<u64>,
    /// The block after the one that is being filled.
    next_block: usize,
    /// A bit for each pair of that one that is still free.
    free: u64,
    /// How many pairs were alive at the last collection, plus the free ones in the blocks that have been opened since.
    taken: usize,
}

impl Pairs {
    /// The first pair of a list, if it starts with one.
    #[inline]
    pub(super) fn get(&self, list: Value) -> Option<Pair> {
        self.pairs.get(list.pair_index()).copied()
    }

    /// A longer list, if `rest` is a list and there is a free pair at hand.
    #[inline]
    pub fn try_prepend(&mut self, first: Value, rest: Value) -> Option<Value> {
        (self.free != 0 && rest.is_list()).then(|| self.take(Pair { first, rest }))
    }

    #[inline]
    pub fn prepend(&mut self, first: Value, rest: Value) -> Value {
        while self.free == 0 {
            self.open_next_block();
        }
        self.take(Pair { first, rest })
    }

    #[inline]
    fn take(&mut self, pair: Pair) -> Value {
        let index = (self.next_block - 1) * BLOCK + self.free.trailing_zeros() as usize;
        self.free &= self.free - 1;
        self.pairs[index] = pair;
        Value::pair(index)
    }

    fn open_next_block(&mut self) {
        if self.next_block == self.marks.len() {
            self.marks.push(0);
            if self.pairs.len() == self.pairs.capacity() {
                // Doubling would claim too much address space near the limit.
                self.pairs.reserve_exact((self.pairs.len() / 4).next_multiple_of(BLOCK) + BLOCK);
            }
            self.pairs.extend([Pair { first: Value::EMPTY, rest: Value::EMPTY }; BLOCK]);
        }
        self.free = !self.marks[self.next_block];
        self.taken += self.free.count_ones() as usize;
        self.next_block += 1;
    }

    /// Gives a list's first pair another rest, which must have the same members, and returns the old one.
    pub(super) fn replace_rest(&mut self, list: Value, rest: Value) -> Value {
        std::mem::replace(&mut self.pairs[list.pair_index()].rest, rest)
    }

    pub(super) fn capacity(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.taken * size_of::<Pair>()
    }

    /// Starts a collection, after which only what has been marked is alive.
    pub(super) fn clear_marks(&mut self) {
        self.marks.fill(0);
        self.next_block = 0;
        self.free = 0;
        self.taken = 0;
    }

    /// Marks the start of a list, and returns it if it was not marked before.
    #[inline]
    pub(super) fn mark(&mut self, list: Value) -> Option<Pair> {
        let pair = self.get(list)?;
        let marks = &mut self.marks[list.pair_index() / BLOCK];
        let bit = 1 << (list.pair_index() % BLOCK);
        if *marks & bit != 0 {
            return None;
        }
        *marks |= bit;
        self.taken += 1;
        Some(pair)
    }
}
