//! Queues strokes, and has the bands paint them.

use std::sync::{LazyLock, Mutex, PoisonError};

use fearless_simd::{Level, dispatch};
use image::{Rgba, RgbaImage};

use super::band::{BAND_HEIGHT, Band};
use super::blend::Ink;
use crate::diagnostic::Error;
use crate::draw::overlay::{draw_grid, draw_marker, opaque};
use crate::draw::sink::{Pose, Segment, Sink, Style};
use crate::draw::stroke::Stroke;
use crate::draw::view::Stage;
use crate::geometry::{Point, Rgb};

/// The queue is painted when it has this many entries in all its bands...
const QUEUE_ENTRIES: usize = 1 << 15;
/// ...or covers about this many pixels, which bounds the time between two looks at the clock.
const QUEUE_PIXELS: f64 = 2e8;
/// With fewer pixels than this to paint, starting a thread costs more than it saves.
const THREAD_PIXELS: f64 = 3e5;

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8)));

pub(crate) struct Canvas {
    stage: Stage,
    bands: Vec<Band>,
    queue: Vec<(Stroke, Ink)>,
    entries: usize,
    pixels: f64,
    /// Where the last translucent segment ended, and in what style. One that goes on from there is the same stroke.
    last: Option<(Point, Style)>,
    translucent_strokes: u32,
    pub(super) level: Level,
    pub(super) max_threads: usize,
}

impl Canvas {
    pub fn new(stage: Stage) -> Self {
        let (width, height) = (stage.view.width as usize, stage.view.height as usize);
        let bands =
            (0..height).step_by(BAND_HEIGHT).map(|top| Band::new(top, width, BAND_HEIGHT.min(height - top))).collect();
        let (queue, entries, pixels, last, translucent_strokes) = Default::default();
        Self {
            stage,
            bands,
            queue,
            entries,
            pixels,
            last,
            translucent_strokes,
            level: Level::new(),
            max_threads: usize::MAX,
        }
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    #[inline]
    pub fn draw(&mut self, segment: &Segment) {
        let ink = self.ink(segment);
        let Some(stroke) = Stroke::of(segment, &self.stage.view) else { return };
        let (Stroke { from, to, radius }, size) = (stroke, self.stage.view.half_pixels() * 2.0);
        let (top, bottom) = if from.y < to.y { (from.y, to.y) } else { (to.y, from.y) };
        let band = |y: f64| (y as i32).max(0) as usize / BAND_HEIGHT;
        let (first, last) = (band(top - radius - 1.0), band(bottom + radius + 1.0));
        for band in self.bands.iter_mut().take(last + 1).skip(first) {
            band.waiting.push(self.queue.len() as u32);
            self.entries += 1;
        }
        self.queue.push((stroke, ink));
        let breadth = 2.0 * radius + 6.0;
        let pixels = ((to.x - from.x).abs() + bottom - top + breadth) * breadth;
        self.pixels += if pixels < size.x * size.y { pixels } else { size.x * size.y };
        if self.entries >= QUEUE_ENTRIES || self.pixels >= QUEUE_PIXELS {
            self.paint();
        }
    }

    /// Draws the start of a segment whose whole is still to come.
    pub fn preview(&mut self, part: &Segment) {
        self.draw(part);
        self.last = self.last.map(|(_, style)| (part.from, style));
    }

    #[inline]
    fn ink(&mut self, &Segment { from, to, style, .. }: &Segment) -> Ink {
        if style.alpha == 1.0 {
            self.last = None;
            return Ink::opaque(style.color);
        }
        if self.last.replace((to, style)) != Some((from, style)) {
            self.translucent_strokes = self.translucent_strokes.wrapping_add(1);
        }
        Ink::translucent(style.color, style.alpha, self.translucent_strokes)
    }

    fn paint(&mut self) {
        let (level, queue, threads) = (self.level, &self.queue, self.threads_for(self.pixels));
        let busy = self.bands.iter_mut().filter(|band| !band.waiting.is_empty());
        share(busy, threads, |band| dispatch!(level, simd => band.paint(simd, queue)));
        self.queue.clear();
        (self.entries, self.pixels) = (0, 0.0);
    }

    fn threads_for(&self, pixels: f64) -> usize {
        if pixels < THREAD_PIXELS { 1 } else { self.max_threads.min(*CORES) }
    }

    /// The picture so far, with a marker for the turtle if one is given.
    pub fn image(&mut self, turtle: Option<Pose>) -> RgbaImage {
        self.paint();
        let (level, Stage { view, background, grid, .. }) = (self.level, self.stage);
        let paper = background.map_or(Rgba([u8::MAX, u8::MAX, u8::MAX, 0]), opaque);
        let mut image = RgbaImage::new(view.width, view.height);
        let fill = |pixels: &mut [u8]| pixels.as_chunks_mut().0.fill(paper.0);
        if grid {
            fill(&mut image);
            draw_grid(&mut image, &self.stage);
        }
        let threads = self.threads_for(f64::from(view.width) * f64::from(view.height));
        share(
            self.bands.iter().zip(image.chunks_mut(4 * view.width as usize * BAND_HEIGHT)),
            threads,
            |(band, rows)| {
                if !grid {
                    fill(rows);
                }
                dispatch!(level, simd => band.lay_over(simd, rows.as_chunks_mut().0));
            },
        );
        if let Some(pose) = turtle {
            draw_marker(&mut image, &view, pose);
        }
        image
    }
}

impl Sink for Canvas {
    fn segments(&mut self, batch: &[Segment]) -> Result<(), Error> {
        batch.iter().for_each(|segment| self.draw(segment));
        Ok(())
    }

    fn clear(&mut self, color: Rgb) -> Result<(), Error> {
        self.stage.clear(color);
        self.bands.iter_mut().for_each(Band::erase);
        self.queue.clear();
        (self.entries, self.pixels) = (0, 0.0);
        Ok(())
    }
}

/// Does some jobs on this thread and on helpers. If no helper can be started, this thread does them all.
fn share<T>(jobs: impl Iterator<Item = T> + Send, threads: usize, work: impl Fn(T) + Sync) {
    let jobs = Mutex::new(jobs);
    let worker = || std::iter::from_fn(|| jobs.lock().unwrap_or_else(PoisonError::into_inner).next()).for_each(&work);
    std::thread::scope(|scope| {
        (1..threads).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, worker));
        worker();
    });
}
