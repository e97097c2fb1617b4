//! The sink that writes a GIF. Frames are evenly spaced over the segments, and each holds only what changed.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Repeat};
use image::RgbaImage;

use super::timing::{Schedule, Timing};
use super::{frame, matte};
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment};
use crate::export::counter::Counter;
use crate::geometry::{Pose, Stage};
use crate::raster::{Painter, Poller};
use crate::threads::Check;

pub(crate) struct Gif<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    painter: Painter<'a>,
    /// What a viewer shows now.
    shown: Option<RgbaImage>,
    schedule: Schedule,
    frames_done: u32,
    /// A step is a segment, an area, a label or a flood fill.
    steps: u64,
    steps_done: u64,
    /// Where the turtle was last seen.
    turtle: Option<Pose>,
    check: Check<'a>,
}

impl<'a> Gif<'a> {
    /// `counted` has been given the same events as the sink will be.
    pub fn new(
        out: &'a mut dyn Write,
        stage: Stage,
        timing: Timing,
        counted: &Counter,
        check: Check<'a>,
    ) -> io::Result<Self> {
        let mut encoder =
            Encoder::new(out, stage.view.width as u16, stage.view.height as u16, &[]).map_err(to_io_error)?;
        encoder.set_repeat(Repeat::Infinite).map_err(to_io_error)?;
        Ok(Self {
            encoder,
            painter: if counted.has_floods {
                Painter::new(stage, check)
            } else {
                Painter::without_floods(stage, check)
            },
            shown: None,
            schedule: Schedule::new(timing),
            frames_done: 0,
            steps: counted.count,
            steps_done: 0,
            turtle: None,
            check,
        })
    }

    /// Adds the finished picture as the last frame, which is shown for all the remaining time.
    pub fn finish(mut self, turtle: Option<Pose>) -> Result<(), Error> {
        self.painter.draw_approach()?;
        self.frame(None, turtle, self.schedule.last_delay(self.frames_done))?;
        self.encoder.into_inner().map_err(to_io_error)?;
        Ok(())
    }

    /// If the next frame falls within the next step, the fraction of that step that it shows. The last frame is left to
    /// [`Self::finish`].
    fn due_part(&self) -> Option<f64> {
        let next = self.frames_done + 1;
        let due = self.steps as f64 * f64::from(next) / f64::from(self.schedule.frames);
        Some(due - self.steps_done as f64).filter(|&part| part <= 1.0 && next < self.schedule.frames)
    }

    fn add_segments(&mut self, segments: &[Segment]) -> Result<(), Error> {
        for segment in segments {
            while let Some(part) = self.due_part() {
                let so_far = Segment { to: segment.from * (1.0 - part) + segment.to * part, ..*segment };
                self.frame(Some(so_far), Some(so_far.pose()), self.schedule.delay(self.frames_done))?;
            }
            self.painter.take(Event::Segments(&[*segment]))?;
            self.turtle = Some(segment.pose());
            self.steps_done += 1;
        }
        Ok(())
    }

    /// A shape appears at once.
    fn add_shape(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.painter.take(event)?;
        while self.due_part().is_some() {
            self.frame(None, self.turtle, self.schedule.delay(self.frames_done))?;
        }
        self.steps_done += 1;
        Ok(())
    }

    fn frame(&mut self, part: Option<Segment>, turtle: Option<Pose>, delay: u16) -> Result<(), Error> {
        (self.check)()?;
        let poller = &mut Poller::new(self.check);
        let mut image = self.painter.snapshot(part, turtle)?;
        let is_transparent = self.painter.stage().background.is_none();
        if is_transparent {
            matte::flatten(&mut image, poller)?;
        }
        let mut frame = frame::changes(&image, self.shown.as_ref(), poller)?;
        frame.delay = delay;
        // A frame cannot make a pixel transparent again, so without a background each one replaces the last.
        if is_transparent {
            frame.dispose = DisposalMethod::Background;
        } else {
            self.shown = Some(image);
        }
        self.frames_done += 1;
        Ok(self.encoder.write_lzw_pre_encoded_frame(&frame).map_err(to_io_error)?)
    }
}

impl EventSink for Gif<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(segments) => self.add_segments(segments),
            Event::Places(_) | Event::Clear(_) => self.painter.take(event),
            Event::Label(label) => {
                self.turtle = Some(label.pose);
                self.add_shape(event)
            }
            Event::Area(_) | Event::Flood(_) => self.add_shape(event),
        }
    }
}

fn to_io_error(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
