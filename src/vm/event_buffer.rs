//! A run's connection to the outside. Events are gathered into batches for the sink, and counted in the tally.
//! The host and the fuel are here too, because a slow sink must not keep the host from being polled.

use super::fuel::Fuel;
use super::host::Host;
use super::tally::{OutputLimit, Tally};
use super::trap::{Trap, TrapKind, position_overflow};
use crate::event::{Area, Event, EventSink, Flood, Label, Segment};
use crate::geometry::{Bounds, Point, Rgb};

/// How many segments or places go to the sink at once.
const BATCH: usize = 256;

/// What a run reports besides its drawing, and where it stops.
#[derive(Clone, Copy)]
pub(crate) struct Reporting {
    /// Whether the tally needs its bounds and its widest pen.
    pub bounds: bool,
    /// Whether to report and count places: the points that the turtle visits, with its pen up or down.
    pub places: bool,
    pub output_limit: OutputLimit,
}

pub(crate) struct EventBuffer<'a> {
    pub tally: Tally,
    pub fuel: Fuel,
    pub host: &'a mut dyn Host,
    pub wants_places: bool,
    /// Whether the dispatch loop must leave for every move: to report its place, or because it is more than a line.
    pub(super) has_slow_moves: bool,
    pub wants_bounds: bool,
    is_counting: bool,
    sink: &'a mut dyn EventSink,
    segments: Vec<Segment>,
    places: Vec<Point>,
    /// The length at which `segments` is sent.
    batch_size: usize,
    output_limit: OutputLimit,
    /// The [effort](Event::effort) of what has been sent since the host was last polled.
    unpolled: usize,
    /// The colour of an eraser's segments, once there may be any.
    eraser: Option<Rgb>,
}

impl<'a> EventBuffer<'a> {
    pub fn new(sink: &'a mut dyn EventSink, host: &'a mut dyn Host, fuel: Fuel, reporting: Reporting) -> Self {
        let mut events = Self {
            tally: Tally::EMPTY,
            fuel,
            host,
            wants_places: reporting.places,
            has_slow_moves: false,
            wants_bounds: reporting.bounds,
            is_counting: true,
            sink,
            segments: Vec::with_capacity(BATCH),
            places: Vec::new(),
            batch_size: 0,
            output_limit: reporting.output_limit,
            unpolled: 0,
            eraser: None,
        };
        events.size_batch();
        events
    }

    #[inline]
    pub fn consume_fuel(&mut self, steps: u64) -> Result<(), Trap> {
        self.fuel.consume(steps, self.host)
    }

    /// Asks the host whether to go on.
    pub fn poll(&mut self) -> Result<(), Trap> {
        self.unpolled = 0;
        self.fuel.poll(self.host)
    }

    /// How many more segments end the run, if only segments are missing.
    pub fn segments_left(&self) -> Option<u128> {
        self.output_limit.segments_left(&self.tally)
    }

    /// Sends a clear or a shape, which is in the tally already.
    fn send(&mut self, event: Event<'_>) -> Result<(), Trap> {
        self.sink.take(event)?;
        self.unpolled += event.effort();
        self.flush()
    }

    /// A batch ends with the last segment that is wanted, so the run stops right there.
    fn size_batch(&mut self) {
        self.batch_size = self.segments_left().map_or(BATCH, |wanted| wanted.min(BATCH as u128) as usize);
    }

    #[inline]
    pub fn segment(&mut self, segment: Segment) -> Result<(), Trap> {
        self.segments.push(segment);
        if self.segments.len() >= self.batch_size { self.flush() } else { Ok(()) }
    }

    /// How many more segments can join the batch before one that has it sent.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.batch_size.saturating_sub(self.segments.len() + 1)
    }

    /// Adds a segment to the batch, if there is [room](Self::room).
    #[inline(always)]
    pub fn try_segment(&mut self, segment: Segment) -> bool {
        // The test of the capacity lets the compiler drop the call that would grow it.
        let has_room = self.segments.len() + 1 < self.batch_size && self.segments.len() < self.segments.capacity();
        if has_room {
            self.segments.push(segment);
        }
        has_room
    }

    /// Runs `send` without counting its segments. It is for a caller that sends only some, and tallies them all itself.
    pub fn uncounted(&mut self, send: impl FnOnce(&mut Self) -> Result<(), Trap>) -> Result<(), Trap> {
        self.is_counting = false;
        let sent = send(self).and(self.flush());
        self.is_counting = true;
        sent
    }

    pub fn place(&mut self, place: Point) -> Result<(), Trap> {
        self.places.push(place);
        if self.places.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    pub fn clear(&mut self, color: Rgb) -> Result<(), Trap> {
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

    pub fn area(&mut self, area: &Area) -> Result<(), Trap> {
        self.shape(Event::Area(area), area.bounds())
    }

    pub fn label(&mut self, label: &Label) -> Result<(), Trap> {
        self.shape(Event::Label(label), label.bounds())
    }

    /// A flood fill stops at the view's edge, so it adds nothing to the bounds.
    pub fn flood(&mut self, flood: &Flood) -> Result<(), Trap> {
        self.shape(Event::Flood(flood), Bounds::EMPTY)
    }

    fn shape(&mut self, event: Event<'_>, bounds: Bounds) -> Result<(), Trap> {
        if bounds.non_empty().is_some_and(|bounds| !bounds.min.is_finite() || !bounds.max.is_finite()) {
            return Err(position_overflow());
        }
        self.flush()?;
        self.tally.shapes += 1;
        self.tally.floods += u64::from(matches!(event, Event::Flood(_)));
        self.tally.bounds = self.tally.bounds.union(bounds);
        self.send(event)
    }

    /// Does not keep a watcher waiting for the batch to fill.
    pub fn show_to_watcher(&mut self) -> Result<(), Trap> {
        if self.host.is_watched() { self.flush() } else { Ok(()) }
    }

    /// Sends what has been gathered. A sink may be slow, so this is also a time to poll the host.
    #[inline(never)]
    pub fn flush(&mut self) -> Result<(), Trap> {
        self.unpolled += self.segments.len() + self.places.len();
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
        if self.segments_left() == Some(0) {
            return Err(Box::new(TrapKind::OutputLimitReached));
        }
        if self.unpolled >= BATCH {
            self.poll()?;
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
