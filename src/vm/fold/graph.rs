//! A traced loop: sequences and powers of blocks. A procedure's block is shared by all calls with the same arguments.

use super::effect::{Effect, PenChange};
use crate::geometry::{Heading, Rgb};

/// An index into [`Graph::nodes`]. A node comes after all that it holds.
pub(super) type NodeId = usize;

#[derive(Clone, Copy, Debug)]
pub(super) enum Item {
    Move { distance: f64, site: u32 },
    Turn(Heading),
    Pen(bool),
    Color(Rgb),
    Width(f64),
    Node(NodeId),
}

impl Item {
    /// What an item that is no node does to the pen.
    pub fn change(self) -> PenChange {
        match self {
            Self::Pen(down) => PenChange { down: Some(down), ..PenChange::default() },
            Self::Color(color) => PenChange { color: Some(color), ..PenChange::default() },
            Self::Width(width) => PenChange { width: Some(width), ..PenChange::default() },
            Self::Move { .. } | Self::Turn(_) | Self::Node(_) => PenChange::default(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// A range of [`Graph::items`].
    Sequence { start: usize, end: usize },
    /// At least one pass.
    Power { body: NodeId, passes: u64 },
}

pub(super) struct Node {
    pub form: Form,
    pub effect: Effect,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub items: Vec<Item>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.items.clear();
    }

    pub fn draws(&self, item: Item, down: bool) -> bool {
        match item {
            Item::Move { .. } => down,
            Item::Node(node) => self.nodes[node].effect.ink(down).segments > 0,
            _ => false,
        }
    }

    /// Whether the pen is down after an item.
    pub fn is_down_after(&self, item: Item, down: bool) -> bool {
        if let Item::Node(node) = item { self.nodes[node].effect.change } else { item.change() }.down.unwrap_or(down)
    }

    /// `steps` is 1 for a call, and 0 for a loop's body.
    pub fn sequence(&mut self, items: &[Item], steps: f64) -> NodeId {
        let mut effect = Effect::NONE;
        effect.steps = steps;
        for &item in items {
            effect = match item {
                Item::Node(node) => effect.then(&self.nodes[node].effect, 1),
                Item::Move { .. } => effect.then(&Effect::MOVE, 1),
                Item::Turn(turn) => effect.then(&Effect::setting(item.change(), turn), 1),
                _ => effect.then(&Effect::setting(item.change(), Heading::ZERO), 1),
            };
        }
        let start = self.items.len();
        self.items.extend_from_slice(items);
        self.push(Form::Sequence { start, end: self.items.len() }, effect)
    }

    /// The block for a loop's body.
    pub fn body(&mut self, items: &[Item]) -> NodeId {
        if let [Item::Node(only)] = *items { only } else { self.sequence(items, 0.0) }
    }

    /// A loop. One that holds only a loop is merged with it, in place: no power is shared, for calls are sequences.
    pub fn power(&mut self, body: NodeId, passes: u64) -> NodeId {
        let effect = self.nodes[body].effect.repeated(passes);
        if let Form::Power { body: inner, passes: inner_passes } = self.nodes[body].form
            && let Some(passes) = merged(inner_passes, passes, self.nodes[inner].effect.turn)
        {
            self.nodes[body] = Node { form: Form::Power { body: inner, passes }, effect };
            return body;
        }
        self.push(Form::Power { body, passes }, effect)
    }

    /// A loop with any count of at least 1. A float above 2^64 is a small number times a power of two.
    pub fn repeat(&mut self, mut body: NodeId, mut count: Count) -> NodeId {
        const FACTOR: u64 = 1 << 11;
        loop {
            match count {
                Count::Exact(passes) => return self.power(body, passes),
                Count::Huge(passes) => (body, count) = (self.power(body, FACTOR), Count::of(passes / FACTOR as f64)),
            }
        }
    }

    fn push(&mut self, form: Form, effect: Effect) -> NodeId {
        self.nodes.push(Node { form, effect });
        self.nodes.len() - 1
    }
}

/// The passes of two loops as one. If there are too many and the body turns, whole cycles can be left out: they change
/// neither where the loop ends nor what it covers, and no listing gets as far as the count that is left.
fn merged(inner: u64, outer: u64, turn: Heading) -> Option<u64> {
    let (passes, period) = (u128::from(inner) * u128::from(outer), u128::from(turn.period()));
    let excess = passes.saturating_sub(u64::MAX.into());
    (excess == 0 || turn != Heading::ZERO).then(|| (passes - excess.next_multiple_of(period)) as u64)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Count {
    Exact(u64),
    Huge(f64),
}

impl Count {
    /// Truncates a finite number that is not negative.
    pub fn of(count: f64) -> Self {
        if count < u64::MAX as f64 { Self::Exact(count as u64) } else { Self::Huge(count) }
    }
}
