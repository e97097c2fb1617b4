//! Thins a scene that may be far larger than the view, from its last line to its first.
//!
//! A group that is no larger than the view is stamped from its picture. A larger one is taken apart, unless its outline
//! reaches no sample of the view that is still open. So the search ends when the view is full.
//!
//! At the rim of a deep nest, vast numbers of groups each add next to nothing, and the exact search runs out of budget.
//! Rough searches then follow, which take only groups that add much, and then ever less.

use std::collections::HashSet;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::Sender;
use super::cull::{Sight, WORK_PER_PART, sight};
use super::mark::{Mark, Stamp};
use super::open::{Edge, OpenCells};
use super::outline::Ring;
use super::scene::{Content, Frame, GroupId, Line, Placement, Scene};
use super::sketch::Sketch;
use super::spacing::Spacing;
use super::support::Hulls;
use super::thin::Thinner;
use crate::event::{Segment, Style};
use crate::fold::meter::Meter;
use crate::geometry::{Bounds, Heading, Point, Pose};
use crate::vm::Trap;

/// A whole scene is thinned as one picture if its radius is at most so many times that of the view.
const WHOLE_SCENE: f64 = 1.6;
/// Within a larger scene, a group is stamped if its radius is at most so many times that of the view.
const STAMPED: f64 = 0.5;
/// A line with a larger radius in pixels has an edge that is straight within a cell, and too far off for 32 bits.
const WIDE: f64 = 4096.0;
/// Groups that start within the same one of so many parts of a pixel are in the same place.
const SUBPIXELS: f64 = 64.0;
/// How many places are remembered at most.
const MAX_PLACES: usize = 1 << 20;
/// How much work the exact search may do in vain: about half a second. Every segment that it finds earns some back.
const EXACT_BUDGET: f64 = 1e8;
const WORK_PER_FIND: f64 = 64.0;
/// If it runs out of that, further searches overlook so many pixels of each outline's edge, and may each take so long.
const SLACKS: [f64; 5] = [128.0, 32.0, 8.0, 2.0, 0.5];
const ROUGH_BUDGET: f64 = 5e7;

struct Descent<'a, 'm> {
    scene: &'a Scene,
    hulls: &'a Hulls,
    meter: &'a mut Meter<'m>,
    thinner: Thinner<'a>,
    /// What shows in the view, in pixels from its centre.
    sketch: Sketch,
    open_cells: OpenCells,
    /// The lines that show and are part of no picture, each with the number of marks that lie on top of it.
    lines: Vec<(usize, Segment)>,
    /// Nested loops on a lattice reach the same group in the same place by many paths. Only the last time can be seen.
    places: HashSet<(GroupId, [u64; 2], Heading), FixedState>,
    /// How many pixels of each outline's edge are overlooked.
    slack: f64,
    /// The work at which the search gives up, if nothing more is found.
    budget_end: f64,
}

pub(super) fn send_thinned(scene: &Scene, root: Placement, sender: &mut Sender<'_, '_>) -> Result<(), Trap> {
    let meter = &mut sender.work.meter(sender.events);
    let hulls = Hulls::of(scene, meter)?;
    let mut thinner = Thinner::new(scene, &hulls);
    if let Content::Group(group) = root.content
        && is_within(scene, &hulls, group, WHOLE_SCENE)
    {
        let picture = thinner.picture(group, meter)?;
        let stamp = Stamp::new(picture.start, in_pixels(scene, &root), root.color);
        let sketch = picture.sketch.borrow();
        return sketch
            .marks(picture.marks)
            .rev()
            .try_for_each(|mark| sender.send(segment_of(scene, &stamp.apply(mark))));
    }
    let half = scene.view.half_pixels();
    let sketch = Sketch::new(Bounds { min: half * -1.0, max: half }, Spacing::new(root.content, scene), 0.0);
    let mut descent = Descent {
        scene,
        hulls: &hulls,
        budget_end: 0.0,
        meter,
        thinner,
        open_cells: OpenCells::of(&sketch.mask),
        sketch,
        lines: Vec::new(),
        places: HashSet::default(),
        slack: 0.0,
    };
    if !descent.search(root, 0.0, EXACT_BUDGET)? {
        for slack in SLACKS {
            descent.search(root, slack, ROUGH_BUDGET)?;
        }
    }
    let Descent { sketch, mut lines, .. } = descent;
    let marks = sketch.marks(sketch.range()).rev();
    for (on_top, mark) in (0..sketch.len()).rev().zip(marks) {
        while let Some((_, line)) = lines.pop_if(|(marks_on_top, _)| *marks_on_top > on_top) {
            sender.send(line)?;
        }
        if mark.part != Mark::NO_PART {
            sender.send(segment_of(scene, mark))?;
        }
    }
    lines.into_iter().rev().try_for_each(|(_, line)| sender.send(line))
}

/// Whether a group's radius is at most so many times the view's.
fn is_within(scene: &Scene, hulls: &Hulls, group: GroupId, times: f64) -> bool {
    hulls.disc(scene, group).radius * scene.view.scale <= times * scene.view.half_pixels().length().max(64.0)
}

/// Where something starts, in pixels from the view's centre.
fn in_pixels(scene: &Scene, placement: &Placement) -> Pose {
    let pose = placement.pose();
    Pose { position: pose.position * scene.view.scale, ..pose }
}

/// The segment for a mark that is given from the view's centre.
#[inline]
fn segment_of(scene: &Scene, mark: &Mark) -> Segment {
    let Content::Line(line) = scene.parts[mark.part as usize].content else { unreachable!("a mark is a line's") };
    let [from, to] = mark.ends().map(|end| scene.view.center + end * (1.0 / scene.view.scale));
    let extra_radius = mark.radius - (line.radius * scene.view.scale) as f32;
    Segment {
        from,
        to,
        style: Style::new(mark.color, 1.0, line.width),
        heading: Heading::ZERO,
        site: line.site,
        extra_radius,
    }
}

impl Descent<'_, '_> {
    /// Returns whether it came to its end.
    fn search(&mut self, root: Placement, slack: f64, budget: f64) -> Result<bool, Trap> {
        self.slack = slack;
        self.budget_end = self.meter.work_spent() as f64 + budget;
        self.places.clear();
        let mut open: Vec<(Frame, Range<usize>)> = Vec::new();
        let mut placement = root;
        loop {
            self.meter.spend_work(WORK_PER_PART)?;
            let found_before = self.sketch.len();
            match placement.content {
                Content::Line(line) => self.add_line(&line, &placement)?,
                Content::Group(group) if !self.may_show(group, &placement)? => {}
                Content::Group(group) if is_within(self.scene, self.hulls, group, STAMPED) => {
                    self.stamp(group, &placement)?
                }
                Content::Group(group) => open.push((placement.frame(self.scene), self.scene.parts_of(group))),
            }
            self.budget_end += WORK_PER_FIND * (self.sketch.len() - found_before) as f64;
            if self.meter.work_spent() as f64 > self.budget_end {
                return Ok(false);
            }
            placement = loop {
                let Some((frame, parts)) = open.last_mut().filter(|_| !self.open_cells.is_empty()) else {
                    return Ok(true);
                };
                match parts.next_back() {
                    Some(part) => break frame.place(&self.scene.parts[part]),
                    None => _ = open.pop(),
                }
            };
        }
    }

    fn may_show(&mut self, group: GroupId, placement: &Placement) -> Result<bool, Trap> {
        if sight(self.scene, group, placement) == Sight::Nothing {
            return Ok(false);
        }
        let start = in_pixels(self.scene, placement);
        // The grid is shifted, so that round coordinates do not lie on its lines.
        let place = [start.position.x, start.position.y].map(|pixels| (pixels * SUBPIXELS + 0.382).floor().to_bits());
        let place = (group, place, start.heading);
        if self.places.contains(&place) || !self.reaches_open_sample(group, placement.pose())? {
            return Ok(false);
        }
        if self.places.len() == MAX_PLACES {
            self.places.clear();
        }
        self.places.insert(place);
        Ok(true)
    }

    fn reaches_open_sample(&mut self, group: GroupId, pose: Pose) -> Result<bool, Trap> {
        let scale = self.scene.view.scale;
        let disc = Ring::filling(self.hulls.disc(self.scene, group).at(pose));
        let rings = [Some(disc), self.scene.groups[group].ring.map(|ring| ring.at(pose))];
        let rings = rings.map(|ring| ring.map(|ring| ring.padded().scaled(scale)));
        let hull = self.hulls.get(group);
        let direction = pose.heading.direction();
        let mut side = 0;
        let slack = self.slack.min(disc.outer * scale / 2.0) + f64::from(self.sketch.mask.margin);
        let edge_near = |point: Point, radius: f64| {
            let mut edge = Edge::NONE;
            for ring in rings.iter().flatten() {
                edge = edge.or_further(Edge::of_ring(ring, point, radius));
            }
            if let Some(hull) = hull.filter(|_| edge.distance + slack <= radius) {
                let local = (point * (1.0 / scale) - pose.position).rotated(Point::new(direction.x, -direction.y));
                let (distance, outwards) = hull.distance(local, &mut side);
                edge = edge.or_further(Edge { distance: distance * scale, outwards: outwards.rotated(direction) });
            }
            Edge { distance: edge.distance + slack, ..edge }
        };
        let (is_reached, squares) = self.open_cells.reached(&self.sketch.mask, edge_near);
        self.meter.spend_work(WORK_PER_PART * squares)?;
        Ok(is_reached)
    }

    fn stamp(&mut self, group: GroupId, placement: &Placement) -> Result<(), Trap> {
        let work_before = self.meter.work_spent();
        let picture = self.thinner.picture(group, self.meter)?;
        self.budget_end += (self.meter.work_spent() - work_before) as f64;
        let stamp = Stamp::new(picture.start, in_pixels(self.scene, placement), placement.color);
        self.sketch.stamp(Some(&picture.sketch.borrow()), picture.marks.clone(), stamp, self.meter)?;
        self.open_cells.follow(&self.sketch.mask);
        Ok(())
    }

    /// A line may be of any size, so it is kept as it is, and only its part in the view becomes a mark.
    fn add_line(&mut self, line: &Line, placement: &Placement) -> Result<(), Trap> {
        let view = &self.scene.view;
        let segment = placement.segment(line, view);
        let Some(stroke) = view.stroke(&segment) else { return Ok(()) };
        let half = view.half_pixels();
        let [from, to] = [stroke.from, stroke.to].map(|end| Point::new(end.x - half.x, half.y - end.y));
        let marks_on_top = self.sketch.len();
        let shows = if stroke.radius < WIDE {
            self.sketch.add_below(Mark::between(from, to, stroke.radius), self.meter)?
        } else {
            let edge_near = |point: Point, _| Edge::of_line(from, to, stroke.radius, point);
            let (shows, squares) = self.open_cells.cover(&mut self.sketch.mask, edge_near);
            self.meter.spend_work(WORK_PER_PART * squares)?;
            shows
        };
        if shows {
            self.lines.push((marks_on_top, segment));
        }
        self.open_cells.follow(&self.sketch.mask);
        Ok(())
    }
}
