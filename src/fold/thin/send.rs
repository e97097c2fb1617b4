//! Chooses how to thin a scene, and sends the strokes that are left.

use super::bottom_up::{ThinnedGroup, Thinner};
use super::support::Supports;
use super::tiles::tiles;
use super::top_down::send_searched;
use crate::fold::quick_map::QuickMap;
use crate::fold::scene::{Content, GroupId, Placement, Scene};
use crate::fold::sender::Sender;
use crate::vm::Trap;

/// A scene is thinned bottom-up as a whole if its radius is at most this many times that of the view.
const WHOLE_SCENE: f64 = 1.6;
/// Pruning a tile pays if it has at least this many instances.
const INSTANCES_TO_PRUNE: usize = 4;

pub(in crate::fold) fn send_thinned(scene: &Scene, root: Placement, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
    let supports = Supports::of(scene, &mut sender.meter())?;
    let whole = match root.content {
        Content::Group(group) if supports.is_within_views(scene, group, WHOLE_SCENE) => group,
        _ => return send_searched(scene, &supports, root, sender),
    };
    // A group that is no tiling is its own only tile.
    let mut tiles = tiles(scene, &supports, whole).unwrap_or(vec![whole]);
    tiles.sort_unstable();
    let mut thinner = Thinner::new(scene, &supports);
    let mut thinned = QuickMap::default();
    for instances in tiles.chunk_by(|a, b| a == b) {
        let tile = instances[0];
        let meter = &mut sender.meter();
        let is_pruned = instances.len() >= INSTANCES_TO_PRUNE;
        thinned.insert(
            tile,
            if is_pruned { thinner.thin_and_prune(tile, tiles.len(), meter)? } else { thinner.thin(tile, meter)? },
        );
    }
    send_tiles(scene, root, &thinned, sender)
}

/// Walks a scene from first to last, down to the groups that have been thinned.
fn send_tiles(
    scene: &Scene,
    root: Placement,
    thinned: &QuickMap<GroupId, ThinnedGroup>,
    sender: &mut Sender<'_, '_>,
) -> Result<(), Trap> {
    let mut pending = vec![root];
    while let Some(placement) = pending.pop() {
        let group = match placement.content {
            Content::Group(group) => group,
            Content::Line(line) => {
                sender.send(placement.segment(&line, &scene.view))?;
                continue;
            }
        };
        if let Some(tile) = thinned.get(&group) {
            sender.meter().spend_work(tile.range.len())?;
            let instance = tile.instance(placement.pose_in_pixels(&scene.view), placement.color);
            for stroke in tile.visible.borrow().strokes(tile.range.clone()).rev() {
                sender.send(instance.apply(stroke).segment(scene))?;
            }
        } else {
            let transform = placement.transform(scene);
            pending.extend(scene.parts_of(group).rev().map(|part| transform.place(&scene.parts[part])));
        }
    }
    Ok(())
}
