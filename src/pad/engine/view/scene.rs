//! Draws one view of a run: from its recording if that saves time, and else by running the program again.

use std::time::Duration;

use image::RgbaImage;
use serde_json::Value;

use super::look::Look;
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::Outcome;
use crate::event::{Event, EventSink, Segment};
use crate::fold::{Detail, Fidelity};
use crate::geometry::{Pose, Rgb, Stage, View};
use crate::job::{Blank, Clock, Job, Note, Options, Output, Partial, QUICK, Recording};
use crate::pad::engine::limits::MAX_SIDE;
use crate::pad::engine::run::{Ending, RerunConsole, Run, Snapshot, start_pose};
use crate::raster::Painter;
use crate::vm::OutputLimit;

/// A thinned recording looks right while the detail that it lacks is smaller than this many pixels.
const FINE_ENOUGH: f64 = 0.5;

/// A picture for the canvas, and what the page shows with it.
pub(super) struct Rendering {
    pub image: RgbaImage,
    /// The colour of the last clear.
    pub background: Option<Rgb>,
    pub segments: u128,
    pub turtle: Pose,
    pub last: Option<Segment>,
    /// Why the picture is empty, if it is.
    pub blank: Option<String>,
    pub is_coarse: bool,
    pub step: Option<Value>,
}

impl Rendering {
    pub fn of(image: RgbaImage, Outcome { tally, pose, .. }: &Outcome) -> Self {
        Self {
            image,
            background: tally.background,
            segments: tally.segments,
            turtle: *pose,
            last: tally.last_segment,
            blank: None,
            is_coarse: false,
            step: None,
        }
    }
}

/// All that one picture is drawn from. Where a method takes `segments`, the drawing ends after that many.
pub(super) struct Scene<'a> {
    pub run: &'a Run,
    pub snapshot: Snapshot,
    pub options: Options,
    pub stage: Stage,
    pub clock: Clock<'a>,
}

impl<'a> Scene<'a> {
    pub fn new(run: &'a Run, look: &Look, clock: Clock<'a>) -> Result<Self, Error> {
        let options = look.options(&run.program, run.seed, MAX_SIDE)?;
        let area = options.view.ok_or_else(|| Error::new(ErrorKind::Usage, "a picture for the canvas needs a view"))?;
        let view = View::of(area, options.size, options.line_width);
        let background = Some(run.program.module.start.background);
        let stage = Stage { view, background, is_background_fixed: false, grid: false };
        Ok(Self { run, snapshot: run.snapshot(), options, stage, clock })
    }

    /// The recording, if it will do and a rerun would take longer.
    pub fn recording(&self, segments: Option<u128>) -> Option<&Recording> {
        let Snapshot { ending, time, recording, tolerance, measures, .. } = &self.snapshot;
        let is_quick = matches!(ending, Some(Ending::Finished | Ending::Failed)) && *time < QUICK;
        // Segments can be counted off only if none has been thinned away or cleared.
        let has_every_segment = *tolerance == 0.0 && measures.background.is_none();
        recording.as_ref().filter(|_| !is_quick && (segments.is_none() || has_every_segment))
    }

    /// Sends a recording to a sink, and returns the last segment sent.
    pub fn replay(
        &self,
        recording: &Recording,
        segments: Option<u128>,
        sink: &mut dyn EventSink,
    ) -> Result<Option<Segment>, Error> {
        let mut left = segments.map_or(usize::MAX, |count| count.try_into().unwrap_or(usize::MAX));
        let mut last = None;
        recording.replay(&mut |event| {
            self.clock.check()?;
            match event {
                _ if left == 0 => Ok(()),
                Event::Segments(batch) => {
                    let wanted = &batch[..batch.len().min(left)];
                    left -= wanted.len();
                    last = wanted.last().copied();
                    sink.take(Event::Segments(wanted))
                }
                _ => sink.take(event),
            }
        })?;
        Ok(last)
    }

    /// The job of a rerun.
    fn job(&self, segments: Option<u128>) -> Job<'a> {
        let output_limit = segments.map_or(self.snapshot.output_limit(), OutputLimit::after_segments);
        Job { output_limit, ..Job::with_clock(self.options.clone(), self.clock) }
    }

    pub fn console(&self) -> RerunConsole {
        RerunConsole::new(self.snapshot.input.clone())
    }

    /// If `is_exact`, a run that has ended is run again, even if it has a recording.
    pub fn draw(&self, segments: Option<u128>, is_exact: bool) -> Result<Rendering, Error> {
        match self.recording(segments) {
            Some(recording) if !is_exact || self.snapshot.ending.is_none() => self.paint(recording, segments),
            _ => self.rerun(segments),
        }
    }

    /// Runs the program again, and sends a sink what a view shows.
    pub fn stream(
        &self,
        segments: Option<u128>,
        view: View,
        fidelity: Fidelity,
        sink: &mut dyn EventSink,
    ) -> Result<Outcome, Error> {
        let job = self.job(segments);
        let detail = Detail::Picture { view, fidelity };
        let outcome = job.stream(&job.translate(&self.run.program.module), detail, sink, &mut self.console());
        self.clock.check()?;
        Ok(outcome)
    }

    pub fn paint(&self, recording: &Recording, segments: Option<u128>) -> Result<Rendering, Error> {
        let check = || self.clock.check();
        let mut painter = Painter::new(self.stage, &check);
        let last = self.replay(recording, segments, &mut painter)?;
        let measures = self.snapshot.measures;
        let last_pose = last.map_or(start_pose(&self.run.program), |segment| segment.pose());
        Ok(Rendering {
            image: painter.image(None)?,
            background: measures.background,
            segments: segments.unwrap_or(u128::MAX).min(measures.segments),
            turtle: if segments.is_some() { last_pose } else { measures.turtle },
            last,
            blank: None,
            is_coarse: self.snapshot.tolerance * self.stage.view.scale > FINE_ENOUGH,
            step: None,
        })
    }

    fn rerun(&self, segments: Option<u128>) -> Result<Rendering, Error> {
        let mut job = self.job(segments);
        job.grace = Some(Duration::ZERO);
        job.extras.partial = Partial::UnlessCancelled;
        let mut image = RgbaImage::default();
        let report = job.run(&self.run.program.module, vec![Output::Pixels(&mut image)], &mut self.console())?;
        let mut rendering = Rendering::of(image, &report.outcome);
        if segments.is_none() {
            rendering.turtle = self.snapshot.measures.turtle;
        }
        if report.error.is_some_and(|error| error.kind() == ErrorKind::Limit) && self.clock.check().is_err() {
            rendering.blank = Some("this view is incomplete: drawing it takes longer than the time allowed".to_owned());
        } else if let [Note::Blank(blank)] = report.notes[..] {
            rendering.blank = self.explain(blank);
        }
        Ok(rendering)
    }

    /// The rerun saw only this view. The run's own measures tell more about why it is empty.
    fn explain(&self, blank: Blank) -> Option<String> {
        let measures = self.snapshot.measures;
        let blank = match measures.bounds.non_empty() {
            // A program that only prints is not meant to have a picture.
            None if self.snapshot.has_printed => return None,
            None if measures.segments > 0 => Blank::Erased,
            None => blank,
            Some(bounds) if self.options.view.is_some_and(|view| view.union(bounds) != view) => {
                return Some("nothing shows in this view; Fit brings back the whole drawing".to_owned());
            }
            Some(_) if matches!(blank, Blank::OutOfView | Blank::ErasedInView) => Blank::NoInk,
            Some(_) => blank,
        };
        Some(Note::Blank(blank).diagnostic().message)
    }
}
