//! Writes a graph as text, for the listings in `docs/folding.md`.

use super::closed_form::Motions;
use super::graph::{Form, Item};

/// A line for each node: what it holds, how many segments it draws with the pen down, and its motion.
pub(super) fn describe(motions: &Motions<'_>) -> String {
    let graph = motions.graph;
    let mut text = format!("{:<6}{:<44}{:>10}  {:<20}turn\n", "node", "holds", "segments", "offset");
    for (id, node) in graph.nodes.iter().enumerate() {
        let holds = match node.form {
            Form::Sequence { start, end } => graph.items[start..end].iter().map(item).collect::<Vec<_>>().join(" "),
            Form::Loop { body, passes } => format!("{passes} × #{body}"),
        };
        let segments = node.effect.drawn(true).segments;
        let pose = motions.of_node(id).rounded();
        let offset = format!("({}, {})", rounded(pose.position.x), rounded(pose.position.y));
        text += &format!("#{id:<5}{holds:<44}{segments:>10}  {offset:<20}{}\n", pose.heading.degrees());
    }
    text
}

fn item(item: &Item) -> String {
    match *item {
        Item::Move { distance, .. } => format!("move({})", rounded(distance)),
        Item::Turn(turn) => format!("turn({})", turn.degrees()),
        Item::Node(node) => format!("#{node}"),
        _ => format!("{item:?}"),
    }
}

fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}
