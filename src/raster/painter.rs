//! The sink that paints every kind of event on a canvas.

use image::RgbaImage;

use super::canvas::Canvas;
use super::flood::{Inks, Lines, Region, approach_start, arrival, is_walk_in};
use super::overlay::draw_marker;
use crate::diagnostic::Error;
use crate::event::{Area, Event, EventSink, Flood, Segment};
use crate::geometry::{Point, Pose, Rgb, Stage};
use crate::threads::Check;

pub(crate) struct Painter<'a> {
    canvas: Canvas<'a>,
    /// The colours on the canvas. A flood fill needs them to interpret the anti-aliased edges of lines.
    inks: Inks,
    /// The lines on the canvas, if a flood fill may need them.
    lines: Lines,
    /// The stroke that has brought the turtle to where it is. It is not on the canvas yet, because a flood fill may
    /// follow that must not see it.
    approach: Vec<Segment>,
    may_flood: bool,
    check: Check<'a>,
}

impl<'a> Painter<'a> {
    pub fn new(stage: Stage, check: Check<'a>) -> Self {
        let canvas = Canvas::new(stage, check);
        Self {
            canvas,
            inks: Inks::on(stage.background),
            lines: Lines::default(),
            approach: Vec::new(),
            may_flood: true,
            check,
        }
    }

    /// A painter for a drawing that is known to have no flood fill. Its snapshots are quicker.
    pub fn without_floods(stage: Stage, check: Check<'a>) -> Self {
        Self { may_flood: false, ..Self::new(stage, check) }
    }

    pub fn stage(&self) -> &Stage {
        self.canvas.stage()
    }

    /// The picture so far, for an animation. `part` is the start of a segment that will later be drawn whole.
    pub fn snapshot(&mut self, part: Option<Segment>, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        let part = part.map(|part| self.recolored(part));
        if !part.as_ref().or(self.approach.last()).is_some_and(|last| self.may_be_approach(last)) {
            self.draw_approach()?;
            if let Some(part) = part {
                self.canvas.preview(part);
            }
            return self.canvas.snapshot(turtle);
        }
        let stage = *self.stage();
        let mut overlay = Canvas::new(stage, self.check);
        overlay.draw(&self.approach)?;
        overlay.draw(part.as_slice())?;
        let mut image = self.canvas.snapshot(None)?;
        overlay.blend_over(0, 0, stage.view.width, image.as_chunks_mut().0);
        if let Some(pose) = turtle {
            draw_marker(&mut image, &stage.view, pose);
        }
        Ok(image)
    }

    /// The finished picture, with a marker for the turtle if one is given.
    pub fn image(mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.draw_approach()?;
        self.canvas.image(turtle)
    }

    fn add_segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        let mut has_eraser = false;
        for segment in segments {
            self.inks.add(segment.style.color);
            has_eraser |= segment.style.erases;
        }
        if !has_eraser {
            return self.draw(segments);
        }
        let segments: Vec<_> = segments.iter().map(|&segment| self.recolored(segment)).collect();
        self.draw(&segments)
    }

    fn recolored(&self, mut segment: Segment) -> Segment {
        let style = &mut segment.style;
        style.color = self.stage().paint(style.color, style.erases).unwrap_or(style.color);
        segment
    }

    /// Whether a segment is a line in a solid colour, which a flood fill can be painted under.
    fn may_be_approach(&self, Segment { style, .. }: &Segment) -> bool {
        let has_color = self.stage().paint(style.color, style.erases).is_some();
        self.may_flood && has_color && style.alpha == 1.0 && !style.is_square
    }

    /// Draws segments, except for the new approach at their end.
    fn draw(&mut self, segments: &[Segment]) -> Result<(), Error> {
        let Some(last) = segments.last() else { return Ok(()) };
        let view = self.stage().view;
        let start = if self.may_be_approach(last) { approach_start(segments, &view) } else { segments.len() };
        if start > 0 {
            self.draw_approach()?;
            if self.may_flood {
                self.lines.add_segments(&segments[..start], &view);
            }
            self.canvas.draw(&segments[..start])?;
            self.approach.extend(&segments[start..]);
            return Ok(());
        }
        // The new approach may begin within the old one.
        self.approach.extend(segments);
        let start = approach_start(&self.approach, &view);
        self.draw_start_of_approach(start)
    }

    /// Puts the approach on the canvas, once no flood fill can go under it.
    pub fn draw_approach(&mut self) -> Result<(), Error> {
        if self.approach.is_empty() { Ok(()) } else { self.draw_start_of_approach(self.approach.len()) }
    }

    fn draw_start_of_approach(&mut self, count: usize) -> Result<(), Error> {
        let start = self.approach.drain(..count);
        self.lines.add_segments(start.as_slice(), &self.canvas.stage().view);
        self.canvas.draw(start.as_slice())
    }

    fn fill_area(&mut self, area: &Area) -> Result<(), Error> {
        let view = &self.stage().view;
        if !view.overlaps(area.bounds()) {
            return Ok(());
        }
        self.draw_approach()?;
        self.inks.add(area.color);
        if self.may_flood {
            self.lines.add_area(area, &self.canvas.stage().view);
        }
        self.canvas.fill_area(area)
    }

    /// Makes an area transparent.
    pub fn erase(&mut self, area: &Area) -> Result<(), Error> {
        self.fill(&self.stage().view.area_outlines(area), None)
    }

    fn fill(&mut self, outlines: &[Vec<Point>], color: Option<Rgb>) -> Result<(), Error> {
        if outlines.is_empty() {
            return Ok(());
        }
        self.draw_approach()?;
        self.inks.extend(color);
        self.canvas.fill(outlines, color)
    }

    /// Paints a flood fill, and returns the region that it covered, if any.
    pub(super) fn flood(&mut self, flood: &Flood) -> Result<Option<Region>, Error> {
        let view = self.stage().view;
        let arrival = arrival(&self.approach, flood.point, &view).copied();
        if arrival.is_none() {
            self.draw_approach()?;
        }
        let start = self.lines.start_at(view.project(flood.point));
        let may_walk_in = arrival.filter(|_| start.thin_line.is_none());
        if !may_walk_in.is_some_and(|last| is_walk_in(&last, flood, start.point, &mut self.canvas, &self.inks)) {
            self.draw_approach()?;
        }
        let region = Region::find(&mut self.canvas, &self.inks, flood, start, self.check)?;
        if let Some(region) = &region {
            region.paint(&mut self.canvas, self.check)?;
            self.inks.add_flooded(region.new_color());
            self.inks.extend(start.thin_line.and(region.new_color()));
        }
        Ok(region)
    }

    /// Right after a flood fill, the segments that it went under.
    pub(super) fn approach(&self) -> &[Segment] {
        &self.approach
    }
}

impl EventSink for Painter<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => self.add_segments(segments),
            Event::Places(_) => Ok(()),
            Event::Clear(color) => {
                self.approach.clear();
                self.lines.clear();
                self.canvas.clear(color);
                self.inks.reset(self.canvas.stage().background);
                Ok(())
            }
            Event::Area(area) => self.fill_area(area),
            Event::Label(label) => {
                let stage = *self.stage();
                self.fill(&stage.view.label_outlines(label), stage.paint(label.color, label.erases))
            }
            Event::Flood(flood) => self.flood(flood).map(drop),
        }
    }
}
