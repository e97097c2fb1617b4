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
use super::polygon::{MAX_CORNERS, is_polygon};
use super::queue::Queue;
use super::scanline::{Edge, ScanlineShape};
use super::tile::{BAND_HEIGHT, TILE_HEIGHT, TILE_WIDTH};
use super::workers::WorkerPool;
use crate::diagnostic::Error;
use crate::event::{Area, Segment, Stroke, Style};
use crate::geometry::{Bounds, Point, Pose, Rgb, Stage, edges};
use crate::threads::Check;

/// A larger image keeps only its pixels between batches, because its samples would take gigabytes.
const MAX_SAMPLED_PIXELS: usize = 1 << 26;

pub(crate) struct Canvas<'a> {
    stage: Stage,
    check: Check<'a>,
    pub(super) pool: WorkerPool,
    /// The latest segments, held back because the next ones may be merged with them. The first of them
    /// stands for their pen.
    merged: Option<(MergedSegment, Segment)>,
    color_change: ColorChange,
    /// For each band, the shapes of the next segments.
    queues: Vec<Queue>,
    batch: Batch,
    /// The corners of the latest small area, in pixels. It is kept for its memory.
    corners: Vec<Point>,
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
            corners: Vec::new(),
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
        if let Some((merged, pen)) = self.merged.take() {
            segments = self.draw_with_pen(&pen, merged, segments)?;
        }
        while let [first, rest @ ..] = segments {
            segments = self.draw_with_pen(first, MergedSegment::new(first, scale), rest)?;
        }
        Ok(())
    }

    /// Draws `merged`, and the leading segments that have the same pen as `pen`. Returns the other segments. If there
    /// are none, the last stroke may be held back for the next call.
    #[inline(always)]
    fn draw_with_pen<'s>(
        &mut self,
        pen: &Segment,
        mut merged: MergedSegment,
        mut segments: &'s [Segment],
    ) -> Result<&'s [Segment], Error> {
        let view = self.stage.view;
        self.color_change.note(pen);
        let plain = self.plain_pen(pen);
        while let [next, rest @ ..] = segments {
            let has_same_pen = next.style.is_same(&pen.style) & (next.extra_radius == pen.extra_radius);
            if !(has_same_pen && merged.extend(next, view.scale, &self.color_change)) {
                // The common case is handled inline, so that its stroke stays in registers.
                let stroke = |radius| Stroke { from: view.project(merged.from), to: view.project(merged.to), radius };
                match plain.map(|(radius, ink)| (stroke(radius), ink)) {
                    Some((stroke, ink)) if stroke.is_inside(&view) => self.enqueue_capsule(Capsule::new(&stroke), ink),
                    _ => self.enqueue(pen, merged.from, merged.to),
                }
                self.start_batch_if_full()?;
                if !has_same_pen {
                    return Ok(segments);
                }
                merged = MergedSegment::new(next, view.scale);
            }
            segments = rest;
        }
        self.merged = Some((merged, *pen));
        Ok(&[])
    }

    /// The radius in pixels and the ink of a segment's pen, if it draws opaque capsules.
    #[inline(always)]
    fn plain_pen(&mut self, segment: &Segment) -> Option<(f64, Ink)> {
        let radius = self.stage.view.radius(segment.style.width)? + f64::from(segment.extra_radius);
        let is_plain = segment.style.alpha >= 1.0 && !segment.style.is_square && radius <= MAX_RADIUS;
        is_plain.then(|| (radius, self.ink(segment)))
    }

    #[inline]
    fn flush_merged(&mut self) {
        if let Some((merged, pen)) = self.merged.take() {
            self.enqueue(&pen, merged.from, merged.to);
        }
    }

    /// Draws the first part of a segment that will later be drawn whole, for an animation.
    pub fn preview(&mut self, part: Segment) {
        self.flush_merged();
        self.enqueue(&part, part.from, part.to);
        if let Some((end, _)) = &mut self.translucent_end {
            *end = part.from;
        }
    }

    pub fn fill_area(&mut self, area: &Area) -> Result<(), Error> {
        let view = &self.stage.view;
        if let [outline] = &area.outlines[..]
            && outline.len() <= MAX_CORNERS
        {
            let mut corners = std::mem::take(&mut self.corners);
            corners.clear();
            corners.extend(outline.iter().map(|&corner| view.project(corner)));
            let bounds = Bounds::of(&corners);
            let is_quick = view.frame().contains(bounds) && is_polygon(&corners, bounds);
            if is_quick {
                self.flush_merged();
                self.enqueue_polygon(&corners, bounds, Ink::opaque(area.color));
            }
            self.corners = corners;
            if is_quick {
                return self.start_batch_if_full();
            }
        }
        self.fill(&self.stage.view.area_outlines(area), Some(area.color))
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

    /// Queues a line of any kind, drawn with the pen of the segment `pen`.
    #[inline(never)]
    fn enqueue(&mut self, pen: &Segment, from: Point, to: Point) {
        let segment = &Segment { from, to, ..*pen };
        let ink = self.ink(segment);
        if segment.style.is_square { self.enqueue_square(segment, ink) } else { self.enqueue_stroke(segment, ink) }
    }

    fn enqueue_square(&mut self, segment: &Segment, ink: Ink) {
        let Some(square) = self.stage.view.square(segment) else { return };
        let Bounds { min, max } = square;
        self.enqueue_polygon(&[min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)], square, ink);
    }

    #[inline(always)]
    fn enqueue_polygon(&mut self, corners: &[Point], bounds: Bounds, ink: Ink) {
        let bands = self.bands_between(bounds.min.y, bounds.max.y);
        let size = bounds.max - bounds.min;
        let pixels = (size.x + TILE_WIDTH as f64) * (size.y + TILE_HEIGHT as f64);
        self.batch.add(bands.len() * corners.len().div_ceil(2), pixels * corners.len() as f64, ink);
        let columns = (self.stage.view.width as usize).div_ceil(TILE_WIDTH);
        for queue in &mut self.queues[bands] {
            queue.push_polygon(corners, bounds, columns, ink);
        }
    }

    fn enqueue_stroke(&mut self, segment: &Segment, ink: Ink) {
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
