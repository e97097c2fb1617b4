//! `filled`: traces a shape while its code runs, and holds back what that code draws, so that it lies on the filling.

use super::drawing::{Corner, Edges, Held, Shape};
use super::screen::{SLACK, piece_on, screens_between};
use super::state::LogoRuntime;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::event::{Area, Style};
use crate::geometry::{Bounds, Point, Rgb};
use crate::vm::{Trap, position_overflow};

/// What is held back counts towards the heap's limit. This is just below that, so that the error can name its cause.
const MAX_HELD_BYTES: usize = 250 << 20;
/// The most items in a list that is kept for the next shape.
const MAX_SPARE: usize = 1024;

impl LogoRuntime<'_> {
    /// Moves the turtle, and adds that move to the innermost shape.
    pub(super) fn add_edge(&mut self, to: Point) -> Result<(), Trap> {
        let laps = self.drawing.laps;
        let from = std::mem::replace(&mut self.vm.turtle.pose.position, to) + laps;
        let to = to + laps;
        if !to.is_finite() {
            return Err(position_overflow());
        }
        let pen = self.vm.turtle.pen;
        if let Some(shape) = self.drawing.shapes.last_mut()
            && let Some(outline) = shape.outlines.last_mut()
        {
            shape.is_wrapped |= self.drawing.edges == Edges::Wrap || laps != Point::ORIGIN;
            let rounding = if laps == Point::ORIGIN { 0.0 } else { SLACK };
            if outline.last().is_none_or(|corner| (corner.point - from).magnitude() > rounding) {
                outline.push(Corner { point: from, style: None });
            }
            outline.push(Corner { point: to, style: pen.down.then_some(pen.style) });
        }
        self.hold_bytes(2 * size_of::<Corner>())
    }

    /// Draws something, once the shapes in progress have been filled.
    pub fn draw_on_top(&mut self, held: Held) -> Result<(), Trap> {
        if self.drawing.shapes.is_empty() {
            return self.draw_held(held);
        }
        let text = if let Held::Label(label) = &held { label.text.len() } else { 0 };
        self.drawing.held.push(held);
        self.hold_bytes(2 * size_of::<Held>() + text)
    }

    fn hold_bytes(&mut self, bytes: usize) -> Result<(), Trap> {
        self.drawing.held_bytes += bytes;
        if self.drawing.held_bytes > MAX_HELD_BYTES {
            let message = format!("the shape of this `filled` would take more than {} MiB", MAX_HELD_BYTES >> 20);
            let help = "a shape can have about 2,700,000 corners; look for a loop in it that does not end";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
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
        if drawing.shapes.is_empty() {
            drawing.laps = Point::ORIGIN;
        }
        let mut outlines = std::mem::take(&mut drawing.spare.corners);
        outlines.resize_with(1, Vec::new);
        outlines[0].clear();
        drawing.shapes.push(Shape { color, is_wrapped: false, outlines, held_before: drawing.held.len() });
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
            let mut all_held = std::mem::take(&mut drawing.held);
            for held in all_held.drain(..) {
                self.draw_held(held)?;
            }
            if all_held.capacity() <= MAX_SPARE {
                self.drawing.held = all_held;
            }
        }
        self.charge(moved)
    }

    fn draw_held(&mut self, held: Held) -> Result<(), Trap> {
        match held {
            Held::Shape(shape, outliner) => {
                self.draw_shape(&shape, outliner)?;
                self.drawing.spare.corners = spare(shape.outlines);
                Ok(())
            }
            Held::Label(label) => self.vm.events.label(&label),
            Held::Flood(flood) => self.vm.events.flood(&flood),
            Held::Pixel(point, color) => {
                self.stroke(point, point, Style { is_square: true, ..Style::new(color, 1.0, Some(1.0)) }, false)
            }
        }
    }

    fn draw_shape(&mut self, shape: &Shape, outliner: Option<Style>) -> Result<(), Trap> {
        let enclosing = || shape.outlines.iter().filter(|outline| outline.len() > 2);
        let mut area = Area { outlines: std::mem::take(&mut self.drawing.spare.points), color: shape.color };
        area.outlines.resize_with(enclosing().count(), Vec::new);
        for (points, corners) in area.outlines.iter_mut().zip(enclosing()) {
            points.clear();
            points.extend(corners.iter().map(|corner| corner.point));
        }
        if shape.is_wrapped {
            self.draw_wrapped_area(&area.outlines, shape.color)?;
        } else {
            self.draw_area(&area)?;
        }
        self.drawing.spare.points = spare(area.outlines);
        for outline in &shape.outlines {
            let [first, .., last] = outline[..] else { continue };
            let is_open = (last.point - first.point).length() > SLACK;
            let closing = [last, Corner { style: None, ..first }];
            let closing_edge = if is_open { Some(&closing[..]) } else { None };
            for edge in outline.windows(2).chain(closing_edge) {
                if let Some(style) = edge[1].style.or(outliner) {
                    self.stroke(edge[0].point, edge[1].point, style, shape.is_wrapped)?;
                }
            }
        }
        Ok(())
    }

    /// Fills each piece of a shape that the edges of the screen cut it into.
    fn draw_wrapped_area(&mut self, outlines: &[Vec<Point>], color: Rgb) -> Result<(), Trap> {
        let Bounds { min, max } = Bounds::of(outlines.iter().flatten());
        if !outlines.is_empty() && !(max - min).is_finite() {
            return Err(position_overflow());
        }
        let corners = outlines.iter().map(Vec::len).sum();
        let columns = screens_between(min.x, max.x);
        for row in screens_between(min.y, max.y).take_while(|_| !columns.is_empty()) {
            for column in columns.clone() {
                self.vm.events.consume_fuel(1)?;
                self.charge(corners)?;
                self.draw_area(&Area { outlines: piece_on(column, row, outlines), color })?;
            }
        }
        Ok(())
    }

    fn draw_area(&mut self, area: &Area) -> Result<(), Trap> {
        if area.outlines.is_empty() { Ok(()) } else { self.vm.events.area(area) }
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
}

/// A shape's outlines if they are worth keeping for their memory, and else an empty list.
fn spare<T>(outlines: Vec<Vec<T>>) -> Vec<Vec<T>> {
    if matches!(&outlines[..], [outline] if outline.capacity() <= MAX_SPARE) { outlines } else { Vec::new() }
}
