//! The groups and lines of a scene. Unlike a graph it has no loops, and every line has its width.

use std::ops::Range;

use super::bounding::{BoundingCapsule, Disc, Ring};
use crate::fold::closed_form::Motion;
use crate::geometry::{Bounds, Point, Pose, Rgb, View};

/// An index into [`Scene::groups`]. A group comes after all that it holds.
pub(crate) type GroupId = usize;

/// At most this many parts are examined to find the hole in a group's ring.
const RING_EFFORT: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub distance: f64,
    pub width: Option<f64>,
    /// Half its width in the view, in units of the plane.
    pub radius: f64,
    pub site: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    Line(Line),
    Group(GroupId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    /// Where it starts within its group.
    pub start: Motion,
    pub content: Content,
    /// The colour of a line, or of all of a group that sets none. `None` leaves the colour to the groups around it or
    /// within it.
    pub color: Option<Rgb>,
}

pub(crate) struct Group {
    /// A range of [`Scene::parts`], in the order of drawing.
    parts: Range<usize>,
    /// How many lines it draws, with those of the groups within it.
    pub lines: u64,
    /// The length of all those lines, in units of the plane.
    length: f64,
    /// The radius of its thinnest line, in units of the plane.
    pub thinnest: f64,
    /// Bounding volumes, each of which holds all its ink.
    pub disc: Disc,
    pub capsule: BoundingCapsule,
    pub ring: Option<Ring>,
}

pub(crate) struct Scene {
    pub view: View,
    pub has_several_colors: bool,
    pub groups: Vec<Group>,
    pub parts: Vec<Part>,
}

impl Scene {
    pub fn parts_of(&self, group: GroupId) -> Range<usize> {
        self.groups[group].parts.clone()
    }

    /// The parts of a group that are groups themselves.
    pub fn children(&self, group: GroupId) -> impl Iterator<Item = GroupId> {
        self.parts[self.parts_of(group)].iter().filter_map(|part| match part.content {
            Content::Group(child) => Some(child),
            Content::Line(_) => None,
        })
    }

    pub fn lines(&self, content: Content) -> u64 {
        match content {
            Content::Line(_) => 1,
            Content::Group(group) => self.groups[group].lines,
        }
    }

    fn length(&self, content: Content) -> f64 {
        match content {
            Content::Line(line) => line.distance.abs(),
            Content::Group(group) => self.groups[group].length,
        }
    }

    /// About how long the lines are in the view, in pixels.
    pub fn mean_pixels(&self, content: Content) -> f64 {
        let mean = self.length(content) / self.lines(content) as f64;
        (mean * self.view.scale).min(2.0 * self.view.half_pixels().magnitude())
    }

    pub fn thinnest(&self, content: Content) -> f64 {
        match content {
            Content::Line(line) => line.radius,
            Content::Group(group) => self.groups[group].thinnest,
        }
    }

    /// Adds a group. `pivot` is the point that it turns about when it is repeated, if there is one.
    pub fn add_group(&mut self, parts: &[Part], pivot: Option<Point>) -> GroupId {
        let discs = || parts.iter().map(|part| self.disc(part.content).at(part.start.rounded()));
        let center = discs().fold(Bounds::EMPTY, |bounds, disc| bounds.union(disc.bounds())).center();
        let radius = discs().map(|disc| disc.reach_from(center)).fold(0.0, f64::max);
        let ring = pivot.or_else(|| self.center_of_hole(parts)).map(|center| self.ring(parts, center));
        let capsule =
            BoundingCapsule::around(parts.iter().map(|part| self.capsule(part.content).at(part.start.rounded())));
        let disc = match ring {
            Some(ring) if ring.outer < radius => Disc { center: ring.center, radius: ring.outer },
            _ => Disc { center, radius },
        };
        let lines = parts.iter().fold(0u64, |lines, part| lines.saturating_add(self.lines(part.content)));
        let thinnest = parts.iter().map(|part| self.thinnest(part.content)).fold(f64::INFINITY, f64::min);
        let length = parts.iter().map(|part| self.length(part.content)).sum();
        let first = self.parts.len();
        self.parts.extend(parts);
        self.groups.push(Group { parts: first..self.parts.len(), lines, length, thinnest, disc, capsule, ring });
        self.groups.len() - 1
    }

    pub fn disc(&self, content: Content) -> Disc {
        match content {
            Content::Group(group) => self.groups[group].disc,
            Content::Line(Line { distance, radius, .. }) => {
                Disc { center: Point::new(distance / 2.0, 0.0), radius: distance.abs() / 2.0 + radius }
            }
        }
    }

    fn capsule(&self, content: Content) -> BoundingCapsule {
        match content {
            Content::Group(group) => self.groups[group].capsule,
            Content::Line(line) => {
                BoundingCapsule { ends: [Point::ORIGIN, Point::new(line.distance, 0.0)], radius: line.radius }
            }
        }
    }

    /// The middle of the first hole in any of some parts. The other parts may not cover all of it.
    fn center_of_hole(&self, parts: &[Part]) -> Option<Point> {
        parts.iter().find_map(|part| {
            let Content::Group(group) = part.content else { return None };
            let ring = self.groups[group].ring.filter(|ring| ring.inner > 0.0)?;
            Some(ring.at(part.start.rounded()).center)
        })
    }

    /// The ring about `center` that holds some parts. It looks into groups that have no ring about that very point.
    fn ring(&self, parts: &[Part], center: Point) -> Ring {
        let mut ring = Ring { center, inner: f64::INFINITY, outer: 0.0 };
        let mut pending: Vec<(Content, Pose)> = parts.iter().map(|part| (part.content, part.start.rounded())).collect();
        let mut next = 0;
        while let Some(&(content, pose)) = pending.get(next) {
            next += 1;
            match content {
                Content::Line(line) => {
                    let end = pose.position + pose.heading.direction() * line.distance;
                    ring.widen(center.distance_to_segment(pose.position, end) - line.radius);
                    ring.widen((pose.position - center).length().max((end - center).length()) + line.radius);
                }
                Content::Group(id) => {
                    let group = &self.groups[id];
                    let own = group.ring.map(|ring| ring.at(pose));
                    let is_concentric = own.is_some_and(|own| own.is_about(center));
                    if !is_concentric && pending.len() + group.parts.len() <= RING_EFFORT {
                        let inner = self.parts[group.parts.clone()].iter();
                        pending.extend(inner.map(|part| (part.content, pose.then(part.start.rounded()))));
                        continue;
                    }
                    let by_disc = Ring::filling(group.disc.at(pose)).distances_from(center);
                    let by_ring = own.map_or(by_disc, |own| own.distances_from(center));
                    ring.widen(by_disc.0.max(by_ring.0));
                    ring.widen(by_disc.1.min(by_ring.1));
                }
            }
        }
        ring
    }
}
