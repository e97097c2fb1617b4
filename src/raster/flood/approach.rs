//! The approach is the stroke that has brought the turtle to where it is. Programs often walk into a shape with the pen
//! down and then fill it. Such a fill is found on the picture without the approach, which is then painted on top.

use super::blocks::Blocks;
use super::inks::Inks;
use super::unmix::{Unmixer, solid};
use crate::event::{Flood, Segment};
use crate::geometry::{Point, View};
use crate::raster::canvas::Canvas;

/// The most segments in an approach.
const LONGEST: usize = 64;
/// Ink that is this many pixels from the turtle is clear of the pixels under it.
const CLEARANCE: f64 = 2.0;
/// A stroke goes on through a joint if the tangent of its turn is at most this. That is about 30 degrees.
const GENTLE_TURN: f64 = 0.6;
/// Points within this many pixels are one place.
const SAME_PLACE: f64 = 1e-3;
/// The turtle stands in the open if this much of the ground under it has one colour. The end of the thinnest line
/// leaves less.
const OPEN_GROUND: f32 = 0.7;

fn is_same_place(a: Point, b: Point, view: &View) -> bool {
    (a - b).magnitude() * view.scale <= SAME_PLACE
}

/// The index at which the approach starts. It is the last segment, and before it those that run smoothly into it and
/// end close to the turtle.
pub(in crate::raster) fn approach_start(segments: &[Segment], view: &View) -> usize {
    let Some((last, earlier)) = segments.split_last() else { return 0 };
    let reach = (view.radius(last.style.width).unwrap_or(0.0) + CLEARANCE) / view.scale;
    let mut start = last.from;
    let mut direction = last.to - last.from;
    let leads_on = |before: &&Segment| {
        let step = before.to - before.from;
        let is_near = (before.to - last.to).magnitude() <= reach;
        let is_smooth = step.cross(direction).abs() <= GENTLE_TURN * step.dot(direction);
        let leads_on = is_near && is_smooth && before.style == last.style && is_same_place(before.to, start, view);
        start = before.from;
        if step != Point::ORIGIN {
            direction = step;
        }
        leads_on
    };
    earlier.len() - earlier.iter().rev().take(LONGEST - 1).take_while(leads_on).count()
}

/// The approach's last segment, if it has moved the turtle to `point`.
pub(in crate::raster) fn arrival<'a>(approach: &'a [Segment], point: Point, view: &View) -> Option<&'a Segment> {
    let has_moved = approach.iter().any(|segment| segment.from != segment.to);
    approach.last().filter(|last| has_moved && is_same_place(last.to, point, view))
}

/// Whether the last segment of an approach, which is not on the canvas, has led to open ground. It has not if it ends on
/// another line, as the last side of a square does. `point` is where the flood fill starts, in pixels.
pub(in crate::raster) fn is_walk_in(
    last: &Segment,
    flood: &Flood,
    point: Point,
    canvas: &mut Canvas<'_>,
    inks: &Inks,
) -> bool {
    // A fill up to a border paints over lines of every other colour anyway.
    if flood.border.is_some_and(|border| border != last.style.color) {
        return false;
    }
    let mut blocks = Blocks::new(&canvas.stage().view);
    let Some(start) = blocks.position_of(point) else { return false };
    let mut unmixer = Unmixer::new(inks);
    let ground = unmixer.main_color(&blocks.neighborhood(canvas, start));
    // The share of that colour at the very point, by bilinear interpolation.
    let mut share = 0.0;
    let mut weights = 0.0;
    for (position, offset) in blocks.around(start, point) {
        let weight = ((1.0 - offset.x.abs()).max(0.0) * (1.0 - offset.y.abs()).max(0.0)) as f32;
        if weight > 0.0 {
            share += weight * unmixer.share(&blocks.neighborhood(canvas, position), ground);
            weights += weight;
        }
    }
    ground != solid(last.style.color) && share >= OPEN_GROUND * weights
}
