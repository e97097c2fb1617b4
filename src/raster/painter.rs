//! The sink that paints every kind of event on a canvas.

use image::RgbaImage;

use super::canvas::Canvas;
use super::flood::{Inks, Region};
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Flood, Segment};
use crate::geometry::{Point, Pose, Rgb, Stage};
use crate::threads::Check;

pub(crate) struct Painter<'a> {
    canvas: Canvas<'a>,
    /// The colours on the canvas. A flood fill needs them to interpret the anti-aliased edges of lines.
    inks: Inks,
    check: Check<'a>,
}

impl<'a> Painter<'a> {
    pub fn new(stage: Stage, check: Check<'a>) -> Self {
        Self { canvas: Canvas::new(stage, check), inks: Inks::on(stage.background), check }
    }

    pub fn stage(&self) -> &Stage {
        self.canvas.stage()
    }

    /// The picture so far, with a marker for the turtle if one is given.
    pub fn snapshot(&mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.canvas.snapshot(turtle)
    }

    /// The finished picture.
    pub fn image(self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.canvas.image(turtle)
    }

    fn draw(&mut self, segments: &[Segment]) -> Result<(), Error> {
        let mut has_eraser = false;
        for segment in segments {
            self.inks.add(segment.style.color);
            has_eraser |= segment.style.erases;
        }
        if !has_eraser {
            return self.canvas.draw(segments);
        }
        let segments: Vec<_> = segments.iter().map(|&segment| self.recolored(segment)).collect();
        self.canvas.draw(&segments)
    }

    /// Draws the first part of a segment that will later be drawn whole, for an animation.
    pub fn preview(&mut self, part: Segment) {
        self.canvas.preview(self.recolored(part));
    }

    /// An eraser paints in this picture's background, which need not be the program's.
    fn recolored(&self, mut segment: Segment) -> Segment {
        if let Some(background) = self.canvas.stage().background.filter(|_| segment.style.erases) {
            segment.style.color = background;
        }
        segment
    }

    fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb) -> Result<(), Error> {
        if !outlines.is_empty() {
            self.inks.add(color);
            self.canvas.fill(outlines, color)?;
        }
        Ok(())
    }

    /// Paints a flood fill, and returns the region that it covered, if any.
    pub(super) fn flood(&mut self, flood: &Flood) -> Result<Option<Region>, Error> {
        let region = Region::find(&mut self.canvas, &self.inks, flood, self.check)?;
        if let Some(region) = &region {
            region.paint(&mut self.canvas, self.check)?;
            self.inks.add(flood.color);
        }
        Ok(region)
    }
}

impl EventSink for Painter<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let view = self.canvas.stage().view;
        match event {
            Event::Segments(segments) => self.draw(segments),
            Event::Places(_) => Ok(()),
            Event::Clear(color) => {
                self.canvas.clear(color);
                self.inks.reset(self.canvas.stage().background);
                Ok(())
            }
            Event::Area(area) => self.fill(&view.area_outlines(area), area.color),
            Event::Label(label) => self.fill(&view.label_outlines(label), label.color),
            Event::Flood(flood) => self.flood(flood).map(drop),
        }
    }
}
