//! Chooses how to thin a scene, and sends the strokes that are left.

use super::bottom_up::{ThinnedGroup, Thinner};
use super::level_of_detail::SOLID;
use super::support::Supports;
use super::tiles::{largest_parts, tiling};
use super::top_down::send_searched;
use crate::fold::detail::Fidelity;
use crate::fold::meter::Meter;
use crate::fold::quick_map::QuickMap;
use crate::fold::scene::{Content, GroupId, Placement, Scene};
use crate::fold::sender::Sender;
use crate::vm::Trap;

/// A scene is thinned bottom-up as a whole if its radius is at most this many times that of the view.
const WHOLE_SCENE: f64 = 1.6;
/// Pruning a tile pays if it has at least this many instances.
const INSTANCES_TO_PRUNE: usize = 4;
/// A scene that is no tiling is painted as up to so many tiles. There are fewer if painting their overlap is dear,
/// as it is for solid ink and for several colours.
const MANY_TILES: usize = 32;
const FEW_TILES: usize = 4;

type ThinnedTiles = QuickMap<GroupId, ThinnedGroup>;

pub(in crate::fold) fn send_thinned(
    scene: &Scene,
    root: Placement,
    fidelity: Fidelity,
    sender: &mut Sender<'_, '_>,
) -> Result<(), Trap> {
    let supports = Supports::of(scene, &mut sender.meter())?;
    let whole = match root.content {
        Content::Group(group) if supports.is_within_views(scene, group, WHOLE_SCENE) => group,
        _ => return send_searched(scene, &supports, root, sender),
    };
    let thinner = &mut Thinner::new(scene, &supports);
    let meter = &mut sender.meter();
    let thinned = match tiling(scene, &supports, whole) {
        Some(tiles) => thin_each(thinner, tiles, true, meter)?,
        // A vector file pays for overlap in bytes, and a giant in several colours has too many strokes to paint twice.
        None if fidelity == Fidelity::Pixels && (scene.is_fine || !scene.has_several_colors) => {
            thin_largest_parts(thinner, scene, whole, meter)?
        }
        None => thin_each(thinner, vec![whole], false, meter)?,
    };
    send_tiles(scene, root, &thinned, sender)
}

fn thin_largest_parts(
    thinner: &mut Thinner<'_>,
    scene: &Scene,
    whole: GroupId,
    meter: &mut Meter<'_>,
) -> Result<ThinnedTiles, Trap> {
    if !scene.has_several_colors {
        let thinned = thin_each(thinner, largest_parts(scene, whole, MANY_TILES), false, meter)?;
        if thinned.values().all(|tile| tile.thickness <= SOLID) {
            return Ok(thinned);
        }
    }
    // The thinner goes on from the groups that it has done.
    thin_each(thinner, largest_parts(scene, whole, FEW_TILES), false, meter)
}

/// `tiles` has one entry for each instance.
fn thin_each(
    thinner: &mut Thinner<'_>,
    mut tiles: Vec<GroupId>,
    may_prune: bool,
    meter: &mut Meter<'_>,
) -> Result<ThinnedTiles, Trap> {
    tiles.sort_unstable();
    let mut thinned = ThinnedTiles::default();
    for instances in tiles.chunk_by(|a, b| a == b) {
        let tile = instances[0];
        let is_pruned = may_prune && instances.len() >= INSTANCES_TO_PRUNE;
        thinned.insert(
            tile,
            if is_pruned { thinner.thin_and_prune(tile, tiles.len(), meter)? } else { thinner.thin(tile, meter)? },
        );
    }
    Ok(thinned)
}

/// Walks a scene from first to last, down to the groups that have been thinned.
fn send_tiles(scene: &Scene, root: Placement, thinned: &ThinnedTiles, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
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
