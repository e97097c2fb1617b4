//! Cuts a graph short, for a run that is to end with a certain segment.

use super::graph::{Form, Graph, Item, NodeId};
use crate::geometry::Point;

pub(super) struct Prefix {
    pub root: NodeId,
    /// The move that draws the last segment.
    pub offset: Point,
    pub site: u32,
}

/// The part of `root` up to and including its segment number `wanted`, which counts from 1 and must exist.
pub(super) fn prefix(graph: &mut Graph, root: NodeId, mut down: bool, mut wanted: u128) -> Prefix {
    // On the way down to that segment, all that comes before it joins one sequence.
    let mut before = Vec::new();
    let mut holder = Item::Node(root);
    loop {
        let node = match holder {
            Item::Node(node) => node,
            Item::Move { distance, site } => {
                before.push(holder);
                return Prefix { root: graph.sequence(&before, 0.0), offset: Point::new(distance, 0.0), site };
            }
            Item::Line { offset, site } => {
                before.push(holder);
                return Prefix { root: graph.sequence(&before, 0.0), offset, site };
            }
            _ => unreachable!("only moves and nodes draw"),
        };
        match graph.nodes[node].form {
            Form::Sequence { start, end } => {
                for &item in &graph.items[start..end] {
                    holder = item;
                    let segments = graph.segments(item, down);
                    if segments >= wanted {
                        break;
                    }
                    before.push(item);
                    wanted -= segments;
                    down = graph.is_down_after(item, down);
                }
            }
            Form::Loop { body, .. } => {
                holder = Item::Node(body);
                let in_first = graph.segments(holder, down);
                if in_first < wanted {
                    down = graph.is_down_after(holder, down);
                    let in_later = graph.segments(holder, down);
                    let later = (wanted - in_first - 1) / in_later;
                    wanted -= in_first + later * in_later;
                    before.extend(passes(graph, body, 1 + later));
                }
            }
        }
    }
}

/// Items that run `body` some times. Merged loops can have more passes than one node can count.
fn passes(graph: &mut Graph, body: NodeId, count: u128) -> Vec<Item> {
    let mut items = Vec::new();
    let mut unit = body;
    let mut rest = count;
    loop {
        if rest as u32 > 0 {
            items.push(Item::Node(graph.repeat(unit, (rest as u32).into())));
        }
        rest >>= u32::BITS;
        if rest == 0 {
            return items;
        }
        unit = graph.repeat(unit, 1 << u32::BITS);
    }
}
