//! The turtle: where it is, and what its pen does when it moves.

use super::fault::{Halt, overflow};
use super::outlet::Outlet;
use crate::bytecode::Start;
use crate::draw::{Segment, Style};
use crate::geometry::{Heading, Point, Pose};

/// A move shorter than this cannot overflow a position, for it is below half the spacing of the largest floats.
pub(super) const SAFE_DISTANCE: f64 = 1e290;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub down: bool,
    pub style: Style,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Turtle {
    pub pose: Pose,
    pub pen: Pen,
}

/// A constant move and then a constant turn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    pub distance: f64,
    pub turn: Heading,
}

impl Turtle {
    pub fn new(start: &Start) -> Self {
        let pose = Pose { position: Point::ORIGIN, heading: Heading::whole(start.heading.into()) };
        Self { pose, pen: Pen { down: start.pen_down, style: Style::new(start.color, 1.0, start.width) } }
    }

    #[inline]
    pub fn ahead(&self, distance: f64) -> Point {
        self.pose.position + self.pose.heading.direction() * distance
    }

    /// Moves by less than [`SAFE_DISTANCE`].
    #[inline(always)]
    pub fn forward(&mut self, distance: f64, site: u32, outlet: &mut Outlet<'_>) -> Result<(), Halt> {
        self.go_to(self.ahead(distance), site, outlet)
    }

    /// Moves by any finite distance.
    pub fn forward_checked(&mut self, distance: f64, site: u32, outlet: &mut Outlet<'_>) -> Result<(), Halt> {
        let to = self.ahead(distance);
        if to.is_finite() { self.go_to(to, site, outlet) } else { Err(overflow()) }
    }

    #[inline(always)]
    pub fn go_to(&mut self, to: Point, site: u32, outlet: &mut Outlet<'_>) -> Result<(), Halt> {
        let from = std::mem::replace(&mut self.pose.position, to);
        if self.pen.down {
            outlet.segment(Segment {
                from,
                to,
                style: self.pen.style,
                heading: self.pose.heading,
                site,
                swell: 0.0,
            })?;
        }
        if outlet.wants_places { outlet.place(to) } else { Ok(()) }
    }

    /// Runs a whole loop whose body is one stride: a polygon, a star or a circle.
    #[inline(always)]
    pub fn walk(&mut self, stride: Stride, mut passes: u64, site: u32, outlet: &mut Outlet<'_>) -> Result<(), Halt> {
        while passes > 0 {
            let now = outlet.meter.steps(passes)?;
            passes -= now;
            if self.pen.down || outlet.wants_places {
                for _ in 0..now {
                    self.forward(stride.distance, site, outlet)?;
                    self.pose.heading += stride.turn;
                }
            } else {
                self.pose = (0..now).fold(self.pose, |Pose { position, heading }, _| Pose {
                    position: position + heading.direction() * stride.distance,
                    heading: heading + stride.turn,
                });
            }
        }
        Ok(())
    }
}
