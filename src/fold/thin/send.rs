//! Chooses how to thin a scene, and sends the strokes that are left.

use super::bottom_up::{ThinnedGroup, Thinner};
use super::level_of_detail::LONGEST_LIST;
use super::support::Supports;
use super::tiles::tiling;
use super::top_down::search;
use crate::fold::detail::Fidelity;
use crate::fold::meter::Meter;
use crate::fold::quick_map::QuickMap;
use crate::fold::scene::{Content, GroupId, Placement, Scene, send_visible};
use crate::fold::sender::Sender;
use crate::vm::Trap;

/// A scene is thinned bottom-up as a whole if its radius is at most this many times that of the view.
const WHOLE_SCENE: f64 = 1.6;
/// Pruning a tile pays if it has at least this many instances.
const INSTANCES_TO_PRUNE: usize = 4;
/// A picture can afford to draw so many strokes a second time, widened.
const MAX_COPIES: usize = 1 << 20;
/// So many lines take up to a minute to paint. That is still better than a list so long that its samples were coarse.
const MAX_PAINTED: u64 = 1 << 30;

type ThinnedTiles = QuickMap<GroupId, ThinnedGroup>;

pub(in crate::fold) fn send_thinned(
    scene: &Scene,
    root: Placement,
    fidelity: Fidelity,
    sender: &mut Sender<'_, '_>,
) -> Result<(), Trap> {
    let supports = Supports::of(scene, &mut sender.meter())?;
    // A vector file would pay for the copies in bytes.
    let most_copied = if scene.has_several_colors && fidelity == Fidelity::Pixels { MAX_COPIES } else { 0 };
    let is_paintable = fidelity == Fidelity::Pixels && scene.lines(root.content) <= MAX_PAINTED;
    let is_too_long = |strokes: usize| is_paintable && strokes > LONGEST_LIST;
    match root.content {
        Content::Group(whole) if supports.is_within_views(scene, whole, WHOLE_SCENE) => {
            let tiles = tiling(scene, &supports, whole).unwrap_or_else(|| vec![whole]);
            let thinned = thin_each(Thinner::new(scene, &supports), tiles, most_copied, &mut sender.meter())?;
            if !thinned.values().any(|tile| is_too_long(tile.range.len())) {
                return send_tiles(scene, root, &thinned, sender);
            }
        }
        _ => {
            let found = search(scene, &supports, root, most_copied, sender.meter())?;
            if !is_too_long(found.strokes.len()) {
                return found.send(scene, sender);
            }
        }
    }
    send_visible(scene, root, sender)
}

/// `tiles` has one entry for each instance.
fn thin_each(
    mut thinner: Thinner<'_>,
    mut tiles: Vec<GroupId>,
    most_copied: usize,
    meter: &mut Meter<'_>,
) -> Result<ThinnedTiles, Trap> {
    tiles.sort_unstable();
    let mut thinned = ThinnedTiles::default();
    for instances in tiles.chunk_by(|a, b| a == b) {
        let tile = instances[0];
        let kept = if instances.len() >= INSTANCES_TO_PRUNE {
            thinner.thin_and_prune(tile, tiles.len(), meter)?
        } else {
            thinner.thin(tile, meter)?
        };
        thinned.insert(tile, thinner.widened(tile, &kept, most_copied / tiles.len(), meter)?);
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
