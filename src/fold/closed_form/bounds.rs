//! The bounds of what a folded block draws, from the convex hulls of its parts.

use std::cell::OnceCell;
use std::f64::consts::{PI, TAU};

use super::cycles::{lowest_pass, passes_and_gap};
use super::hull::reduced;
use super::motion::{Motion, Orbit};
use super::motions::Motions;
use crate::fold::graph::{Form, Item, NodeId};
use crate::fold::meter::Meter;
use crate::geometry::{Bounds, Heading, Point, Pose, convex_hull};
use crate::vm::Trap;

/// A large hull keeps the corners that are furthest out in this many directions. With whole degrees no other direction
/// is ever asked for; otherwise the loss is at most 4 parts in 10^8 of the hull's size.
const WHOLE_DIRECTIONS: usize = 360;
const FINE_DIRECTIONS: usize = 360 * 32;

/// The hull of a node that starts with one state of the pen.
#[derive(Clone, Default)]
struct CachedHull {
    corners: Vec<Point>,
    uses_left: u32,
}

struct Hulls<'a, 'm> {
    motions: &'a Motions<'a>,
    meter: &'a mut Meter<'m>,
    directions: usize,
    direction_ranks: OnceCell<Vec<f64>>,
    /// For each node, with the pen up and with it down.
    cache: Vec<[CachedHull; 2]>,
}

/// The bounds of the segment ends of `root`, which draws something.
pub(in crate::fold) fn bounds(
    motions: &Motions<'_>,
    root: NodeId,
    start: Pose,
    down: bool,
    meter: &mut Meter<'_>,
) -> Result<Bounds, Trap> {
    let graph = motions.graph;
    let has_fraction = |item: &Item| matches!(item, Item::Turn(turn) if !turn.is_whole());
    let is_whole = start.heading.is_whole() && !graph.items.iter().any(has_fraction);
    let mut hulls = Hulls {
        motions,
        meter,
        directions: if is_whole { WHOLE_DIRECTIONS } else { FINE_DIRECTIONS },
        direction_ranks: OnceCell::new(),
        cache: vec![Default::default(); root + 1],
    };
    hulls.count_uses(root, down);
    for (node, down) in (0..root).flat_map(|node| [(node, false), (node, true)]) {
        if hulls.cached(node, down).uses_left > 0 {
            hulls.cached(node, down).corners = hulls.build(node, down)?;
        }
    }
    let points = match graph.nodes[root].form {
        Form::Loop { body, passes } => hulls.extremes(body, passes, start, down)?,
        Form::Sequence { .. } => placed(&hulls.build(root, down)?, start).collect(),
    };
    Ok(points.into_iter().fold(Bounds::EMPTY, Bounds::with))
}

fn placed(points: &[Point], pose: Pose) -> impl Iterator<Item = Point> {
    let direction = pose.heading.direction();
    points.iter().map(move |point| pose.position + point.rotated(direction))
}

impl Hulls<'_, '_> {
    fn cached(&mut self, node: NodeId, down: bool) -> &mut CachedHull {
        &mut self.cache[node][usize::from(down)]
    }

    /// Counts how often each hull is needed, so that none is built needlessly or kept for longer than it must be.
    fn count_uses(&mut self, root: NodeId, down: bool) {
        let graph = self.motions.graph;
        self.cached(root, down).uses_left = 1;
        for (node, mut down) in (0..=root).rev().flat_map(|node| [(node, false), (node, true)]) {
            if self.cached(node, down).uses_left == 0 {
                continue;
            }
            let items = match graph.nodes[node].form {
                Form::Sequence { start, end } => &graph.items[start..end],
                Form::Loop { body, .. } => &[Item::Node(body); 2],
            };
            for &item in items {
                if let Item::Node(child) = item {
                    self.cached(child, down).uses_left += u32::from(graph.draws(item, down));
                }
                down = graph.is_down_after(item, down);
            }
        }
    }

    fn take(&mut self, node: NodeId, down: bool) -> Vec<Point> {
        let cached = self.cached(node, down);
        cached.uses_left = cached.uses_left.saturating_sub(1);
        if cached.uses_left == 0 { std::mem::take(&mut cached.corners) } else { cached.corners.clone() }
    }

    /// The hulls of a loop's first pass and of any later one.
    fn passes(&mut self, body: NodeId, down: bool) -> [Vec<Point>; 2] {
        let down_later = self.motions.graph.is_down_after(Item::Node(body), down);
        [self.take(body, down), self.take(body, down_later)]
    }

    /// The hull of some points, with no more corners than there are directions.
    fn reduced_hull(&mut self, points: Vec<Point>) -> Result<Vec<Point>, Trap> {
        self.meter.spend_time(points.len())?;
        let hull = convex_hull(points);
        if hull.len() <= self.directions {
            return Ok(hull);
        }
        let spacing = Heading::from_degrees(360.0 / self.directions as f64);
        let rank = |index: usize| spacing.times(index as u64).direction().angle_rank();
        Ok(reduced(&hull, self.direction_ranks.get_or_init(|| (0..self.directions).map(rank).collect())))
    }

    fn build(&mut self, node: NodeId, down: bool) -> Result<Vec<Point>, Trap> {
        match self.motions.graph.nodes[node].form {
            Form::Sequence { start, end } => self.of_sequence(&self.motions.graph.items[start..end], down),
            Form::Loop { body, passes } => self.of_loop(body, passes, down),
        }
    }

    fn of_sequence(&mut self, items: &[Item], mut down: bool) -> Result<Vec<Point>, Trap> {
        let graph = self.motions.graph;
        let mut points = Vec::new();
        let mut motion = Motion::default();
        for &item in items {
            let from = motion.rounded();
            motion = self.motions.after(motion, item);
            match item {
                _ if !graph.draws(item, down) => {}
                Item::Node(child) => points.extend(placed(&self.take(child, down), from)),
                _ => points.extend([from.position, motion.offset.rounded()]),
            }
            if points.len() > 4 * FINE_DIRECTIONS {
                points = self.reduced_hull(points)?;
            }
            down = graph.is_down_after(item, down);
        }
        self.reduced_hull(points)
    }

    fn of_loop(&mut self, body: NodeId, passes: u64, down: bool) -> Result<Vec<Point>, Trap> {
        let [mut points, later] = self.passes(body, down);
        let orbit = self.motions.orbit(body);
        // A loop over a closed path adds nothing, however many such loops nest.
        let is_closed = orbit.step.rounded() == Pose::default() && points == later;
        if is_closed || passes == 1 {
            return Ok(points);
        }
        points.extend(placed(&self.repeated(later, &orbit, passes - 1)?, orbit.step.rounded()));
        self.reduced_hull(points)
    }

    /// The hull of some passes, by doubling, as in repeated squaring. The two halves may overlap.
    fn repeated(&mut self, mut points: Vec<Point>, orbit: &Orbit, mut passes: u64) -> Result<Vec<Point>, Trap> {
        if !orbit.is_translation() {
            let gap;
            (passes, gap) = passes_and_gap(orbit.step.turn, passes, TAU / FINE_DIRECTIONS as f64);
            keep_outer(&mut points, orbit.pivot(), gap);
        }
        let mut covered = 1;
        while covered < passes {
            let shift = if orbit.is_translation() { passes - 1 } else { covered.min(passes - covered) };
            let moved: Vec<Point> = placed(&points, orbit.after(shift).rounded()).collect();
            points.extend(moved);
            points = self.reduced_hull(points)?;
            covered += shift;
        }
        Ok(points)
    }

    /// Points that reach as far as the outermost loop does along both axes. That loop needs no hull: each corner of
    /// its body goes round the pivot, and arithmetic finds the passes in which it comes nearest to each axis.
    fn extremes(&mut self, body: NodeId, passes: u64, start: Pose, down: bool) -> Result<Vec<Point>, Trap> {
        let [first, later] = self.passes(body, down);
        let orbit = self.motions.orbit(body);
        let turn = orbit.step.turn;
        let pose = |pass: u64| orbit.after(pass).applied_to(start);
        let mut points: Vec<Point> = placed(&first, start).collect();
        if passes == 1 {
            return Ok(points);
        }
        points.extend(placed(&later, pose(1)).chain(placed(&later, pose(passes - 1))));
        if orbit.is_translation() {
            return Ok(points);
        }
        for corner in later {
            self.meter.spend_time(100)?;
            let arm = corner - orbit.pivot();
            let angle = start.heading + turn + Heading::from_radians(libm::atan2(arm.y, arm.x));
            for off_axis in [0, 90, 180, 270].map(|axis| angle + Heading::whole(axis)) {
                for (angle, step) in [(off_axis, turn), (-off_axis, -turn)] {
                    let nearest_pass = 1 + lowest_pass(angle.units(), step.units(), passes - 1);
                    points.extend(placed(&[corner], pose(nearest_pass)));
                }
            }
        }
        Ok(points)
    }
}

/// Keeps only the points that can be corners once all have been turned about `center` to within `gap` radians of every
/// direction. The others then lie inside the polygon that the furthest point makes.
fn keep_outer(points: &mut Vec<Point>, center: Point, gap: f64) {
    let distance = |point: &Point| (*point - center).length();
    let furthest = points.iter().map(distance).fold(0.0, f64::max);
    if gap < PI && furthest.is_finite() {
        let least = furthest * (libm::cos(gap / 2.0) - 4.0 * f64::EPSILON);
        points.retain(|point| distance(point) >= least);
    }
}
