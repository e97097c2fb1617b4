//! Thins a scene that is much larger than the view, by a search from its last line to its first.
//!
//! A group that is smaller than the view is thinned bottom-up and added whole. A larger one is taken apart, unless its
//! bounding volumes reach no uncovered sample. So the search ends when the view is full.
//!
//! At the rim of a deep nest, vast numbers of groups each add next to nothing, and the exact search runs out of budget.
//! Approximate searches then follow. They shrink every bounding volume, first by much and then by ever less.

use std::collections::HashSet;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::bottom_up::Thinner;
use super::level_of_detail::LevelOfDetail;
use super::quadtree::{HalfPlane, Quadtree};
use super::stroke::CompactStroke;
use super::support::Supports;
use super::visible::VisibleStrokes;
use super::widen::widen;
use crate::event::Segment;
use crate::fold::meter::Meter;
use crate::fold::scene::{
    Content, GroupId, Line, Placement, Ring, Scene, Transform, Visibility, WORK_PER_PART, visibility,
};
use crate::fold::sender::Sender;
use crate::geometry::{Bounds, Heading, Point, Pose};
use crate::vm::Trap;

/// A group is added whole if its radius is at most this many times that of the view.
const ADDED_WHOLE: f64 = 0.5;
/// A line with a larger radius in pixels has an edge that is straight within a cell, and too far off for 32 bits.
const WIDE: f64 = 4096.0;
/// Two instances of a group count as one if they start in the same square of a grid with this many to a pixel.
const SUBPIXELS: f64 = 64.0;
/// How many instances are remembered at most.
const MAX_SEEN: usize = 1 << 20;
/// How much work the exact search may do in vain: about half a second. Every stroke that it finds earns some back.
const EXACT_BUDGET: f64 = 1e8;
const WORK_PER_FIND: f64 = 64.0;
/// By how many pixels each approximate search shrinks the bounding volumes, and the budget of each.
const TOLERANCES: [f64; 5] = [128.0, 32.0, 8.0, 2.0, 0.5];
const APPROXIMATE_BUDGET: f64 = 5e7;

struct Search<'a, 'm> {
    scene: &'a Scene,
    supports: &'a Supports,
    meter: Meter<'m>,
    thinner: Thinner<'a>,
    /// In pixels from the view's centre.
    visible: VisibleStrokes,
    quadtree: Quadtree,
    /// The visible lines of groups that were taken apart, each with the number of strokes that lie on top of it.
    lines: Vec<(usize, Segment)>,
    /// Nested loops on a lattice bring the same group to the same place many times. Only the last time can be seen.
    seen: HashSet<(GroupId, [u64; 2], Heading), FixedState>,
    /// By how many pixels the bounding volumes are shrunk.
    tolerance: f64,
    /// The work at which the search gives up, if nothing more is found.
    budget_end: f64,
}

/// What a search has found, from last to first.
pub(super) struct Findings {
    pub strokes: Vec<CompactStroke>,
    lines: Vec<(usize, Segment)>,
}

pub(super) fn search(
    scene: &Scene,
    supports: &Supports,
    root: Placement,
    most_copied: usize,
    meter: Meter<'_>,
) -> Result<Findings, Trap> {
    let half = scene.view.half_pixels();
    let detail = LevelOfDetail::new(root.content, scene);
    let area = Bounds { min: half * -1.0, max: half };
    let visible = VisibleStrokes::new(area, detail, 0.0);
    let mut search = Search {
        scene,
        supports,
        meter,
        thinner: Thinner::new(scene, supports),
        quadtree: Quadtree::of(&visible.mask),
        visible,
        lines: Vec::new(),
        seen: HashSet::default(),
        tolerance: 0.0,
        budget_end: 0.0,
    };
    if !search.run(root, 0.0, EXACT_BUDGET)? {
        for tolerance in TOLERANCES {
            search.run(root, tolerance, APPROXIMATE_BUDGET)?;
        }
    }

    let Search { visible, lines, mut meter, .. } = search;
    let mut strokes: Vec<_> = visible.strokes(visible.range()).copied().collect();
    drop(visible);
    widen(&mut strokes, most_copied, area, detail, &mut meter)?;
    Ok(Findings { strokes, lines })
}

impl Findings {
    /// Merges the strokes and the lines, from first to last.
    pub fn send(self, scene: &Scene, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
        let Self { strokes, mut lines } = self;
        for (on_top, stroke) in strokes.iter().enumerate().rev() {
            while let Some((_, line)) = lines.pop_if(|(strokes_on_top, _)| *strokes_on_top > on_top) {
                sender.send(line)?;
            }
            if stroke.part != CompactStroke::NO_PART {
                sender.send(stroke.segment(scene))?;
            }
        }
        lines.into_iter().rev().try_for_each(|(_, line)| sender.send(line))
    }
}

impl Search<'_, '_> {
    /// Returns whether it finished within its budget.
    fn run(&mut self, root: Placement, tolerance: f64, budget: f64) -> Result<bool, Trap> {
        self.tolerance = tolerance;
        self.budget_end = self.meter.work_spent() as f64 + budget;
        self.seen.clear();
        let mut entered: Vec<(Transform, Range<usize>)> = Vec::new();
        let mut placement = root;
        loop {
            self.meter.spend_work(WORK_PER_PART)?;
            let found_before = self.visible.len();
            match placement.content {
                Content::Line(line) => self.add_line(&line, &placement)?,
                Content::Group(group) if !self.may_be_visible(group, &placement)? => {}
                Content::Group(group) if self.supports.is_within_views(self.scene, group, ADDED_WHOLE) => {
                    self.add_group(group, &placement)?
                }
                Content::Group(group) => entered.push((placement.transform(self.scene), self.scene.parts_of(group))),
            }
            self.budget_end += WORK_PER_FIND * (self.visible.len() - found_before) as f64;
            if self.meter.work_spent() as f64 > self.budget_end {
                return Ok(false);
            }
            placement = loop {
                let Some((transform, parts)) = entered.last_mut().filter(|_| !self.quadtree.is_full()) else {
                    return Ok(true);
                };
                match parts.next_back() {
                    Some(part) => break transform.place(&self.scene.parts[part]),
                    None => _ = entered.pop(),
                }
            };
        }
    }

    fn may_be_visible(&mut self, group: GroupId, placement: &Placement) -> Result<bool, Trap> {
        if visibility(self.scene, group, placement) == Visibility::Nothing {
            return Ok(false);
        }
        let start = placement.pose_in_pixels(&self.scene.view);
        // The grid is shifted, so that round coordinates do not lie on its lines.
        let place = [start.position.x, start.position.y].map(|pixels| (pixels * SUBPIXELS + 0.382).floor().to_bits());
        let place = (group, place, start.heading);
        if self.seen.contains(&place) || !self.reaches_uncovered_sample(group, placement.pose())? {
            return Ok(false);
        }
        if self.seen.len() == MAX_SEEN {
            self.seen.clear();
        }
        self.seen.insert(place);
        Ok(true)
    }

    fn reaches_uncovered_sample(&mut self, group: GroupId, pose: Pose) -> Result<bool, Trap> {
        let scale = self.scene.view.scale;
        let disc = Ring::filling(self.supports.disc(self.scene, group).at(pose));
        let rings = [Some(disc), self.scene.groups[group].ring.map(|ring| ring.at(pose))];
        let rings = rings.map(|ring| ring.map(|ring| ring.padded().scaled(scale)));
        let support = self.supports.get(group);
        let direction = pose.heading.direction();
        let mut side = 0;
        let tolerance = self.tolerance.min(disc.outer * scale / 2.0) + self.visible.mask.sampling.margin();
        let bound_near = |point: Point, radius: f64| {
            let mut bound = HalfPlane::EVERYWHERE;
            for ring in rings.iter().flatten() {
                bound = bound.or_tighter(HalfPlane::of_ring(ring, point, radius));
            }
            if let Some(support) = support.filter(|_| bound.distance + tolerance <= radius) {
                let local = (point * (1.0 / scale) - pose.position).rotated(Point::new(direction.x, -direction.y));
                let (distance, outwards) = support.distance(local, &mut side);
                bound =
                    bound.or_tighter(HalfPlane { distance: distance * scale, outwards: outwards.rotated(direction) });
            }
            HalfPlane { distance: bound.distance + tolerance, ..bound }
        };
        let (is_reached, squares) = self.quadtree.reached(&self.visible.mask, bound_near);
        self.meter.spend_work(WORK_PER_PART * squares)?;
        Ok(is_reached)
    }

    fn add_group(&mut self, group: GroupId, placement: &Placement) -> Result<(), Trap> {
        let work_before = self.meter.work_spent();
        let thinned = self.thinner.thin(group, &mut self.meter)?;
        self.budget_end += (self.meter.work_spent() - work_before) as f64;
        let instance = thinned.instance(placement.pose_in_pixels(&self.scene.view), placement.color);
        self.visible.add_instance_below(
            Some(&thinned.visible.borrow()),
            thinned.range.clone(),
            instance,
            &mut self.meter,
        )?;
        self.quadtree.keep_up_with(&self.visible.mask);
        Ok(())
    }

    /// A line may be of any size, so it is kept as it is, and only its part in the view becomes a stroke.
    fn add_line(&mut self, line: &Line, placement: &Placement) -> Result<(), Trap> {
        let view = &self.scene.view;
        let segment = placement.segment(line, view);
        let Some(stroke) = view.stroke(&segment) else { return Ok(()) };
        let half = view.half_pixels();
        let [from, to] = [stroke.from, stroke.to].map(|end| Point::new(end.x - half.x, half.y - end.y));
        let strokes_on_top = self.visible.len();
        let is_visible = if stroke.radius < WIDE {
            self.visible.add_below(CompactStroke::between(from, to, stroke.radius), &mut self.meter)?
        } else {
            let bound_near = |point: Point, _| HalfPlane::of_line(from, to, stroke.radius, point);
            let (is_visible, squares) = self.quadtree.cover(&mut self.visible.mask, bound_near);
            self.meter.spend_work(WORK_PER_PART * squares)?;
            is_visible
        };
        if is_visible {
            self.lines.push((strokes_on_top, segment));
        }
        self.quadtree.keep_up_with(&self.visible.mask);
        Ok(())
    }
}
