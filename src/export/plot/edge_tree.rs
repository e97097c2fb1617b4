//! Finds where a ray crosses the edges of a shape.

use super::box_tree::{BoxTree, ROOT};
use super::line::Line;
use crate::geometry::{Bounds, Point};

/// Boxes are taken to be this many millimetres larger, so that rounding cannot hide an edge.
const SLACK: f64 = 1e-9;

pub(super) struct EdgeTree {
    /// In the order of drawing, which keeps the tree's boxes tight.
    edges: Vec<Line>,
    tree: BoxTree,
}

/// Where a ray crosses an edge.
pub(super) struct Crossing {
    /// How far along the ray, in multiples of its step.
    pub along: f64,
    /// 1 or -1, by the side that the edge comes from.
    pub winding: i32,
}

impl EdgeTree {
    pub fn new(edges: Vec<Line>) -> Self {
        Self { tree: BoxTree::new(edges.len(), &|run| Bounds::of(edges[run].as_flattened())), edges }
    }

    pub fn bounds(&self) -> Bounds {
        self.tree.bounds(ROOT)
    }

    /// The crossings of the ray that leaves `start` in the direction of `step`, in any order.
    pub fn crossings(&self, start: Point, step: Point) -> impl Iterator<Item = Crossing> {
        let mut nodes = vec![ROOT];
        let next_leaf = move || {
            while let Some(node) = nodes.pop() {
                if !may_cross(self.tree.bounds(node), start, step) {
                    continue;
                }
                if self.tree.is_leaf(node) {
                    return Some(&self.edges[self.tree.items(node)]);
                }
                nodes.extend([2 * node, 2 * node + 1]);
            }
            None
        };
        std::iter::from_fn(next_leaf).flatten().filter_map(move |&edge| crossing(edge, start, step))
    }
}

/// Whether a box lies across a ray's line, and not behind its start.
fn may_cross(bounds: Bounds, start: Point, step: Point) -> bool {
    let offset = bounds.center() - start;
    let half = bounds.grown(SLACK).half_size();
    let (x, y) = (step.x.abs(), step.y.abs());
    step.cross(offset).abs() <= x * half.y + y * half.x && step.dot(offset) >= -(x * half.x + y * half.y)
}

/// A corner on the ray counts as lying to one side of it, so a ray through a corner crosses just one of its edges.
fn crossing([from, to]: Line, start: Point, step: Point) -> Option<Crossing> {
    let [before, after] = [from, to].map(|end| step.cross(end - start));
    if (before > 0.0) == (after > 0.0) {
        return None;
    }
    let point = from + (to - from) * (before / (before - after));
    let along = (point - start).dot(step) / step.dot(step);
    (along >= 0.0).then_some(Crossing { along, winding: if after > 0.0 { 1 } else { -1 } })
}
