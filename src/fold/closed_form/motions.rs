//! The rigid motion of every node of a graph.

use super::motion::{Motion, Orbit};
use crate::fold::graph::{Form, Graph, Item, NodeId};
use crate::fold::meter::Meter;
use crate::vm::{Trap, position_overflow};

/// A graph with the motion of each node.
pub(in crate::fold) struct Motions<'a> {
    pub graph: &'a Graph,
    motions: Vec<Motion>,
}

impl<'a> Motions<'a> {
    pub fn of(graph: &'a Graph, meter: &mut Meter<'_>) -> Result<Self, Trap> {
        let mut motions = Vec::with_capacity(graph.nodes.len());
        for node in &graph.nodes {
            meter.spend_time(if let Form::Sequence { start, end } = node.form { end - start } else { 1 })?;
            let motion = motion_of_form(graph, &motions, node.form);
            if !motion.offset.rounded().is_finite() {
                return Err(position_overflow());
            }
            motions.push(motion);
        }
        Ok(Self { graph, motions })
    }

    pub fn of_node(&self, node: NodeId) -> &Motion {
        &self.motions[node]
    }

    /// Where any number of passes of a loop over `body` lead.
    pub fn orbit(&self, body: NodeId) -> Orbit {
        Orbit::of(self.motions[body])
    }

    /// One motion, followed by that of an item.
    pub fn after(&self, motion: Motion, item: Item) -> Motion {
        after(&self.motions, motion, item)
    }
}

/// The motion of a node, given those of the nodes before it.
pub(in crate::fold) fn motion_of_form(graph: &Graph, motions: &[Motion], form: Form) -> Motion {
    match form {
        Form::Sequence { start, end } => motion_of_items(motions, &graph.items[start..end]),
        Form::Loop { body, passes } => Orbit::of(motions[body]).after(passes).snapped(),
    }
}

pub(in crate::fold) fn motion_of_items(motions: &[Motion], items: &[Item]) -> Motion {
    items.iter().fold(Motion::default(), |motion, &item| after(motions, motion, item)).snapped()
}

fn after(motions: &[Motion], mut motion: Motion, item: Item) -> Motion {
    match item {
        Item::Move { distance, .. } => motion.advance(distance),
        Item::Line { offset, .. } | Item::Skip(offset) | Item::Correction(offset) => motion.shift(offset),
        Item::Turn(turn) => motion.turn += turn,
        Item::Node(node) => motion = motion.then(&motions[node]),
        Item::Pen(_) | Item::Color(_) | Item::Width(_) => {}
    }
    motion
}
