//! Where a submission has put the model's drawing: a similarity from the model's plane to the submission's.

use crate::geometry::{Point, View};

/// It mirrors, turns and scales about the point `from`, and then moves that point to `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub from: Point,
    pub to: Point,
    /// The direction of the mirror's axis, if there is a mirror.
    pub mirror: Option<Point>,
    /// In radians, anticlockwise.
    pub angle: f64,
    pub scale: f64,
}

impl Placement {
    pub const SAME: Self = Self { from: Point::ORIGIN, to: Point::ORIGIN, mirror: None, angle: 0.0, scale: 1.0 };

    pub fn inverse(self) -> Self {
        // A mirror followed by a turn is another mirror, and undoes itself.
        let angle = if self.mirror.is_some() { self.angle } else { -self.angle };
        Self { from: self.to, to: self.from, angle, scale: 1.0 / self.scale, ..self }
    }

    pub fn apply(self, point: Point) -> Point {
        self.to + self.orient(point - self.from) * self.scale
    }

    /// Mirrors and turns a vector.
    pub fn orient(self, vector: Point) -> Point {
        let mirrored = self.mirror.map_or(vector, |axis| axis * (2.0 * vector.dot(axis)) - vector);
        mirrored.rotated(direction(self.angle))
    }

    /// The same placement, from the pixels of one picture to those of another.
    pub fn between(self, source: &View, target: &View) -> PixelMap {
        let zoom = self.scale * target.scale / source.scale;
        let east = self.orient(Point::new(zoom, 0.0));
        let right = Point::new(east.x, -east.y);
        let down = Point::new(east.y, east.x) * if self.mirror.is_some() { -1.0 } else { 1.0 };
        let half = source.half_pixels();
        let corner = target.project(self.apply(source.center)) - right * half.x - down * half.y;
        PixelMap { corner, right, down, zoom }
    }
}

pub(super) fn direction(angle: f64) -> Point {
    let (sin, cos) = libm::sincos(angle);
    Point::new(cos, sin)
}

#[derive(Clone, Copy)]
pub(super) struct PixelMap {
    corner: Point,
    right: Point,
    down: Point,
    /// The size of a source pixel, in target pixels.
    pub zoom: f64,
}

impl PixelMap {
    #[inline]
    pub fn apply(&self, position: Point) -> Point {
        self.corner + self.right * position.x + self.down * position.y
    }
}
