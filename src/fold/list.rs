//! Sends all of a graph's events, in order. A block that has none, such as one with the pen up, is skipped in one move.

use std::ops::Range;

use super::closed_form::{Motions, Orbit};
use super::graph::{Form, Item, NodeId};
use crate::geometry::{Point, Pose};
use crate::vm::{EventBuffer, Trap, Turtle, position_overflow};

/// A loop's position is worked out in closed form after this many passes, so that rounding does not add up.
const PASSES_PER_CORRECTION: u64 = 16;

/// What is left of a block that has been entered.
enum Remaining {
    Items(Range<usize>),
    Passes { body: NodeId, orbit: Orbit, start: Pose, passes: Range<u64> },
}

/// Moves `turtle` through the graph, until it ends or the sink has had enough.
pub(super) fn list(
    motions: &Motions<'_>,
    root: NodeId,
    turtle: &mut Turtle,
    events: &mut EventBuffer<'_>,
) -> Result<(), Trap> {
    let graph = motions.graph;
    let mut open = Vec::new();
    let mut item = Item::Node(root);
    loop {
        match item {
            Item::Move { distance, site } => turtle.forward_checked(distance, site, events)?,
            Item::Line { offset, site } => turtle.go_to(beside(turtle, offset)?, site, events)?,
            Item::Skip(offset) | Item::Correction(offset) => turtle.pose.position = beside(turtle, offset)?,
            Item::Turn(turn) => turtle.pose.heading += turn,
            Item::Node(node) if has_events(motions, node, turtle, events) => {
                open.push(match graph.nodes[node].form {
                    Form::Sequence { start, end } => {
                        events.consume_fuel(1)?;
                        Remaining::Items(start..end)
                    }
                    Form::Loop { body, passes } => {
                        Remaining::Passes { body, orbit: motions.orbit(body), start: turtle.pose, passes: 0..passes }
                    }
                });
            }
            Item::Node(node) => {
                turtle.pose = motions.of_node(node).applied_to(turtle.pose);
                turtle.pen = graph.change(item).applied_to(turtle.pen);
                events.fuel.skipped += graph.nodes[node].effect.steps;
            }
            Item::Pen(_) | Item::Color(_) | Item::Width(_) => turtle.pen = graph.change(item).applied_to(turtle.pen),
        }
        item = loop {
            let Some(rest) = open.last_mut() else { return Ok(()) };
            match rest.next(motions, turtle, events) {
                Some(item) => break item,
                None => _ = open.pop(),
            }
        };
    }
}

/// The point at an offset that is given as the turtle sees it.
fn beside(turtle: &Turtle, offset: Point) -> Result<Point, Trap> {
    let point = turtle.pose.position + offset.rotated(turtle.pose.heading.direction());
    if point.is_finite() { Ok(point) } else { Err(position_overflow()) }
}

fn has_events(motions: &Motions<'_>, node: NodeId, turtle: &Turtle, events: &EventBuffer<'_>) -> bool {
    let effect = &motions.graph.nodes[node].effect;
    effect.drawn(turtle.pen.down).segments > 0 || effect.moves > 0 && events.wants_places
}

impl Remaining {
    fn next(&mut self, motions: &Motions<'_>, turtle: &mut Turtle, events: &EventBuffer<'_>) -> Option<Item> {
        match self {
            Self::Items(items) => Some(motions.graph.items[items.next()?]),
            Self::Passes { body, orbit, start, passes } => {
                // All passes but the first start with the same pen, so if one is silent, so are the rest.
                if passes.start > 0 && !has_events(motions, *body, turtle, events) {
                    passes.start = passes.end;
                }
                if passes.is_empty() || passes.start > 0 && passes.start.is_multiple_of(PASSES_PER_CORRECTION) {
                    turtle.pose = orbit.after(passes.start).applied_to(*start);
                }
                passes.next().map(|_| Item::Node(*body))
            }
        }
    }
}
