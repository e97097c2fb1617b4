//! The bounds of what a folded loop draws, from the convex hulls of its blocks.

use super::cycles::lowest_pass;
use super::geometry::Geometry;
use super::graph::{Form, Item, NodeId};
use super::hull::{hull, thinned};
use super::motion::Orbit;
use crate::geometry::{Bounds, Heading, Point, Pose};
use crate::vm::fault::Halt;
use crate::vm::meter::Meter;

/// A large hull keeps the corners that are furthest out in this many directions. With whole degrees no other direction
/// is ever asked for; otherwise the loss is at most 4 parts in 10^8 of the hull's size.
const WHOLE_DIRECTIONS: u32 = 360;
const FINE_DIRECTIONS: u32 = 360 * 32;

struct Hulls<'a> {
    geometry: &'a Geometry<'a>,
    directions: u32,
    /// For each node and starting pen: its hull, and how many uses are still to come.
    slots: Vec<[(Vec<Point>, u32); 2]>,
}

/// The bounds of the segment ends of `root`, which draws something.
pub(super) fn bounds(
    geometry: &Geometry<'_>,
    root: NodeId,
    start: Pose,
    down: bool,
    meter: &mut Meter<'_>,
) -> Result<Bounds, Halt> {
    let graph = geometry.graph;
    let is_whole = start.heading.is_whole()
        && graph.items.iter().all(|item| !matches!(item, Item::Turn(turn) if !turn.is_whole()));
    let directions = if is_whole { WHOLE_DIRECTIONS } else { FINE_DIRECTIONS };
    let mut hulls = Hulls { geometry, directions, slots: vec![Default::default(); root + 1] };
    hulls.count_uses(root, down);
    for (node, down) in (0..root).flat_map(|node| [(node, false), (node, true)]) {
        if hulls.slots[node][usize::from(down)].1 > 0 {
            hulls.slots[node][usize::from(down)].0 = hulls.build(node, down);
            meter.poll()?;
        }
    }
    let points = match graph.nodes[root].form {
        Form::Power { body, passes } => hulls.extremes(body, passes, start, down),
        Form::Sequence { .. } => placed(&hulls.build(root, down), start).collect(),
    };
    Ok(points.into_iter().fold(Bounds::EMPTY, Bounds::with))
}

fn placed(points: &[Point], pose: Pose) -> impl Iterator<Item = Point> {
    let direction = pose.heading.direction();
    points.iter().map(move |point| pose.position + point.rotated(direction))
}

impl Hulls<'_> {
    /// Counts how often each hull is needed, so that none is built in vain or kept for longer than it must be.
    fn count_uses(&mut self, root: NodeId, down: bool) {
        let graph = self.geometry.graph;
        self.slots[root][usize::from(down)].1 = 1;
        for (node, mut down) in (0..=root).rev().flat_map(|node| [(node, false), (node, true)]) {
            if self.slots[node][usize::from(down)].1 == 0 {
                continue;
            }
            let items = match graph.nodes[node].form {
                Form::Sequence { start, end } => &graph.items[start..end],
                Form::Power { body, .. } => &[Item::Node(body); 2],
            };
            for &item in items {
                if let Item::Node(child) = item {
                    self.slots[child][usize::from(down)].1 += u32::from(graph.draws(item, down));
                }
                down = graph.is_down_after(item, down);
            }
        }
    }

    fn take(&mut self, node: NodeId, down: bool) -> Vec<Point> {
        let (points, uses) = &mut self.slots[node][usize::from(down)];
        *uses = uses.saturating_sub(1);
        if *uses == 0 { std::mem::take(points) } else { points.clone() }
    }

    /// The hulls of a loop's first pass and of any later one.
    fn passes(&mut self, body: NodeId, down: bool) -> [Vec<Point>; 2] {
        [self.take(body, down), self.take(body, self.geometry.graph.is_down_after(Item::Node(body), down))]
    }

    fn tidied(&self, points: Vec<Point>) -> Vec<Point> {
        let hull = hull(points);
        if hull.len() > self.directions as usize { thinned(&hull, self.directions) } else { hull }
    }

    fn build(&mut self, node: NodeId, down: bool) -> Vec<Point> {
        let (geometry, mut points) = (self.geometry, Vec::new());
        match geometry.graph.nodes[node].form {
            Form::Sequence { start, end } => {
                _ = geometry.follow(&geometry.graph.items[start..end], down, |item, from, to| {
                    match item {
                        Item::Node(child) => points.extend(placed(&self.take(child, from.down), from.pose)),
                        _ => points.extend([from.pose.position, to]),
                    }
                    if points.len() > 4 * FINE_DIRECTIONS as usize {
                        points = self.tidied(std::mem::take(&mut points));
                    }
                })
            }
            Form::Power { body, passes } => {
                let ([first, later], orbit) = (self.passes(body, down), geometry.orbit(body));
                // A loop over a closed path adds nothing, however many such loops nest.
                if orbit.step.rounded() == Pose::default() && first == later {
                    return first;
                }
                points = first;
                if passes > 1 {
                    points.extend(placed(&self.repeated(later, &orbit, passes - 1), orbit.step.rounded()));
                }
            }
        }
        self.tidied(points)
    }

    /// The hull of some passes, by doubling. The two halves may overlap.
    fn repeated(&self, mut points: Vec<Point>, orbit: &Orbit, passes: u64) -> Vec<Point> {
        let passes = if orbit.is_march() { passes } else { passes.min(orbit.step.turn.period()) };
        let mut covered = 1;
        while covered < passes {
            let shift = if orbit.is_march() { passes - 1 } else { covered.min(passes - covered) };
            points = self.tidied(placed(&points, orbit.after(shift).rounded()).chain(points.iter().copied()).collect());
            covered += shift;
        }
        points
    }

    /// Points that reach as far as the outermost loop does along both axes. That loop needs no hull: each corner of
    /// its body goes round the pivot, and arithmetic finds the passes in which it comes nearest to each axis.
    fn extremes(&mut self, body: NodeId, passes: u64, start: Pose, down: bool) -> Vec<Point> {
        let ([first, later], orbit) = (self.passes(body, down), self.geometry.orbit(body));
        let mut points: Vec<Point> = placed(&first, start).collect();
        let (turn, later) = (orbit.step.turn, if passes > 1 { &later[..] } else { &[] });
        let pose = |pass: u64| orbit.after(pass).applied_to(start);
        points.extend([1, passes - 1].into_iter().flat_map(|pass| placed(later, pose(pass))));
        for corner in later.iter().filter(|_| !orbit.is_march()) {
            let arm = *corner - orbit.pivot();
            let angle = start.heading + turn + Heading::from_radians(libm::atan2(arm.y, arm.x));
            for off_axis in [0, 90, 180, 270].map(|axis| angle + Heading::whole(axis)) {
                let nearest = [(off_axis, turn), (-off_axis, -turn)]
                    .map(|(a, step)| lowest_pass(a.units(), step.units(), passes - 1));
                points
                    .extend(nearest.into_iter().flat_map(|pass| placed(std::slice::from_ref(corner), pose(pass + 1))));
            }
        }
        points
    }
}
