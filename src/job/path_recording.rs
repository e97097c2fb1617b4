//! Keeps a large drawing of lines for an image whose view is not yet known, to spare a second run.
//!
//! A path takes one point a segment. A fitted view's pixel is at least as large as the drawing so far allows, so a point
//! that lies within a small part of such a pixel from the last is not kept at all.

use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment, Style};
use crate::geometry::{Bounds, Point, Rgb};

/// How much memory it takes at most.
const MAX_BYTES: usize = 24 << 20;
/// Points that are closer than so many pixels are one.
const SAME_POINT: f64 = 1.0 / 32.0;
/// How many segments are replayed between two looks at the clock.
const BATCH: usize = 256;

struct Path {
    style: Style,
    /// Where it starts in [`PathRecording::points`].
    first: usize,
}

pub(crate) struct PathRecording {
    /// The longer side of the image, in pixels.
    side: f64,
    /// The colour of the last clear.
    cleared_to: Option<Rgb>,
    bounds: Bounds,
    paths: Vec<Path>,
    /// Each path has at least two. The very last may still be replaced.
    points: Vec<Point>,
    is_whole: bool,
}

impl PathRecording {
    pub fn new(longer_side: u32) -> Self {
        let side = longer_side.into();
        Self { side, cleared_to: None, bounds: Bounds::EMPTY, paths: Vec::new(), points: Vec::new(), is_whole: true }
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Plays the drawing into a sink in small batches, and calls `between` before each.
    pub fn replay(
        &self,
        sink: &mut dyn EventSink,
        mut between: impl FnMut() -> Result<(), Error>,
    ) -> Result<(), Error> {
        if let Some(color) = self.cleared_to {
            sink.take(Event::Clear(color))?;
        }
        let mut batch = Vec::with_capacity(BATCH);
        for (index, path) in self.paths.iter().enumerate() {
            let end = self.paths.get(index + 1).map_or(self.points.len(), |next| next.first);
            for ends in self.points[path.first..end].windows(2) {
                batch.push(Segment { from: ends[0], to: ends[1], style: path.style, ..Segment::default() });
                if batch.len() == BATCH {
                    between()?;
                    sink.take(Event::Segments(&batch))?;
                    batch.clear();
                }
            }
        }
        sink.take(Event::Segments(&batch))
    }

    fn add(&mut self, batch: &[Segment]) {
        let Some(last) = batch.last() else { return };
        self.bounds = self.bounds.with(last.to);
        let same = SAME_POINT * 2.0 * self.bounds.half_size().magnitude() / self.side;
        for segment in batch {
            let has_style = self.paths.last().is_some_and(|path| path.style == segment.style);
            match &mut self.points[..] {
                [.., kept, end] if has_style && *end == segment.from => {
                    let is_near = |point: Point| (point - *kept).magnitude() < same;
                    if is_near(*end) && is_near(segment.to) {
                        *end = segment.to;
                    } else {
                        self.points.push(segment.to);
                    }
                }
                _ => {
                    self.paths.push(Path { style: segment.style, first: self.points.len() });
                    self.points.extend([segment.from, segment.to]);
                }
            }
        }
        if size_of_val(&self.paths[..]) + size_of_val(&self.points[..]) > MAX_BYTES {
            self.give_up();
        }
    }

    fn give_up(&mut self) {
        self.paths = Vec::new();
        self.points = Vec::new();
        self.is_whole = false;
    }
}

impl EventSink for PathRecording {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) if self.is_whole => self.add(batch),
            Event::Segments(_) | Event::Places(_) => {}
            // Nothing before a clear shows, so even a recording that had given up is whole again.
            Event::Clear(color) => *self = Self { cleared_to: Some(color), ..Self::new(self.side as u32) },
            Event::Area(_) | Event::Label(_) | Event::Flood(_) => self.give_up(),
        }
        Ok(())
    }
}
