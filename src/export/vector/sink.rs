//! Turns events into the paths of a vector format.

use std::io;

use super::retraced::DrawnLines;
use super::tiles::Tiles;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Label, Segment, Stroke, Style};
use crate::export::listing::too_many_lines;
use crate::geometry::{Bounds, Point, Rgb, Stage, View, edges};
use crate::raster::FloodLayers;

/// XML readers refuse very long attributes, so a path is ended at its next gap after this many strokes...
const LONG_PATH: usize = 2_000;
/// ...and even without a gap after this many.
const LONGEST_PATH: usize = 200_000;
/// Ends closer than this many pixels are joined.
const JOINED: f64 = 1e-4;
/// Viewers compute in 32 bits, so a stroke's radius is limited to this many times the picture's size.
const WIDEST: f64 = 1000.0;
/// An eraser's letters, and its lines that retrace others, are this many pixels bolder on each side. Viewers anti-alias
/// each path alone, so the same outlines would leave a ghost of what lies under them.
const ERASER_BLEED: f64 = 0.75;

/// What a vector format must be able to write. Coordinates are pixels.
pub(crate) trait VectorFormat {
    /// Starts a path to be stroked with round ends and joints.
    fn begin_stroke(&mut self, color: Rgb, alpha: f64, width: f64) -> io::Result<()>;

    fn move_to(&mut self, point: Point) -> io::Result<()>;

    fn line_to(&mut self, point: Point) -> io::Result<()>;

    fn end_stroke(&mut self) -> io::Result<()>;

    /// Fills outlines by the non-zero rule. `label` is the text that they show, if any.
    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb, label: Option<&Label>) -> Result<(), Error>;

    /// Fills rectangles so that no seam shows where they touch each other, or those of another call.
    fn fill_tiles(&mut self, tiles: &Tiles) -> io::Result<()>;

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
    /// The squares that are still to be written.
    tiles: Tiles,
    /// Kept only if the drawing has an eraser.
    drawn: Option<DrawnLines>,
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
        has_eraser: bool,
        floods: &'a FloodLayers,
        limit: u64,
    ) -> Result<Self, Error> {
        if pass == Pass::Mask {
            format.begin_mask()?;
        }
        let mut sink = Self {
            format,
            stage,
            pass,
            floods,
            path: None,
            tiles: Tiles::default(),
            drawn: has_eraser.then(DrawnLines::default),
            shapes: 0,
            written: 0,
            limit,
        };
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

    /// The colour that this pass uses for a paint, if any. A paint of `None` makes the picture transparent.
    fn color(&self, paint: Option<Rgb>) -> Option<Rgb> {
        match self.pass {
            Pass::Mask => Some(if paint.is_some() { Rgb::WHITE } else { Rgb::BLACK }),
            Pass::Picture => paint,
        }
    }

    /// How a pen paints in this pass, if it does.
    fn style(&self, pen: Style) -> Option<Style> {
        let color = self.color(self.stage.paint(pen.color, pen.erases))?;
        Some(if self.pass == Pass::Mask { Style::new(color, 1.0, pen.width) } else { Style { color, ..pen } })
    }

    fn add_segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        let view = self.stage.view;
        for segment in segments {
            let Some(style) = self.style(segment.style) else { continue };
            if !segment.style.is_square {
                let Some(mut stroke) = view.stroke(segment) else { continue };
                match &mut self.drawn {
                    Some(drawn) if !segment.style.erases => drawn.add(&stroke),
                    Some(drawn) if drawn.contains(&stroke) => stroke.radius += ERASER_BLEED,
                    _ => {}
                }
                self.count()?;
                self.add_stroke(narrowed(stroke, &view), style)?;
            } else if let Some(square) = view.square(segment) {
                self.count()?;
                self.add_square(square, style.color)?;
            }
        }
        Ok(())
    }

    fn add_square(&mut self, square: Bounds, color: Rgb) -> io::Result<()> {
        if self.path.is_some() || !self.tiles.has_room_for(color) {
            self.end_path()?;
        }
        self.tiles.add(square, color);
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

    /// Writes out the path or the squares in progress.
    fn end_path(&mut self) -> io::Result<()> {
        if !self.tiles.rectangles.is_empty() {
            self.format.fill_tiles(&self.tiles)?;
            self.tiles.clear();
        }
        if self.path.take().is_some() { self.format.end_stroke() } else { Ok(()) }
    }

    fn add_shape(&mut self, outlines: &[Vec<Point>], paint: Option<Rgb>, label: Option<&Label>) -> Result<(), Error> {
        if !outlines.is_empty() {
            self.count()?;
        }
        self.fill(outlines, paint, label)
    }

    fn add_label(&mut self, label: &Label) -> Result<(), Error> {
        let outlines = self.stage.view.label_outlines(label);
        if !label.erases {
            return self.add_shape(&outlines, Some(label.color), Some(label));
        }
        self.add_shape(&outlines, self.stage.background, None)?;
        if let Some(color) = self.color(self.stage.background) {
            for [from, to] in edges(&outlines) {
                self.add_stroke(Stroke { from, to, radius: ERASER_BLEED }, Style::new(color, 1.0, None))?;
            }
        }
        Ok(())
    }

    /// Adds the flood fills that lie right on top of the latest shape.
    fn add_floods(&mut self) -> Result<(), Error> {
        let view = self.stage.view;
        for layer in self.floods.after(self.shapes) {
            self.fill(&layer.outlines, layer.color, None)?;
            for segment in &layer.approach {
                if let Some((stroke, style)) = view.stroke(segment).zip(self.style(segment.style)) {
                    self.add_stroke(narrowed(stroke, &view), style)?;
                }
            }
        }
        Ok(())
    }

    fn fill(&mut self, outlines: &[Vec<Point>], paint: Option<Rgb>, label: Option<&Label>) -> Result<(), Error> {
        let Some(color) = self.color(paint).filter(|_| !outlines.is_empty()) else { return Ok(()) };
        self.end_path()?;
        self.format.fill(outlines, color, label.filter(|_| self.pass == Pass::Picture))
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
        match event {
            Event::Segments(segments) => return self.add_segments(segments),
            Event::Places(_) | Event::Clear(_) => return Ok(()),
            Event::Area(area) => self.add_shape(&self.stage.view.area_outlines(area), Some(area.color), None)?,
            Event::Label(label) => self.add_label(label)?,
            Event::Flood(_) => {}
        }
        self.shapes += 1;
        self.add_floods()
    }
}
