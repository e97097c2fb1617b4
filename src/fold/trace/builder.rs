//! Turns the items that have been traced into the nodes of a graph.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::fingerprint::Fingerprints;
use crate::fold::closed_form::{Motion, motion_of_form, motion_of_items};
use crate::fold::graph::{Form, Graph, Item, NodeId};
use crate::fold::quick_map::QuickMap;

/// A count above 2^64 is a float, and so a smaller count times a power of this number.
const HUGE_FACTOR: u64 = 1 << 11;

/// How far back to look for the state of the pen.
const RECENT_ITEMS: usize = 16;

/// A loop's number of passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Passes {
    Exact(u64),
    Huge(f64),
}

impl Passes {
    /// Truncates a finite number that is not negative.
    pub fn of(count: f64) -> Self {
        if count < u64::MAX as f64 { Self::Exact(count as u64) } else { Self::Huge(count) }
    }

    pub fn as_float(self) -> f64 {
        match self {
            Self::Exact(count) => count as f64,
            Self::Huge(count) => count,
        }
    }
}

#[derive(Default)]
pub(super) struct GraphBuilder {
    pub graph: Graph,
    /// The items of the open blocks.
    items: Vec<Item>,
    /// Equal nodes within calls are stored once (hash consing). A sequence is found by the hash of its items.
    sequences: QuickMap<u64, NodeId>,
    loops: QuickMap<(NodeId, u64), NodeId>,
    fingerprints: Fingerprints,
    /// Those of the first nodes. Only a return to a mark needs any.
    motions: Vec<Motion>,
}

impl GraphBuilder {
    pub fn clear(&mut self) {
        self.graph.clear();
        self.items.clear();
        self.motions.clear();
        self.sequences = QuickMap::default();
        self.loops = QuickMap::default();
        self.fingerprints = Fingerprints::default();
    }

    pub fn size(&self) -> usize {
        self.items.len() + self.graph.items.len() + self.graph.nodes.len()
    }

    /// Where the items of a block that opens now will start.
    pub fn pending(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, item: Item) {
        // A call that only computes leaves nothing to do.
        if !matches!(item, Item::Node(node) if self.graph.nodes[node].effect.is_idle()) {
            self.items.push(item);
        }
    }

    /// What some items of the open blocks do to the turtle.
    pub fn motion_of(&mut self, items: Range<usize>) -> Motion {
        for node in &self.graph.nodes[self.motions.len()..] {
            self.motions.push(motion_of_form(&self.graph, &self.motions, node.form));
        }
        motion_of_items(&self.motions, &self.items[items])
    }

    /// Whether one of the last few items from `first` on has lifted the pen, and none has lowered it since.
    pub fn has_lifted_pen(&self, first: usize) -> bool {
        let mut recent = self.items[first..].iter().rev().take(RECENT_ITEMS);
        recent.find_map(|&item| self.graph.change(item).down) == Some(false)
    }

    /// Replaces the items from `first` on by their call.
    pub fn close_call(&mut self, first: usize) -> NodeId {
        let node = self.shared_sequence(first, 1.0);
        self.replace(first, node)
    }

    /// Replaces the items from `first` on by a loop over them, of at least one pass.
    pub fn close_loop(&mut self, first: usize, mut count: Passes, is_in_call: bool) -> NodeId {
        let mut node = match self.items[first..] {
            [Item::Node(only)] => only,
            _ if is_in_call => self.shared_sequence(first, 0.0),
            _ => self.graph.sequence(&self.items[first..], 0.0),
        };
        loop {
            match count {
                Passes::Exact(passes) => {
                    node = self.repeat(node, passes, is_in_call);
                    return self.replace(first, node);
                }
                Passes::Huge(passes) => {
                    node = self.repeat(node, HUGE_FACTOR, is_in_call);
                    count = Passes::of(passes / HUGE_FACTOR as f64);
                }
            }
        }
    }

    fn replace(&mut self, first: usize, node: NodeId) -> NodeId {
        self.items.truncate(first);
        self.push(Item::Node(node));
        node
    }

    fn repeat(&mut self, body: NodeId, passes: u64, is_in_call: bool) -> NodeId {
        if is_in_call {
            *self.loops.entry((body, passes)).or_insert_with(|| self.graph.repeat(body, passes))
        } else {
            self.motions.truncate(body);
            self.graph.repeat_in_place(body, passes)
        }
    }

    /// The node for the items from `first` on: an earlier one, if that is the same but for rounding.
    fn shared_sequence(&mut self, first: usize, steps: f64) -> NodeId {
        let items = &self.items[first..];
        let mut fingerprint = |item: &Item| self.fingerprints.of(item);
        let hash = items.iter().fold(0, |hash, item| FixedState::default().hash_one((hash, fingerprint(item))));
        if let Some(&node) = self.sequences.get(&hash)
            && let Form::Sequence { start, end } = self.graph.nodes[node].form
            && end - start == items.len()
            && self.graph.items[start..end].iter().zip(items).all(|(a, b)| fingerprint(a) == fingerprint(b))
        {
            return node;
        }
        let node = self.graph.sequence(items, steps);
        self.sequences.insert(hash, node);
        node
    }
}
