//! Points and axis-aligned rectangles.

use std::ops::{Add, Mul, Sub};

/// A place on the plane. `y` points up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The distance east of the origin.
    pub x: f64,
    /// The distance north of the origin.
    pub y: f64,
}

impl Point {
    pub(crate) const ORIGIN: Self = Self::new(0.0, 0.0);

    /// The point (`x`, `y`).
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Turns the point about the origin by the angle of the unit vector `direction`.
    #[inline]
    pub(crate) fn rotated(self, direction: Self) -> Self {
        Self::new(self.x * direction.x - self.y * direction.y, self.x * direction.y + self.y * direction.x)
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub(crate) fn length(self) -> f64 {
        let squared = self.dot(self);
        if squared.is_normal() || self == Self::ORIGIN { squared.sqrt() } else { libm::hypot(self.x, self.y) }
    }

    /// The larger absolute coordinate: a cheap measure of size.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        self.x.abs().max(self.y.abs())
    }

    /// A power of two that scales the magnitude to about 1, so that products neither overflow nor underflow.
    pub(crate) fn unit_scale(self) -> f64 {
        libm::scalbn(1.0, -libm::ilogb(self.magnitude()).clamp(-1000, 1000) - 1)
    }

    /// A number from 0 to 4 that grows with a direction's angle, and is quicker to find.
    #[inline]
    pub(crate) fn angle_rank(self) -> f64 {
        let across = self.x / (self.x.abs() + self.y.abs()).max(f64::MIN_POSITIVE);
        if self.y >= 0.0 { 1.0 - across } else { 3.0 + across }
    }

    pub(crate) fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let offset = self - from;
        let step = to - from;
        let length = (to - from).length();
        if !length.is_normal() {
            return offset.length();
        }
        let direction = step * (1.0 / length);
        match offset.dot(direction) {
            ..=0.0 => offset.length(),
            along if along >= length => (self - to).length(),
            _ => offset.cross(direction).abs(),
        }
    }

    #[inline]
    pub(crate) fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

impl Add for Point {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// A rectangle with its sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The south-west corner.
    pub min: Point,
    /// The north-east corner.
    pub max: Point,
}

impl Bounds {
    /// Contains no point, and is the identity of [`Self::union`].
    pub(crate) const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    /// The rectangle with two opposite corners at `a` and `b`.
    pub fn new(a: Point, b: Point) -> Self {
        Self { min: a, max: a }.with(b)
    }

    /// The bounding box of some points.
    pub(crate) fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, &point| bounds.with(point))
    }

    #[inline]
    pub(crate) fn with(self, point: Point) -> Self {
        self.union(Self { min: point, max: point })
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        // A comparison is one instruction. `f64::min` is slower because it handles NaN, which cannot occur here.
        let low = |a: f64, b: f64| if a < b { a } else { b };
        let high = |a: f64, b: f64| if a > b { a } else { b };
        Self {
            min: Point::new(low(self.min.x, other.min.x), low(self.min.y, other.min.y)),
            max: Point::new(high(self.max.x, other.max.x), high(self.max.y, other.max.y)),
        }
    }

    pub(crate) fn non_empty(self) -> Option<Self> {
        (self.min.x <= self.max.x).then_some(self)
    }

    /// The rectangle with each side moved outward by `distance`.
    pub(crate) fn grown(self, distance: f64) -> Self {
        let step = Point::new(distance, distance);
        Self { min: self.min - step, max: self.max + step }
    }

    /// Whether two rectangles share a point.
    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub(crate) fn center(self) -> Point {
        self.min * 0.5 + self.max * 0.5
    }

    /// Half the width and half the height. Unlike the full size, these cannot overflow.
    pub(crate) fn half_size(self) -> Point {
        self.max * 0.5 - self.min * 0.5
    }
}
