//! Traces a filled region into outlines. The coverage of the edge pixels places them to a fraction of a pixel.

use std::collections::HashSet;

use super::blocks::{Blocks, Coverage, FULL, Position};
use crate::diagnostic::Error;
use crate::event::Outlines;
use crate::geometry::Point;
use crate::raster::poller::Poller;

/// A pixel with at least this coverage is inside the outlines.
const INSIDE: Coverage = 40;
/// How far an outline may be moved to save corners, in pixels.
const TOLERANCE: f64 = 0.12;

/// The side of an inside pixel that faces an outside one.
#[derive(Clone, Copy, PartialEq)]
struct Side {
    position: Position,
    outward: (isize, isize),
}

const WEST: (isize, isize) = (-1, 0);

/// A step off the left or the top wraps round to a huge coordinate, which is also outside the picture.
fn step((x, y): Position, (east, south): (isize, isize)) -> Position {
    (x.wrapping_add_signed(east), y.wrapping_add_signed(south))
}

impl Side {
    /// The next side, going clockwise round the region.
    fn next(self, blocks: &Blocks) -> Self {
        let Self { position, outward } = self;
        let forward = (-outward.1, outward.0);
        let ahead = step(position, forward);
        let diagonal = step(ahead, outward);
        if blocks.coverage(ahead) < INSIDE {
            Self { position, outward: forward }
        } else if blocks.coverage(diagonal) < INSIDE {
            Self { position: ahead, outward }
        } else {
            Self { position: diagonal, outward: (-forward.0, -forward.1) }
        }
    }

    /// The point where the region ends on this side, moved outward by `bleed` pixels.
    fn point(self, blocks: &Blocks, bleed: f64) -> Point {
        let outside = step(self.position, self.outward);
        let is_in_picture = outside.0 < blocks.width && outside.1 < blocks.height;
        let covered =
            (f64::from(blocks.coverage(self.position)) + f64::from(blocks.coverage(outside))) / f64::from(FULL);
        let reach = if is_in_picture { covered - 0.5 + bleed } else { 2.0 };
        let center = Point::new(self.position.0 as f64 + 0.5, self.position.1 as f64 + 0.5);
        center + Point::new(self.outward.0 as f64, self.outward.1 as f64) * reach
    }
}

/// The outlines of what is filled, moved outward by `bleed` pixels.
pub(super) fn trace(blocks: &Blocks, bleed: f64, poller: &mut Poller<'_>) -> Result<Outlines, Error> {
    let mut outlines = Vec::new();
    // Every outline has a side that faces west. These are the pixels whose west sides have been visited.
    let mut walked = HashSet::new();
    for (extent, block) in blocks.fetched() {
        let left = extent.columns.start;
        for y in extent.rows {
            poller.tick()?;
            // In a block that is wholly covered, only the first pixel of a row can have a side that faces west.
            let coverage = block.map_or(&[FULL][..], |it| &it.coverage[it.index((left, y))..][..extent.columns.len()]);
            let mut was_inside = blocks.coverage(step((left, y), WEST)) >= INSIDE;
            for (x, &share) in (left..).zip(coverage) {
                if share >= INSIDE && !was_inside && !walked.contains(&(x, y)) {
                    let start = Side { position: (x, y), outward: WEST };
                    outlines.push(simplified(&walk(blocks, start, bleed, &mut walked, poller)?));
                }
                was_inside = share >= INSIDE;
            }
        }
    }
    outlines.retain(|outline| outline.len() >= 3);
    Ok(outlines)
}

fn walk(
    blocks: &Blocks,
    start: Side,
    bleed: f64,
    walked: &mut HashSet<Position>,
    poller: &mut Poller<'_>,
) -> Result<Vec<Point>, Error> {
    let mut points = Vec::new();
    let mut side = start;
    loop {
        poller.tick()?;
        if side.outward == WEST {
            walked.insert(side.position);
        }
        let point = side.point(blocks, bleed);
        if !is_step_back(&points, point) {
            points.push(point);
        }
        side = side.next(blocks);
        if side == start {
            return Ok(points);
        }
    }
}

/// On a slanting edge, a horizontal side and the next vertical side can give their points in the wrong order.
fn is_step_back(points: &[Point], next: Point) -> bool {
    let &[.., before, last] = points else { return false };
    (next - last).length() < 1.0 && (next - last).dot(last - before) < 0.0
}

/// Drops the corners that lie within [`TOLERANCE`] of a straight line, in one pass.
fn simplified(points: &[Point]) -> Vec<Point> {
    let mut kept = vec![points[0]];
    let mut corridor = Corridor::from(points[0]);
    for pair in points.windows(2) {
        if !corridor.extend(pair[1]) {
            kept.push(pair[0]);
            corridor = Corridor::from(pair[0]);
            corridor.extend(pair[1]);
        }
    }
    kept.extend(points.last());
    kept
}

/// The directions in which a line from `start` passes close to every point so far.
struct Corridor {
    start: Point,
    /// The two extreme directions. It is `None` until a point is far enough from `start` to exclude any.
    limits: Option<[Point; 2]>,
    /// The distance of the farthest point.
    length: f64,
}

impl Corridor {
    fn from(start: Point) -> Self {
        Self { start, limits: None, length: 0.0 }
    }

    /// Adds a point, unless the line to it would miss an earlier one.
    fn extend(&mut self, point: Point) -> bool {
        let offset = point - self.start;
        let length = offset.length();
        let is_between = |[low, high]: [Point; 2]| low.cross(offset) >= 0.0 && offset.cross(high) >= 0.0;
        if length < self.length - TOLERANCE || !self.limits.is_none_or(is_between) {
            return false;
        }
        if length > TOLERANCE {
            let aside = Point::new(-offset.y, offset.x) * (TOLERANCE / length);
            let [low, high] = [offset - aside, offset + aside];
            let [old_low, old_high] = self.limits.unwrap_or([low, high]);
            let low = if old_low.cross(low) > 0.0 { low } else { old_low };
            let high = if high.cross(old_high) > 0.0 { high } else { old_high };
            self.limits = Some([low, high]);
        }
        self.length = self.length.max(length);
        true
    }
}
