//! Takes segments, sorts their strokes into bands, and makes the image.

use std::iter::Peekable;
use std::slice::Iter;

use fearless_simd::dispatch;
use image::RgbaImage;

use super::band::{BAND_HEIGHT, Band};
use super::blend::Ink;
use super::chain::Chain;
use super::coverage::MAX_RADIUS;
use super::crew::Crew;
use super::queue::Queue;
use crate::diagnostic::Error;
use crate::draw::event::Event;
use crate::draw::overlay::{draw_grid, draw_marker, grid, opaque};
use crate::draw::segment::Segment;
use crate::draw::sink::Sink;
use crate::draw::stroke::Stroke;
use crate::draw::style::Style;
use crate::draw::view::Stage;
use crate::geometry::{Point, Pose, Rgb};

/// A round is full when its strokes cover about this many pixels. That bounds both the memory that they take and the
/// time between two looks at the clock.
const ROUND_PIXELS: f64 = 4e6;
/// What a stroke counts as for each band that it is queued in, besides its area.
const STROKE_PIXELS: f64 = 200.0;
/// An image of up to this many pixels is allocated at once.
const RESERVED_PIXELS: usize = 1 << 24;

pub(crate) struct Canvas {
    stage: Stage,
    pub(super) crew: Crew,
    /// The latest segments, while more may still be joined to them.
    chain: Option<Chain>,
    queues: Vec<Queue>,
    /// How full the round is.
    pixels: f64,
    /// Whether the bands may hold anything.
    is_used: bool,
    /// Where the last translucent segment ended, and in what style. One that goes on from there is the same stroke.
    last: Option<(Point, Style)>,
    translucent_strokes: u32,
}

impl Canvas {
    pub fn new(stage: Stage) -> Self {
        let (width, height) = (stage.view.width as usize, stage.view.height as usize);
        let tops = || (0..height).step_by(BAND_HEIGHT);
        let crew = Crew::new(tops().map(|top| Band::new(top, width, BAND_HEIGHT.min(height - top))));
        let queues = tops().map(|_| Queue::default()).collect();
        Self { stage, crew, chain: None, queues, pixels: 0.0, is_used: false, last: None, translucent_strokes: 0 }
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn draw(&mut self, segments: &[Segment]) {
        let (scale, mut segments) = (self.stage.view.scale, segments.iter().peekable());
        if let Some(chain) = self.chain.take() {
            self.follow(chain, &mut segments);
        }
        while let Some(segment) = segments.next() {
            match Chain::start(segment, scale) {
                Some(chain) => self.follow(chain, &mut segments),
                None => self.stroke(segment),
            }
        }
    }

    /// Draws a chain with all that joins it, or keeps it if the batch ends first.
    #[inline(always)]
    fn follow(&mut self, mut chain: Chain, segments: &mut Peekable<Iter<'_, Segment>>) {
        while segments.next_if(|next| chain.extend(next, self.stage.view.scale)).is_some() {}
        match segments.peek() {
            Some(_) => self.stroke(&chain.segment),
            None => self.chain = Some(chain),
        }
    }

    fn end_chain(&mut self) {
        self.chain.take().into_iter().for_each(|chain| self.stroke(&chain.segment));
    }

    #[inline(always)]
    fn stroke(&mut self, segment: &Segment) {
        let ink = self.ink(segment);
        match Stroke::of(segment, &self.stage.view) {
            Some(stroke) if stroke.radius <= MAX_RADIUS => self.enqueue(&stroke, ink),
            Some(stroke) => self.paint_giant(stroke, ink),
            None => {}
        }
    }

    /// Draws the start of a segment whose whole is still to come.
    pub fn preview(&mut self, part: Segment) {
        self.end_chain();
        self.stroke(&part);
        self.last = self.last.map(|(_, style)| (part.from, style));
    }

    #[inline(always)]
    fn ink(&mut self, segment: &Segment) -> Ink {
        if segment.style.alpha < 1.0 {
            return self.translucent_ink(segment);
        }
        self.last = None;
        Ink::opaque(segment.style.color)
    }

    #[inline(never)]
    fn translucent_ink(&mut self, &Segment { from, to, style, .. }: &Segment) -> Ink {
        if self.last.replace((to, style)) != Some((from, style)) {
            self.translucent_strokes = self.translucent_strokes.wrapping_add(1);
        }
        Ink::translucent(style.color, style.alpha, self.translucent_strokes)
    }

    #[inline(always)]
    fn enqueue(&mut self, stroke: &Stroke, ink: Ink) {
        let (middle, step) = ((stroke.from.y + stroke.to.y) * 0.5, stroke.to - stroke.from);
        let reach = step.y.abs() * 0.5 + stroke.radius + 1.0;
        // Adding 1.5 · 2^52 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
        let band = |y: f64| ((y + 6_755_399_441_055_744.0).to_bits() as i32).max(0) as usize / BAND_HEIGHT;
        let (mut index, last) = (band(middle - reach), band(middle + reach));
        let mut pixels = (step.x.abs() + 2.0 * reach) * (2.0 * stroke.radius + 6.0);
        while let Some(queue) = self.queues.get_mut(index).filter(|_| index <= last) {
            queue.push(stroke, ink);
            (index, pixels) = (index + 1, pixels + STROKE_PIXELS);
        }
        self.pixels += pixels;
        if self.pixels >= ROUND_PIXELS {
            self.crew.hire();
            self.submit();
        }
    }

    fn submit(&mut self) {
        self.crew.submit(&mut self.queues);
        (self.pixels, self.is_used) = (0.0, true);
    }

    #[cold]
    fn paint_giant(&mut self, stroke: Stroke, ink: Ink) {
        self.submit();
        self.crew
            .finished()
            .for_each(|mut band| dispatch!(self.crew.level, simd => band.paint_giant(simd, &stroke, ink)));
    }

    /// The picture so far, with a marker for the turtle if one is given.
    pub fn snapshot(&mut self, turtle: Option<Pose>) -> RgbaImage {
        self.develop(turtle, |_| {})
    }

    /// The finished picture. Each band is freed as the image grows, so a huge one is never in memory twice.
    pub fn image(mut self, turtle: Option<Pose>) -> RgbaImage {
        self.develop(turtle, |band| *band = Band::new(0, 0, 0))
    }

    fn develop(&mut self, turtle: Option<Pose>, done_with: impl Fn(&mut Band)) -> RgbaImage {
        self.end_chain();
        self.submit();
        let (Stage { view, background, .. }, grid) = (self.stage, grid(&self.stage));
        let (width, height) = (view.width as usize, view.height as usize);
        let paper = background.map_or([u8::MAX, u8::MAX, u8::MAX, 0], |color| opaque(color).0);
        let mut pixels = Vec::with_capacity((width * height).min(RESERVED_PIXELS));
        for (mut band, top) in self.crew.finished().zip((0..height).step_by(BAND_HEIGHT)) {
            let length = width * BAND_HEIGHT.min(height - top);
            pixels.reserve_exact(length);
            pixels.resize(top * width + length, paper);
            let rows = &mut pixels[top * width..];
            draw_grid(rows.as_flattened_mut(), view.width, top as i32, &grid);
            dispatch!(self.crew.level, simd => band.lay_over(simd, rows));
            done_with(&mut band);
        }
        let mut image =
            RgbaImage::from_raw(view.width, view.height, pixels.into_flattened()).expect("the bands fill the view");
        if let Some(pose) = turtle {
            draw_marker(&mut image, &view, pose);
        }
        image
    }

    pub fn clear(&mut self, color: Rgb) {
        self.stage.clear(color);
        self.queues.iter_mut().for_each(Queue::clear);
        (self.chain, self.pixels) = (None, 0.0);
        if std::mem::take(&mut self.is_used) {
            self.crew.bands().for_each(|mut band| band.erase());
        }
    }
}

impl Sink for Canvas {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => self.draw(batch),
            Event::Clear(color) => self.clear(color),
            Event::Places(_) | Event::Area(_) | Event::Label(_) | Event::Flood(_) => {}
        }
        Ok(())
    }
}
