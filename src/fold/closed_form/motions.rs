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
        let mut this = Self { graph, motions: Vec::with_capacity(graph.nodes.len()) };
        for node in &graph.nodes {
            let motion = match node.form {
                Form::Sequence { start, end } => {
                    meter.spend_time(end - start)?;
                    graph.items[start..end].iter().fold(Motion::default(), |motion, &item| this.after(motion, item))
                }
                Form::Loop { body, passes } => {
                    meter.spend_time(1)?;
                    this.orbit(body).after(passes)
                }
            };
            if !motion.offset.rounded().is_finite() {
                return Err(position_overflow());
            }
            this.motions.push(motion.snapped());
        }
        Ok(this)
    }

    pub fn of_node(&self, node: NodeId) -> &Motion {
        &self.motions[node]
    }

    /// Where any number of passes of a loop over `body` lead.
    pub fn orbit(&self, body: NodeId) -> Orbit {
        Orbit::of(self.motions[body])
    }

    /// One motion, followed by that of an item.
    pub fn after(&self, mut motion: Motion, item: Item) -> Motion {
        match item {
            Item::Move { distance, .. } => motion.advance(distance),
            Item::Turn(turn) => motion.turn += turn,
            Item::Node(node) => motion = motion.then(&self.motions[node]),
            Item::Pen(_) | Item::Color(_) | Item::Width(_) => {}
        }
        motion
    }
}
