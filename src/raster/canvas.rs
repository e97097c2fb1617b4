//! The canvas takes segments and areas, sorts them into bands, and produces the image.

use std::ops::Range;

use image::RgbaImage;

use super::band::Band;
use super::batch::Batch;
use super::blend::Ink;
use super::capsule::{Capsule, MAX_RADIUS};
use super::compose::{Afterwards, compose};
use super::merge::{ColorChange, MergedSegment};
use super::overlay::draw_marker;
use super::poller::Poller;
use super::queue::Queue;
use super::scanline::{Edge, ScanlineShape};
use super::tile::{BAND_HEIGHT, TILE_WIDTH};
use super::workers::WorkerPool;
use crate::diagnostic::Error;
use crate::event::{Segment, Stroke, Style};
use crate::geometry::{Point, Pose, Rgb, Stage, edges};
use crate::threads::Check;

/// A larger image keeps only its pixels between batches, because its samples would take gigabytes.
const MAX_SAMPLED_PIXELS: usize = 1 << 26;

pub(crate) struct Canvas<'a> {
    stage: Stage,
    check: Check<'a>,
    pub(super) pool: WorkerPool,
    /// The latest short segments, held back because the next ones may be merged with them.
    merged: Option<MergedSegment>,
    color_change: ColorChange,
    /// For each band, the shapes of the next segments.
    queues: Vec<Queue>,
    batch: Batch,
    /// Whether the bands may hold anything.
    is_used: bool,
    /// The end and the style of the last translucent segment. A segment that continues it is part of the same stroke.
    translucent_end: Option<(Point, Style)>,
    translucent_strokes: u32,
}

impl<'a> Canvas<'a> {
    /// `check` is called several times a second, and can cancel the painting.
    pub fn new(stage: Stage, check: Check<'a>) -> Self {
        let width = stage.view.width as usize;
        let keeps_samples = width * stage.view.height as usize <= MAX_SAMPLED_PIXELS;
        let tops = (0..stage.view.height).step_by(BAND_HEIGHT);
        Self {
            stage,
            check,
            pool: WorkerPool::new(tops.clone().map(|top| Band::new(top, width, keeps_samples))),
            merged: None,
            color_change: ColorChange::default(),
            queues: tops.map(|_| Queue::default()).collect(),
            batch: Batch::new(keeps_samples),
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
        if let Some(merged) = self.merged.take() {
            segments = self.merge_and_draw(merged, segments)?;
        }
        while let [segment, rest @ ..] = segments {
            segments = rest;
            match MergedSegment::start(segment, scale, &mut self.color_change) {
                Some(merged) => segments = self.merge_and_draw(merged, rest)?,
                None => self.stroke(segment)?,
            }
        }
        Ok(())
    }

    /// Merges leading segments into `merged`, draws the result, and returns the remaining segments. If all of them
    /// merge, the result is held back for the next call.
    #[inline(always)]
    fn merge_and_draw<'s>(
        &mut self,
        mut merged: MergedSegment,
        segments: &'s [Segment],
    ) -> Result<&'s [Segment], Error> {
        let scale = self.stage.view.scale;
        for (index, next) in segments.iter().enumerate() {
            if !merged.extend(next, scale) {
                self.stroke(&merged.segment)?;
                return Ok(&segments[index..]);
            }
        }
        self.merged = Some(merged);
        Ok(&[])
    }

    fn flush_merged(&mut self) {
        if let Some(merged) = self.merged.take() {
            self.enqueue(&merged.segment);
        }
    }

    /// Draws the first part of a segment that will later be drawn whole, for an animation.
    pub fn preview(&mut self, part: Segment) {
        self.flush_merged();
        self.enqueue(&part);
        if let Some((end, _)) = &mut self.translucent_end {
            *end = part.from;
        }
    }

    /// Fills closed outlines, given in finite pixels, by the non-zero rule. Without a colour they become transparent.
    pub fn fill(&mut self, outlines: &[Vec<Point>], color: Option<Rgb>) -> Result<(), Error> {
        self.flush_merged();
        let mut edges_by_first_band = vec![Vec::new(); self.queues.len()];
        for edge in edges(outlines).filter_map(|[from, to]| Edge::between(from, to)) {
            if let Some(band) = self.bands_between(edge.top.y, edge.bottom.y).next() {
                edges_by_first_band[band].push(edge);
            }
        }
        let columns = (self.stage.view.width as usize).div_ceil(TILE_WIDTH);
        let poller = &mut Poller::new(self.check);
        let mut active_edges: Vec<Edge> = Vec::new();
        for (band, new_edges) in edges_by_first_band.into_iter().enumerate() {
            let top = (band * BAND_HEIGHT) as f64;
            active_edges.retain(|edge| edge.bottom.y > top);
            active_edges.extend(new_edges);
            if !active_edges.is_empty() {
                let shape = ScanlineShape::area(&active_edges, top, columns, poller)?;
                self.enqueue_scanline_shape(band, shape, color.map_or(Ink::ERASER, Ink::opaque));
                self.start_batch_if_full()?;
            }
        }
        Ok(())
    }

    /// Blends the drawing so far over a block of RGBA pixels that is `width` wide and lies within the picture. The
    /// block starts at `left` and `top`, which are multiples of 32.
    pub fn blend_over(&mut self, left: u32, top: u32, width: u32, block: &mut [[u8; 4]]) {
        self.paint_all();
        let first_band = top as usize / BAND_HEIGHT;
        for (band, rows) in (first_band..).zip(block.chunks_mut(width as usize * BAND_HEIGHT)) {
            self.pool.band(band).blend_over(self.pool.level, rows, left as usize, width as usize);
        }
    }

    /// Replaces pixels in one row, starting at column `left`.
    pub fn overwrite(&mut self, left: u32, row: u32, colors: &[[u8; 4]]) {
        self.paint_all();
        self.is_used = true;
        self.pool.band(row as usize / BAND_HEIGHT).overwrite(self.pool.level, left as usize, row, colors);
    }

    /// Gives one colour to some columns of the band that starts at row `top`. They start at a multiple of 32, and end
    /// at one or at the picture's edge.
    pub fn overwrite_columns(&mut self, columns: Range<usize>, top: usize, color: [u8; 4]) {
        self.paint_all();
        self.is_used = true;
        self.pool.band(top / BAND_HEIGHT).overwrite_columns(self.pool.level, columns, color);
    }

    fn paint_all(&mut self) {
        self.flush_merged();
        if !self.batch.is_empty() {
            self.start_batch();
        }
        self.pool.finish_batch();
    }

    pub fn clear(&mut self, color: Rgb) {
        self.stage.clear(color);
        self.merged = None;
        if !self.batch.is_empty() {
            for queue in &mut self.queues {
                queue.clear();
            }
        }
        self.batch.restart();
        if std::mem::take(&mut self.is_used) {
            for mut band in self.pool.bands() {
                band.erase();
            }
        }
    }

    /// The picture so far, with a marker for the turtle if one is given.
    pub fn snapshot(&mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.compose(turtle, Afterwards::Keep)
    }

    /// The finished picture.
    pub fn image(mut self, turtle: Option<Pose>) -> Result<RgbaImage, Error> {
        self.compose(turtle, Afterwards::Free)
    }

    fn compose(&mut self, turtle: Option<Pose>, afterwards: Afterwards) -> Result<RgbaImage, Error> {
        self.flush_merged();
        self.pool.finish_batch();
        let mut locked: Vec<_> = self.pool.bands().collect();
        let mut bands: Vec<&mut Band> = locked.iter_mut().map(|band| &mut **band).collect();
        for (band, queue) in bands.iter_mut().zip(&mut self.queues) {
            std::mem::swap(&mut band.queue, queue);
        }
        self.batch.reset();
        self.is_used = true;
        let mut image = compose(&mut bands, &self.stage, self.pool.level, afterwards, self.check)?;
        if let Some(pose) = turtle {
            draw_marker(&mut image, &self.stage.view, pose);
        }
        Ok(image)
    }

    #[inline(always)]
    fn stroke(&mut self, segment: &Segment) -> Result<(), Error> {
        self.enqueue(segment);
        self.start_batch_if_full()
    }

    #[inline(always)]
    fn enqueue(&mut self, segment: &Segment) {
        let ink = self.ink(segment);
        // The common case is handled inline, so that its stroke stays in registers.
        match Stroke::projected(segment, &self.stage.view) {
            _ if segment.style.is_square => self.enqueue_square(segment, ink),
            Some(stroke) if stroke.is_inside(&self.stage.view) && stroke.radius <= MAX_RADIUS => {
                self.enqueue_capsule(Capsule::new(&stroke), ink);
            }
            _ => self.enqueue_clipped(segment, ink),
        }
    }

    #[inline(never)]
    fn enqueue_square(&mut self, segment: &Segment, ink: Ink) {
        let Some(square) = self.stage.view.square(segment) else { return };
        for band in self.bands_between(square.min.y, square.max.y) {
            self.enqueue_scanline_shape(band, ScanlineShape::Square(square), ink);
        }
    }

    /// For a segment that leaves the picture, or is very wide.
    #[inline(never)]
    fn enqueue_clipped(&mut self, segment: &Segment, ink: Ink) {
        let Some(stroke) = self.stage.view.stroke(segment) else { return };
        if stroke.radius <= MAX_RADIUS {
            return self.enqueue_capsule(Capsule::new(&stroke), ink);
        }
        let top = stroke.from.y.min(stroke.to.y) - stroke.radius;
        let bottom = stroke.from.y.max(stroke.to.y) + stroke.radius;
        for band in self.bands_between(top, bottom) {
            self.enqueue_scanline_shape(band, ScanlineShape::Wide(stroke), ink);
        }
    }

    #[inline(always)]
    fn enqueue_capsule(&mut self, capsule: Capsule, ink: Ink) {
        let bands = capsule.bands(self.queues.len());
        self.batch.add(bands.len(), capsule.cost().into(), ink);
        for queue in &mut self.queues[bands] {
            queue.push_capsule(capsule, ink);
        }
    }

    #[cold]
    fn enqueue_scanline_shape(&mut self, band: usize, shape: ScanlineShape, ink: Ink) {
        self.batch.add(shape.size(), shape.cost(self.stage.view.width.into()), ink);
        self.queues[band].push_scanline_shape(shape, ink);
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
    fn start_batch_if_full(&mut self) -> Result<(), Error> {
        if !self.batch.is_full() {
            return Ok(());
        }
        self.pool.spawn();
        self.start_batch();
        (self.check)()
    }

    #[cold]
    fn start_batch(&mut self) {
        self.pool.start_batch(&mut self.queues);
        self.batch.reset();
        self.is_used = true;
    }
}
