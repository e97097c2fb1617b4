//! Decides where a vector format paints its flood fills.
//!
//! A traced outline is only as fine as the pixels. So a flood is slid *under* the lines that bound it, and reaches a
//! little way beneath them: its edge is then the line's own, at any enlargement. It goes right on top of its ground,
//! which is the background or the area whose colour it replaces. Only if something above that would hide it is it
//! painted in its turn as well.

use std::collections::HashMap;

use super::flood::Region;
use super::painter::Painter;
use super::poller::Pace;
use super::polygon::Outlines;
use crate::diagnostic::{Error, ErrorKind, grouped};
use crate::event::{Event, EventSink, Flood};
use crate::geometry::{Bounds, Point, Rgb, Stage};
use crate::threads::Check;

/// How far a flood reaches beneath a line, in pixels: to the middle of the thinnest.
const UNDER_BLEED: f64 = 0.5;
/// How far it overlaps a line that it is painted on top of.
const OVER_BLEED: f64 = 0.2;
/// How many corners the outlines of all flood fills may have. They are held in memory.
const MAX_CORNERS: usize = 10_000_000;
/// How many of the latest areas of a colour are searched for a flood's ground.
const GROUNDS: usize = 1024;

/// A place in the order of painting: right after so many areas, labels and flood fills.
type Level = u64;

/// What the flood fills of one drawing paint, and when.
#[derive(Default)]
pub(crate) struct FloodLayers(HashMap<Level, Vec<(Outlines, Rgb)>>);

impl FloodLayers {
    /// What to paint right after the first `shapes` areas, labels and flood fills.
    pub(crate) fn after(&self, shapes: u64) -> &[(Outlines, Rgb)] {
        self.0.get(&shapes).map_or(&[], Vec::as_slice)
    }
}

/// Where a colour has been painted.
#[derive(Default)]
struct Uses {
    /// Its areas and floods, with their bounds in pixels.
    grounds: Vec<(Bounds, Level)>,
    /// All of it is hidden by what is painted at this level or later.
    top: Level,
}

/// The sink of a run that finds the flood fills. It is given no clears.
pub(crate) struct FloodSurvey<'a> {
    painter: Painter<'a>,
    check: Check<'a>,
    /// Whether each flood is only traced along its true edge, and painted in its turn.
    is_for_outlines: bool,
    layers: FloodLayers,
    level: Level,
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
            level: 0,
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

    fn note_use(&mut self, color: Option<Rgb>, level: Level) -> &mut Uses {
        let uses = self.uses.entry(color).or_default();
        uses.top = uses.top.max(level);
        uses
    }

    fn note_ground(&mut self, color: Rgb, bounds: Bounds, level: Level) {
        let grounds = &mut self.note_use(Some(color), level).grounds;
        if grounds.len() == 2 * GROUNDS {
            grounds.drain(..GROUNDS);
        }
        grounds.push((bounds, level));
    }

    fn flood(&mut self, flood: &Flood) -> Result<(), Error> {
        let Some(region) = self.painter.flood(flood)? else { return Ok(()) };
        if self.is_for_outlines {
            return self.add_layer(&region, flood.color, self.level, 0.0).map(drop);
        }
        let start = self.painter.canvas.stage().view.project(flood.point);
        let uses = self.note_use(region.old_color(), 0);
        let ground = uses.grounds.iter().rev().find(|(bounds, _)| bounds.with(start) == *bounds);
        let level = ground.map_or(0, |&(_, level)| level);
        let is_hidden = uses.top > level || flood.border.is_some();

        let bounds = self.add_layer(&region, flood.color, level, UNDER_BLEED)?;
        self.note_ground(flood.color, bounds, level);
        if is_hidden {
            self.add_layer(&region, flood.color, self.level, OVER_BLEED)?;
            self.note_use(Some(flood.color), self.level);
        }
        Ok(())
    }

    /// Returns the layer's bounds.
    fn add_layer(&mut self, region: &Region, color: Rgb, level: Level, bleed: f64) -> Result<Bounds, Error> {
        let outlines = region.outlines(bleed, &mut Pace::new(self.check))?;
        self.corners += 1 + outlines.iter().map(Vec::len).sum::<usize>();
        if self.corners > MAX_CORNERS {
            let message = format!("the outlines of the flood fills have more than {} corners", grouped(MAX_CORNERS));
            return Err(Error::new(ErrorKind::Limit, message + "; `--png` has no such limit"));
        }
        let bounds = bounds_of(&outlines);
        self.layers.0.entry(level).or_default().push((outlines, color));
        Ok(bounds)
    }
}

fn bounds_of(outlines: &[Vec<Point>]) -> Bounds {
    outlines.iter().flatten().fold(Bounds::EMPTY, |bounds, &corner| bounds.with(corner))
}

impl EventSink for FloodSurvey<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let stage = *self.painter.canvas.stage();
        match event {
            Event::Segments(batch) => {
                for run in batch.chunk_by(|a, b| a.style == b.style) {
                    let style = run[0].style;
                    let color = if style.erases { stage.background } else { Some(style.color) };
                    self.note_use(color, self.level + 1);
                }
            }
            Event::Places(_) | Event::Clear(_) => {}
            Event::Area(area) => {
                self.level += 1;
                self.note_ground(area.color, bounds_of(&stage.view.area_outlines(area)), self.level);
            }
            Event::Label(label) => {
                self.level += 1;
                self.note_use(Some(label.color), self.level);
            }
            Event::Flood(flood) => {
                self.level += 1;
                return self.flood(flood);
            }
        }
        self.painter.take(event)
    }
}
