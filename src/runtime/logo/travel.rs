//! Moves that need more than a line: those that meet the edge of the screen, and those that trace a shape to fill.

use super::drawing::{Edges, Overshoot};
use super::screen::{SCREEN, clamped, fraction_inside, laps_between, wrapped};
use super::state::LogoRuntime;
use crate::event::Style;
use crate::geometry::Point;
use crate::vm::{Trap, position_overflow};

impl LogoRuntime<'_> {
    /// Moves the turtle straight towards a point.
    #[inline]
    pub fn travel(&mut self, to: Point) -> Result<(), Trap> {
        let from = self.vm.turtle.pose.position;
        match self.drawing.edges {
            _ if !to.is_finite() => Err(position_overflow()),
            Edges::Window => self.line_to(to),
            Edges::Wrap => self.wrap_to(to),
            Edges::Fence => {
                let by = to - from;
                let fraction = fraction_inside(from.x, by.x).min(fraction_inside(from.y, by.y));
                self.line_to(clamped(if fraction < 1.0 { from + by * fraction } else { to }))
            }
        }
    }

    /// Moves the turtle to a place that the program names. Under `wrap`, the move starts from
    /// [`Self::unwrapped_position`], so a graph that leaves the screen goes on in short steps.
    #[inline]
    pub fn travel_to_place(&mut self, place: Point) -> Result<(), Trap> {
        if self.drawing.edges != Edges::Wrap {
            return self.travel(place);
        }
        let leaves_a_trace = self.vm.turtle.pen.down || !self.drawing.shapes.is_empty();
        self.travel(if leaves_a_trace { place - self.overshoot_laps() } else { place })?;
        let position = self.vm.turtle.pose.position;
        self.drawing.overshoot = Overshoot { position, laps: laps_between(position, place) };
        Ok(())
    }

    /// The place past the edge that the turtle was sent to, if it has not moved since. Otherwise, where it is.
    pub fn unwrapped_position(&self) -> Point {
        self.vm.turtle.pose.position + self.overshoot_laps()
    }

    fn overshoot_laps(&self) -> Point {
        let Overshoot { position, laps } = self.drawing.overshoot;
        if self.drawing.edges == Edges::Wrap && position == self.vm.turtle.pose.position { laps } else { Point::ORIGIN }
    }

    /// Puts the turtle at a point, or where the edges make that be, and draws nothing.
    pub fn jump_to(&mut self, to: Point) -> Result<(), Trap> {
        self.vm.turtle.pose.position = match self.drawing.edges {
            _ if !to.is_finite() => return Err(position_overflow()),
            Edges::Window => to,
            Edges::Wrap => {
                self.drawing.laps = self.drawing.laps + laps_between(wrapped(to), to);
                wrapped(to)
            }
            Edges::Fence => clamped(to),
        };
        Ok(())
    }

    fn wrap_to(&mut self, to: Point) -> Result<(), Trap> {
        if !self.drawing.shapes.is_empty() {
            // A shape is traced whole, and cut at the edges when it is drawn.
            self.add_edge(to)?;
            return self.jump_to(to);
        }
        if self.vm.turtle.pen.down { self.draw_across_edges(to) } else { self.line_to(wrapped(to)) }
    }

    fn draw_across_edges(&mut self, mut to: Point) -> Result<(), Trap> {
        loop {
            let from = self.vm.turtle.pose.position;
            let by = to - from;
            let across = fraction_inside(from.x, by.x);
            let up = fraction_inside(from.y, by.y);
            let fraction = across.min(up);
            if fraction == 1.0 {
                return self.line_to(to);
            }
            self.vm.events.consume_fuel(1)?;
            let edge = clamped(from + by * fraction);
            if fraction > 0.0 {
                self.line_to(edge)?;
            }
            let shift = |crossing: f64, by: f64| if crossing == fraction { SCREEN.copysign(by) } else { 0.0 };
            let shift = Point::new(shift(across, by.x), shift(up, by.y));
            self.vm.turtle.pose.position = edge - shift;
            to = to - shift;
        }
    }

    #[inline]
    fn line_to(&mut self, to: Point) -> Result<(), Trap> {
        if self.drawing.shapes.is_empty() {
            let site = self.vm.site() as u32;
            return self.vm.turtle.go_to(to, site, &mut self.vm.events);
        }
        self.add_edge(to)
    }

    /// Draws one line, and leaves the turtle alone. No shape may be in progress.
    pub(super) fn stroke(&mut self, from: Point, to: Point, style: Style, is_wrapped: bool) -> Result<(), Trap> {
        let turtle = self.vm.turtle;
        let start = if is_wrapped { wrapped(from) } else { from };
        self.vm.turtle.pose.position = start;
        self.vm.turtle.pen.down = true;
        self.vm.turtle.pen.style = style;
        let drawn = if is_wrapped { self.draw_across_edges(to - laps_between(start, from)) } else { self.line_to(to) };
        self.vm.turtle = turtle;
        drawn
    }
}
