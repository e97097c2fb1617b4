//! Chooses the *tiles* of a group: the groups within it that are thinned each by itself, and then drawn many times.
//!
//! The parts of a fractal or a plane-filling curve lie side by side and hide little of each other, so thinning them
//! together would cost time and accuracy and gain nothing. Such a group is a *tiling*.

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
