//! Chooses the *tiles* of a group: the groups within it that are thinned each by itself, and then drawn many times.
//!
//! The parts of a fractal or a plane-filling curve lie side by side and hide little of each other, so thinning them
//! together would cost time and accuracy and gain nothing. Such a group is a *tiling*. Parts that do overlap are best left
//! apart too once they are few, since painting a stroke is quicker than testing it.

use std::collections::BinaryHeap;

use super::support::Supports;
use crate::fold::scene::{GroupId, Scene};

/// The radius of a tiling is at least this many times that of a tile.
const TILES_ACROSS: f64 = 8.0;
/// The tiles' discs together have at most this many times the area of the tiling's disc.
const MAX_OVERLAP: f64 = 2.0;
/// How many parts may be looked at on the way to the tiles.
const MAX_PARTS: usize = 4096;

/// A group's tiles, one for each instance, if it is a tiling.
pub(super) fn tiling(scene: &Scene, supports: &Supports, whole: GroupId) -> Option<Vec<GroupId>> {
    let radius = |group: GroupId| supports.disc(scene, group).radius;
    // The pen makes neighbours overlap, though the turtle never goes to the same place.
    let without_pen = |group: GroupId| radius(group) - scene.groups[group].thinnest;
    let mut tiles = Vec::new();
    let mut overlap = 0.0;
    let mut parts = 0;
    let mut pending = vec![whole];
    while let Some(group) = pending.pop() {
        if radius(group) * TILES_ACROSS <= radius(whole) {
            tiles.push(group);
            overlap += (without_pen(group) / without_pen(whole)).powi(2);
        } else {
            parts += scene.parts_of(group).len();
            pending.extend(scene.children(group).take(MAX_PARTS));
        }
        if overlap > MAX_OVERLAP || parts > MAX_PARTS {
            return None;
        }
    }
    Some(tiles)
}

/// At most `most` tiles of any group, one for each instance. They come from taking apart the one with the most lines, again
/// and again.
pub(super) fn largest_parts(scene: &Scene, whole: GroupId, most: usize) -> Vec<GroupId> {
    let with_lines = |group: GroupId| (scene.groups[group].lines, group);
    let mut tiles = BinaryHeap::from([with_lines(whole)]);
    let mut parts = 0;
    while let Some(&(_, largest)) = tiles.peek() {
        parts += scene.parts_of(largest).len();
        if parts > MAX_PARTS || tiles.len() - 1 + scene.children(largest).count() > most {
            break;
        }
        tiles.pop();
        tiles.extend(scene.children(largest).map(with_lines));
    }
    tiles.into_iter().map(|(_, tile)| tile).collect()
}
