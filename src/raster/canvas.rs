//! Takes segments and areas, sorts their shapes into bands, and makes the image.

use std::ops::Range;

use image::RgbaImage;

use super::band::Band;
use super::batch::Round;
use super::blend::Ink;
use super::capsule::{Capsule, MAX_RADIUS};
use super::compose::{Afterwards, develop};
use super::merge::Chain;
use super::overlay::draw_marker;
use super::queue::Queue;
use super::scanline::{Edge, Figure};
use super::tile::BAND_HEIGHT;
use super::workers::WorkerPool;
use crate::diagnostic::Error;
use crate::event::{Event, EventSink, Segment, Stroke, Style};
use crate::geometry::{Point, Pose, Rgb, Stage};
use crate::threads::Check;

/// A larger image keeps only its pixels from one round to the next, for its samples would take gigabytes.
const MAX_SAMPLED_PIXELS: usize = 1 << 26;

pub(crate) struct Canvas<'a> {
    stage: Stage,
    check: Check<'a>,
    pub(super) pool: WorkerPool,
    /// The latest segments, while more may still be joined to them.
    chain: Option<Chain>,
    /// The shapes of the next round, for each band.
    queues: Vec<Queue>,
    round: Round,
    /// Whether the bands may hold anything.
    is_used: bool,
    /// Where the last translucent segment ended, and in what style. One that goes on from there is the same stroke.
    translucent_end: Option<(Point, Style)>,
    translucent_strokes: u32,
}

impl<'a> Canvas<'a> {
    /// `check` is asked several times a second whether to go on painting.
    pub fn new(stage: Stage, check: Check<'a>) -> Self {
        let width = stage.view.width as usize;
        let keeps_samples = width * stage.view.height as usize <= MAX_SAMPLED_PIXELS;
        let tops = (0..stage.view.height).step_by(BAND_HEIGHT);
        Self {
            stage,
            check,
            pool: WorkerPool::new(tops.clone().map(|top| Band::new(top, width, keeps_samples))),
            chain: None,
            queues: tops.map(|_| Queue::default()).collect(),
            round: Round::new(keeps_samples),
            is_used: false,
            translucent_end: None,
            translucent_strokes: 0,
        }
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn draw(&mut self, mut segments: &[Segment]) -> Result<(), Error> {
        let scale = self.stage.view.scale;
        if let Some(chain) = self.chain.take() {
            segments = self.follow(chain, segments)?;
        }
        while let [segment, rest @ ..] = segments {
            segments = rest;
            match Chain::start(segment, scale) {
                Some(chain) => segments = self.follow(chain, rest)?,
                None => self.stroke(segment)?,
            }
        }
        Ok(())
    }

    /// Draws a chain with all the segments that join it, and returns the others. If all join, the chain is kept.
    #[inline(always)]
    fn follow<'s>(&mut self, mut chain: Chain, segments: &'s [Segment]) -> Result<&'s [Segment], Error> {
        let scale = self.stage.view.scale;
        for (index, next) in segments.iter().enumerate() {
            if !chain.extend(next, scale) {
                self.stroke(&chain.segment)?;
                return Ok(&segments[index..]);
            }
        }
        self.chain = Some(chain);
        Ok(&[])
    }

    fn end_chain(&mut self) {
        if let Some(chain) = self.chain.take() {
            self.enqueue(&chain.segment);
        }
    }

    /// Draws the start of a segment whose whole is still to come.
    pub fn preview(&mut self, part: Segment) {
        self.end_chain();
        self.enqueue(&part);
        if let Some((end, _)) = &mut self.translucent_end {
            *end = part.from;
        }
    }

    /// Fills closed outlines, given in finite pixels, by the non-zero rule.
    pub fn fill(&mut self, outlines: &[Vec<Point>], color: Rgb) -> Result<(), Error> {
        self.end_chain();
        let mut edges_by_band = vec![Vec::new(); self.queues.len()];
        for outline in outlines {
            let next_corners = outline.iter().cycle().skip(1);
            for edge in outline.iter().zip(next_corners).filter_map(|(&from, &to)| Edge::between(from, to)) {
                for band in self.bands_between(edge.top.y, edge.bottom.y) {
                    edges_by_band[band].push(edge);
                }
            }
        }
        for (band, edges) in edges_by_band.into_iter().enumerate().filter(|(_, edges)| !edges.is_empty()) {
            self.enqueue_figure(band, Figure::Area(edges), Ink::opaque(color));
            self.start_round_if_full()?;
        }
        Ok(())
    }

    /// Lays the drawing so far over a block of RGBA paper that is `width` wide and lies within the picture. The block
    /// starts at `left` and `top`, which are multiples of 32.
    pub fn lay_over(&mut self, left: u32, top: u32, width: u32, paper: &mut [[u8; 4]]) {
        self.paint_all();
        let first_band = top as usize / BAND_HEIGHT;
        for (band, rows) in (first_band..).zip(paper.chunks_mut(width as usize * BAND_HEIGHT)) {
            self.pool.band(band).lay_over(self.pool.level, rows, left as usize, width as usize);
        }
    }

    /// Replaces some pixels of one row, from `left` on.
    pub fn overwrite(&mut self, left: u32, row: u32, colors: &[[u8; 4]]) {
        self.paint_all();
        self.is_used = true;
        self.pool.band(row as usize / BAND_HEIGHT).overwrite(self.pool.level, left as usize, row, colors);
    }

    fn paint_all(&mut self) {
        self.end_chain();
        if !self.round.is_empty() {
            self.start_round();
        }
        self.pool.finish_round();
    }

    pub fn clear(&mut self, color: Rgb) {
        self.stage.clear(color);
        self.chain = None;
        if !self.round.is_empty() {
            for queue in &mut self.queues {
                queue.clear();
            }
        }
        self.round.restart();
        if std::mem::take(&mut self.is_used) {
            for mut band in self.pool.bands() {
                band.erase();
            }
        }
    }

    /// The picture so far, with a marker for the turtle if one is given.
    pub fn snapshot(&mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.develop(turtle, Afterwards::Keep)
    }

    /// The finished picture.
    pub fn image(mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.develop(turtle, Afterwards::Free)
    }

    fn develop(&mut self, turtle: Option<Pose>, afterwards: Afterwards) -> Result<RgbaImage, Error> {
        self.end_chain();
        self.pool.finish_round();
        let mut locked: Vec<_> = self.pool.bands().collect();
        let mut bands: Vec<&mut Band> = locked.iter_mut().map(|band| &mut **band).collect();
        for (band, queue) in bands.iter_mut().zip(&mut self.queues) {
            std::mem::swap(&mut band.queue, queue);
        }
        self.round.reset();
        self.is_used = true;
        let mut image = develop(&mut bands, &self.stage, self.pool.level, afterwards, self.check)?;
        if let Some(pose) = turtle {
            draw_marker(&mut image, &self.stage.view, pose);
        }
        Ok(image)
    }

    #[inline(always)]
    fn stroke(&mut self, segment: &Segment) -> Result<(), Error> {
        self.enqueue(segment);
        self.start_round_if_full()
    }

    #[inline(always)]
    fn enqueue(&mut self, segment: &Segment) {
        let ink = self.ink(segment);
        // The common case has a path of its own, so that its stroke stays in registers.
        match Stroke::projected(segment, &self.stage.view) {
            Some(stroke) if stroke.is_inside(&self.stage.view) && stroke.radius <= MAX_RADIUS => {
                self.enqueue_capsule(Capsule::new(&stroke), ink);
            }
            _ => self.enqueue_unusual(segment, ink),
        }
    }

    /// For a segment that leaves the picture, or is very wide.
    #[inline(never)]
    fn enqueue_unusual(&mut self, segment: &Segment, ink: Ink) {
        let Some(stroke) = Stroke::of(segment, &self.stage.view) else { return };
        if stroke.radius <= MAX_RADIUS {
            return self.enqueue_capsule(Capsule::new(&stroke), ink);
        }
        let top = stroke.from.y.min(stroke.to.y) - stroke.radius;
        let bottom = stroke.from.y.max(stroke.to.y) + stroke.radius;
        for band in self.bands_between(top, bottom) {
            self.enqueue_figure(band, Figure::Wide(stroke), ink);
        }
    }

    #[inline(always)]
    fn enqueue_capsule(&mut self, capsule: Capsule, ink: Ink) {
        let bands = capsule.bands(self.queues.len());
        self.round.add(bands.len(), capsule.cost().into(), ink);
        for queue in &mut self.queues[bands] {
            queue.push_capsule(capsule, ink);
        }
    }

    #[cold]
    fn enqueue_figure(&mut self, band: usize, figure: Figure, ink: Ink) {
        self.round.add(figure.size(), figure.cost(self.stage.view.width.into()), ink);
        self.queues[band].push_figure(figure, ink);
    }

    /// The bands that hold any of the rows from `top` to `bottom`.
    fn bands_between(&self, top: f64, bottom: f64) -> Range<usize> {
        let end = ((bottom / BAND_HEIGHT as f64 + 1.0) as u32 as usize).min(self.queues.len());
        ((top / BAND_HEIGHT as f64) as u32 as usize).min(end)..end
    }

    #[inline(always)]
    fn ink(&mut self, segment: &Segment) -> Ink {
        if segment.style.alpha < 1.0 {
            return self.translucent_ink(segment);
        }
        self.translucent_end = None;
        if segment.style.erases && self.stage.background.is_none() {
            return Ink::ERASER;
        }
        Ink::opaque(segment.style.color)
    }

    #[inline(never)]
    fn translucent_ink(&mut self, &Segment { from, to, style, .. }: &Segment) -> Ink {
        if self.translucent_end.replace((to, style)) != Some((from, style)) {
            self.translucent_strokes = self.translucent_strokes.wrapping_add(1);
        }
        Ink::translucent(style.color, style.alpha, self.translucent_strokes)
    }

    #[inline(always)]
    fn start_round_if_full(&mut self) -> Result<(), Error> {
        if !self.round.is_full() {
            return Ok(());
        }
        self.pool.spawn();
        self.start_round();
        (self.check)()
    }

    #[cold]
    fn start_round(&mut self) {
        self.pool.start_round(&mut self.queues);
        self.round.reset();
        self.is_used = true;
    }
}

impl EventSink for Canvas<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Segments(batch) => self.draw(batch)?,
            Event::Clear(color) => self.clear(color),
            Event::Places(_) | Event::Area(_) | Event::Label(_) | Event::Flood(_) => {}
        }
        Ok(())
    }
}
