//! Finds the nearest of many points: a k-d tree from which points can be removed.

use super::box_tree::{BoxTree, LEAF, ROOT};
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point};
use crate::raster::Poller;

/// A removed point is moved here, so that it is never near anything.
const GONE: Point = Point::new(f64::INFINITY, f64::INFINITY);

/// A point's squared distance, and its index.
type Found = (f64, u32);

pub(super) struct PointTree {
    /// The points with their indices, ordered so that each node splits its points along the longer side of their box.
    items: Vec<(Point, u32)>,
    /// Where each point is among the items.
    places: Vec<u32>,
    tree: BoxTree,
}

fn bounds_of(items: &[(Point, u32)]) -> Bounds {
    Bounds::of(items.iter().map(|(point, _)| point).filter(|&&point| point != GONE))
}

fn arrange(items: &mut [(Point, u32)], poller: &mut Poller<'_>) -> Result<(), Error> {
    if items.len() <= LEAF {
        return Ok(());
    }
    poller.advance(items.len())?;
    let middle = items.len().div_ceil(LEAF).next_power_of_two() / 2 * LEAF;
    let size = bounds_of(items).half_size();
    if size.x >= size.y {
        items.select_nth_unstable_by(middle, |a, b| a.0.x.total_cmp(&b.0.x));
    } else {
        items.select_nth_unstable_by(middle, |a, b| a.0.y.total_cmp(&b.0.y));
    }
    let (low, high) = items.split_at_mut(middle);
    arrange(low, poller)?;
    arrange(high, poller)
}

impl PointTree {
    pub fn new(points: impl Iterator<Item = Point>, poller: &mut Poller<'_>) -> Result<Self, Error> {
        let mut items: Vec<(Point, u32)> = points.zip(0..).collect();
        arrange(&mut items, poller)?;
        let mut places = vec![0; items.len()];
        for (place, &(_, index)) in (0..).zip(&items) {
            places[index as usize] = place;
        }
        let tree = BoxTree::new(items.len(), &|run| bounds_of(&items[run]));
        Ok(Self { items, places, tree })
    }

    pub fn remove(&mut self, index: usize) {
        let place = self.places[index] as usize;
        self.items[place].0 = GONE;
        let leaf = self.tree.leaf_of(place);
        self.tree.update(leaf, bounds_of(&self.items[self.tree.items(leaf)]));
    }

    /// The indices of the `N` points nearest to `target`, nearest first, of those that are closer than `radius`.
    pub fn nearest<const N: usize>(&self, target: Point, radius: f64) -> impl Iterator<Item = usize> + use<N> {
        let mut found = [(radius * radius, u32::MAX); N];
        self.search(ROOT, target, &mut found);
        found.into_iter().filter(|found| found.1 != u32::MAX).map(|(_, index)| index as usize)
    }

    fn search<const N: usize>(&self, node: usize, target: Point, found: &mut [Found; N]) {
        if self.tree.is_leaf(node) {
            for &(point, index) in &self.items[self.tree.items(node)] {
                let squared = (point - target).dot(point - target);
                if squared < found[N - 1].0 {
                    let rank = found.partition_point(|nearer| nearer.0 <= squared);
                    found.copy_within(rank..N - 1, rank + 1);
                    found[rank] = (squared, index);
                }
            }
            return;
        }
        let left = (self.squared_distance(2 * node, target), 2 * node);
        let right = (self.squared_distance(2 * node + 1, target), 2 * node + 1);
        let children = if left.0 <= right.0 { [left, right] } else { [right, left] };
        for (squared, child) in children {
            if squared < found[N - 1].0 {
                self.search(child, target, found);
            }
        }
    }

    /// The squared distance to a node's box. It is infinite if the node has no points left.
    #[inline]
    fn squared_distance(&self, node: usize, target: Point) -> f64 {
        let Bounds { min, max } = self.tree.bounds(node);
        // A comparison is one instruction. `f64::max` is slower because it handles NaN.
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let x = larger(larger(min.x - target.x, target.x - max.x), 0.0);
        let y = larger(larger(min.y - target.y, target.y - max.y), 0.0);
        x * x + y * y
    }
}
