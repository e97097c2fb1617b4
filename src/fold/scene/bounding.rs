//! Bounding volumes: simple shapes that hold a group's ink, and are quick to move and to test.

use crate::geometry::{Bounds, Point, Pose};

/// Sizes and places may have this relative error.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    pub center: Point,
    pub radius: f64,
}

impl Disc {
    /// From a group's own coordinates to those in which it starts at `pose`.
    #[inline]
    pub fn at(&self, pose: Pose) -> Self {
        Self { center: pose.position + self.center.rotated(pose.heading.direction()), ..*self }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { center: self.center * factor, radius: self.radius * factor }
    }

    /// How far its furthest point lies from `point`.
    pub fn reach_from(&self, point: Point) -> f64 {
        (self.center - point).length() + self.radius
    }

    pub fn bounds(&self) -> Bounds {
        let corner = Point::new(self.radius, self.radius);
        Bounds { min: self.center - corner, max: self.center + corner }
    }
}

/// All points within a radius of a line. Unlike a disc it stays thin round a long straight row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundingCapsule {
    pub ends: [Point; 2],
    pub radius: f64,
}

impl BoundingCapsule {
    /// A capsule that holds all of some others, of which there is at least one.
    pub fn around(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let circles = parts.flat_map(|part| part.ends.map(|end| (end, part.radius)));
        // HeadAndTail, so that no difference overflows.
        let furthest_from = |from: Point| {
            let distances = circles.clone().map(|(end, _)| (end, (end * 0.5 - from * 0.5).length()));
            distances.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(from, |(end, _)| end)
        };
        let from = furthest_from(circles.clone().next().map_or(Point::ORIGIN, |(end, _)| end));
        let to = furthest_from(from);
        let radii = circles.map(|(end, radius)| (end * 0.5).distance_to_segment(from * 0.5, to * 0.5) * 2.0 + radius);
        Self { ends: [from, to], radius: radii.fold(0.0, f64::max) }
    }

    #[inline]
    pub fn at(&self, pose: Pose) -> Self {
        let direction = pose.heading.direction();
        let [from, to] = self.ends;
        Self { ends: [pose.position + from.rotated(direction), pose.position + to.rotated(direction)], ..*self }
    }

    /// Whether it is sure to miss a rectangle about the origin: whether there is a separating axis.
    #[inline]
    pub fn misses(&self, half_size: Point) -> bool {
        let [from, to] = self.ends;
        let middle = from * 0.5 + to * 0.5;
        let arm = to * 0.5 - from * 0.5;
        let reach = self.radius + ROUNDING * (middle.magnitude() + arm.magnitude() + self.radius);
        let separates = |axis: Point| {
            let span = half_size.x * axis.x.abs() + half_size.y * axis.y.abs() + arm.dot(axis).abs();
            middle.dot(axis).abs() > span + reach
        };
        let across = Point::new(arm.y, -arm.x) * (1.0 / arm.length());
        separates(Point::new(1.0, 0.0)) || separates(Point::new(0.0, 1.0)) || separates(across)
    }
}

/// What lies between two circles. A turning loop's ink does, and a view inside the ring sees none of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub center: Point,
    /// It is negative if there is no hole.
    pub inner: f64,
    pub outer: f64,
}

impl Ring {
    pub fn filling(disc: Disc) -> Self {
        Self { center: disc.center, inner: -disc.radius, outer: disc.radius }
    }

    #[inline]
    pub fn at(&self, pose: Pose) -> Self {
        Self { center: pose.position + self.center.rotated(pose.heading.direction()), ..*self }
    }

    /// Makes it hold a circle of some radius.
    pub fn widen(&mut self, radius: f64) {
        self.inner = self.inner.min(radius);
        self.outer = self.outer.max(radius);
    }

    /// Whether its centre is at `point`, but for rounding.
    pub fn is_about(&self, point: Point) -> bool {
        (self.center - point).magnitude() <= 1e-9 * self.outer
    }

    /// The least and the greatest distance of its points from `point`.
    pub fn distances_from(&self, point: Point) -> (f64, f64) {
        let apart = (self.center - point).length();
        ((apart - self.outer).max(self.inner - apart), apart + self.outer)
    }

    /// The same ring, a little wider to allow for rounding.
    #[inline]
    pub fn padded(&self) -> Self {
        let padding = ROUNDING * (self.center.magnitude() + self.outer);
        Self { center: self.center, inner: self.inner - padding, outer: self.outer + padding }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { center: self.center * factor, inner: self.inner * factor, outer: self.outer * factor }
    }

    /// Whether it is sure to miss a rectangle about the origin.
    #[inline]
    pub fn misses(&self, half_size: Point) -> bool {
        let Self { center, inner, outer } = self.padded();
        let offset = Point::new(center.x.abs(), center.y.abs());
        let nearest = Point::new((offset.x - half_size.x).max(0.0), (offset.y - half_size.y).max(0.0));
        nearest.length() > outer || (offset + half_size).length() < inner
    }
}
