//! Collects the lines of a plot that lie on the page, in millimetres, grouped by pen.

use std::collections::HashMap;

use super::erase::Eraser;
use super::line::Line;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::event::{Event, EventSink, Segment};
use crate::export::sheet::Sheet;
use crate::geometry::{PLAIN_WIDTH, Point, Rgb, View};
use crate::raster::{FloodLayers, edges};

/// A plot is held in memory, so it may have only so many segments on the page.
const MAX_PLOT_SEGMENTS: u64 = 5_000_000;

/// A line this many millimetres outside the page is taken to lie on its edge.
const EDGE_SLACK: f64 = 1e-6;

pub(super) struct Pen {
    pub color: Rgb,
    /// In millimetres. An outline has none of its own.
    pub width: Option<f64>,
    /// Each with the number of erasers that came before it.
    pub lines: Vec<(Line, u32)>,
}

/// The sink of a plot. It must not be given clears.
pub(crate) struct Plot<'a> {
    view: View,
    pub(super) sheet: Sheet,
    /// The page's top left corner, in pixels.
    corner: Point,
    floods: &'a FloodLayers,
    /// In the order of their first use.
    pub(super) pens: Vec<Pen>,
    /// Each pen's index, by its colour and the bits of its width.
    indices: HashMap<(Rgb, Option<u64>), usize>,
    last_pen: usize,
    pub(super) erasers: Vec<Eraser>,
    /// The number of areas, labels and flood fills so far.
    shapes: u64,
    segments: u64,
}

impl<'a> Plot<'a> {
    /// After [`MAX_PLOT_SEGMENTS`] the sink fails, and can still be written.
    pub fn new(view: View, sheet: Sheet, floods: &'a FloodLayers) -> Self {
        Self {
            view,
            sheet,
            corner: sheet.corner(),
            floods,
            pens: Vec::new(),
            indices: HashMap::new(),
            last_pen: 0,
            erasers: Vec::new(),
            shapes: 0,
            segments: 0,
        }
    }

    /// The width in millimetres of a pen that is `width` wide on the plane.
    pub(super) fn pen_width(&self, width: Option<f64>) -> f64 {
        let pixels = self.view.line_width.or(width.map(|width| width * self.view.scale)).unwrap_or(PLAIN_WIDTH);
        pixels / self.sheet.pixels_per_millimetre
    }

    fn millimetres(&self, pixels: Line) -> Line {
        pixels.map(|point| (point - self.corner) * (1.0 / self.sheet.pixels_per_millimetre))
    }

    fn count(&mut self) -> Result<(), Error> {
        if self.segments == MAX_PLOT_SEGMENTS {
            let message = format!("a plot has at most {} segments on its page", grouped(MAX_PLOT_SEGMENTS));
            let help = "draw less, or plot a part with `--view`; `--png` has no such limit";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        self.segments += 1;
        Ok(())
    }

    fn add_segment(&mut self, segment: &Segment) -> Result<(), Error> {
        let Some(stroke) = self.view.stroke(segment) else { return Ok(()) };
        let line = self.millimetres([stroke.from, stroke.to]);
        let width = self.pen_width(segment.style.width);
        if !segment.style.erases {
            return self.add_line(line, segment.style.color, Some(width));
        }
        self.count()?;
        self.erasers.push(Eraser { line, radius: width / 2.0 });
        Ok(())
    }

    fn add_line(&mut self, line: Line, color: Rgb, width: Option<f64>) -> Result<(), Error> {
        let Some(line) = clipped(line, self.sheet.page) else { return Ok(()) };
        self.count()?;
        if self.pens.get(self.last_pen).is_none_or(|pen| (pen.color, pen.width) != (color, width)) {
            self.last_pen = *self.indices.entry((color, width.map(f64::to_bits))).or_insert_with(|| {
                self.pens.push(Pen { color, width, lines: Vec::new() });
                self.pens.len() - 1
            });
        }
        self.pens[self.last_pen].lines.push((line, self.erasers.len() as u32));
        Ok(())
    }

    fn add_outlines(&mut self, outlines: &[Vec<Point>], color: Rgb) -> Result<(), Error> {
        for edge in edges(outlines).filter(|[from, to]| from != to) {
            self.add_line(self.millimetres(edge), color, None)?;
        }
        Ok(())
    }
}

/// The part of a line that is on the page. Returns `None` for a line that only touches the page from outside.
fn clipped([from, to]: Line, page: Point) -> Option<Line> {
    let step = to - from;
    let mut first: f64 = 0.0;
    let mut last: f64 = 1.0;
    for (start, end, side) in [(from.x, to.x, page.x), (from.y, to.y, page.y)] {
        if start.max(end) < -EDGE_SLACK || start.min(end) > side + EDGE_SLACK {
            return None;
        }
        if start.min(end) < -EDGE_SLACK || start.max(end) > side + EDGE_SLACK {
            let [a, b] = [0.0, side].map(|edge| (edge - start) / (end - start));
            first = first.max(a.min(b));
            last = last.min(a.max(b));
        }
    }
    let is_cut = first > 0.0 || last < 1.0;
    if is_cut && (last - first) * step.length() <= EDGE_SLACK {
        return None;
    }
    let on_page = |point: Point| Point::new(point.x.clamp(0.0, page.x), point.y.clamp(0.0, page.y));
    Some([from + step * first, to - step * (1.0 - last)].map(on_page))
}

impl EventSink for Plot<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => return segments.iter().try_for_each(|segment| self.add_segment(segment)),
            Event::Places(_) | Event::Clear(_) => return Ok(()),
            Event::Area(area) => self.add_outlines(&self.view.area_outlines(area), area.color)?,
            Event::Label(label) => self.add_outlines(&self.view.label_outlines(label), label.color)?,
            Event::Flood(_) => {}
        }
        self.shapes += 1;
        for (outlines, color) in self.floods.after(self.shapes) {
            self.add_outlines(outlines, *color)?;
        }
        Ok(())
    }
}
