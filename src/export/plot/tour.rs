//! Shortens the travel between paths by local changes: reversing a run of them (2-opt), or moving a short run elsewhere
//! (Or-opt). A change is tried only where it would join an end to one of its nearest. When none helps any more, the
//! tour is shaken in one place after another, and each result is kept if it settles shorter.

use std::collections::VecDeque;
use std::ops::Range;

use super::kd_tree::PointTree;
use super::order::end_of;
use super::paths::Path;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Pace;

/// How many of the nearest ends are tried, the end itself included.
const NEIGHBOURS: usize = 10;
/// The most paths that are moved together.
const LONGEST_RUN: usize = 3;
/// A change must save this many millimetres.
const WORTHWHILE: f64 = 1e-6;
/// How often each end is looked at, on average, at most.
const ROUNDS: usize = 8;
/// A change shifts the ends between its two places. It may reach this far, over the number of ends...
const SHIFT_BUDGET: usize = 1 << 29;
/// ...or this far in any case, which keeps the time linear.
const LEAST_REACH: usize = 1000;
/// A tour is shaken once for each path, but no less and no more often than this.
const SHAKES: (usize, usize) = (8, 1000);
/// The most paths in each of the two runs that a shake swaps.
const LONGEST_SWAP: usize = 12;
/// How many ends are looked at after a shake, at most.
const LOOKS_PER_SHAKE: usize = 200;

pub(super) fn improve(mut paths: Vec<Path>, pace: &mut Pace<'_>) -> Result<Vec<Path>, Error> {
    if paths.len() < 2 {
        return Ok(paths);
    }
    let points: Vec<Point> = paths.iter().flat_map(|path| [path[0], end_of(path)]).collect();
    let count = points.len();
    let tree = PointTree::new(points.iter().copied(), pace)?;
    let mut tour = Tour {
        points,
        ends: (0..count as u32).collect(),
        places: (0..count as u32).collect(),
        reach: (SHIFT_BUDGET / count).max(LEAST_REACH),
        pending: (0..count as u32).collect(),
        saved: 0.0,
        changed: 0..0,
    };
    tour.settle(&tree, ROUNDS * count, pace)?;
    tour.shake(&tree, pace)?;
    let take = |&start: &u32| {
        let mut path = std::mem::take(&mut paths[start as usize / 2]);
        if start % 2 == 1 {
            path.reverse();
        }
        path
    };
    Ok(tour.ends.iter().step_by(2).map(take).collect())
}

/// Path p has the ends 2p and 2p + 1. A *place* is an index into the order in which the pen visits the ends: it goes
/// down at the even places, and up at the odd ones. A *gap* is the even place that a stretch of travel leads to, so
/// the first and the last gap are before and after all paths, and cost nothing.
struct Tour {
    points: Vec<Point>,
    /// The end at each place.
    ends: Vec<u32>,
    /// The place of each end.
    places: Vec<u32>,
    reach: usize,
    /// The ends at which a change may help.
    pending: VecDeque<u32>,
    /// The travel that has been saved since the last shake began, and the places that have changed.
    saved: f64,
    changed: Range<usize>,
}

fn gap_at(place: usize) -> usize {
    place + place % 2
}

/// The place at the other side of a place's gap. It may lie outside the tour.
fn across(place: usize) -> usize {
    if place % 2 == 1 { place + 1 } else { place.wrapping_sub(1) }
}

impl Tour {
    /// The distance between two places, or 0 if one is outside the tour.
    #[inline]
    fn distance(&self, a: usize, b: usize) -> f64 {
        match (self.ends.get(a), self.ends.get(b)) {
            (Some(&a), Some(&b)) => (self.points[a as usize] - self.points[b as usize]).length(),
            _ => 0.0,
        }
    }

    fn travel_at(&self, place: usize) -> f64 {
        self.distance(place, across(place))
    }

    /// Makes changes until none helps, or so many ends have been looked at.
    fn settle(&mut self, tree: &PointTree, looks: usize, pace: &mut Pace<'_>) -> Result<(), Error> {
        for _ in 0..looks {
            let Some(end) = self.pending.pop_front() else { break };
            pace.tick()?;
            self.improve_at(end as usize, tree);
        }
        self.pending.clear();
        Ok(())
    }

    fn shake(&mut self, tree: &PointTree, pace: &mut Pace<'_>) -> Result<(), Error> {
        let paths = self.ends.len() / 2;
        if paths < 3 {
            return Ok(());
        }
        let mut best = self.ends.clone();
        // A fixed sequence (Knuth's linear congruence), so that a plot is always the same.
        let mut state: u64 = 0;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % limit
        };
        for _ in 0..paths.clamp(SHAKES.0, SHAKES.1) {
            let first = 1 + below(LONGEST_SWAP.min(paths - 1));
            let second = 1 + below(LONGEST_SWAP.min(paths - first));
            let start = below(paths - first - second + 1);
            self.swap_runs([start, start + first, start + first + second].map(|path| 2 * path));
            self.settle(tree, LOOKS_PER_SHAKE, pace)?;
            let changed = self.changed.clone();
            if self.saved > WORTHWHILE {
                best[changed.clone()].copy_from_slice(&self.ends[changed]);
            } else {
                self.ends[changed.clone()].copy_from_slice(&best[changed.clone()]);
                self.renumber(changed);
            }
        }
        Ok(())
    }

    /// Swaps the two runs of paths between three gaps, whatever that costs.
    fn swap_runs(&mut self, [start, middle, end]: [usize; 3]) {
        let travel = |tour: &Self, middle: usize| tour.travel_at(start) + tour.travel_at(middle) + tour.travel_at(end);
        let before = travel(self, middle);
        self.look_again(&[start, middle, end]);
        self.ends[start..end].rotate_left(middle - start);
        self.changed = start..end;
        self.renumber(start..end);
        self.saved = before - travel(self, start + end - middle);
    }

    fn improve_at(&mut self, end: usize, tree: &PointTree) {
        let place = self.places[end] as usize;
        let near = tree.nearest::<NEIGHBOURS>(self.points[end], self.travel_at(place) - WORTHWHILE);
        let extremes = [self.ends[0], self.ends[self.ends.len() - 1]].map(|end| end as usize);
        for other in near.chain(extremes) {
            let other = self.places[other] as usize;
            if gap_at(other) == gap_at(place) || other.abs_diff(place) > self.reach {
                continue;
            }
            if self.try_reversal(place, other) || (1..=LONGEST_RUN).any(|paths| self.try_move(place, paths, other)) {
                return;
            }
        }
    }

    /// Joins two places by reversing all that lies between their gaps, if that saves travel.
    fn try_reversal(&mut self, a: usize, b: usize) -> bool {
        if a % 2 != b % 2 {
            return false;
        }
        let saved = self.travel_at(a) + self.travel_at(b) - self.distance(a, b) - self.distance(across(a), across(b));
        if saved < WORTHWHILE {
            return false;
        }
        self.saved += saved;
        self.look_again(&[a, b]);
        let between = gap_at(a.min(b))..gap_at(a.max(b));
        self.ends[between.clone()].reverse();
        self.renumber(between);
        true
    }

    /// Joins two places by moving the run of paths that has `near` as one end into the gap of `target`, if that saves
    /// travel.
    fn try_move(&mut self, near: usize, paths: usize, target: usize) -> bool {
        let length = 2 * paths;
        let far = if near % 2 == 1 { near.wrapping_sub(length - 1) } else { near + length - 1 };
        if far >= self.ends.len() {
            return false;
        }
        let run = near.min(far)..near.max(far) + 1;
        let gap = gap_at(target);
        let before = self.travel_at(near) + self.travel_at(far) + self.travel_at(target);
        let closed = self.distance(across(near), across(far));
        let after = closed + self.distance(near, target) + self.distance(far, across(target));
        if (run.start..=run.end).contains(&gap) || before - after < WORTHWHILE {
            return false;
        }
        self.saved += before - after;
        self.look_again(&[near, far, target]);
        if near % 2 == target % 2 {
            self.ends[run.clone()].reverse();
        }
        if gap < run.start {
            self.ends[gap..run.end].rotate_right(length);
            self.renumber(gap..run.end);
        } else {
            self.ends[run.start..gap].rotate_left(length);
            self.renumber(run.start..gap);
        }
        true
    }

    /// Queues the ends on both sides of some places' gaps.
    fn look_again(&mut self, places: &[usize]) {
        let sides = places.iter().flat_map(|&place| [place, across(place)]);
        self.pending.extend(sides.filter_map(|place| self.ends.get(place)));
    }

    fn renumber(&mut self, places: Range<usize>) {
        self.changed = self.changed.start.min(places.start)..self.changed.end.max(places.end);
        for place in places {
            self.places[self.ends[place] as usize] = place as u32;
        }
    }
}
