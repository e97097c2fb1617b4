//! Decides where a vector format paints its flood fills.
//!
//! A traced outline is only as precise as the pixels. So a fill is painted *under* the lines that bound it, and extends
//! a little way beneath them. Its visible edge is then the line's own, at any zoom. It is painted directly on top of
//! its base: the background, or the area whose colour it replaces. If something above the base would hide it, it is
//! painted a second time, at its own place in the drawing order.

use std::collections::HashMap;

use super::flood::Region;
use super::painter::Painter;
use super::poller::Poller;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::event::{Event, EventSink, Flood, Outlines, Segment};
use crate::geometry::{Bounds, Point, Rgb, Stage};
use crate::threads::Check;

/// How far a fill extends beneath a line, in pixels. This reaches the middle of the thinnest line.
const UNDER_BLEED: f64 = 0.5;
/// How far a fill overlaps a line that it is painted on top of.
const OVER_BLEED: f64 = 0.2;
/// How many corners the outlines of all flood fills may have. They are held in memory.
const MAX_CORNERS: usize = 10_000_000;
/// How many of the latest areas of a colour are searched for a fill's base.
const MAX_BASES: usize = 1024;
/// How many colours are remembered. Past that, a fill is assumed to be hidden.
const MAX_COLORS: usize = 1 << 16;

/// A position in the drawing order: the number of areas, labels and flood fills before it.
type Depth = u64;

/// One painting of a flood fill.
pub(crate) struct FloodLayer {
    pub outlines: Outlines,
    /// `None` is what an eraser leaves on a transparent picture.
    pub color: Option<Rgb>,
    /// The segments that led the turtle into the region, if the layer hides them. They are painted again on top.
    pub approach: Vec<Segment>,
}

/// What the flood fills of one drawing paint, and when.
#[derive(Default)]
pub(crate) struct FloodLayers(HashMap<Depth, Vec<FloodLayer>>);

impl FloodLayers {
    /// What to paint right after the first `shapes` areas, labels and flood fills.
    pub(crate) fn after(&self, shapes: u64) -> &[FloodLayer] {
        self.0.get(&shapes).map_or(&[], Vec::as_slice)
    }
}

/// Where a colour has been painted.
#[derive(Default)]
struct Uses {
    /// The areas and fills of this colour, with their bounds in pixels.
    bases: Vec<(Bounds, Depth)>,
    /// Anything painted at this depth or later lies above every use of the colour.
    top: Depth,
}

/// The sink of an extra run that finds the regions of the flood fills. It must not be given clears.
pub(crate) struct FloodSurvey<'a> {
    painter: Painter<'a>,
    check: Check<'a>,
    layers: FloodLayers,
    depth: Depth,
    corners: usize,
    /// `None` is what an eraser leaves on a transparent picture.
    uses: HashMap<Option<Rgb>, Uses>,
    /// The [`Uses::top`] of the colours that have been forgotten.
    forgotten_top: Depth,
}

impl<'a> FloodSurvey<'a> {
    /// `stage` has the final background.
    pub fn new(stage: Stage, check: Check<'a>) -> Self {
        Self {
            painter: Painter::new(stage, check),
            check,
            layers: FloodLayers::default(),
            depth: 0,
            corners: 0,
            uses: HashMap::new(),
            forgotten_top: 0,
        }
    }

    pub fn finish(self) -> FloodLayers {
        self.layers
    }

    fn note_use(&mut self, color: Option<Rgb>, depth: Depth) -> &mut Uses {
        if self.uses.len() == MAX_COLORS {
            self.uses.clear();
            self.forgotten_top = self.depth + 1;
        }
        let uses = self.uses.entry(color).or_default();
        uses.top = uses.top.max(depth).max(self.forgotten_top);
        uses
    }

    fn note_base(&mut self, color: Option<Rgb>, bounds: Bounds, depth: Depth) {
        let bases = &mut self.note_use(color, depth).bases;
        if bases.len() == 2 * MAX_BASES {
            bases.drain(..MAX_BASES);
        }
        bases.push((bounds, depth));
    }

    fn flood(&mut self, flood: &Flood) -> Result<(), Error> {
        let Some(region) = self.painter.flood(flood)? else { return Ok(()) };
        let start = self.painter.stage().view.project(flood.point);
        let uses = self.note_use(region.old_color(), 0);
        let base = uses.bases.iter().rev().find(|(bounds, _)| bounds.with(start) == *bounds);
        let depth = base.map_or(0, |&(_, depth)| depth);
        let is_hidden = uses.top > depth || flood.border.is_some();

        let bounds = self.add_layer(&region, depth, UNDER_BLEED, Vec::new())?;
        self.note_base(region.new_color(), bounds, depth);
        if is_hidden {
            self.add_layer(&region, self.depth, OVER_BLEED, self.painter.approach().to_vec())?;
            self.note_use(region.new_color(), self.depth);
        }
        Ok(())
    }

    fn note_segments(&mut self, segments: &[Segment]) {
        for run in segments.chunk_by(|a, b| a.style == b.style) {
            let style = run[0].style;
            self.note_use(self.painter.stage().paint(style.color, style.erases), self.depth + 1);
        }
    }

    /// Returns the layer's bounds.
    fn add_layer(
        &mut self,
        region: &Region,
        depth: Depth,
        bleed: f64,
        approach: Vec<Segment>,
    ) -> Result<Bounds, Error> {
        let outlines = region.outlines(bleed, &mut Poller::new(self.check))?;
        let overhead = size_of::<FloodLayer>() + size_of_val(&approach[..]);
        self.corners += overhead / size_of::<Point>() + outlines.iter().map(Vec::len).sum::<usize>();
        if self.corners > MAX_CORNERS {
            let message = format!("the outlines of the flood fills have more than {} corners", grouped(MAX_CORNERS));
            let error = Diagnostic::error(ErrorKind::Limit, message);
            return Err(error.on_command_line("; `--png` has no such limit", None).into());
        }
        let bounds = Bounds::of(outlines.iter().flatten());
        self.layers.0.entry(depth).or_default().push(FloodLayer { outlines, color: region.new_color(), approach });
        Ok(bounds)
    }
}

impl EventSink for FloodSurvey<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let stage = *self.painter.stage();
        match event {
            Event::Segments(segments) => self.note_segments(segments),
            Event::Places(_) | Event::Clear(_) => {}
            Event::Area(area) => {
                self.depth += 1;
                let bounds = Bounds::of(stage.view.area_outlines(area).iter().flatten());
                self.note_base(Some(area.color), bounds, self.depth);
            }
            Event::Label(label) => {
                self.depth += 1;
                self.note_use(stage.paint(label.color, label.erases), self.depth);
            }
            Event::Flood(flood) => {
                self.depth += 1;
                return self.flood(flood);
            }
        }
        self.painter.take(event)
    }
}
