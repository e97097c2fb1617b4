//! Where the parts of a scene lie on the plane. Positions count from the view's centre, so that what is in view has
//! small coordinates however far the turtle has gone.

use super::groups::{Content, Line, Part, Scene};
use crate::event::{Segment, Style};
use crate::geometry::{Heading, Point, Pose, Rgb, View, WidePoint};

/// The parts of a group that reaches further than this many pixels are placed with 106 bits instead of 53.
const HUGE_PIXELS: f64 = 1e6;

/// One instance of a line or a group.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub content: Content,
    position: WidePoint,
    heading: Heading,
    /// The colour of a line, or of a group that has none of its own.
    pub color: Option<Rgb>,
}

/// Takes a group's parts from its own coordinates to the view's, and gives its colour to those that have none.
#[derive(Clone, Copy)]
pub(crate) struct Transform {
    position: WidePoint,
    heading: Heading,
    direction: Point,
    color: Option<Rgb>,
    is_huge: bool,
}

impl Placement {
    /// The transform for this group's parts.
    pub fn transform(&self, scene: &Scene) -> Transform {
        let disc = scene.disc(self.content);
        Transform {
            position: self.position,
            heading: self.heading,
            direction: self.heading.direction(),
            color: self.color,
            is_huge: disc.reach_from(Point::ORIGIN) * scene.view.scale > HUGE_PIXELS,
        }
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position.rounded(), heading: self.heading }
    }

    pub fn pose_in_pixels(&self, view: &View) -> Pose {
        Pose { position: self.position.rounded() * view.scale, heading: self.heading }
    }

    /// This line, on the plane.
    pub fn segment(&self, line: &Line, view: &View) -> Segment {
        let start = self.position.plus(WidePoint::new(view.center));
        let step = WidePoint::new(self.heading.direction() * line.distance);
        Segment {
            from: start.rounded(),
            to: start.plus(step).rounded(),
            style: Style::new(self.color.unwrap_or_default(), 1.0, line.width),
            heading: self.heading,
            site: line.site,
            extra_radius: 0.0,
        }
    }
}

impl Transform {
    pub fn of_turtle(pose: Pose, view: &View) -> Self {
        let position = WidePoint::new(pose.position).minus(WidePoint::new(view.center));
        Self { position, heading: pose.heading, direction: pose.heading.direction(), color: None, is_huge: true }
    }

    #[inline]
    pub fn place(&self, part: &Part) -> Placement {
        let position = if self.is_huge {
            self.position.plus(part.start.offset.rotated(self.heading.wide_direction()))
        } else {
            WidePoint::new(self.position.rounded() + part.start.offset.rounded().rotated(self.direction))
        };
        let heading = self.heading + part.start.turn;
        Placement { content: part.content, position, heading, color: part.color.or(self.color) }
    }
}
