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
use super::polygon::Outlines;
use crate::diagnostic::{Error, ErrorKind, grouped};
use crate::event::{Event, EventSink, Flood};
use crate::geometry::{Bounds, Rgb, Stage};
use crate::threads::Check;

/// How far a fill extends beneath a line, in pixels. This reaches the middle of the thinnest line.
const UNDER_BLEED: f64 = 0.5;
/// How far a fill overlaps a line that it is painted on top of.
const OVER_BLEED: f64 = 0.2;
/// How many corners the outlines of all flood fills may have. They are held in memory.
const MAX_CORNERS: usize = 10_000_000;
/// How many of the latest areas of a colour are searched for a fill's base.
const MAX_BASES: usize = 1024;

/// A position in the drawing order: the number of areas, labels and flood fills before it.
type Depth = u64;

/// What the flood fills of one drawing paint, and when.
#[derive(Default)]
pub(crate) struct FloodLayers(HashMap<Depth, Vec<(Outlines, Rgb)>>);

impl FloodLayers {
    /// What to paint right after the first `shapes` areas, labels and flood fills.
    pub(crate) fn after(&self, shapes: u64) -> &[(Outlines, Rgb)] {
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
    /// Whether each fill is traced along its exact edge and kept at its own place in the drawing order.
    is_for_outlines: bool,
    layers: FloodLayers,
    depth: Depth,
    corners: usize,
    /// `None` is what an eraser leaves on a transparent picture.
    uses: HashMap<Option<Rgb>, Uses>,
}

impl<'a> FloodSurvey<'a> {
    /// For a format that fills areas. `stage` has the final background.
    pub fn for_fills(stage: Stage, check: Check<'a>) -> Self {
        Self {
            painter: Painter::new(stage, check),
            check,
            is_for_outlines: false,
            layers: FloodLayers::default(),
            depth: 0,
            corners: 0,
            uses: HashMap::new(),
        }
    }

    /// For a format that draws their outlines.
    pub fn for_outlines(stage: Stage, check: Check<'a>) -> Self {
        Self { is_for_outlines: true, ..Self::for_fills(stage, check) }
    }

    pub fn finish(self) -> FloodLayers {
        self.layers
    }

    fn note_use(&mut self, color: Option<Rgb>, depth: Depth) -> &mut Uses {
        let uses = self.uses.entry(color).or_default();
        uses.top = uses.top.max(depth);
        uses
    }

    fn note_base(&mut self, color: Rgb, bounds: Bounds, depth: Depth) {
        let bases = &mut self.note_use(Some(color), depth).bases;
        if bases.len() == 2 * MAX_BASES {
            bases.drain(..MAX_BASES);
        }
        bases.push((bounds, depth));
    }

    fn flood(&mut self, flood: &Flood) -> Result<(), Error> {
        let Some(region) = self.painter.flood(flood)? else { return Ok(()) };
        if self.is_for_outlines {
            return self.add_layer(&region, flood.color, self.depth, 0.0).map(drop);
        }
        let start = self.painter.stage().view.project(flood.point);
        let uses = self.note_use(region.old_color(), 0);
        let base = uses.bases.iter().rev().find(|(bounds, _)| bounds.with(start) == *bounds);
        let depth = base.map_or(0, |&(_, depth)| depth);
        let is_hidden = uses.top > depth || flood.border.is_some();

        let bounds = self.add_layer(&region, flood.color, depth, UNDER_BLEED)?;
        self.note_base(flood.color, bounds, depth);
        if is_hidden {
            self.add_layer(&region, flood.color, self.depth, OVER_BLEED)?;
            self.note_use(Some(flood.color), self.depth);
        }
        Ok(())
    }

    /// Returns the layer's bounds.
    fn add_layer(&mut self, region: &Region, color: Rgb, depth: Depth, bleed: f64) -> Result<Bounds, Error> {
        let outlines = region.outlines(bleed, &mut Poller::new(self.check))?;
        self.corners += 1 + outlines.iter().map(Vec::len).sum::<usize>();
        if self.corners > MAX_CORNERS {
            let message = format!("the outlines of the flood fills have more than {} corners", grouped(MAX_CORNERS));
            return Err(Error::new(ErrorKind::Limit, message + "; `--png` has no such limit"));
        }
        let bounds = Bounds::of(outlines.iter().flatten());
        self.layers.0.entry(depth).or_default().push((outlines, color));
        Ok(bounds)
    }
}

impl EventSink for FloodSurvey<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let stage = *self.painter.stage();
        match event {
            Event::Segments(segments) => {
                for run in segments.chunk_by(|a, b| a.style == b.style) {
                    let style = run[0].style;
                    let color = if style.erases { stage.background } else { Some(style.color) };
                    self.note_use(color, self.depth + 1);
                }
            }
            Event::Places(_) | Event::Clear(_) => {}
            Event::Area(area) => {
                self.depth += 1;
                self.note_base(area.color, Bounds::of(stage.view.area_outlines(area).iter().flatten()), self.depth);
            }
            Event::Label(label) => {
                self.depth += 1;
                self.note_use(Some(label.color), self.depth);
            }
            Event::Flood(flood) => {
                self.depth += 1;
                return self.flood(flood);
            }
        }
        self.painter.take(event)
    }
}
