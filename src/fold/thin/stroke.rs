//! The strokes that thinning works on, and how they are copied to another place.

use crate::event::{Segment, Style};
use crate::fold::scene::{Content, Line, Scene};
use crate::geometry::{Heading, Point, Pose, Rgb};

/// A line with round ends, in pixels, with `y` up. There are millions, so it is kept to 32 bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct CompactStroke {
    /// Its middle, and its direction.
    pub x: f32,
    pub y: f32,
    pub cos: f32,
    pub sin: f32,
    pub half_length: f32,
    pub radius: f32,
    pub color: Rgb,
    /// The line that it is a copy of, as an index into [`Scene::parts`].
    pub part: u32,
}

impl CompactStroke {
    pub const NO_PART: u32 = u32::MAX;

    /// A stroke that only covers samples, and is not to be drawn.
    pub fn between(from: Point, to: Point, radius: f64) -> Self {
        let middle = (from + to) * 0.5;
        let length = (to - from).length();
        let direction = if length > 1e-9 { (to - from) * (1.0 / length) } else { Point::new(1.0, 0.0) };
        Self::new(middle, direction, length / 2.0, radius)
    }

    /// The stroke of a part that is a line and starts at `pose`, in pixels. If the line has no colour, an [`Instance`]
    /// will give it one.
    pub fn of_line(scene: &Scene, part: usize, pose: Pose) -> Self {
        let line = line_of(scene, part);
        let direction = pose.heading.direction() * line.distance.signum();
        let half_length = line.distance.abs() * scene.view.scale / 2.0;
        let stroke =
            Self::new(pose.position + direction * half_length, direction, half_length, line.radius * scene.view.scale);
        Self { color: scene.parts[part].color.unwrap_or_default(), part: part as u32, ..stroke }
    }

    fn new(middle: Point, direction: Point, half_length: f64, radius: f64) -> Self {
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

    /// About how long it takes to test against a mask, where a short thin stroke takes 1.
    pub fn weight(&self) -> f64 {
        f64::from(1.0 + self.half_length / 4.0 + self.radius * self.radius / 16.0)
    }

    /// The segment that draws it, if its coordinates count from the view's centre.
    #[inline]
    pub fn segment(&self, scene: &Scene) -> Segment {
        let line = line_of(scene, self.part as usize);
        let middle = Point::new(self.x.into(), self.y.into());
        let arm = Point::new(self.cos.into(), self.sin.into()) * f64::from(self.half_length);
        let on_plane = |pixels: Point| scene.view.center + pixels * (1.0 / scene.view.scale);
        Segment {
            from: on_plane(middle - arm),
            to: on_plane(middle + arm),
            style: Style::new(self.color, 1.0, line.width),
            heading: Heading::ZERO,
            site: line.site,
            extra_radius: self.radius - (line.radius * scene.view.scale) as f32,
        }
    }
}

#[inline]
fn line_of(scene: &Scene, part: usize) -> Line {
    let Content::Line(line) = scene.parts[part].content else { unreachable!("only a line makes a stroke") };
    line
}

/// One placing of a group's strokes: a rigid motion, and a colour for them all if the group has none.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    x: f32,
    y: f32,
    cos: f32,
    sin: f32,
    color: Option<Rgb>,
}

impl Instance {
    /// The instance that takes a turtle at `from` to `to`.
    pub fn new(from: Pose, to: Pose, color: Option<Rgb>) -> Self {
        let Pose { position, heading } = to.then(from.inverse());
        let direction = heading.direction();
        Self { x: position.x as f32, y: position.y as f32, cos: direction.x as f32, sin: direction.y as f32, color }
    }

    /// The same instance, but its middles come out multiplied by `scale` and counted from `left` and `bottom`.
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

    /// The middle of a stroke's copy.
    #[inline(always)]
    pub fn middle_of(&self, stroke: &CompactStroke) -> (f32, f32) {
        (self.x + stroke.x * self.cos - stroke.y * self.sin, self.y + stroke.x * self.sin + stroke.y * self.cos)
    }

    #[inline(always)]
    pub fn apply(&self, stroke: &CompactStroke) -> CompactStroke {
        let (x, y) = self.middle_of(stroke);
        CompactStroke {
            x,
            y,
            cos: stroke.cos * self.cos - stroke.sin * self.sin,
            sin: stroke.cos * self.sin + stroke.sin * self.cos,
            color: self.color.unwrap_or(stroke.color),
            ..*stroke
        }
    }
}
