//! GIF: the drawing as it is made. Frames are evenly spaced over the segments, and each holds only what changed.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::RgbaImage;

use super::event::Event;
use super::palette;
use super::raster::Canvas;
use super::segment::Segment;
use super::sink::Sink;
use super::view::Stage;
use crate::diagnostic::Error;
use crate::geometry::Pose;

/// How long the finished picture is held, in hundredths of a second.
const HOLD: u16 = 100;
/// Viewers slow down a GIF whose frames are any shorter.
const MAX_RATE: f64 = 50.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub seconds: f64,
    pub frames_per_second: f64,
}

impl Default for Timing {
    fn default() -> Self {
        Self { seconds: 4.0, frames_per_second: 25.0 }
    }
}

pub(crate) struct Gif<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    canvas: Canvas<'a>,
    /// What a viewer shows now.
    shown: Option<RgbaImage>,
    seconds: f64,
    frames: u32,
    frames_done: u32,
    segments: u64,
    segments_done: u64,
    /// Asked before each frame whether to go on.
    check: &'a dyn Fn() -> Result<(), Error>,
}

impl<'a> Gif<'a> {
    /// `segments` is how many the sink will be given.
    pub fn new(
        out: &'a mut dyn Write,
        stage: Stage,
        timing: Timing,
        segments: u64,
        check: &'a dyn Fn() -> Result<(), Error>,
    ) -> io::Result<Self> {
        let mut encoder = Encoder::new(out, stage.view.width as u16, stage.view.height as u16, &[]).map_err(plain)?;
        encoder.set_repeat(Repeat::Infinite).map_err(plain)?;
        let (seconds, canvas) = (timing.seconds, Canvas::new(stage, check));
        let frames = ((seconds * timing.frames_per_second.min(MAX_RATE)).round() as u32).max(1);
        Ok(Self { encoder, canvas, shown: None, seconds, frames, frames_done: 0, segments, segments_done: 0, check })
    }

    /// Ends on the finished picture, which takes whatever time is left.
    pub fn finish(mut self, turtle: Option<Pose>) -> Result<(), Error> {
        let delay = (self.time(self.frames) - self.time(self.frames_done)).saturating_add(HOLD.into());
        self.frame(turtle, delay)?;
        Ok(self.encoder.into_inner().map(drop).map_err(plain)?)
    }

    /// When a frame appears, in hundredths of a second.
    fn time(&self, frame: u32) -> u32 {
        (100.0 * self.seconds * f64::from(frame) / f64::from(self.frames)).round() as u32
    }

    /// How many segments the next frame shows, with a fraction. The last frame is not due until the end.
    fn next_due(&self) -> f64 {
        let next = self.frames_done + 1;
        if next < self.frames { self.segments as f64 * f64::from(next) / f64::from(self.frames) } else { f64::INFINITY }
    }

    fn frame(&mut self, turtle: Option<Pose>, delay: u32) -> Result<(), Error> {
        let image = self.canvas.snapshot(turtle)?;
        let mut frame = changes(&image, self.shown.as_ref());
        frame.delay = delay.try_into().unwrap_or(u16::MAX);
        // A frame cannot make a pixel transparent again, so without a background each one replaces the last.
        match self.canvas.stage().background {
            Some(_) => self.shown = Some(image),
            None => frame.dispose = DisposalMethod::Background,
        }
        self.frames_done += 1;
        Ok(self.encoder.write_frame(&frame).map_err(plain)?)
    }
}

impl Gif<'_> {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        for segment in batch {
            while let part @ ..=1.0 = self.next_due() - self.segments_done as f64 {
                (self.check)()?;
                let so_far = Segment { to: segment.from * (1.0 - part) + segment.to * part, ..*segment };
                self.canvas.preview(so_far);
                self.frame(Some(so_far.pose()), self.time(self.frames_done + 1) - self.time(self.frames_done))?;
            }
            self.canvas.draw(&[*segment])?;
            self.segments_done += 1;
        }
        Ok(())
    }
}

impl Sink for Gif<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => self.segments(batch),
            Event::Places(_) | Event::Clear(_) | Event::Area(_) | Event::Label(_) | Event::Flood(_) => {
                self.canvas.take(event)
            }
        }
    }
}

/// The smallest frame that turns `before` into `image`.
fn changes(image: &RgbaImage, before: Option<&RgbaImage>) -> Frame<'static> {
    let (width, now) = (image.width() as usize, image.as_raw().as_chunks::<4>().0);
    let before = before.map(|before| before.as_raw().as_chunks::<4>().0);
    let is_new = |index: usize| before.is_none_or(|before| before[index] != now[index]);
    let row = |y: usize| y * width..(y + 1) * width;
    let mut area: Option<[usize; 4]> = None;
    for y in (0..image.height() as usize).filter(|&y| before.is_none_or(|before| before[row(y)] != now[row(y)])) {
        let [first, last] = [row(y).position(is_new), row(y).rposition(is_new)].map(Option::unwrap_or_default);
        area =
            Some(area.map_or([first, y, last, y], |[left, top, right, _]| [left.min(first), top, right.max(last), y]));
    }
    let [left, top, right, bottom] = area.unwrap_or_default();
    let pixel = |index: usize| now[index].first_chunk().copied().filter(|_| now[index][3] >= 128 && is_new(index));
    let pixels: Vec<_> = (top..=bottom).flat_map(|y| y * width + left..=y * width + right).map(pixel).collect();
    let (palette, indices) = palette::index(&pixels);
    Frame {
        left: left as u16,
        top: top as u16,
        width: (right + 1 - left) as u16,
        height: (bottom + 1 - top) as u16,
        palette: Some(palette),
        buffer: indices.into(),
        transparent: Some(palette::COLORS as u8),
        dispose: DisposalMethod::Keep,
        ..Frame::default()
    }
}

fn plain(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
