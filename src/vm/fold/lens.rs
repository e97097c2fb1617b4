//! What a view can show of a block: whether it is in sight, whether it is more than a dot, and which passes of a loop
//! later ones paint over.

use std::f64::consts::TAU;

use super::capsule::Capsule;
use super::cycles::near_cycle;
use super::effect::Ink;
use super::geometry::{Geometry, Sweep};
use super::graph::{Form, Item, NodeId};
use super::motion::Orbit;
use crate::draw::{Segment, Style, View};
use crate::geometry::{Point, Pose};
use crate::vm::turtle::Pen;

/// How far folding may misplace ink, in pixels.
const TOLERANCE: f64 = 0.125;
/// A block that lies within this many pixels of its middle is a speck.
const SPECK: f64 = 0.25;
/// How much of its outline a speck is taken to fill. Neither all nor none of it is then far wrong.
const FILL: f64 = 0.6;
/// How many parts of a block [`Lens::sees_parts`] looks at before it gives up.
const CLOSE_LOOK: u32 = 64;

/// The passes of a loop that matter to a picture.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// Only so many at the end.
    pub last: u64,
    /// Of any `window` passes in a row, only the last `group`.
    pub window: u64,
    pub group: u64,
}

impl Plan {
    pub const ALL: Self = Self { last: u64::MAX, window: 1, group: 1 };
}

#[derive(Clone, Copy)]
pub(super) struct Lens {
    pub view: View,
    /// The size of a pixel, and half that of the view, on the plane.
    pixel: f64,
    half_size: Point,
}

impl Lens {
    pub fn new(view: View) -> Self {
        Self { view, pixel: 1.0 / view.scale, half_size: view.half_pixels() * (1.0 / view.scale) }
    }

    /// How far a block's ink reaches beyond its lines, unless it leaves none.
    #[inline]
    pub fn reach(&self, ink: &Ink, pen: &Pen) -> Option<f64> {
        self.view.radius(ink.widths(pen.style.width)[1]).map(|radius| (radius + 2.0) * self.pixel)
    }

    /// Whether a swept outline, widened by `reach`, may overlap the view. It does not if some axis separates them.
    #[inline]
    pub fn sees(&self, Sweep { outline, path }: Sweep, reach: f64) -> bool {
        let (arm, path, half) = (outline.arm, path * 0.5, self.half_size);
        let rounding =
            4.0 * f64::EPSILON * (outline.middle.magnitude() + arm.magnitude() + path.magnitude() + outline.radius);
        let (offset, margin) = (outline.middle - self.view.center + path, outline.radius + reach + rounding);
        let separates = |axis: Point| {
            let span = half.x * axis.x.abs() + half.y * axis.y.abs() + arm.dot(axis).abs() + path.dot(axis).abs();
            offset.dot(axis).abs() > span + margin
        };
        let across =
            |side: Point| side != Point::ORIGIN && separates(Point::new(side.y, -side.x) * (1.0 / side.length()));
        offset.x.abs() <= half.x && offset.y.abs() <= half.y
            || !(separates(Point::new(1.0, 0.0)) || separates(Point::new(0.0, 1.0)) || across(arm) || across(path))
    }

    /// A closer look at a long march of a block that is larger than the view, such as a square whose sides all pass by.
    pub fn sees_parts(&self, geometry: &Geometry<'_>, node: NodeId, start: Pose, path: Point, reach: f64) -> bool {
        let (graph, mut pending, mut looks) = (geometry.graph, vec![(node, start)], 0);
        while let Some((node, start)) = pending.pop() {
            let outline = geometry.shapes[node].outline.at(start);
            if !self.sees(Sweep { outline, path }, reach) {
                continue;
            }
            let parts = match graph.nodes[node].form {
                Form::Sequence { start, end } => (end - start) as u64,
                Form::Power { body, passes } if geometry.orbit(body).is_march() => passes,
                Form::Power { body, passes } => passes.min(geometry.shapes[body].motion.turn.period()),
            };
            looks = parts.saturating_add(looks);
            if looks > CLOSE_LOOK.into() || outline.radius < self.half_size.magnitude() {
                return true;
            }
            let mut is_seen = false;
            match graph.nodes[node].form {
                Form::Sequence { start: first, end } => {
                    _ = geometry.follow(&graph.items[first..end], true, |item, from, to| {
                        let line = Capsule::between(from.pose.position, to).at(start);
                        match item {
                            Item::Node(child) => pending.push((child, start.then(from.pose))),
                            _ => is_seen |= self.sees(Sweep { outline: line, path }, reach),
                        }
                    })
                }
                Form::Power { body, .. } => {
                    pending.extend((0..parts).map(|pass| (body, geometry.orbit(body).after(pass).applied_to(start))));
                }
            }
            if is_seen {
                return true;
            }
        }
        false
    }

    /// Whether an outline is far smaller than a pixel.
    #[inline]
    pub fn is_speck(&self, outline: &Capsule) -> bool {
        outline.radius.max(outline.arm.magnitude()) <= SPECK * self.pixel && outline.extent() <= SPECK * self.pixel
    }

    /// Whether specks that lie this far apart merge into a line.
    pub fn merges(&self, spacing: Point) -> bool {
        spacing.length() <= 2.0 * TOLERANCE * self.pixel
    }

    /// The one segment that stands for specks along a path, if their last segment hides the others.
    #[inline]
    pub fn stand_in(&self, Sweep { outline, path }: Sweep, ink: &Ink, pen: &Pen) -> Option<Segment> {
        let [narrowest, width] = ink.widths(pen.style.width);
        if narrowest != width && self.view.radius(narrowest) != self.view.radius(width) {
            return None;
        }
        // A line too short to see is still drawn as a line, which is a little bolder than a dot.
        let (from, to, breadth) = match path {
            Point::ORIGIN => (outline.middle - outline.arm, outline.middle + outline.arm, outline.radius),
            _ => (
                outline.middle,
                outline.middle + path,
                outline.radius + outline.arm.cross(path * (1.0 / path.length())).abs(),
            ),
        };
        let (to, swell) =
            (to + Point::new(1e-3 * self.pixel, 0.0), (FILL * breadth * self.view.scale).min(SPECK) as f32);
        let style = Style { color: ink.last_color.unwrap_or(pen.style.color), width, ..pen.style };
        Some(Segment { from, to, style, swell, ..Segment::default() })
    }

    pub fn plan(&self, outline: &Capsule, orbit: &Orbit) -> Plan {
        let within = |drift: f64| ((TOLERANCE * self.pixel / drift) as u64).saturating_add(1);
        if orbit.is_march() {
            return Plan { window: within(orbit.step.offset.rounded().length()), ..Plan::ALL };
        }
        let radius = outline.reach_from(orbit.pivot());
        let (group, miss) = near_cycle(orbit.step.turn, TOLERANCE * self.pixel / radius);
        // Once a group has crept from one of its members to the next, it has been everywhere.
        let last = ((TAU / miss) as u64).saturating_add(group.saturating_mul(2)).min(orbit.step.turn.period());
        Plan { last, window: group.saturating_mul(within(miss * radius)), group }
    }
}
