//! One run of a program, whose drawing can be had again for any view.

use std::cell::Cell;
use std::time::Duration;

use image::RgbaImage;

use super::criteria::Criteria;
use super::lettering::Lettering;
use super::printed::{Printed, Script};
use crate::bytecode::Verified;
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::Outcome;
use crate::event::{Event, EventSink};
use crate::fold::{Detail, Fidelity};
use crate::geometry::{Bounds, Rgb, Stage, View};
use crate::job::{Clock, Job, Options, Recording};
use crate::raster::{Painter, Poller};
use crate::vm::OutputLimit;

/// A larger drawing is not recorded. Its program runs again for each view.
const MAX_RECORDED: usize = 1 << 18;
/// Painting is slower than running, so a picture gets this many times the time of a run.
const PAINTING_FACTOR: u32 = 3;
/// A failed run is painted only to be shown. After this long, what has been painted must do.
const GLIMPSE: Duration = Duration::from_secs(1);

pub(super) struct Run<'a> {
    pub module: &'a Verified,
    criteria: &'a Criteria,
    pub clock: Clock<'a>,
    pub outcome: Outcome,
    pub is_timed_out: bool,
    pub printed: Printed,
    pub lettering: Lettering,
    recording: Option<Recording>,
    /// The time on `clock` at which all painting ends, while there is one.
    deadline: Cell<Option<Duration>>,
}

impl<'a> Run<'a> {
    /// Runs a program. It fails only if it is cancelled: any other error is in the outcome.
    pub fn new(module: &'a Verified, criteria: &'a Criteria, clock: Clock<'a>) -> Result<Self, Error> {
        let job = job(criteria, clock.restart(criteria.timeout));
        let mut printed = Printed::default();
        let mut keeper = Keeper { recording: Some(Recording::default()), lettering: Lettering::default() };
        let mut script = Script { input: criteria.input.lines(), printed: Some(&mut printed) };
        let outcome = job.stream(&job.translate(module), Detail::Tally, &mut keeper, &mut script);
        let is_limited = outcome.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        let is_timed_out = is_limited && job.clock.check().is_err();
        let clock = clock.restart(None);
        clock.check()?;
        // A run that has folded did not send all of its segments.
        let recording = keeper.recording.filter(|_| !outcome.has_folded);
        Ok(Self {
            module,
            criteria,
            clock,
            outcome,
            is_timed_out,
            printed,
            lettering: keeper.lettering,
            recording,
            deadline: Cell::new(None),
        })
    }

    /// The colour that the picture was last cleared to.
    pub fn background(&self) -> Rgb {
        self.outcome.tally.background.unwrap_or(self.module.start.background)
    }

    /// The picture of an area, as `leonavm` would paint it.
    pub fn picture(&self, area: Option<Bounds>, side: u32) -> Result<RgbaImage, Error> {
        let view = View::fitting(area, 0.0, (side, side), None);
        let background = Some(self.module.start.background);
        let stage = Stage { view, background, is_background_fixed: false, grid: false };
        self.paint(stage, &mut |painter| self.send(view, painter))
    }

    /// Lends `draw` a painter, within the time that a picture may take.
    pub fn paint(
        &self,
        stage: Stage,
        draw: &mut dyn FnMut(&mut Painter<'_>) -> Result<(), Error>,
    ) -> Result<RgbaImage, Error> {
        let clock = Cell::new(self.painting_clock());
        let check = || clock.get().check();
        let mut painter = Painter::new(stage, &check);
        let drawn = draw(&mut painter);
        if self.outcome.result.is_ok() {
            drawn?;
        }
        clock.set(self.clock);
        painter.image(None)
    }

    /// Sends a sink what a view can show of the drawing.
    pub fn send(&self, view: View, sink: &mut dyn EventSink) -> Result<(), Error> {
        let clock = self.painting_clock();
        if let Some(recording) = &self.recording {
            let check = || clock.check();
            let mut poller = Poller::new(&check);
            return recording.replay(&mut |event| poller.advance(event.effort()).and_then(|()| sink.take(event)));
        }
        let mut job = job(self.criteria, clock);
        if self.outcome.result.is_err() {
            job.output_limit = OutputLimit::at(&self.outcome.tally);
        }
        let detail = Detail::Picture { view, fidelity: Fidelity::Pixels };
        let mut script = Script { input: self.criteria.input.lines(), printed: None };
        job.stream(&job.translate(self.module), detail, sink, &mut script).result
    }

    /// Gives all the painting that `work` asks for the time of one run between them.
    pub fn briefly<T>(&self, work: impl FnOnce() -> T) -> T {
        self.deadline.set(self.criteria.timeout.map(|timeout| timeout.saturating_add(self.clock.elapsed())));
        let result = work();
        self.deadline.set(None);
        result
    }

    fn painting_clock(&self) -> Clock<'a> {
        let full = self.criteria.timeout.map(|timeout| timeout.saturating_mul(PAINTING_FACTOR).max(GLIMPSE));
        let timeout = if self.outcome.result.is_ok() { full } else { Some(GLIMPSE) };
        let left = self.deadline.get().map(|deadline| deadline.saturating_sub(self.clock.elapsed()));
        self.clock.restart(left.or(timeout))
    }
}

fn job<'a>(criteria: &Criteria, clock: Clock<'a>) -> Job<'a> {
    let max_steps = criteria.timeout.is_none().then_some(Options::MAX_STEPS);
    Job::with_clock(Options { seed: Some(criteria.seed), max_steps, ..Options::default() }, clock)
}

/// Records all since the last clear, unless that is too much.
struct Keeper {
    recording: Option<Recording>,
    lettering: Lettering,
}

impl EventSink for Keeper {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.lettering.note(event);
        if matches!(event, Event::Clear(_)) {
            self.recording = Some(Recording::default());
        }
        if let Some(recording) = &mut self.recording {
            recording.push(event, 0);
        }
        self.recording.take_if(|recording| recording.size > MAX_RECORDED);
        Ok(())
    }
}
