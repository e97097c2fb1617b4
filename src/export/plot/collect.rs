//! Collects the lines of a plot that lie on the page, in millimetres, grouped by pen.

use std::collections::HashMap;

use super::edge_tree::EdgeTree;
use super::erase::{Eraser, EraserStroke};
use super::line::{Line, MAX_PLOT_SEGMENTS, too_many_segments};
use super::pens::{Pen, Source};
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Label, Segment};
use crate::export::sheet::Sheet;
use crate::geometry::{PLAIN_WIDTH, Point, Rgb, View, edges};

/// A line this many millimetres outside the page is taken to lie on its edge.
const EDGE_SLACK: f64 = 1e-6;
/// The widest pen for a label, as a fraction of its height. It leaves the eye of an `e` open.
const LABEL_PEN: f64 = 1.0 / 25.0;
/// An eraser's letters take what lies within this many millimetres of their outlines, such as the same letters.
const LETTER_REACH: f64 = 1e-3;

/// The sink of a plot. It must not be given clears.
pub(crate) struct Plot {
    view: View,
    pub(super) sheet: Sheet,
    /// The page's top left corner, in pixels.
    corner: Point,
    /// In the order of their first use. Each line has the number of erasers that came before it.
    pub(super) pens: Vec<(Pen, Vec<(Line, u32)>)>,
    /// Each pen's index, with its width given by its bits.
    indices: HashMap<(Rgb, Source, u64), usize>,
    last_pen: usize,
    pub(super) erasers: Vec<Eraser>,
    segments: usize,
}

impl Plot {
    /// After [`MAX_PLOT_SEGMENTS`] the sink fails, and can still be written.
    pub fn new(view: View, sheet: Sheet) -> Self {
        Self {
            view,
            sheet,
            corner: sheet.corner(),
            pens: Vec::new(),
            indices: HashMap::new(),
            last_pen: 0,
            erasers: Vec::new(),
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
            return Err(too_many_segments());
        }
        self.segments += 1;
        Ok(())
    }

    fn add_segment(&mut self, segment: &Segment) -> Result<(), Error> {
        let Some(stroke) = self.view.stroke(segment) else { return Ok(()) };
        let line = self.millimetres([stroke.from, stroke.to]);
        let width = self.pen_width(segment.style.width);
        if segment.style.erases {
            return self.add_eraser(line, width / 2.0);
        }
        self.add_line(line, Pen { color: segment.style.color, source: Source::Strokes, width })
    }

    fn add_eraser(&mut self, line: Line, radius: f64) -> Result<(), Error> {
        self.count()?;
        self.erasers.push(Eraser::Stroke(EraserStroke { line, radius }));
        Ok(())
    }

    fn add_line(&mut self, line: Line, pen: Pen) -> Result<(), Error> {
        let Some(line) = clipped(line, self.sheet.page) else { return Ok(()) };
        self.count()?;
        if self.pens.get(self.last_pen).is_none_or(|(last, _)| *last != pen) {
            self.last_pen = *self.indices.entry((pen.color, pen.source, pen.width.to_bits())).or_insert_with(|| {
                self.pens.push((pen, Vec::new()));
                self.pens.len() - 1
            });
        }
        self.pens[self.last_pen].1.push((line, self.erasers.len() as u32));
        Ok(())
    }

    fn edges_on_page(&self, outlines: &[Vec<Point>]) -> Vec<Line> {
        edges(outlines).filter(|[from, to]| from != to).map(|edge| self.millimetres(edge)).collect()
    }

    fn add_outlines(&mut self, outlines: &[Vec<Point>], pen: Pen) -> Result<(), Error> {
        self.edges_on_page(outlines).into_iter().try_for_each(|edge| self.add_line(edge, pen))
    }

    fn add_label(&mut self, label: &Label) -> Result<(), Error> {
        let outlines = self.view.label_outlines(label);
        if !label.erases {
            let width = self.pen_width(Some(label.height * LABEL_PEN));
            return self.add_outlines(&outlines, Pen { color: label.color, source: Source::Labels, width });
        }
        let edges = self.edges_on_page(&outlines);
        edges.iter().try_for_each(|&edge| self.add_eraser(edge, LETTER_REACH))?;
        if !edges.is_empty() {
            self.erasers.push(Eraser::Area(Box::new(EdgeTree::new(edges))));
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

impl EventSink for Plot {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => segments.iter().try_for_each(|segment| self.add_segment(segment)),
            // A flood fill ends at what has been drawn before it, so its outline is in the plot already.
            Event::Places(_) | Event::Clear(_) | Event::Flood(_) => Ok(()),
            Event::Area(area) => {
                let pen = Pen { color: area.color, source: Source::Areas, width: self.pen_width(None) };
                self.add_outlines(&self.view.area_outlines(area), pen)
            }
            Event::Label(label) => self.add_label(label),
        }
    }
}
