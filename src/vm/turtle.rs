//! The turtle: where it is, and what its pen does when it moves.

use super::event_buffer::EventBuffer;
use super::trap::{Trap, position_overflow};
use crate::bytecode::Start;
use crate::event::{Segment, Style};
use crate::geometry::{Heading, Point, Pose};

/// A move shorter than this cannot overflow a position, for it is below half the spacing of the largest floats.
pub(crate) const SAFE_DISTANCE: f64 = 1e290;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub down: bool,
    pub style: Style,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Turtle {
    pub pose: Pose,
    pub pen: Pen,
}

/// A constant move and then a constant turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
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
    fn forward(&mut self, distance: f64, site: u32, events: &mut EventBuffer<'_>) -> Result<(), Trap> {
        self.go_to(self.ahead(distance), site, events)
    }

    /// Moves by any finite distance.
    pub fn forward_checked(&mut self, distance: f64, site: u32, events: &mut EventBuffer<'_>) -> Result<(), Trap> {
        let to = self.ahead(distance);
        if to.is_finite() { self.go_to(to, site, events) } else { Err(position_overflow()) }
    }

    #[inline(always)]
    fn segment_to(&self, to: Point, site: u32) -> Segment {
        let Pose { position, heading } = self.pose;
        Segment { from: position, to, style: self.pen.style, heading, site, extra_radius: 0.0 }
    }

    #[inline(always)]
    pub fn go_to(&mut self, to: Point, site: u32, events: &mut EventBuffer<'_>) -> Result<(), Trap> {
        let segment = self.segment_to(to, site);
        self.pose.position = to;
        if self.pen.down {
            events.segment(segment)?;
        }
        if events.wants_places { events.place(to) } else { Ok(()) }
    }

    /// As [`Self::go_to`], if nothing has to be sent. Otherwise it does nothing, and returns false.
    #[inline(always)]
    pub fn try_go_to(&mut self, to: Point, site: impl FnOnce() -> u32, events: &mut EventBuffer<'_>) -> bool {
        let is_done = !events.has_slow_moves && (!self.pen.down || events.try_segment(self.segment_to(to, site())));
        if is_done {
            self.pose.position = to;
        }
        is_done
    }

    /// Runs a whole loop whose body is one stride: a polygon, a star or a circle.
    pub fn walk(
        &mut self,
        stride: Stride,
        mut passes: u64,
        site: u32,
        events: &mut EventBuffer<'_>,
    ) -> Result<(), Trap> {
        while passes > 0 {
            let now = events.fuel.consume_up_to(passes, events.host)?;
            passes -= now;
            if self.pen.down || events.wants_places {
                for _ in 0..now {
                    self.forward(stride.distance, site, events)?;
                    self.pose.heading += stride.turn;
                }
            } else {
                self.walk_pen_up(stride, now);
            }
        }
        Ok(())
    }

    /// As [`Self::walk`], if that needs no refill of fuel and nothing has to be sent. Otherwise it does nothing,
    /// and returns false.
    #[inline(always)]
    pub fn try_walk(&mut self, stride: Stride, passes: u64, site: u32, events: &mut EventBuffer<'_>) -> bool {
        let has_room = !events.has_slow_moves && (!self.pen.down || passes <= events.room() as u64);
        if !has_room || !events.fuel.try_consume(passes) {
            return false;
        }
        if self.pen.down {
            for _ in 0..passes {
                let to = self.ahead(stride.distance);
                events.try_segment(self.segment_to(to, site));
                self.pose = Pose { position: to, heading: self.pose.heading + stride.turn };
            }
        } else {
            self.walk_pen_up(stride, passes);
        }
        true
    }

    #[inline(always)]
    fn walk_pen_up(&mut self, stride: Stride, passes: u64) {
        let Pose { mut position, mut heading } = self.pose;
        for _ in 0..passes {
            position = position + heading.direction() * stride.distance;
            heading += stride.turn;
        }
        self.pose = Pose { position, heading };
    }
}
