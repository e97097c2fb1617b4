//! Draws one view of a run: from its recording if that saves time, and else by repeating it.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use image::RgbaImage;
use serde_json::Value;

use super::look::{Look, stage};
use super::repeat::Repeat;
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::Outcome;
use crate::event::Segment;
use crate::geometry::{Pose, Rgb, Stage};
use crate::job::{Clock, Job, Options, Output, Partial};
use crate::pad::engine::limits::MAX_SIDE;
use crate::pad::engine::run::{Ending, QUICK, Recording, Run, Snapshot};
use crate::raster::Painter;
use crate::vm::Horizon;

/// A thinned recording looks right while what it has dropped is smaller than this many pixels.
const FINE_ENOUGH: f64 = 0.5;

pub(super) struct Frame {
    pub image: RgbaImage,
    pub cleared_to: Option<Rgb>,
    pub segments: u128,
    pub turtle: Pose,
    pub last: Option<Segment>,
    /// Why the picture is empty, if it is.
    pub blank: Option<String>,
    pub is_coarse: bool,
    pub step: Option<Value>,
}

impl Frame {
    pub fn of(image: RgbaImage, Outcome { tally, pose, .. }: &Outcome) -> Self {
        Self {
            image,
            cleared_to: tally.background,
            segments: tally.segments,
            turtle: *pose,
            last: tally.last_segment,
            blank: None,
            is_coarse: false,
            step: None,
        }
    }
}

/// All that one picture is drawn from.
pub(super) struct Scene<'a> {
    pub run: &'a Run,
    pub snapshot: Snapshot,
    pub options: Options,
    pub stage: Stage,
    pub cancel: &'a AtomicBool,
    pub clock: Clock<'a>,
}

impl<'a> Scene<'a> {
    pub fn new(run: &'a Run, look: &Look, timeout: Duration, cancel: &'a AtomicBool) -> Result<Self, Error> {
        let mut options = look.options(&run.program, MAX_SIDE, timeout)?;
        options.seed = Some(run.seed);
        let stage = stage(&run.program, &options)?;
        Ok(Self {
            run,
            snapshot: run.snapshot(),
            options,
            stage,
            cancel,
            clock: Clock::start(Some(timeout), Some(cancel)),
        })
    }

    /// The recording, if it can show the drawing up to a segment, and repeating the run would take longer.
    pub fn recording(&self, segments: Option<u128>) -> Option<&Recording> {
        let Snapshot { ending, time, recording, .. } = &self.snapshot;
        let is_quick = matches!(ending, Some(Ending::Finished | Ending::Failed)) && *time < QUICK;
        recording.as_ref().filter(|recording| !is_quick && (segments.is_none() || recording.is_whole()))
    }

    pub fn horizon(&self, segments: Option<u128>) -> Horizon {
        segments.map_or(self.snapshot.horizon, Horizon::after_segments)
    }

    pub fn repeat(&self) -> Repeat<'a> {
        Repeat::new(self.snapshot.input.clone(), self.run.seed, self.clock)
    }

    /// The drawing, up to a segment or whole. If `is_exact`, a recording will not do.
    pub fn draw(&self, segments: Option<u128>, is_exact: bool) -> Result<Frame, Error> {
        match self.recording(segments) {
            Some(recording) if !is_exact || self.snapshot.ending.is_none() => self.replay(recording, segments),
            _ => self.run_again(segments),
        }
    }

    fn replay(&self, recording: &Recording, segments: Option<u128>) -> Result<Frame, Error> {
        let check = || self.clock.check();
        let mut painter = Painter::new(self.stage, &check);
        let last = recording.replay(segments.unwrap_or(u128::MAX), &mut painter, check)?;
        let extent = self.snapshot.extent;
        let last_pose = last.map_or(self.run.start_pose(), |segment| segment.pose());
        Ok(Frame {
            image: painter.image(None)?,
            cleared_to: recording.cleared_to,
            segments: segments.unwrap_or(u128::MAX).min(extent.segments),
            turtle: if segments.is_some() { last_pose } else { extent.turtle },
            last,
            blank: None,
            is_coarse: recording.grain * self.stage.view.scale > FINE_ENOUGH,
            step: None,
        })
    }

    fn run_again(&self, segments: Option<u128>) -> Result<Frame, Error> {
        let mut job = Job::new(self.options.clone());
        job.horizon = self.horizon(segments);
        job.grace = Some(Duration::ZERO);
        job.cancel = Some(self.cancel);
        job.extras.partial = Partial::UnlessCancelled;
        let mut image = RgbaImage::default();
        let report = job.run(&self.run.program.module, vec![Output::Pixels(&mut image)], &mut self.repeat())?;
        let mut frame = Frame::of(image, &report.outcome);
        if segments.is_none() {
            frame.turtle = self.snapshot.extent.turtle;
        }
        let is_out_of_time = report.error.is_some_and(|error| error.kind() == ErrorKind::Limit);
        frame.blank = if is_out_of_time && self.clock.check().is_err() {
            Some("this view is incomplete: drawing it takes longer than `--timeout`".to_owned())
        } else {
            report.blank.and_then(|note| self.explain_blank(note.message))
        };
        Ok(frame)
    }

    /// The job's note speaks of flags that the page does not have, and a program that only prints needs none.
    fn explain_blank(&self, note: String) -> Option<String> {
        let Some(bounds) = self.snapshot.extent.bounds.non_empty() else {
            let is_erased = self.snapshot.extent.segments > 0;
            let erased = "the picture is empty: all that is drawn is erased afterwards";
            return Some(if is_erased { erased.to_owned() } else { note }).filter(|_| !self.snapshot.has_printed);
        };
        let is_all_in_view = self.options.view.is_some_and(|view| view.union(bounds) == view);
        Some(if !is_all_in_view {
            "nothing shows in this view; Fit brings back the whole drawing".to_owned()
        } else if note.contains("--view") {
            "the picture is empty: the pen leaves no ink, as its width or its opacity is zero".to_owned()
        } else {
            note
        })
    }
}
