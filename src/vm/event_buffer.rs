//! Gathers events into batches for the sink, and keeps the tally.

use super::fuel::Meter;
use super::settings::Settings;
use super::trap::{Halt, Reason, overflow};
use crate::event::{Area, Event, EventSink, Flood, Label, Segment};
use crate::geometry::{Bounds, Point, Rgb};

const BATCH: usize = 256;

/// What a run has drawn. Counts stop at their largest value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub segments: u128,
    /// Counted only if the run reports them.
    pub places: u128,
    pub clears: u64,
    /// Areas, labels and flood fills.
    pub shapes: u64,
    /// The flood fills since the last clear.
    pub floods: u64,
    /// Whether an eraser may have drawn.
    pub has_eraser: bool,
    /// The colour of the last clear.
    pub background: Option<Rgb>,
    /// What holds the segments' ends, the areas and the labels since the last clear, and the widest pen among them.
    pub bounds: Bounds,
    pub widest: f64,
    /// The last segment that was not folded.
    pub last_segment: Option<Segment>,
    /// Whether a picture's segments were thinned.
    pub is_thinned: bool,
}

/// A point in a run's stream of events, at which the run ends without an error. The counts do not depend on what is
/// folded, so every run of a program meets it at the same event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Horizon {
    segments: u128,
    /// Clears and shapes. Without this count, the run ends with its last segment.
    others: Option<u64>,
}

impl Horizon {
    pub const NONE: Self = Self::after_segments(u128::MAX);

    pub const fn after_segments(segments: u128) -> Self {
        Self { segments, others: None }
    }

    /// Where a run with this tally has got to.
    pub fn at(tally: &Tally) -> Self {
        Self { segments: tally.segments, others: Some(tally.clears + tally.shapes) }
    }
}

pub(crate) struct EventBuffer<'a> {
    pub tally: Tally,
    pub meter: Meter<'a>,
    pub wants_places: bool,
    wants_bounds: bool,
    is_counting: bool,
    sink: &'a mut dyn EventSink,
    segments: Vec<Segment>,
    places: Vec<Point>,
    /// The length at which `segments` is sent.
    full: usize,
    horizon: Horizon,
    /// The colour of an eraser's segments, once there may be any.
    eraser: Option<Rgb>,
}

impl<'a> EventBuffer<'a> {
    pub fn new(sink: &'a mut dyn EventSink, meter: Meter<'a>, settings: &Settings) -> Self {
        let tally = Tally {
            segments: 0,
            places: 0,
            clears: 0,
            shapes: 0,
            floods: 0,
            has_eraser: false,
            background: None,
            bounds: Bounds::EMPTY,
            widest: 0.0,
            last_segment: None,
            is_thinned: false,
        };
        let wants_places = settings.places;
        let mut events = Self {
            tally,
            meter,
            wants_places,
            wants_bounds: settings.bounds,
            is_counting: true,
            sink,
            segments: Vec::with_capacity(BATCH),
            places: Vec::new(),
            full: 0,
            horizon: settings.horizon,
            eraser: None,
        };
        events.size_batch();
        events
    }

    /// How many more segments take the run to its horizon, if only segments are missing.
    pub fn wanted(&self) -> Option<u128> {
        let Horizon { segments, others } = self.horizon;
        let awaits_others = others.is_some_and(|others| self.tally.clears + self.tally.shapes < others);
        (segments != u128::MAX && !awaits_others).then(|| segments.saturating_sub(self.tally.segments))
    }

    /// Sends a clear or a shape, which is in the tally already.
    fn send(&mut self, event: Event<'_>) -> Result<(), Halt> {
        self.sink.take(event)?;
        self.meter.poll()?;
        self.flush()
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

    /// How many more segments can join the batch before one that has it sent.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.full.saturating_sub(self.segments.len() + 1)
    }

    /// Adds a segment to the batch, if there is [room](Self::room).
    #[inline(always)]
    pub fn try_segment(&mut self, segment: Segment) -> bool {
        // The test of the capacity lets the compiler drop the call that would grow it.
        let has_room = self.segments.len() + 1 < self.full && self.segments.len() < self.segments.capacity();
        if has_room {
            self.segments.push(segment);
        }
        has_room
    }

    /// Lets `send` send segments that are not to be counted, as a folded picture's are only some of those drawn.
    pub fn uncounted(&mut self, send: impl FnOnce(&mut Self) -> Result<(), Halt>) -> Result<(), Halt> {
        self.is_counting = false;
        let sent = send(self).and(self.flush());
        self.is_counting = true;
        sent
    }

    pub fn place(&mut self, place: Point) -> Result<(), Halt> {
        self.places.push(place);
        if self.places.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    pub fn clear(&mut self, color: Rgb) -> Result<(), Halt> {
        self.flush()?;
        let clears = self.tally.clears + 1;
        self.tally =
            Tally { clears, floods: 0, background: Some(color), bounds: Bounds::EMPTY, widest: 0.0, ..self.tally };
        self.eraser = self.eraser.and(Some(color));
        self.send(Event::Clear(color))
    }

    /// Must be called before a pen erases. From then on such a pen's segments take the colour of the background,
    /// whatever its own is. `start` is the background that the program starts with.
    pub fn allow_eraser(&mut self, start: Rgb) {
        self.tally.has_eraser = true;
        self.eraser = Some(self.tally.background.unwrap_or(start));
    }

    pub fn area(&mut self, area: &Area) -> Result<(), Halt> {
        self.shape(Event::Area(area), area.bounds())
    }

    pub fn label(&mut self, label: &Label) -> Result<(), Halt> {
        self.shape(Event::Label(label), label.bounds())
    }

    /// A flood fill stops at the view's edge, so it adds nothing to the bounds.
    pub fn flood(&mut self, flood: &Flood) -> Result<(), Halt> {
        self.shape(Event::Flood(flood), Bounds::EMPTY)
    }

    fn shape(&mut self, event: Event<'_>, bounds: Bounds) -> Result<(), Halt> {
        if bounds.non_empty().is_some_and(|bounds| !bounds.min.is_finite() || !bounds.max.is_finite()) {
            return Err(overflow());
        }
        self.flush()?;
        self.tally.shapes += 1;
        self.tally.floods += u64::from(matches!(event, Event::Flood(_)));
        self.tally.bounds = self.tally.bounds.union(bounds);
        self.send(event)
    }

    /// Sends what has been gathered. A sink may be slow, so this is also a time to ask the host.
    #[inline(never)]
    pub fn flush(&mut self) -> Result<(), Halt> {
        let is_pending = !self.segments.is_empty() || !self.places.is_empty();
        if let Some(background) = self.eraser {
            for segment in self.segments.iter_mut().filter(|segment| segment.style.erases) {
                segment.style.color = background;
            }
        }
        if self.is_counting {
            self.count();
        }
        let mut sent = if self.segments.is_empty() { Ok(()) } else { self.sink.take(Event::Segments(&self.segments)) };
        if !self.places.is_empty() {
            sent = sent.and_then(|()| self.sink.take(Event::Places(&self.places)));
        }
        self.segments.clear();
        self.places.clear();
        self.size_batch();
        sent?;
        if self.wanted() == Some(0) {
            return Err(Box::new(Reason::Enough));
        }
        if is_pending {
            self.meter.poll()?;
        }
        Ok(())
    }

    fn count(&mut self) {
        let tally = &mut self.tally;
        if self.wants_bounds {
            let mut bounds = tally.bounds;
            let mut widest = tally.widest;
            for segment in &self.segments {
                bounds = bounds.union(Bounds::new(segment.from, segment.to));
                widest = segment.style.width.filter(|&width| width > widest).unwrap_or(widest);
            }
            tally.bounds = bounds;
            tally.widest = widest;
        }
        tally.segments = tally.segments.saturating_add(self.segments.len() as u128);
        tally.places = tally.places.saturating_add(self.places.len() as u128);
        tally.last_segment = self.segments.last().copied().or(tally.last_segment);
    }
}
