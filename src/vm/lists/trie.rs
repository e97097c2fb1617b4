//! Persistent vectors: arrays that grow at either end and leave every older version as it was.
//!
//! A vector is a range of positions in a trie, which is a tree with 32 slots in each node. Every five bits of a position
//! choose a slot, and the leaves hold the members. Versions share their nodes, as Clojure's vectors do.
//!
//! A slot is written only once. So a new member goes into its slot in place if that is still unused, and no other
//! version can tell. If another version has taken the slot, the leaf is copied.
//!
//! The leaf that a vector last grew in is its *focus*, and overrides the trie's leaf for those positions. The path to it
//! is copied only when the focus moves on, so a stack that goes up and down copies no more than that leaf.

use std::ops::Range;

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
    /// The first position of the leaf in focus, and its node.
    focus: (u64, u32),
}

impl Vector {
    /// The position for a new member. If there is no room at the front, it wraps round to one that no trie has.
    fn beyond(self, end: End) -> u64 {
        if end == End::Front { self.start.wrapping_sub(1) } else { self.end }
    }

    /// The positions that the vector has in its focus, counted from the start of that leaf.
    fn in_focus(self) -> Range<u64> {
        self.start.saturating_sub(self.focus.0)..self.end.saturating_sub(self.focus.0).min(SLOTS as u64)
    }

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
pub(crate) struct Tries {
    nodes: Vec<Node>,
    free: Vec<u32>,
}

#[inline(always)]
fn slot_of(position: u64, shift: u32) -> usize {
    (position >> shift) as usize % SLOTS
}

#[inline(always)]
fn leaf_start(position: u64) -> u64 {
    position >> SLOT_BITS << SLOT_BITS
}

impl Tries {
    /// The member at an index, which must be in range.
    #[inline(always)]
    pub fn member(&self, vector: Vector, index: usize) -> Value {
        let position = vector.start + index as u64;
        let is_in_focus = leaf_start(position) == vector.focus.0;
        let (mut node, mut shift) =
            if is_in_focus { (vector.focus.1 as usize, 0) } else { (vector.root as usize, vector.shift) };
        while shift > 0 {
            node = self.nodes[node].slots[slot_of(position, shift)].bits() as usize;
            shift -= SLOT_BITS;
        }
        self.nodes[node].slots[slot_of(position, 0)]
    }

    /// A vector with no members, which has room in its leaf at one end.
    pub fn empty(&mut self, room_at: End) -> Vector {
        let position = if room_at == End::Front { SLOTS as u64 } else { 0 };
        let root = self.new_node();
        Vector { root, shift: 0, start: position, end: position, focus: (0, root) }
    }

    /// A vector with one more member.
    #[inline]
    pub fn push(&mut self, mut vector: Vector, end: End, member: Value) -> Vector {
        if vector.in_focus().is_empty() || leaf_start(vector.beyond(end)) != vector.focus.0 {
            vector = self.refocused(vector, end);
        }
        let position = vector.beyond(end);
        let slot = slot_of(position, 0);
        // The slots beyond this one belong to other versions.
        let kept = if end == End::Front { u32::MAX << slot } else { (1 << slot) - 1 };
        vector.focus.1 = self.with_slot(vector.focus.1, slot, member, kept);
        Vector { start: vector.start.min(position), end: vector.end.max(position + 1), ..vector }
    }

    /// Puts a vector's focus back into its trie, and focuses on the leaf for a new member.
    fn refocused(&mut self, mut vector: Vector, end: End) -> Vector {
        if !vector.in_focus().is_empty() {
            vector.root = self.with_leaf(vector.root, vector.shift, vector.focus);
        }
        vector = self.lowered(vector);
        let capacity = (SLOTS as u64) << vector.shift;
        if vector.beyond(end) >= capacity {
            vector = self.raised(vector, capacity);
        }
        let position = vector.beyond(end);
        let shifts = (1..=vector.shift / SLOT_BITS).rev().map(|level| level * SLOT_BITS);
        let leaf = shifts.fold(vector.root, |node, shift| self.child(node, slot_of(position, shift)));
        Vector { focus: (leaf_start(position), leaf), ..vector }
    }

    /// Drops the roots of which a vector needs only one child. Without this, a queue would grow ever taller.
    fn lowered(&self, mut vector: Vector) -> Vector {
        while vector.shift > 0 && vector.start >> vector.shift == (vector.end - 1) >> vector.shift {
            let slot = slot_of(vector.start, vector.shift);
            let base = (slot as u64) << vector.shift;
            let root = self.nodes[vector.root as usize].slots[slot].bits() as u32;
            vector = Vector {
                root,
                shift: vector.shift - SLOT_BITS,
                start: vector.start - base,
                end: vector.end - base,
                ..vector
            };
        }
        vector
    }

    /// Puts a vector in the middle of a new root, which has room at both ends.
    fn raised(&mut self, vector: Vector, capacity: u64) -> Vector {
        let root = self.new_node();
        self.write(root, SLOTS / 2, Value::from_bits(vector.root.into()));
        let base = capacity * SLOTS as u64 / 2;
        Vector { root, shift: vector.shift + SLOT_BITS, start: vector.start + base, end: vector.end + base, ..vector }
    }

    /// The node in a slot. An unused slot gets a new one.
    fn child(&mut self, node: u32, slot: usize) -> u32 {
        if self.nodes[node as usize].used >> slot & 1 == 0 {
            let child = self.new_node();
            self.write(node, slot, Value::from_bits(child.into()));
        }
        self.nodes[node as usize].slots[slot].bits() as u32
    }

    /// Returns the node that has `leaf` at `position`: this one, or a copy. The recursion is as deep as the trie.
    fn with_leaf(&mut self, node: u32, shift: u32, (position, leaf): (u64, u32)) -> u32 {
        if shift == 0 {
            return leaf;
        }
        let slot = slot_of(position, shift);
        let child = self.child(node, slot);
        let child = self.with_leaf(child, shift - SLOT_BITS, (position, leaf));
        self.with_slot(node, slot, Value::from_bits(child.into()), u32::MAX)
    }

    /// Returns the node that has `value` in a slot: this one, or a copy of its slots in `kept`.
    fn with_slot(&mut self, node: u32, slot: usize, value: Value, kept: u32) -> u32 {
        let Node { ref slots, used, .. } = self.nodes[node as usize];
        if used >> slot & 1 == 0 || slots[slot] == value {
            return self.write(node, slot, value);
        }
        let copy = self.new_node();
        self.nodes[copy as usize] = Node { used: used & kept, ..self.nodes[node as usize] };
        self.write(copy, slot, value)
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

    /// Marks the slots that a vector needs, and those that its focus overrides. Members in the heap that are new to this
    /// collection join `pending`. The vector must have a member.
    pub fn mark(&mut self, vector: Vector, pending: &mut Vec<Value>) {
        self.mark_under(vector.root, vector.shift, vector.start..vector.end, pending);
        if !vector.in_focus().is_empty() {
            self.mark_under(vector.focus.1, 0, vector.in_focus(), pending);
        }
    }

    fn mark_under(&mut self, root: u32, shift: u32, Range { start, end }: Range<u64>, pending: &mut Vec<Value>) {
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
                self.mark_under(value.bits() as u32, shift - SLOT_BITS, start..end, pending);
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
