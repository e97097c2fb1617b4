//! Removes the parts of a plot's lines that an eraser went over later.

use std::ops::Range;

use super::box_tree::{BoxTree, ROOT};
use super::edge_tree::EdgeTree;
use super::line::{Line, MAX_PLOT_SEGMENTS, too_many_segments};
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point};
use crate::raster::Poller;

/// What is left of a line is dropped if it is shorter than this many millimetres.
const SLIVER: f64 = 1e-4;

/// A part of a line, where 0 is the line's start and 1 is its end.
type Interval = (f64, f64);

pub(super) enum Eraser {
    Stroke(EraserStroke),
    /// The inside of closed outlines, by the non-zero rule.
    Area(Box<EdgeTree>),
}

impl Eraser {
    fn bounds(&self) -> Bounds {
        match self {
            Self::Stroke(EraserStroke { line: [from, to], radius }) => Bounds::new(*from, *to).grown(*radius),
            Self::Area(edges) => edges.bounds(),
        }
    }
}

/// The parts of a line that lie inside closed outlines. They may reach past the line's end.
fn inside(edges: &EdgeTree, [from, to]: Line) -> Vec<Interval> {
    if from == to {
        let winding: i32 = edges.crossings(from, Point::new(1.0, 0.0)).map(|crossing| crossing.winding).sum();
        return Vec::from_iter((winding != 0).then_some((0.0, 1.0)));
    }
    let mut crossings: Vec<_> = edges.crossings(from, to - from).collect();
    crossings.sort_unstable_by(|a, b| a.along.total_cmp(&b.along));
    let mut winding: i32 = crossings.iter().map(|crossing| crossing.winding).sum();
    let mut start = 0.0;
    let mut intervals = Vec::new();
    for crossing in crossings {
        intervals.extend((winding != 0).then_some((start, crossing.along)));
        winding -= crossing.winding;
        start = crossing.along;
    }
    intervals
}

/// One stroke of an eraser, in millimetres.
#[derive(Clone, Copy)]
pub(super) struct EraserStroke {
    pub line: Line,
    pub radius: f64,
}

impl EraserStroke {
    /// The part of a line that lies under the eraser: under a round end, or under the rectangle between the ends.
    fn covered(&self, [from, to]: Line) -> Option<Interval> {
        let [start, end] = self.line;
        let step = to - from;
        if step.length() < SLIVER {
            return (from.distance_to_segment(start, end) <= self.radius).then_some((0.0, 1.0));
        }
        let under_end = |center: Point| {
            let middle = (center - from).dot(step) / step.dot(step);
            let aside = (center - from).cross(step) / step.length();
            let half = (self.radius * self.radius - aside * aside).sqrt() / step.length();
            (aside.abs() <= self.radius).then_some((middle - half, middle + half))
        };
        let under_band = || {
            let length = Some((end - start).length()).filter(|length| length.is_normal())?;
            let along = (end - start) * (1.0 / length);
            let lengthwise = within((from - start).dot(along), step.dot(along), 0.0, length)?;
            let across = within((from - start).cross(along), step.cross(along), -self.radius, self.radius)?;
            Some((lengthwise.0.max(across.0), lengthwise.1.min(across.1))).filter(|(first, last)| first <= last)
        };
        let parts = [under_end(start), under_end(end), under_band()];
        parts.into_iter().flatten().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}

/// Where `start + t * step` is between `low` and `high`.
fn within(start: f64, step: f64, low: f64, high: f64) -> Option<Interval> {
    if step == 0.0 {
        return (low..=high).contains(&start).then_some((f64::NEG_INFINITY, f64::INFINITY));
    }
    let [a, b] = [low, high].map(|limit| (limit - start) / step);
    Some((a.min(b), a.max(b)))
}

/// The erasers in drawing order. Consecutive strokes are usually close together, so the tree's boxes are tight.
pub(super) struct Erasers<'a> {
    erasers: &'a [Eraser],
    tree: BoxTree,
    /// How many more pieces the lines may be cut into.
    spare_pieces: usize,
}

impl<'a> Erasers<'a> {
    pub fn new(erasers: &'a [Eraser]) -> Self {
        let bounds = |run: Range<usize>| erasers[run].iter().map(Eraser::bounds).fold(Bounds::EMPTY, Bounds::union);
        Self { erasers, tree: BoxTree::new(erasers.len(), &bounds), spare_pieces: MAX_PLOT_SEGMENTS }
    }

    /// The unerased parts of some lines. Each line comes with the number of erasers that were drawn before it.
    pub fn apply(&mut self, lines: Vec<(Line, u32)>, poller: &mut Poller<'_>) -> Result<Vec<Line>, Error> {
        let mut left = Vec::with_capacity(lines.len());
        for (line, earlier) in lines {
            poller.tick()?;
            if earlier as usize == self.erasers.len() {
                left.push(line);
                continue;
            }
            let [from, to] = line;
            let pieces = self.unerased(line, earlier as usize, poller)?;
            let new_pieces = pieces.len().saturating_sub(1);
            self.spare_pieces = self.spare_pieces.checked_sub(new_pieces).ok_or_else(too_many_segments)?;
            for (first, last) in pieces {
                left.push([from + (to - from) * first, to - (to - from) * (1.0 - last)]);
            }
        }
        Ok(left)
    }

    fn unerased(&self, line: Line, earlier: usize, poller: &mut Poller<'_>) -> Result<Vec<Interval>, Error> {
        let bounds = Bounds::new(line[0], line[1]);
        let sliver = SLIVER / (line[1] - line[0]).length();
        let mut left = vec![(0.0, 1.0)];
        let mut nodes = vec![ROOT];
        while let Some(node) = nodes.pop().filter(|_| !left.is_empty()) {
            poller.tick()?;
            let items = self.tree.items(node);
            if items.end <= earlier || !bounds.meets(self.tree.bounds(node)) {
                continue;
            }
            if !self.tree.is_leaf(node) {
                nodes.extend([2 * node + 1, 2 * node]);
                continue;
            }
            for eraser in &self.erasers[items.start.max(earlier)..items.end] {
                match eraser {
                    Eraser::Stroke(stroke) => {
                        stroke.covered(line).into_iter().for_each(|it| remove(&mut left, it, sliver))
                    }
                    Eraser::Area(edges) => {
                        let parts = inside(edges, line);
                        poller.advance(parts.len())?;
                        parts.into_iter().for_each(|part| remove(&mut left, part, sliver));
                    }
                }
            }
        }
        Ok(left)
    }
}

/// Subtracts an interval from a sorted list of disjoint intervals.
fn remove(intervals: &mut Vec<Interval>, (first, last): Interval, sliver: f64) {
    let start = intervals.partition_point(|interval| interval.1 <= first);
    let end = intervals.partition_point(|interval| interval.0 < last);
    if start < end {
        let rests = [(intervals[start].0, first), (last, intervals[end - 1].1)];
        intervals.splice(start..end, rests.into_iter().filter(|rest| rest.1 - rest.0 > sliver));
    }
}
