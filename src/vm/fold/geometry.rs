//! The motion and the outline of every node of a graph.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use super::capsule::Capsule;
use super::graph::{Form, Graph, Item, NodeId};
use super::motion::{Motion, Orbit};
use crate::geometry::{Point, Pose};

pub(super) struct Shape {
    pub motion: Motion,
    /// Holds whatever the node draws if it starts with the pen down.
    pub outline: Capsule,
}

/// A graph with its shapes.
pub(super) struct Geometry<'a> {
    pub graph: &'a Graph,
    pub shapes: Vec<Shape>,
}

/// An outline that slides along `path`.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    pub outline: Capsule,
    pub path: Point,
}

impl<'a> Geometry<'a> {
    /// `None` if a position overflows.
    pub fn of(graph: &'a Graph) -> Option<Self> {
        let mut geometry = Self { graph, shapes: Vec::with_capacity(graph.nodes.len()) };
        let mut parts = Vec::new();
        for node in &graph.nodes {
            parts.clear();
            let motion = match node.form {
                Form::Sequence { start, end } => geometry.sequence(&graph.items[start..end], &mut parts),
                Form::Power { body, passes } => {
                    let orbit = geometry.orbit(body);
                    let Sweep { outline, path } = geometry.sweep(body, &orbit, Pose::default(), 0..passes);
                    parts.extend([outline, Capsule { middle: outline.middle + path, ..outline }]);
                    orbit.after(passes)
                }
            };
            let shape = Shape { motion: motion.snapped(), outline: Capsule::around(&parts) };
            if !shape.motion.offset.rounded().is_finite() || !shape.outline.is_finite() {
                return None;
            }
            geometry.shapes.push(shape);
        }
        Some(geometry)
    }

    fn sequence(&self, items: &[Item], parts: &mut Vec<Capsule>) -> Motion {
        self.follow(items, true, |item, from, to| match item {
            Item::Node(node) => parts.push(self.shapes[node].outline.at(from.pose)),
            _ => parts.push(Capsule::between(from.pose.position, to)),
        })
    }

    /// Walks a sequence from the origin, and shows `visit` each item that draws: its start, and where it ends.
    pub fn follow(&self, items: &[Item], mut down: bool, mut visit: impl FnMut(Item, Start, Point)) -> Motion {
        let mut motion = Motion::default();
        for &item in items {
            let start = Start { pose: motion.rounded(), down };
            match item {
                Item::Move { distance, .. } => motion.advance(distance),
                Item::Turn(turn) => motion.turn += turn,
                Item::Node(node) => motion = motion.then(&self.shapes[node].motion),
                Item::Pen(_) | Item::Color(_) | Item::Width(_) => {}
            }
            if self.graph.draws(item, down) {
                visit(item, start, motion.offset.rounded());
            }
            down = self.graph.is_down_after(item, down);
        }
        motion
    }

    pub fn orbit(&self, body: NodeId) -> Orbit {
        Orbit::of(self.shapes[body].motion)
    }

    /// What holds some passes of a loop that starts at `start`.
    pub fn sweep(&self, body: NodeId, orbit: &Orbit, start: Pose, passes: Range<u64>) -> Sweep {
        let outline = self.shapes[body].outline;
        let angle = orbit.step.turn.sweep() * (passes.end - passes.start - 1) as f64;
        if angle >= PI {
            let disc = Capsule { middle: orbit.pivot(), arm: Point::ORIGIN, radius: outline.reach_from(orbit.pivot()) };
            return Sweep { outline: disc.at(start), path: Point::ORIGIN };
        }
        let [first, last] = [passes.start, passes.end - 1].map(|pass| outline.at(orbit.after(pass).applied_to(start)));
        let path = last.middle - first.middle;
        // The middle's arc bulges from its chord, and the arm swings about the middle.
        let stray = if orbit.is_march() { 0.0 } else { angle * (path.length() / TAU + outline.arm.length()) };
        Sweep { outline: Capsule { radius: first.radius + stray, ..first }, path }
    }
}

/// The state in which an item starts.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub pose: Pose,
    pub down: bool,
}
