//! Shortens the travel between paths by iterated local search, as for the travelling salesman problem. A move reverses
//! a run of paths (2-opt) or shifts a short run elsewhere (Or-opt), and is tried only if it joins an end to one of its
//! nearest neighbours. When no move helps, the tour is perturbed at a random place and searched again, and the result
//! is kept if it is shorter.

use std::collections::VecDeque;
use std::ops::Range;

use super::kd_tree::PointTree;
use super::paths::Path;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Poller;

/// How many of the nearest ends are tried, the end itself included.
const NEIGHBOURS: usize = 10;
/// The most paths that are moved together.
const LONGEST_RUN: usize = 3;
/// A move must save at least this many millimetres.
const MIN_SAVING: f64 = 1e-6;
/// The most times that each end is examined, on average.
const VISITS_PER_END: usize = 8;
/// A move renumbers all ends between its two positions, so its reach is limited to this divided by the number of ends.
const SHIFT_BUDGET: usize = 1 << 29;
/// The reach is never less than this. A constant reach keeps the time linear.
const LEAST_REACH: usize = 1000;
/// A tour is perturbed once for each path, but within these limits.
const PERTURBATIONS: (usize, usize) = (8, 1000);
/// The most paths in each of the two runs that a perturbation swaps.
const LONGEST_SWAP: usize = 12;
/// The most ends that are examined after a perturbation.
const ENDS_PER_PERTURBATION: usize = 200;

pub(super) fn improve(mut paths: Vec<Path>, poller: &mut Poller<'_>) -> Result<Vec<Path>, Error> {
    if paths.len() < 2 {
        return Ok(paths);
    }
    let points: Vec<Point> = paths.iter().flat_map(|path| [path.start(), path.end()]).collect();
    let count = points.len();
    let tree = PointTree::new(points.iter().copied(), poller)?;
    let mut tour = Tour {
        points,
        ends: (0..count as u32).collect(),
        positions: (0..count as u32).collect(),
        reach: (SHIFT_BUDGET / count).max(LEAST_REACH),
        pending: (0..count as u32).collect(),
        saved: 0.0,
        changed: 0..0,
    };
    tour.local_search(&tree, VISITS_PER_END * count, poller)?;
    tour.perturb(&tree, poller)?;
    let take = |&start: &u32| {
        let mut path = std::mem::take(&mut paths[start as usize / 2]);
        if start % 2 == 1 {
            path.points.reverse();
        }
        path
    };
    Ok(tour.ends.iter().step_by(2).map(take).collect())
}

/// Path p has the ends 2p and 2p + 1. A *position* is an index into the order in which the pen visits the ends: the pen
/// goes down at even positions and up at odd ones. A *gap* is a pen-up move, named by the even position that it leads
/// to. The first and the last gap lie before and after all paths, and cost nothing.
struct Tour {
    points: Vec<Point>,
    /// The end at each position.
    ends: Vec<u32>,
    /// The position of each end.
    positions: Vec<u32>,
    reach: usize,
    /// The ends at which a move may help.
    pending: VecDeque<u32>,
    /// The travel saved since the last perturbation began, and the positions that have changed since then.
    saved: f64,
    changed: Range<usize>,
}

fn gap_at(position: usize) -> usize {
    position + position % 2
}

/// The position at the other side of a position's gap. It may lie outside the tour.
fn across(position: usize) -> usize {
    if position % 2 == 1 { position + 1 } else { position.wrapping_sub(1) }
}

impl Tour {
    /// The distance between two positions, or 0 if one is outside the tour.
    #[inline]
    fn distance(&self, a: usize, b: usize) -> f64 {
        match (self.ends.get(a), self.ends.get(b)) {
            (Some(&a), Some(&b)) => (self.points[a as usize] - self.points[b as usize]).length(),
            _ => 0.0,
        }
    }

    fn travel_at(&self, position: usize) -> f64 {
        self.distance(position, across(position))
    }

    /// Makes moves until none helps, or `limit` ends have been examined.
    fn local_search(&mut self, tree: &PointTree, limit: usize, poller: &mut Poller<'_>) -> Result<(), Error> {
        for _ in 0..limit {
            let Some(end) = self.pending.pop_front() else { break };
            poller.tick()?;
            self.improve_at(end as usize, tree);
        }
        self.pending.clear();
        Ok(())
    }

    fn perturb(&mut self, tree: &PointTree, poller: &mut Poller<'_>) -> Result<(), Error> {
        let paths = self.ends.len() / 2;
        if paths < 3 {
            return Ok(());
        }
        let mut best = self.ends.clone();
        // Knuth's linear congruential generator with a fixed seed, so that a plot is always the same.
        let mut state: u64 = 0;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % limit
        };
        for _ in 0..paths.clamp(PERTURBATIONS.0, PERTURBATIONS.1) {
            let first = 1 + below(LONGEST_SWAP.min(paths - 1));
            let second = 1 + below(LONGEST_SWAP.min(paths - first));
            let start = below(paths - first - second + 1);
            self.swap_runs([start, start + first, start + first + second].map(|path| 2 * path));
            self.local_search(tree, ENDS_PER_PERTURBATION, poller)?;
            let changed = self.changed.clone();
            if self.saved > MIN_SAVING {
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
        self.requeue(&[start, middle, end]);
        self.ends[start..end].rotate_left(middle - start);
        self.changed = start..end;
        self.renumber(start..end);
        self.saved = before - travel(self, start + end - middle);
    }

    fn improve_at(&mut self, end: usize, tree: &PointTree) {
        let position = self.positions[end] as usize;
        let near = tree.nearest::<NEIGHBOURS>(self.points[end], self.travel_at(position) - MIN_SAVING);
        let extremes = [self.ends[0], self.ends[self.ends.len() - 1]].map(|end| end as usize);
        for other in near.chain(extremes) {
            let other = self.positions[other] as usize;
            if gap_at(other) == gap_at(position) || other.abs_diff(position) > self.reach {
                continue;
            }
            if self.try_reversal(position, other)
                || (1..=LONGEST_RUN).any(|paths| self.try_move(position, paths, other))
            {
                return;
            }
        }
    }

    /// Joins two positions by reversing all that lies between their gaps, if that saves travel.
    fn try_reversal(&mut self, a: usize, b: usize) -> bool {
        if a % 2 != b % 2 {
            return false;
        }
        let saved = self.travel_at(a) + self.travel_at(b) - self.distance(a, b) - self.distance(across(a), across(b));
        if saved < MIN_SAVING {
            return false;
        }
        self.saved += saved;
        self.requeue(&[a, b]);
        let between = gap_at(a.min(b))..gap_at(a.max(b));
        self.ends[between.clone()].reverse();
        self.renumber(between);
        true
    }

    /// Joins two positions by moving the run of paths that has `near` as one end into the gap of `target`, if that
    /// saves travel.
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
        if (run.start..=run.end).contains(&gap) || before - after < MIN_SAVING {
            return false;
        }
        self.saved += before - after;
        self.requeue(&[near, far, target]);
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

    /// Queues the ends on both sides of some positions' gaps.
    fn requeue(&mut self, positions: &[usize]) {
        let sides = positions.iter().flat_map(|&position| [position, across(position)]);
        self.pending.extend(sides.filter_map(|position| self.ends.get(position)));
    }

    fn renumber(&mut self, positions: Range<usize>) {
        self.changed = self.changed.start.min(positions.start)..self.changed.end.max(positions.end);
        for position in positions {
            self.positions[self.ends[position] as usize] = position as u32;
        }
    }
}
