//! Chooses the order and the directions of a pen's paths, so that there is little pen-up travel.

use super::kd_tree::PointTree;
use super::nesting::put_inner_paths_first;
use super::paths::Path;
use super::tour::improve;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Poller;

/// The greedy ordering considers about this many starting points on a closed path.
const ENTRIES: usize = 8;

pub(super) fn order(paths: Vec<Path>, poller: &mut Poller<'_>) -> Result<Vec<Path>, Error> {
    let mut paths = nearest_first(paths, poller)?;
    choose_entries(&mut paths, poller)?;
    let mut paths = improve(paths, poller)?;
    choose_directions(&mut paths, poller)?;
    try_reversing_at_longest_jump(&mut paths, poller)?;
    if put_inner_paths_first(&mut paths, poller)? {
        choose_directions(&mut paths, poller)?;
    }
    choose_entries(&mut paths, poller)?;
    paths.dedup_by(continues);
    Ok(paths)
}

/// Adds a path to the one before it, if it starts where that ends. A rim often does, after what is joined to it.
fn continues(path: &mut Path, before: &mut Path) -> bool {
    let is_joined = path.start() == before.end();
    if is_joined {
        before.points.extend(&path.points[1..]);
        before.figure = path.figure.or(before.figure);
    }
    is_joined
}

/// The distance from the end of each path to the start of the next.
pub(super) fn travel(paths: &[Path]) -> f64 {
    paths.windows(2).map(|pair| (pair[1].start() - pair[0].end()).length()).sum()
}

/// The points at which a path may be entered.
fn entries(path: &Path) -> impl Iterator<Item = usize> + use<> {
    let last = path.points.len() - 1;
    if path.is_closed() { (0..last).step_by(last.div_ceil(ENTRIES)) } else { (0..last + 1).step_by(last.max(1)) }
}

/// Makes a path start at one of its ends, or if it is closed, at any of its points.
fn enter_at(path: &mut Path, entry: usize) {
    if entry == 0 {
        return;
    }
    if path.is_closed() {
        path.points.pop();
        path.points.rotate_left(entry);
        path.points.push(path.start());
    } else {
        path.points.reverse();
    }
}

/// The greedy ordering: starts in the page's corner, and always goes to the nearest remaining path.
fn nearest_first(mut paths: Vec<Path>, poller: &mut Poller<'_>) -> Result<Vec<Path>, Error> {
    // Each candidate is a path and one of its entries.
    let mut candidates: Vec<(u32, u32)> = Vec::new();
    for (index, path) in (0..).zip(&paths) {
        candidates.extend(entries(path).map(|entry| (index, entry as u32)));
    }
    let mut tree =
        PointTree::new(candidates.iter().map(|&(path, entry)| paths[path as usize].points[entry as usize]), poller)?;
    let mut ordered = Vec::with_capacity(paths.len());
    let mut pen = Point::ORIGIN;
    while let Some(candidate) = tree.nearest::<1>(pen, f64::INFINITY).next() {
        poller.tick()?;
        let (index, entry) = candidates[candidate];
        let mut path = std::mem::take(&mut paths[index as usize]);
        let first_candidate = candidate - entries(&path).take_while(|&earlier| earlier < entry as usize).count();
        for candidate in first_candidate..first_candidate + entries(&path).count() {
            tree.remove(candidate);
        }
        enter_at(&mut path, entry as usize);
        pen = path.end();
        ordered.push(path);
    }
    Ok(ordered)
}

/// Chooses the directions that minimise the travel for this order, by dynamic programming. Local search cannot find
/// them: in a hatching, saving one jump means reversing every line after it.
fn choose_directions(paths: &mut [Path], poller: &mut Poller<'_>) -> Result<(), Error> {
    // Index 0 stands for a path as it is, and 1 for the path reversed. `least` is the least travel up to the current
    // path. `turns` records, for each choice, whether the previous path must be reversed.
    let mut least = [0.0; 2];
    let mut turns = Vec::with_capacity(paths.len());
    for pair in paths.windows(2) {
        poller.tick()?;
        let exits = [pair[0].end(), pair[0].start()];
        let starts = [pair[1].start(), pair[1].end()];
        let totals = starts.map(|start| [0, 1].map(|way| least[way] + (start - exits[way]).length()));
        turns.push(totals.map(|[kept, turned]| turned < kept));
        least = totals.map(|[kept, turned]| kept.min(turned));
    }
    let mut is_turned = least[1] < least[0];
    for path in paths.iter_mut().rev() {
        if is_turned {
            path.points.reverse();
        }
        is_turned = turns.pop().is_some_and(|turns| turns[usize::from(is_turned)]);
    }
    Ok(())
}

/// A tour that starts in the middle of a hatching must jump back. Reversing the order of everything before or after the
/// jump removes it, but only if the directions are then chosen again.
fn try_reversing_at_longest_jump(paths: &mut [Path], poller: &mut Poller<'_>) -> Result<(), Error> {
    let jumps = (1..paths.len()).map(|index| (index, travel(&paths[index - 1..=index])));
    let Some((longest, _)) = jumps.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(()) };
    for part in [0..longest, longest..paths.len()] {
        let before = travel(paths);
        paths[part.clone()].reverse();
        choose_directions(paths, poller)?;
        if travel(paths) >= before {
            paths[part].reverse();
            choose_directions(paths, poller)?;
        }
    }
    Ok(())
}

/// Starts each closed path at the point that needs the shortest detour.
fn choose_entries(paths: &mut [Path], poller: &mut Poller<'_>) -> Result<(), Error> {
    for index in 0..paths.len() {
        poller.advance(paths[index].points.len())?;
        if !paths[index].is_closed() {
            continue;
        }
        let before = index.checked_sub(1).map(|before| paths[before].end());
        let after = paths.get(index + 1).map(Path::start);
        let detour = |&point: &Point| before.iter().chain(&after).map(|&stop| (stop - point).length()).sum::<f64>();
        let best = paths[index].points.iter().map(detour).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        enter_at(&mut paths[index], best.map_or(0, |(entry, _)| entry));
    }
    Ok(())
}
