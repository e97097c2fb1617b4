//! Moves that need more than a line: those that meet the edge of the screen, and those that trace a shape to fill.

use super::drawing::{Corner, Edges, Held, Shape};
use super::state::LogoRuntime;
use crate::event::{Area, Label, Style};
use crate::geometry::{Point, Rgb};
use crate::vm::{Trap, position_overflow};

/// The screen reaches this far from the origin each way.
const HALF_SCREEN: f64 = 500.0;
const SCREEN: f64 = 2.0 * HALF_SCREEN;
/// A point that is only this far outside the screen got there by rounding.
const SLACK: f64 = 1e-9;

/// How much of a move along one axis stays on the screen, as a fraction of it.
fn fraction_inside(from: f64, by: f64) -> f64 {
    if (from + by).abs() <= HALF_SCREEN + SLACK {
        1.0
    } else {
        ((HALF_SCREEN.copysign(by) - from) / by).clamp(0.0, 1.0)
    }
}

fn wrapped(coordinate: f64) -> f64 {
    if coordinate.abs() <= HALF_SCREEN + SLACK {
        return coordinate;
    }
    (coordinate + HALF_SCREEN).rem_euclid(SCREEN) - HALF_SCREEN
}

fn clamped(point: Point) -> Point {
    Point::new(point.x.clamp(-HALF_SCREEN, HALF_SCREEN), point.y.clamp(-HALF_SCREEN, HALF_SCREEN))
}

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

    /// Puts the turtle at a point, or where the edges make that be, and draws nothing.
    pub fn jump_to(&mut self, to: Point) -> Result<(), Trap> {
        self.vm.turtle.pose.position = match self.drawing.edges {
            _ if !to.is_finite() => return Err(position_overflow()),
            Edges::Window => to,
            Edges::Wrap => Point::new(wrapped(to.x), wrapped(to.y)),
            Edges::Fence => clamped(to),
        };
        Ok(())
    }

    fn wrap_to(&mut self, mut to: Point) -> Result<(), Trap> {
        if !self.vm.turtle.pen.down {
            return self.line_to(Point::new(wrapped(to.x), wrapped(to.y)));
        }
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

    fn add_edge(&mut self, to: Point) -> Result<(), Trap> {
        let from = std::mem::replace(&mut self.vm.turtle.pose.position, to);
        let pen = self.vm.turtle.pen;
        let outline = self.drawing.shapes.last_mut().and_then(|shape| shape.outlines.last_mut());
        if let Some(outline) = outline {
            if outline.last().is_none_or(|corner| corner.point != from) {
                outline.push(Corner { point: from, style: None });
            }
            outline.push(Corner { point: to, style: pen.down.then_some(pen.style) });
        }
        self.hold_bytes(2 * size_of::<Corner>())
    }

    fn hold_bytes(&mut self, bytes: usize) -> Result<(), Trap> {
        self.drawing.held_bytes += bytes;
        self.heap.add_bytes(bytes);
        // One curve can have any number of corners, and the caller holds no values by now.
        self.collect_if_due()
    }

    /// Runs `trace`, whose moves are an outline of their own if a shape is in progress.
    pub fn closed_curve(&mut self, trace: impl FnOnce(&mut Self) -> Result<(), Trap>) -> Result<(), Trap> {
        if let Some(shape) = self.drawing.shapes.last_mut() {
            shape.outlines.push(Vec::new());
        }
        let traced = trace(self);
        if let Some([.., path, curve]) = self.drawing.shapes.last_mut().map(|shape| &mut shape.outlines[..]) {
            std::mem::swap(path, curve);
        }
        traced
    }

    pub fn open_shape(&mut self, color: Rgb) -> Result<(), Trap> {
        self.cleanup();
        let drawing = &mut self.drawing;
        drawing.shapes.push(Shape { color, outlines: vec![Vec::new()], held_before: drawing.held.len() });
        self.hold_bytes(2 * size_of::<Held>())
    }

    /// Finishes shapes until only `remaining` are in progress, and draws them if none is.
    #[inline]
    pub fn close_shapes(&mut self, remaining: usize) -> Result<(), Trap> {
        if self.drawing.shapes.len() > remaining { self.finish_shapes(remaining) } else { Ok(()) }
    }

    fn finish_shapes(&mut self, remaining: usize) -> Result<(), Trap> {
        let drawing = &mut self.drawing;
        let pen = self.vm.turtle.pen;
        let mut moved = 0;
        for shape in drawing.shapes.drain(remaining..).rev() {
            moved += drawing.held.len() - shape.held_before;
            drawing.held.insert(shape.held_before, Held::Shape(shape, pen.down.then_some(pen.style)));
        }
        if remaining == 0 {
            drawing.held_bytes = 0;
            for held in std::mem::take(&mut drawing.held) {
                match held {
                    Held::Shape(shape, outliner) => self.draw_shape(&shape, outliner)?,
                    Held::Label(label) => self.vm.events.label(&label)?,
                }
            }
        }
        self.charge(moved)
    }

    fn draw_shape(&mut self, shape: &Shape, outliner: Option<Style>) -> Result<(), Trap> {
        let points = |outline: &Vec<Corner>| outline.iter().map(|corner| corner.point).collect();
        let outlines: Vec<Vec<Point>> = shape.outlines.iter().filter(|it| it.len() > 2).map(points).collect();
        if !outlines.is_empty() {
            self.vm.events.area(&Area { outlines, color: shape.color })?;
        }
        for outline in &shape.outlines {
            let [first, .., last] = outline[..] else { continue };
            let is_open = (last.point - first.point).length() > SLACK;
            let closing = [last, Corner { style: None, ..first }];
            let closing_edge = if is_open { Some(&closing[..]) } else { None };
            for edge in outline.windows(2).chain(closing_edge) {
                if let Some(style) = edge[1].style.or(outliner) {
                    self.stroke(edge[0].point, edge[1].point, style)?;
                }
            }
        }
        Ok(())
    }

    /// Draws one segment, and leaves the turtle alone.
    pub fn stroke(&mut self, from: Point, to: Point, style: Style) -> Result<(), Trap> {
        let mut stand_in = self.vm.turtle;
        stand_in.pose.position = from;
        stand_in.pen.down = true;
        stand_in.pen.style = style;
        stand_in.go_to(to, self.vm.site() as u32, &mut self.vm.events)
    }

    /// Erases the picture to the background's colour, and with it what the shapes in progress have traced.
    pub fn erase_picture(&mut self) -> Result<(), Trap> {
        let drawing = &mut self.drawing;
        drawing.held.clear();
        for shape in &mut drawing.shapes {
            shape.outlines = vec![Vec::new()];
            shape.held_before = 0;
        }
        let color = drawing.background.color;
        let shapes = drawing.shapes.len();
        self.charge(shapes)?;
        self.vm.events.clear(color)
    }

    pub fn draw_label(&mut self, label: Label) -> Result<(), Trap> {
        if self.drawing.shapes.is_empty() {
            return self.vm.events.label(&label);
        }
        let bytes = size_of::<Held>() + label.text.len();
        self.drawing.held.push(Held::Label(label));
        self.hold_bytes(bytes)
    }
}
