//! Gathers events into batches for the sink, and keeps the tally.

use super::fault::{Halt, Reason};
use super::meter::Meter;
use super::settings::Settings;
use crate::draw::{Segment, Sink};
use crate::geometry::{Bounds, Point, Rgb};

const BATCH: usize = 256;

/// What a run has drawn. Counts stop at their largest value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub segments: u128,
    /// Counted only if the run reports them.
    pub places: u128,
    pub clears: u64,
    /// The colour of the last clear.
    pub background: Option<Rgb>,
    /// The ends of the segments since the last clear, and the widest pen among them.
    pub bounds: Bounds,
    pub widest: f64,
    /// The last segment that was not folded.
    pub last_segment: Option<Segment>,
}

pub(super) struct Outlet<'a> {
    pub tally: Tally,
    pub meter: Meter<'a>,
    pub wants_places: bool,
    /// While a folded loop plays, its events are in the tally already.
    pub is_replaying: bool,
    sink: &'a mut dyn Sink,
    segments: Vec<Segment>,
    places: Vec<Point>,
    /// The length at which `segments` is sent.
    full: usize,
    stop_after: u128,
}

impl<'a> Outlet<'a> {
    pub fn new(sink: &'a mut dyn Sink, meter: Meter<'a>, settings: &Settings) -> Self {
        let tally = Tally {
            segments: 0,
            places: 0,
            clears: 0,
            background: None,
            bounds: Bounds::EMPTY,
            widest: 0.0,
            last_segment: None,
        };
        let wants_places = settings.places;
        let (segments, places, stop_after) = (Vec::with_capacity(BATCH), Vec::new(), settings.stop_after);
        let mut outlet =
            Self { tally, meter, wants_places, is_replaying: false, sink, segments, places, full: 0, stop_after };
        outlet.size_batch();
        outlet
    }

    /// How many more segments are wanted after those that have been sent, if not all.
    pub fn wanted(&self) -> Option<u128> {
        (self.stop_after != u128::MAX).then(|| self.stop_after.saturating_sub(self.tally.segments))
    }

    /// A batch ends with the last segment that is wanted, so the run stops right there.
    fn size_batch(&mut self) {
        self.full = self.wanted().map_or(BATCH, |wanted| wanted.min(BATCH as u128) as usize);
    }

    #[inline]
    pub fn segment(&mut self, segment: Segment) -> Result<(), Halt> {
        self.segments.push(segment);
        if self.segments.len() >= self.full { self.flush() } else { Ok(()) }
    }

    pub fn place(&mut self, place: Point) -> Result<(), Halt> {
        self.places.push(place);
        if self.places.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    pub fn clear(&mut self, color: Rgb) -> Result<(), Halt> {
        self.flush()?;
        let clears = self.tally.clears + 1;
        self.tally = Tally { clears, background: Some(color), bounds: Bounds::EMPTY, widest: 0.0, ..self.tally };
        Ok(self.sink.clear(color)?)
    }

    /// Sends what has been gathered. A sink may be slow, so this is also a time to ask the host.
    #[inline(never)]
    pub fn flush(&mut self) -> Result<(), Halt> {
        let is_pending = !self.segments.is_empty() || !self.places.is_empty();
        if !self.is_replaying {
            self.count();
        }
        let mut sent = if self.segments.is_empty() { Ok(()) } else { self.sink.segments(&self.segments) };
        if !self.places.is_empty() {
            sent = sent.and_then(|()| self.sink.places(&self.places));
        }
        self.segments.clear();
        self.places.clear();
        self.size_batch();
        sent?;
        match self.wanted() == Some(0) {
            true => Err(Box::new(Reason::Enough)),
            false if is_pending => self.meter.poll(),
            false => Ok(()),
        }
    }

    fn count(&mut self) {
        let (mut bounds, mut widest) = (self.tally.bounds, self.tally.widest);
        for segment in &self.segments {
            bounds = bounds.union(Bounds::new(segment.from, segment.to));
            widest = segment.style.width.filter(|&width| width > widest).unwrap_or(widest);
        }
        let segments = self.tally.segments.saturating_add(self.segments.len() as u128);
        let places = self.tally.places.saturating_add(self.places.len() as u128);
        let last_segment = self.segments.last().copied().or(self.tally.last_segment);
        self.tally = Tally { segments, places, bounds, widest, last_segment, ..self.tally };
    }
}
