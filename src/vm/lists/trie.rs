//! Persistent vectors: arrays that grow at either end and leave every older version as it was.
//!
//! A vector is a range of positions in a trie, which is a tree with 32 slots in each node. Every five bits of a position
//! choose a slot, and the leaves hold the members. Versions share their nodes, as Clojure's vectors do.
//!
//! A slot is written only once. So a new member goes into its slot in place if that is still unused, and no other
//! version can tell. If another version has taken the slot, the nodes on the path to it are copied.

use crate::vm::value::Value;

const SLOT_BITS: u32 = 5;
const SLOTS: usize = 1 << SLOT_BITS;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Front,
    Back,
}

/// The members at the positions `start..end` under a root.
#[derive(Clone, Copy, Default)]
pub(crate) struct Vector {
    root: u32,
    /// How many bits of a position lie below the root's five. It is 0 if the root is a leaf.
    shift: u32,
    start: u64,
    end: u64,
}

impl Vector {
    #[inline]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    /// The members from index `from` up to `to`, which must be in range.
    #[inline]
    pub fn slice(self, from: usize, to: usize) -> Self {
        Self { start: self.start + from as u64, end: self.start + to as u64, ..self }
    }
}

/// Each mask has a bit for each slot.
#[derive(Clone, Copy)]
struct Node {
    /// Members in a leaf, and else the indices of nodes.
    slots: [Value; SLOTS],
    used: u32,
    /// During a collection: the slots that some live vector needs, and those under which everything is marked.
    reached: u32,
    complete: u32,
}

#[derive(Default)]
pub(super) struct Tries {
    nodes: Vec<Node>,
    free: Vec<u32>,
}

#[inline(always)]
fn slot_of(position: u64, shift: u32) -> usize {
    (position >> shift) as usize % SLOTS
}

impl Tries {
    /// The member at an index, which must be in range.
    #[inline(always)]
    pub fn member(&self, vector: Vector, index: usize) -> Value {
        let position = vector.start + index as u64;
        let (mut node, mut shift) = (vector.root as usize, vector.shift);
        while shift > 0 {
            node = self.nodes[node].slots[slot_of(position, shift)].bits() as usize;
            shift -= SLOT_BITS;
        }
        self.nodes[node].slots[slot_of(position, 0)]
    }

    /// A vector with no members, which has room in its leaf at one end.
    pub fn empty(&mut self, room_at: End) -> Vector {
        let position = if room_at == End::Front { SLOTS as u64 } else { 0 };
        Vector { root: self.new_node(), shift: 0, start: position, end: position }
    }

    /// A vector with one more member.
    pub fn push(&mut self, vector: Vector, end: End, member: Value) -> Vector {
        let mut vector = self.lowered(vector);
        let capacity = (SLOTS as u64) << vector.shift;
        if (end == End::Front && vector.start == 0) || (end == End::Back && vector.end == capacity) {
            vector = self.raised(vector, capacity);
        }
        let position = if end == End::Front { vector.start - 1 } else { vector.end };
        let root = self.insert(vector.root, vector.shift, position, end, member);
        Vector { root, start: vector.start.min(position), end: vector.end.max(position + 1), ..vector }
    }

    /// Drops the roots of which a vector needs only one child. Without this, a queue would grow ever taller.
    fn lowered(&self, mut vector: Vector) -> Vector {
        while vector.shift > 0 && vector.start >> vector.shift == (vector.end - 1) >> vector.shift {
            let slot = slot_of(vector.start, vector.shift);
            let base = (slot as u64) << vector.shift;
            let root = self.nodes[vector.root as usize].slots[slot].bits() as u32;
            vector =
                Vector { root, shift: vector.shift - SLOT_BITS, start: vector.start - base, end: vector.end - base };
        }
        vector
    }

    /// Puts a vector in the middle of a new root, which has room at both ends.
    fn raised(&mut self, vector: Vector, capacity: u64) -> Vector {
        let root = self.new_node();
        self.write(root, SLOTS / 2, Value::from_bits(vector.root.into()));
        let base = capacity * SLOTS as u64 / 2;
        Vector { root, shift: vector.shift + SLOT_BITS, start: vector.start + base, end: vector.end + base }
    }

    /// Returns the node that has `member` at `position`: this one, or a copy. The recursion is as deep as the trie.
    fn insert(&mut self, node: u32, shift: u32, position: u64, end: End, member: Value) -> u32 {
        let slot = slot_of(position, shift);
        let Node { ref slots, used, .. } = self.nodes[node as usize];
        let old = (used >> slot & 1 == 1).then(|| slots[slot]);
        let new = if shift == 0 {
            member
        } else {
            let child = old.map_or_else(|| self.new_node(), |child| child.bits() as u32);
            Value::from_bits(self.insert(child, shift - SLOT_BITS, position, end, member).into())
        };
        match old {
            Some(old) if old == new => node,
            Some(_) => {
                let copy = self.new_node();
                // The slots beyond this one belong to other versions.
                let kept = if end == End::Front { u32::MAX << slot } else { (1 << slot) - 1 };
                self.nodes[copy as usize] = Node { used: used & kept, ..self.nodes[node as usize] };
                self.write(copy, slot, new)
            }
            None => self.write(node, slot, new),
        }
    }

    fn write(&mut self, index: u32, slot: usize, value: Value) -> u32 {
        let node = &mut self.nodes[index as usize];
        node.slots[slot] = value;
        node.used |= 1 << slot;
        index
    }

    fn new_node(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node { slots: [Value::EMPTY; SLOTS], used: 0, reached: 0, complete: 0 });
            self.nodes.len() as u32 - 1
        })
    }

    pub fn bytes(&self) -> usize {
        (self.nodes.len() - self.free.len()) * size_of::<Node>()
    }

    /// How many nodes a sweep looks at.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    /// Marks the slots that a vector needs, and no others. Members in the heap that are new to this collection join
    /// `pending`. The vector must have a member.
    pub fn mark(&mut self, vector: Vector, pending: &mut Vec<Value>) {
        let Vector { root, shift, start, end } = vector;
        let wanted = u32::MAX << slot_of(start, shift) & u32::MAX >> (SLOTS - 1 - slot_of(end - 1, shift));
        let node = &mut self.nodes[root as usize];
        node.reached |= wanted;
        let mut unmarked = wanted & !node.complete;
        while unmarked != 0 {
            let slot = unmarked.trailing_zeros() as usize;
            unmarked &= unmarked - 1;
            let (base, width) = ((slot as u64) << shift, 1 << shift);
            let (start, end) = (start.saturating_sub(base), (end - base).min(width));
            let node = &mut self.nodes[root as usize];
            node.complete |= u32::from(end - start == width) << slot;
            let value = node.slots[slot];
            if shift > 0 {
                self.mark(Vector { root: value.bits() as u32, shift: shift - SLOT_BITS, start, end }, pending);
            } else if value.is_in_heap() {
                pending.push(value);
            }
        }
    }

    /// Ends a collection. A slot that was not reached can be written again.
    pub fn sweep(&mut self) {
        self.free.clear();
        for (index, node) in self.nodes.iter_mut().enumerate().rev() {
            node.used = std::mem::take(&mut node.reached);
            node.complete = 0;
            if node.used == 0 {
                self.free.push(index as u32);
            }
        }
    }
}
