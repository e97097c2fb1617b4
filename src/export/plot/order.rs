//! Orders and turns a pen's paths, so that it travels little with the pen up.

use super::kd_tree::PointTree;
use super::paths::{Path, is_closed};
use super::tour::improve;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Pace;

/// The first ordering may enter a closed path at about so many of its points.
const ENTRIES: usize = 8;

pub(super) fn order(paths: Vec<Path>, pace: &mut Pace<'_>) -> Result<Vec<Path>, Error> {
    let mut paths = nearest_first(paths, pace)?;
    choose_entries(&mut paths, pace)?;
    let mut paths = improve(paths, pace)?;
    choose_directions(&mut paths, pace)?;
    try_reversing_at_longest_jump(&mut paths, pace)?;
    choose_entries(&mut paths, pace)?;
    Ok(paths)
}

/// The distance from the end of each path to the start of the next.
pub(super) fn travel(paths: &[Path]) -> f64 {
    paths.windows(2).map(|pair| (pair[1][0] - end_of(&pair[0])).length()).sum()
}

pub(super) fn end_of(path: &[Point]) -> Point {
    path[path.len() - 1]
}

/// The points at which a path may be entered.
fn entries(path: &[Point]) -> impl Iterator<Item = usize> + use<> {
    let last = path.len() - 1;
    if is_closed(path) { (0..last).step_by(last.div_ceil(ENTRIES)) } else { (0..last + 1).step_by(last.max(1)) }
}

/// Makes a path start at one of its ends, or if it is closed, at any of its points.
fn enter_at(path: &mut Path, entry: usize) {
    if entry == 0 {
        return;
    }
    if is_closed(path) {
        path.pop();
        path.rotate_left(entry);
        path.push(path[0]);
    } else {
        path.reverse();
    }
}

/// Starts in the page's corner, and always goes on to the nearest path that is left.
fn nearest_first(mut paths: Vec<Path>, pace: &mut Pace<'_>) -> Result<Vec<Path>, Error> {
    // Each is a path and one of its entries.
    let mut doors: Vec<(u32, u32)> = Vec::new();
    for (index, path) in (0..).zip(&paths) {
        doors.extend(entries(path).map(|entry| (index, entry as u32)));
    }
    let mut tree = PointTree::new(doors.iter().map(|&(path, entry)| paths[path as usize][entry as usize]), pace)?;
    let mut ordered = Vec::with_capacity(paths.len());
    let mut pen = Point::ORIGIN;
    while let Some(door) = tree.nearest::<1>(pen, f64::INFINITY).next() {
        pace.tick()?;
        let (index, entry) = doors[door];
        let mut path = std::mem::take(&mut paths[index as usize]);
        let first_door = door - entries(&path).take_while(|&earlier| earlier < entry as usize).count();
        for door in first_door..first_door + entries(&path).count() {
            tree.remove(door);
        }
        enter_at(&mut path, entry as usize);
        pen = end_of(&path);
        ordered.push(path);
    }
    Ok(ordered)
}

/// Turns the open paths so that the travel is the least for their order. Local changes cannot find that: in a hatching,
/// one jump is saved by turning every line after it.
fn choose_directions(paths: &mut [Path], pace: &mut Pace<'_>) -> Result<(), Error> {
    // Index 0 is for a path as it is, and 1 for it turned. `least` is the travel up to the present path, and `turns`
    // tells for each later path whether the one before it must then be turned.
    let mut least = [0.0; 2];
    let mut turns = Vec::with_capacity(paths.len());
    for pair in paths.windows(2) {
        pace.tick()?;
        let exits = [end_of(&pair[0]), pair[0][0]];
        let starts = [pair[1][0], end_of(&pair[1])];
        let totals = starts.map(|start| [0, 1].map(|way| least[way] + (start - exits[way]).length()));
        turns.push(totals.map(|[kept, turned]| turned < kept));
        least = totals.map(|[kept, turned]| kept.min(turned));
    }
    let mut is_turned = least[1] < least[0];
    for path in paths.iter_mut().rev() {
        if is_turned {
            path.reverse();
        }
        is_turned = turns.pop().is_some_and(|turns| turns[usize::from(is_turned)]);
    }
    Ok(())
}

/// A tour that starts in the middle of a hatching must jump back. Taking all that lies before or after the jump in the
/// opposite order mends that, but only if the directions are then chosen anew.
fn try_reversing_at_longest_jump(paths: &mut [Path], pace: &mut Pace<'_>) -> Result<(), Error> {
    let jumps = (1..paths.len()).map(|index| (index, travel(&paths[index - 1..=index])));
    let Some((longest, _)) = jumps.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(()) };
    for part in [0..longest, longest..paths.len()] {
        let before = travel(paths);
        paths[part.clone()].reverse();
        choose_directions(paths, pace)?;
        if travel(paths) >= before {
            paths[part].reverse();
            choose_directions(paths, pace)?;
        }
    }
    Ok(())
}

/// Lets each closed path start at the point that is the least out of the pen's way.
fn choose_entries(paths: &mut [Path], pace: &mut Pace<'_>) -> Result<(), Error> {
    for index in 0..paths.len() {
        pace.spend(paths[index].len())?;
        if !is_closed(&paths[index]) {
            continue;
        }
        let before = index.checked_sub(1).map(|before| end_of(&paths[before]));
        let after = paths.get(index + 1).map(|after| after[0]);
        let detour = |&point: &Point| before.iter().chain(&after).map(|&stop| (stop - point).length()).sum::<f64>();
        let best = paths[index].iter().map(detour).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        enter_at(&mut paths[index], best.map_or(0, |(entry, _)| entry));
    }
    Ok(())
}
