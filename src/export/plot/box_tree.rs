//! A bounding volume hierarchy: a binary tree of bounding boxes over a list of items, for finding the items near a
//! place.

use std::ops::Range;

use crate::geometry::Bounds;

/// How many items a leaf holds.
pub(super) const LEAF: usize = 8;
pub(super) const ROOT: usize = 1;

/// The children of node n are 2n and 2n + 1, and the leaves are the second half of the nodes.
#[derive(Default)]
pub(super) struct BoxTree {
    boxes: Vec<Bounds>,
    items: usize,
}

impl BoxTree {
    /// `bounds` gives the box of a run of items.
    pub fn new(items: usize, bounds: &dyn Fn(Range<usize>) -> Bounds) -> Self {
        let leaves = items.div_ceil(LEAF).next_power_of_two();
        let mut tree = Self { boxes: vec![Bounds::EMPTY; 2 * leaves], items };
        for node in (ROOT..2 * leaves).rev() {
            tree.boxes[node] = if tree.is_leaf(node) { bounds(tree.items(node)) } else { tree.union_of_children(node) };
        }
        tree
    }

    #[inline]
    pub fn bounds(&self, node: usize) -> Bounds {
        self.boxes[node]
    }

    /// Every node's number is below this.
    pub fn nodes(&self) -> usize {
        self.boxes.len()
    }

    fn leaves(&self) -> usize {
        self.boxes.len() / 2
    }

    #[inline]
    pub fn is_leaf(&self, node: usize) -> bool {
        node >= self.leaves()
    }

    pub fn leaf_of(&self, item: usize) -> usize {
        self.leaves() + item / LEAF
    }

    /// The items under a node.
    #[inline]
    pub fn items(&self, node: usize) -> Range<usize> {
        let height = self.leaves().ilog2() - node.ilog2();
        let start = |node: usize| (((node << height) - self.leaves()) * LEAF).min(self.items);
        start(node)..start(node + 1)
    }

    /// Gives a leaf a new box, and updates the boxes of its ancestors.
    pub fn update(&mut self, leaf: usize, mut bounds: Bounds) {
        let mut node = leaf;
        while self.boxes[node] != bounds {
            self.boxes[node] = bounds;
            if node == ROOT {
                break;
            }
            node /= 2;
            bounds = self.union_of_children(node);
        }
    }

    fn union_of_children(&self, node: usize) -> Bounds {
        self.boxes[2 * node].union(self.boxes[2 * node + 1])
    }
}
