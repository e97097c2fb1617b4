//! What tracing gives: a directed acyclic graph of sequences and loops. Calls that do the same share one node.

use super::effect::{Effect, PenChange};
use crate::geometry::{Heading, Point, Rgb};

/// An index into [`Graph::nodes`]. A node comes after all that it holds.
pub(super) type NodeId = usize;

#[derive(Clone, Copy, Debug)]
pub(super) enum Item {
    Move {
        distance: f64,
        site: u32,
    },
    /// A move that need not be straight ahead. The offset is as a turtle that faces east sees it.
    Line {
        offset: Point,
        site: u32,
    },
    /// As `Line`, but it never draws, and is not counted as a move.
    Skip(Point),
    /// A `Skip` that only makes up for the rounding of the offsets before it, so that a closed path is exactly closed.
    Correction(Point),
    Turn(Heading),
    Pen(bool),
    Color(Rgb),
    Width(f64),
    Node(NodeId),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// A range of [`Graph::items`].
    Sequence { start: usize, end: usize },
    /// At least one pass.
    Loop { body: NodeId, passes: u64 },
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

    /// How many segments an item draws.
    pub fn segments(&self, item: Item, down: bool) -> u128 {
        match item {
            Item::Move { .. } | Item::Line { .. } => down.into(),
            Item::Node(node) => self.nodes[node].effect.drawn(down).segments,
            Item::Skip(_) | Item::Correction(_) | Item::Turn(_) | Item::Pen(_) | Item::Color(_) | Item::Width(_) => 0,
        }
    }

    pub fn draws(&self, item: Item, down: bool) -> bool {
        self.segments(item, down) > 0
    }

    /// What an item does to the pen.
    pub fn change(&self, item: Item) -> PenChange {
        match item {
            Item::Pen(down) => PenChange { down: Some(down), ..PenChange::default() },
            Item::Color(color) => PenChange { color: Some(color), ..PenChange::default() },
            Item::Width(width) => PenChange { width: Some(width), ..PenChange::default() },
            Item::Node(node) => self.nodes[node].effect.change,
            Item::Move { .. } | Item::Line { .. } | Item::Skip(_) | Item::Correction(_) | Item::Turn(_) => {
                PenChange::default()
            }
        }
    }

    /// Whether the pen is down after an item.
    pub fn is_down_after(&self, item: Item, down: bool) -> bool {
        self.change(item).down.unwrap_or(down)
    }

    /// Adds a sequence. `steps` is what entering it costs: 1 for a call, and 0 for a loop's body.
    pub fn sequence(&mut self, items: &[Item], steps: f64) -> NodeId {
        let mut effect = Effect::NONE;
        effect.steps = steps;
        for &item in items {
            effect = match item {
                Item::Node(node) => effect.then(&self.nodes[node].effect, 1),
                Item::Move { .. } | Item::Line { .. } => effect.then(&Effect::MOVE, 1),
                Item::Turn(turn) => effect.then(&Effect::setting(PenChange::default(), turn), 1),
                _ => effect.then(&Effect::setting(self.change(item), Heading::ZERO), 1),
            };
        }
        let start = self.items.len();
        self.items.extend_from_slice(items);
        self.push(Form::Sequence { start, end: self.items.len() }, effect)
    }

    /// Adds a loop. If its body is only another loop, the two become one.
    pub fn repeat(&mut self, body: NodeId, passes: u64) -> NodeId {
        let (form, effect) = self.loop_over(body, passes);
        self.push(form, effect)
    }

    /// As [`Self::repeat`], for a `body` that nothing else holds. Directly nested loops then stay one node.
    pub fn repeat_in_place(&mut self, body: NodeId, passes: u64) -> NodeId {
        match self.loop_over(body, passes) {
            (form @ Form::Loop { body: inner, .. }, effect) if inner != body => {
                self.nodes[body] = Node { form, effect };
                body
            }
            (form, effect) => self.push(form, effect),
        }
    }

    fn loop_over(&self, body: NodeId, passes: u64) -> (Form, Effect) {
        let effect = self.nodes[body].effect.repeated(passes);
        if let Form::Loop { body: inner, passes: inner_passes } = self.nodes[body].form
            && let Some(passes) = merged(inner_passes, passes, self.nodes[inner].effect.turn)
        {
            return (Form::Loop { body: inner, passes }, effect);
        }
        (Form::Loop { body, passes }, effect)
    }

    fn push(&mut self, form: Form, effect: Effect) -> NodeId {
        self.nodes.push(Node { form, effect });
        self.nodes.len() - 1
    }
}

/// The passes of two loops as one. If there are too many and the body turns, whole cycles can be left out: they change
/// neither where the loop ends nor what it covers, and no listing gets as far as the count that is left.
fn merged(inner: u64, outer: u64, turn: Heading) -> Option<u64> {
    let passes = u128::from(inner) * u128::from(outer);
    let excess = passes.saturating_sub(u64::MAX.into());
    if excess > 0 && turn == Heading::ZERO {
        return None;
    }
    Some((passes - excess.next_multiple_of(turn.period().into())) as u64)
}
