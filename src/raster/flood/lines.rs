//! Remembers the lines of a picture as they lie on the plane. In a small picture a line is at least a pixel wide, so it
//! inks points that lie beside it. A flood fill that starts at such a point is moved clear, on its own side of the line.

use crate::event::{Area, Segment};
use crate::geometry::{Bounds, Heading, Point, Rgb, View, edges};

/// How many lines are remembered. Later ones are known only by their pixels.
const MAX_LINES: usize = 1 << 16;
/// So many lines share a bounding box.
const RUN: usize = 64;
/// A point that has more lines than this near it is not moved.
const MAX_NEAR: usize = 256;
/// A point that is this many pixels from all ink stands on open ground.
const CLEARANCE: f64 = 0.9;
/// A point is moved by one of these numbers of pixels, in one of so many directions.
const MOVES: [f64; 5] = [0.5, 1.0, 1.5, 2.0, 2.5];
const DIRECTIONS: u64 = 24;
/// A line of up to this radius in pixels may have no unbroken row of pixels in its own colour.
const THIN: f64 = 1.0;

/// A stroke or the edge of an area, in pixels.
struct Line {
    from: Point,
    to: Point,
    /// Half its pen's width.
    radius: f64,
    /// Half the width that it is painted with.
    painted_radius: f64,
    /// An edge has none.
    color: Option<Rgb>,
}

/// Where a flood fill starts, in pixels.
#[derive(Clone, Copy)]
pub(in crate::raster) struct Start {
    pub point: Point,
    /// The colour of the thin line that it lies on, if any.
    pub thin_line: Option<Rgb>,
}

impl Line {
    fn distance(&self, point: Point) -> f64 {
        point.distance_to_segment(self.from, self.to)
    }

    /// A point on the very edge of a line, or of an area, counts as on it at every size.
    fn holds(&self, point: Point) -> bool {
        self.distance(point) <= self.radius + 1e-6
    }

    fn is_crossed_by(&self, start: Point, end: Point) -> bool {
        let separates = |a: Point, b: Point, c: Point, d: Point| (b - a).cross(c - a) * (b - a).cross(d - a) <= 0.0;
        self.from != self.to && separates(self.from, self.to, start, end) && separates(start, end, self.from, self.to)
    }
}

#[derive(Default)]
pub(in crate::raster) struct Lines {
    lines: Vec<Line>,
    /// For each run of lines, a box that holds their ink.
    boxes: Vec<Bounds>,
    /// How many lines have been offered, in the view or not.
    offered: usize,
}

impl Lines {
    pub fn add_segments(&mut self, segments: &[Segment], view: &View) {
        for segment in &segments[..self.admit(segments.len())] {
            if let Some(stroke) = view.stroke(segment).filter(|_| !segment.style.erases) {
                let width = segment.style.width.filter(|_| view.line_width.is_none());
                let radius = width.map_or(stroke.radius, |width| width * view.scale / 2.0);
                let color = Some(segment.style.color);
                self.add(Line { from: stroke.from, to: stroke.to, radius, painted_radius: stroke.radius, color });
            }
        }
    }

    pub fn add_area(&mut self, area: &Area, view: &View) {
        for [from, to] in edges(&area.outlines).take(self.admit(area.outlines.iter().map(Vec::len).sum())) {
            self.add(Line {
                from: view.project(from),
                to: view.project(to),
                radius: 0.0,
                painted_radius: 0.0,
                color: None,
            });
        }
    }

    /// How many of `count` more lines are to be remembered.
    fn admit(&mut self, count: usize) -> usize {
        let admitted = count.min(MAX_LINES - self.offered);
        self.offered += admitted;
        admitted
    }

    pub fn clear(&mut self) {
        self.lines.clear();
        self.boxes.clear();
        self.offered = 0;
    }

    fn add(&mut self, line: Line) {
        let run = self.lines.len() / RUN;
        self.boxes.resize(run + 1, Bounds::EMPTY);
        self.boxes[run] = self.boxes[run].union(Bounds::of(&[line.from, line.to]).grown(line.painted_radius));
        self.lines.push(line);
    }

    /// Where a flood fill at a point starts. One that truly lies on a line stays there.
    pub fn start_at(&self, point: Point) -> Start {
        let near = self.near(point, MOVES[MOVES.len() - 1] + CLEARANCE);
        match near.iter().rfind(|line| line.holds(point)) {
            _ if near.len() > MAX_NEAR => Start { point, thin_line: None },
            Some(line) => Start { point, thin_line: line.color.filter(|_| line.painted_radius <= THIN) },
            None => Start { point: Self::clear_point(point, &near), thin_line: None },
        }
    }

    /// The nearest point to `start` that is clear of ink, or else the clearest one, with no line between the two.
    fn clear_point(start: Point, near: &[&Line]) -> Point {
        let clearance =
            |point: Point| near.iter().map(|line| line.distance(point) - line.painted_radius).fold(CLEARANCE, f64::min);
        let mut best = start;
        let mut best_clearance = clearance(start);
        if best_clearance == CLEARANCE {
            return start;
        }
        for pixels in MOVES {
            for turn in 0..DIRECTIONS {
                let point = start + Heading::whole(turn * 360 / DIRECTIONS).direction() * pixels;
                let room = clearance(point);
                if room > best_clearance && !near.iter().any(|line| line.is_crossed_by(start, point)) {
                    (best, best_clearance) = (point, room);
                }
            }
        }
        best
    }

    /// The lines whose ink comes within `reach` of a point.
    fn near(&self, point: Point, reach: f64) -> Vec<&Line> {
        let around = Bounds::of(&[point]).grown(reach);
        let runs = self.lines.chunks(RUN).zip(&self.boxes).filter(|(_, bounds)| bounds.meets(around));
        let lines = runs.flat_map(|(run, _)| run);
        lines.filter(|line| line.distance(point) <= line.painted_radius + reach).take(MAX_NEAR + 1).collect()
    }
}
