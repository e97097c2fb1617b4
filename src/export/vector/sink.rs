//! Turns events into the paths of a vector format.

use std::io;

use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Label, Segment, Stroke, Style};
use crate::export::listing::too_many_lines;
use crate::geometry::{Point, Rgb, Stage, View};
use crate::raster::FloodLayers;

/// XML readers refuse very long attributes, so a path is ended at its next gap after this many strokes...
const LONG_PATH: usize = 2_000;
/// ...and even without a gap after this many.
const LONGEST_PATH: usize = 200_000;
/// Ends closer than this many pixels are joined.
const JOINED: f64 = 1e-4;
/// Viewers compute in 32 bits, so a stroke's radius is limited to this many times the picture's size.
const WIDEST: f64 = 1000.0;

/// What a vector format must be able to write. Coordinates are pixels.
pub(crate) trait VectorFormat {
    /// Starts a path to be stroked with round ends and joints.
    fn begin_stroke(&mut self, color: Rgb, alpha: f64, width: f64) -> io::Result<()>;

    fn move_to(&mut self, point: Point) -> io::Result<()>;

    fn line_to(&mut self, point: Point) -> io::Result<()>;

    fn end_stroke(&mut self) -> io::Result<()>;

    /// Fills outlines by the non-zero rule. `label` is the text that they show, if any.
    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> io::Result<()>;

    /// What follows is painted on a white mask, until [`Self::end_mask`].
    fn begin_mask(&mut self) -> io::Result<()>;

    /// What follows shows only where the mask is white.
    fn end_mask(&mut self) -> io::Result<()>;
}

/// What one run over the drawing paints.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    /// On a transparent picture an eraser has no colour to paint with. So the drawing is first made as a mask, with
    /// erasers in black and all else in white.
    Mask,
    Picture,
}

struct Path {
    style: Style,
    radius: f64,
    end: Point,
    strokes: usize,
}

/// The sink of a vector format. It must not be given clears, and its stage must have the final background.
pub(crate) struct VectorSink<'a> {
    format: &'a mut dyn VectorFormat,
    stage: Stage,
    pass: Pass,
    floods: &'a FloodLayers,
    path: Option<Path>,
    /// The number of areas, labels and flood fills so far.
    shapes: u64,
    /// How many segments have been written. A shape counts as one.
    written: u64,
    limit: u64,
}

impl<'a> VectorSink<'a> {
    /// After `limit` segments the sink fails, and can still be finished.
    pub fn new(
        format: &'a mut dyn VectorFormat,
        stage: Stage,
        pass: Pass,
        floods: &'a FloodLayers,
        limit: u64,
    ) -> io::Result<Self> {
        if pass == Pass::Mask {
            format.begin_mask()?;
        }
        let mut sink = Self { format, stage, pass, floods, path: None, shapes: 0, written: 0, limit };
        sink.add_floods()?;
        Ok(sink)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.end_path()?;
        if self.pass == Pass::Mask { self.format.end_mask() } else { Ok(()) }
    }

    fn count(&mut self) -> Result<(), Error> {
        if self.written == self.limit {
            return Err(too_many_lines("the picture has more segments than allowed", self.limit, None));
        }
        self.written += 1;
        Ok(())
    }

    /// How a pen paints in this pass, if it does.
    fn style(&self, pen: Style) -> Option<Style> {
        match self.pass {
            Pass::Mask => Some(Style::new(if pen.erases { Rgb::BLACK } else { Rgb::WHITE }, 1.0, pen.width)),
            Pass::Picture if pen.erases => self.stage.background.map(|color| Style { color, ..pen }),
            Pass::Picture => Some(pen),
        }
    }

    fn add_segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        for segment in segments {
            let Some(stroke) = self.stage.view.stroke(segment) else { continue };
            let Some(style) = self.style(segment.style) else { continue };
            self.count()?;
            self.add_stroke(narrowed(stroke, &self.stage.view), style)?;
        }
        Ok(())
    }

    fn add_stroke(&mut self, stroke: Stroke, style: Style) -> io::Result<()> {
        let has_room =
            |path: &&Path| (path.style, path.radius) == (style, stroke.radius) && path.strokes < LONGEST_PATH;
        let strokes = match self.path.as_ref().filter(has_room) {
            Some(path) if (path.end - stroke.from).magnitude() < JOINED => path.strokes,
            // Separate translucent lines must darken each other, which the parts of one path do not.
            Some(&Path { strokes, .. }) if style.alpha == 1.0 && strokes < LONG_PATH => {
                self.format.move_to(stroke.from)?;
                strokes
            }
            _ => {
                self.end_path()?;
                self.format.begin_stroke(style.color, style.alpha, 2.0 * stroke.radius)?;
                self.format.move_to(stroke.from)?;
                0
            }
        };
        self.path = Some(Path { style, radius: stroke.radius, end: stroke.to, strokes: strokes + 1 });
        self.format.line_to(stroke.to)
    }

    fn end_path(&mut self) -> io::Result<()> {
        if self.path.take().is_some() { self.format.end_stroke() } else { Ok(()) }
    }

    /// Adds a shape, and then the flood fills that lie right on top of it.
    fn add_shape(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> Result<(), Error> {
        if !outlines.is_empty() {
            self.count()?;
            self.fill(outlines, color, label)?;
        }
        self.shapes += 1;
        Ok(self.add_floods()?)
    }

    fn add_floods(&mut self) -> io::Result<()> {
        for (outlines, color) in self.floods.after(self.shapes) {
            self.fill(outlines, *color, None)?;
        }
        Ok(())
    }

    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> io::Result<()> {
        if outlines.is_empty() {
            return Ok(());
        }
        self.end_path()?;
        match self.pass {
            Pass::Mask => self.format.fill(outlines, Rgb::WHITE, None),
            Pass::Picture => self.format.fill(outlines, color, label),
        }
    }
}

/// Replaces an extremely wide stroke by a narrower one that covers the same part of the picture.
fn narrowed(stroke: Stroke, view: &View) -> Stroke {
    let center = view.half_pixels();
    let radius = WIDEST * center.magnitude();
    if stroke.radius <= radius {
        return stroke;
    }
    let length = (stroke.to - stroke.from).length();
    let direction = if length.is_normal() { (stroke.to - stroke.from) * (1.0 / length) } else { Point::ORIGIN };
    let along = (center - stroke.from).dot(direction).clamp(0.0, length);
    let offset = stroke.from + direction * along - center;
    let distance = (offset.length() - stroke.radius + radius).clamp(0.0, 2.0 * radius);
    let nearest = if distance > 0.0 { center + offset * (distance / offset.length()) } else { center };
    let from = nearest - direction * along.min(radius);
    let to = nearest + direction * (length - along).min(radius);
    Stroke { from, to, radius }
}

impl EventSink for VectorSink<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let view = self.stage.view;
        match event {
            Event::Segments(segments) => self.add_segments(segments),
            Event::Places(_) | Event::Clear(_) => Ok(()),
            Event::Area(area) => self.add_shape(&view.area_outlines(area), area.color, None),
            Event::Label(label) => self.add_shape(&view.label_outlines(label), label.color, Some(label)),
            Event::Flood(flood) => self.add_shape(&[], flood.color, None),
        }
    }
}
