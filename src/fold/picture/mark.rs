//! The lines that thinning works on, and how they are copied.

use crate::geometry::{Point, Pose, Rgb};

/// A line with round ends, in pixels, with `y` up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// Its middle, and its direction.
    pub x: f32,
    pub y: f32,
    pub cos: f32,
    pub sin: f32,
    pub half_length: f32,
    pub radius: f32,
    pub color: Rgb,
    /// The part of the scene that it is a copy of.
    pub part: u32,
}

impl Mark {
    pub const NO_PART: u32 = u32::MAX;

    /// A mark that only covers samples, and is not to be drawn.
    pub fn between(from: Point, to: Point, radius: f64) -> Self {
        let middle = (from + to) * 0.5;
        let length = (to - from).length();
        let direction = if length > 1e-9 { (to - from) * (1.0 / length) } else { Point::new(1.0, 0.0) };
        Self::new(middle, direction, length / 2.0, radius)
    }

    /// As [`Self::between`], from its middle and its direction.
    pub fn new(middle: Point, direction: Point, half_length: f64, radius: f64) -> Self {
        Self {
            x: middle.x as f32,
            y: middle.y as f32,
            cos: direction.x as f32,
            sin: direction.y as f32,
            half_length: half_length as f32,
            radius: radius as f32,
            color: Rgb::BLACK,
            part: Self::NO_PART,
        }
    }

    /// About how long it takes to try, where a short thin mark takes 1.
    pub fn weight(&self) -> f64 {
        f64::from(1.0 + self.half_length / 4.0 + self.radius * self.radius / 16.0)
    }

    pub fn ends(&self) -> [Point; 2] {
        let middle = Point::new(self.x.into(), self.y.into());
        let arm = Point::new(self.cos.into(), self.sin.into()) * f64::from(self.half_length);
        [middle - arm, middle + arm]
    }
}

/// Moves marks to another place, and may give them all one colour.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    x: f32,
    y: f32,
    cos: f32,
    sin: f32,
    color: Option<Rgb>,
}

impl Stamp {
    /// The stamp that takes a turtle at `from` to `to`.
    pub fn new(from: Pose, to: Pose, color: Option<Rgb>) -> Self {
        let Pose { position, heading } = to.then(from.inverse());
        let direction = heading.direction();
        Self { x: position.x as f32, y: position.y as f32, cos: direction.x as f32, sin: direction.y as f32, color }
    }

    /// A stamp that gives middles in other units, of which a pixel has `scale`, counted from `left` and `bottom`.
    #[inline(always)]
    pub fn scaled_from(self, scale: f32, left: f32, bottom: f32) -> Self {
        Self {
            x: self.x * scale - left,
            y: self.y * scale - bottom,
            cos: self.cos * scale,
            sin: self.sin * scale,
            ..self
        }
    }

    /// The middle of a mark's copy.
    #[inline(always)]
    pub fn middle_of(&self, mark: &Mark) -> (f32, f32) {
        (self.x + mark.x * self.cos - mark.y * self.sin, self.y + mark.x * self.sin + mark.y * self.cos)
    }

    #[inline(always)]
    pub fn apply(&self, mark: &Mark) -> Mark {
        let (x, y) = self.middle_of(mark);
        Mark {
            x,
            y,
            cos: mark.cos * self.cos - mark.sin * self.sin,
            sin: mark.cos * self.sin + mark.sin * self.cos,
            color: self.color.unwrap_or(mark.color),
            ..*mark
        }
    }
}
