//! Records a run of any length in bounded memory. When the recording is full, it is thinned.

use std::sync::Arc;

use super::Extent;
use super::recording::{Entry, Recording};
use super::thinning::{Grid, RecentStrokes, size_after_thinning, thin};
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment};
use crate::geometry::Bounds;
use crate::pad::engine::limits::MAX_RECORDED;

/// How many segments are gathered into one entry.
const ENTRY_SEGMENTS: usize = 1 << 12;
/// Thinning takes the finest grid that makes the recording about this small.
const AFTER_THINNING: usize = MAX_RECORDED / 2;
/// How much of that the areas, labels and floods may take. Past it, the oldest are dropped.
const SHAPES_AFTER_THINNING: usize = AFTER_THINNING / 2;
/// The grids that are tried, as powers of two of cells across the drawing. The first drops only what is retraced.
const LEVELS: [i32; 12] = [32, 13, 12, 11, 10, 9, 8, 7, 6, 4, 2, 0];

pub(super) struct Recorder {
    recording: Recording,
    /// The latest segments, which are in no entry yet.
    tail: Vec<Segment>,
    /// Of the entries.
    size: usize,
    extent: Extent,
    /// An index into [`LEVELS`].
    level: usize,
    /// Once the recording has been thinned, what would be dropped anyway is left out from the start.
    filter: Option<(Grid, RecentStrokes)>,
    has_news: bool,
}

impl Recorder {
    pub fn new(extent: Extent) -> Self {
        let recording = Recording::default();
        Self { recording, tail: Vec::new(), size: 0, extent, level: 0, filter: None, has_news: false }
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// Whether anything has been drawn since this was last asked.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    pub fn recording(&mut self) -> Recording {
        self.close_entry();
        self.recording.clone()
    }

    fn add_segments(&mut self, batch: &[Segment]) {
        let mut extent = self.extent;
        for segment in batch {
            extent.bounds = extent.bounds.union(Bounds::new(segment.from, segment.to));
            extent.widest = extent.widest.max(segment.style.width.unwrap_or_default());
        }
        extent.segments += batch.len() as u128;
        extent.turtle = batch.last().map_or(extent.turtle, Segment::pose);
        self.extent = extent;
        match &mut self.filter {
            None => self.tail.extend_from_slice(batch),
            Some((grid, recent)) => {
                for segment in batch {
                    let is_joined = self.tail.last_mut().is_some_and(|last| grid.join(last, segment));
                    if !is_joined && recent.is_new(grid, segment) {
                        self.tail.push(*segment);
                    }
                }
            }
        }
        if self.tail.len() >= ENTRY_SEGMENTS {
            self.close_entry();
        }
    }

    fn add_shape(&mut self, entry: Entry, bounds: Bounds) {
        self.extent.bounds = self.extent.bounds.union(bounds);
        self.close_entry();
        self.push(entry);
        if let Some((_, recent)) = &mut self.filter {
            recent.forget();
        }
    }

    fn close_entry(&mut self) {
        if !self.tail.is_empty() {
            self.push(Entry::Segments(self.tail[..].into()));
            self.tail.clear();
        }
    }

    fn push(&mut self, entry: Entry) {
        self.size += entry.size();
        self.recording.entries.push(entry);
    }

    fn make_room(&mut self) {
        self.close_entry();
        self.drop_oldest_shapes();
        let grid_at = |level: usize| Grid::over(self.extent.bounds, LEVELS[level]);
        let is_enough =
            |level: &usize| size_after_thinning(&self.recording.entries, &grid_at(*level)) <= AFTER_THINNING;
        let coarsest = LEVELS.len() - 1;
        self.level = (self.level..coarsest).find(is_enough).unwrap_or(coarsest);
        let grid = grid_at(self.level);
        self.recording.entries = thin(std::mem::take(&mut self.recording.entries), &grid);
        self.recording.grain = self.recording.grain.max(grid.cell());
        self.size = self.recording.entries.iter().map(Entry::size).sum();
        self.filter = Some((grid, RecentStrokes::default()));
    }

    fn drop_oldest_shapes(&mut self) {
        let is_shape = |entry: &Entry| !matches!(entry, Entry::Segments(_));
        let shapes: usize = self.recording.entries.iter().filter(|entry| is_shape(entry)).map(Entry::size).sum();
        let mut surplus = shapes.saturating_sub(SHAPES_AFTER_THINNING);
        if surplus > 0 {
            self.recording.grain = f64::INFINITY;
        }
        self.recording.entries.retain(|entry| {
            let is_dropped = surplus > 0 && is_shape(entry);
            if is_dropped {
                surplus = surplus.saturating_sub(entry.size());
            }
            !is_dropped
        });
    }
}

impl EventSink for Recorder {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => self.add_segments(batch),
            Event::Places(_) => {}
            Event::Clear(color) => {
                *self = Self::new(Extent { bounds: Bounds::EMPTY, widest: 0.0, ..self.extent });
                self.recording.cleared_to = Some(color);
            }
            Event::Area(area) => self.add_shape(Entry::Area(Arc::new(area.clone())), area.bounds()),
            Event::Label(label) => self.add_shape(Entry::Label(Arc::new(label.clone())), label.bounds()),
            Event::Flood(flood) => self.add_shape(Entry::Flood(*flood), Bounds::EMPTY),
        }
        if self.size > MAX_RECORDED {
            self.make_room();
        }
        self.has_news = true;
        Ok(())
    }
}
