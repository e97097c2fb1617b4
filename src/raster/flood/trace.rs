//! Traces a flooded region into outlines. The shares of its edge pixels place them to a fraction of a pixel.

use std::collections::HashSet;

use super::blocks::{FULL, Share, Spot, Surface};
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::poller::Pace;
use crate::raster::polygon::Outlines;

/// A pixel with at least this share is inside the outlines.
const INSIDE: Share = 40;
/// How far an outline may be moved to save corners, in pixels.
const TOLERANCE: f64 = 0.12;

/// The side of an inside pixel that faces an outside one.
#[derive(Clone, Copy, PartialEq)]
struct Side {
    spot: Spot,
    outward: (isize, isize),
}

const WEST: (isize, isize) = (-1, 0);

/// Left of or above the picture, a spot wraps round to one that is just as much outside.
fn step((x, y): Spot, (east, south): (isize, isize)) -> Spot {
    (x.wrapping_add_signed(east), y.wrapping_add_signed(south))
}

impl Side {
    /// The next side, going clockwise round the region.
    fn next(self, surface: &Surface) -> Self {
        let Self { spot, outward } = self;
        let forward = (-outward.1, outward.0);
        let ahead = step(spot, forward);
        let diagonal = step(ahead, outward);
        if surface.share(ahead) < INSIDE {
            Self { spot, outward: forward }
        } else if surface.share(diagonal) < INSIDE {
            Self { spot: ahead, outward }
        } else {
            Self { spot: diagonal, outward: (-forward.0, -forward.1) }
        }
    }

    /// Where the region ends on the way out through this side, and `bleed` pixels further.
    fn point(self, surface: &Surface, bleed: f64) -> Point {
        let outside = step(self.spot, self.outward);
        let is_in_picture = outside.0 < surface.width && outside.1 < surface.height;
        let covered = (f64::from(surface.share(self.spot)) + f64::from(surface.share(outside))) / f64::from(FULL);
        let reach = if is_in_picture { covered - 0.5 + bleed } else { 2.0 };
        let center = Point::new(self.spot.0 as f64 + 0.5, self.spot.1 as f64 + 0.5);
        center + Point::new(self.outward.0 as f64, self.outward.1 as f64) * reach
    }
}

/// The outlines of what is flooded, moved outward by `bleed` pixels.
pub(super) fn trace(surface: &Surface, bleed: f64, pace: &mut Pace<'_>) -> Result<Outlines, Error> {
    let mut outlines = Vec::new();
    // Every outline has a side that faces west. These are the spots whose west sides have been walked.
    let mut walked = HashSet::new();
    for block in surface.blocks() {
        for (y, shares) in (block.top..).zip(block.shares.chunks(block.width)) {
            pace.tick()?;
            let mut was_inside = surface.share(step((block.left, y), WEST)) >= INSIDE;
            for (x, &share) in (block.left..).zip(shares) {
                if share >= INSIDE && !was_inside && !walked.contains(&(x, y)) {
                    let start = Side { spot: (x, y), outward: WEST };
                    outlines.push(simplified(&walk(surface, start, bleed, &mut walked, pace)?));
                }
                was_inside = share >= INSIDE;
            }
        }
    }
    outlines.retain(|outline| outline.len() >= 3);
    Ok(outlines)
}

fn walk(
    surface: &Surface,
    start: Side,
    bleed: f64,
    walked: &mut HashSet<Spot>,
    pace: &mut Pace<'_>,
) -> Result<Vec<Point>, Error> {
    let mut points = Vec::new();
    let mut side = start;
    loop {
        pace.tick()?;
        if side.outward == WEST {
            walked.insert(side.spot);
        }
        let point = side.point(surface, bleed);
        if !is_step_back(&points, point) {
            points.push(point);
        }
        side = side.next(surface);
        if side == start {
            return Ok(points);
        }
    }
}

/// On a slanting edge, a level side and the upright one after it can give their points in the wrong order.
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
    /// The most clockwise and the most anticlockwise of them, once a point is far enough to rule any out.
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
