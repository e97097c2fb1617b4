//! Long lists as values. Such a value is the index of a vector in a table, and how many of its members to skip. So the
//! rest of a list is the same value plus one, and takes no memory.

use super::trie::{Tries, Vector};
use crate::vm::value::Value;

/// What an entry counts for towards the limit on memory. It is large enough that the limit is reached before a value
/// runs out of bits for the index.
const ENTRY_BYTES: usize = 64;
const UNMARKED: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Entry {
    vector: Vector,
    /// A collection has freed this many members at the front. In a free entry that is all of them.
    first_alive: u32,
    /// During a collection, the first member that has been marked.
    first_marked: u32,
}

#[derive(Default)]
pub(crate) struct Vectors {
    entries: Vec<Entry>,
    free: Vec<u32>,
    pub tries: Tries,
}

impl Vectors {
    /// The members of a list, if it has this form. A stale value, which a dead register may hold, has none.
    #[inline(always)]
    pub fn get(&self, list: Value) -> Option<Vector> {
        let (index, skipped) = list.as_vector()?;
        let Entry { vector, first_alive, .. } = *self.entries.get(index)?;
        (first_alive as usize..vector.len()).contains(&skipped).then(|| vector.slice(skipped, vector.len()))
    }

    /// The list of a vector's members, of which there are at most [`Value::MAX_VECTOR_LENGTH`].
    pub fn list_of(&mut self, vector: Vector) -> Value {
        if vector.len() == 0 {
            return Value::EMPTY;
        }
        let index = self.free.pop().map(|index| index as usize).unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() - 1
        });
        self.entries[index] = Entry { vector, first_alive: 0, first_marked: UNMARKED };
        Value::vector(index)
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        (self.entries.len() - self.free.len()) * ENTRY_BYTES + self.tries.bytes()
    }

    /// How many things a sweep looks at.
    pub(super) fn capacity(&self) -> usize {
        self.entries.len() + self.tries.capacity()
    }

    /// Marks a list if it has this form, and adds its newly marked members to `pending`.
    pub(super) fn mark(&mut self, list: Value, pending: &mut Vec<Value>) {
        let (Some(vector), Some((index, skipped))) = (self.get(list), list.as_vector()) else { return };
        let first_marked = &mut self.entries[index].first_marked;
        if skipped < *first_marked as usize {
            let new_members = vector.len().min(*first_marked as usize - skipped);
            *first_marked = skipped as u32;
            self.tries.mark(vector.slice(0, new_members), pending);
        }
    }

    pub(super) fn sweep(&mut self) {
        self.tries.sweep();
        self.free.clear();
        for (index, entry) in self.entries.iter_mut().enumerate().rev() {
            entry.first_alive = std::mem::replace(&mut entry.first_marked, UNMARKED);
            if entry.first_alive == UNMARKED {
                self.free.push(index as u32);
            }
        }
    }
}
