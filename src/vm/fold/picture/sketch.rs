//! A thinned list of lines, kept from last to first. A line joins it only if it covers a sample that no later line has
//! covered, so the list never outgrows its area, and the right colours stay on top.

use std::collections::VecDeque;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::mask::Mask;
use super::scene::GroupId;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::geometry::{Bounds, Point, Pose, Rgb};
use crate::vm::fault::Halt;
use crate::vm::meter::Meter;

/// The spacings of the samples, as cells per pixel, each with the marks that a sketch may have at that spacing for each
/// pixel across. A thin curve stays within the first, which keeps its edge true. A filled area needs fewer samples.
const RESOLUTIONS: [(f32, f64); 3] = [(1.0, 8.0), (0.5, 48.0), (0.25, f64::INFINITY)];
/// The spacing for an area too large for any of those: one sample a pixel.
const COARSEST: f32 = 0.125;
/// How many cells a mask has at most, unless it is the coarsest.
const MAX_CELLS: f64 = (1 << 20) as f64;
/// How many marks a sketch has at most.
const MAX_MARKS: usize = 1 << 24;
/// So many marks are added between two looks at the meter.
const BATCH: usize = 1 << 11;
/// Trying so many cells counts as one step.
const CELLS_PER_STEP: usize = 16;

/// A line with round ends, in pixels, with `y` up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// Its middle, and its direction.
    pub x: f32,
    pub y: f32,
    pub cos: f32,
    pub sin: f32,
    pub half_length: f32,
    pub radius: f32,
    pub color: Rgb,
    /// The part of the scene that it is a copy of.
    pub part: u32,
}

impl Mark {
    pub const NO_PART: u32 = u32::MAX;

    /// A mark that only covers samples, and is not to be drawn.
    pub fn between(from: Point, to: Point, radius: f64) -> Self {
        let (middle, length) = ((from + to) * 0.5, (to - from).length());
        let direction = if length > 1e-9 { (to - from) * (1.0 / length) } else { Point::new(1.0, 0.0) };
        Self::new(middle, direction, length / 2.0, radius)
    }

    /// As [`Self::between`], from its middle and its direction.
    pub fn new(middle: Point, direction: Point, half_length: f64, radius: f64) -> Self {
        Self {
            x: middle.x as f32,
            y: middle.y as f32,
            cos: direction.x as f32,
            sin: direction.y as f32,
            half_length: half_length as f32,
            radius: radius as f32,
            color: Rgb::BLACK,
            part: Self::NO_PART,
        }
    }

    pub fn ends(&self) -> [Point; 2] {
        let middle = Point::new(self.x.into(), self.y.into());
        let arm = Point::new(self.cos.into(), self.sin.into()) * f64::from(self.half_length);
        [middle - arm, middle + arm]
    }
}

/// Moves marks to another place, and may give them all one colour.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    x: f32,
    y: f32,
    cos: f32,
    sin: f32,
    color: Option<Rgb>,
}

impl Stamp {
    /// The stamp that takes a turtle at `from` to `to`.
    pub fn new(from: Pose, to: Pose, color: Option<Rgb>) -> Self {
        let Pose { position, heading } = to.then(from.inverse());
        let direction = heading.direction();
        Self { x: position.x as f32, y: position.y as f32, cos: direction.x as f32, sin: direction.y as f32, color }
    }

    #[inline(always)]
    pub fn apply(&self, mark: &Mark) -> Mark {
        Mark {
            x: self.x + mark.x * self.cos - mark.y * self.sin,
            y: self.y + mark.x * self.sin + mark.y * self.cos,
            cos: mark.cos * self.cos - mark.sin * self.sin,
            sin: mark.cos * self.sin + mark.sin * self.cos,
            color: self.color.unwrap_or(mark.color),
            ..*mark
        }
    }
}

#[derive(Default)]
pub(super) struct Sketch {
    /// The latest line comes first. Marks are only ever added at the ends, so a range of them keeps its meaning.
    marks: VecDeque<Mark>,
    /// How many have been added at the front. Ranges count from the first mark that was not.
    added_on_top: isize,
    pub mask: Mask,
    /// The longer side of what the sketch shows, in pixels.
    side: f64,
    /// The group that it shows, if it still has its mask and can grow into a larger group's sketch.
    pub owner: Option<GroupId>,
}

impl Sketch {
    /// An empty sketch of an area in pixels. `expected` is how many marks it is sure to be offered.
    pub fn new(area: Bounds, expected: usize) -> Self {
        let side = 2.0 * area.half_size().magnitude();
        Self { mask: Mask::new(area, resolution(area, side, expected)), side, ..Self::default() }
    }

    /// A sketch that only holds some marks.
    pub fn of_marks(marks: Vec<Mark>) -> Self {
        Self { marks: marks.into(), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.marks.len()
    }

    pub fn range(&self) -> Range<isize> {
        -self.added_on_top..self.marks.len() as isize - self.added_on_top
    }

    pub fn marks(&self, range: Range<isize>) -> impl DoubleEndedIterator<Item = &Mark> {
        self.marks.range((range.start + self.added_on_top) as usize..(range.end + self.added_on_top) as usize)
    }

    pub fn recolor(&mut self, color: Rgb) {
        self.marks.iter_mut().for_each(|mark| mark.color = color);
    }

    /// Makes room for all of an area.
    pub fn widen(&mut self, area: Bounds, meter: &mut Meter<'_>) -> Result<(), Halt> {
        self.side = 2.0 * area.half_size().magnitude();
        let old = self.mask.area();
        if old.union(area) == old {
            return Ok(());
        }
        let spare = Point::new(self.side, self.side) * 0.1;
        let roomy = Bounds { min: area.min - spare, max: area.max + spare };
        let cells_per_pixel = resolution(roomy, self.side, self.len());
        if cells_per_pixel < self.mask.cells_per_pixel {
            return self.resample(roomy, cells_per_pixel, meter);
        }
        self.mask = self.mask.widened(roomy);
        meter.spend_time(self.mask.cells.len() / CELLS_PER_STEP)
    }

    /// Adds a line that is drawn after all the others. What it hides stays.
    pub fn add_on_top(&mut self, mark: Mark) {
        dispatch!(Level::new(), simd => self.mask.cover(simd, &mark, &mut 0));
        self.marks.push_front(mark);
        self.added_on_top += 1;
    }

    /// Adds a line that is drawn before all the others, and returns whether it shows.
    pub fn add_below(&mut self, mark: Mark, meter: &mut Meter<'_>) -> Result<bool, Halt> {
        let before = self.len();
        self.add_batch(&[mark], meter)?;
        Ok(self.len() > before)
    }

    /// Adds copies of some marks below all the others. They come from `source`, or else from this sketch.
    pub fn stamp(
        &mut self,
        source: Option<&Self>,
        range: Range<isize>,
        stamp: Stamp,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        if range.len() > self.mask.cells.len() / 8 {
            self.mask.measure_depths();
        }
        let mut batch = Vec::with_capacity(BATCH.min(range.len()));
        for start in range.clone().step_by(BATCH) {
            batch.clear();
            let marks = source.unwrap_or(self).marks(start..range.end.min(start + BATCH as isize));
            marks.for_each(|mark| batch.push(stamp.apply(mark)));
            self.add_batch(&batch, meter)?;
        }
        Ok(())
    }

    fn add_batch(&mut self, batch: &[Mark], meter: &mut Meter<'_>) -> Result<(), Halt> {
        let work = dispatch!(Level::new(), simd => self.keep_fresh(simd, batch));
        meter.charge((1 + (batch.len() + work) / CELLS_PER_STEP) as u64)?;
        if self.len() > MAX_MARKS {
            let message = format!("the picture shows more than {} segments of one folded block", grouped(MAX_MARKS));
            return Err(Diagnostic::error(ErrorKind::Limit, message).help("choose a smaller `--size`").into());
        }
        let cells_per_pixel = resolution(self.mask.area(), self.side, self.len());
        if cells_per_pixel < self.mask.cells_per_pixel {
            self.resample(self.mask.area(), cells_per_pixel, meter)?;
        }
        Ok(())
    }

    /// Returns the number of cells that it tried.
    #[inline(always)]
    fn keep_fresh<S: Simd>(&mut self, simd: S, batch: &[Mark]) -> usize {
        let mut work = 0;
        for mark in batch {
            if self.mask.cover(simd, mark, &mut work) {
                self.marks.push_back(*mark);
            }
        }
        work
    }

    /// Replaces the mask by one with another spacing.
    fn resample(&mut self, area: Bounds, cells_per_pixel: f32, meter: &mut Meter<'_>) -> Result<(), Halt> {
        self.mask = Mask::new(area, cells_per_pixel);
        let (front, back) = self.marks.as_slices();
        for batch in front.chunks(BATCH).chain(back.chunks(BATCH)) {
            let work = dispatch!(Level::new(), simd => cover_all(simd, &mut self.mask, batch));
            meter.spend_time(work)?;
        }
        Ok(())
    }
}

/// Returns the number of cells that it tried.
#[inline(always)]
fn cover_all<S: Simd>(simd: S, mask: &mut Mask, marks: &[Mark]) -> usize {
    let mut work = 0;
    for mark in marks {
        mask.cover(simd, mark, &mut work);
    }
    work
}

/// The cells per pixel for a mask over `area`, in a sketch of some size.
fn resolution(area: Bounds, side: f64, marks: usize) -> f32 {
    let pixels = 4.0 * area.half_size().x * area.half_size().y;
    let suits = |&(cells_per_pixel, marks_per_pixel): &(f32, f64)| {
        marks as f64 <= marks_per_pixel * side && pixels * f64::from(cells_per_pixel * cells_per_pixel) <= MAX_CELLS
    };
    RESOLUTIONS.into_iter().find(suits).map_or(COARSEST, |(cells_per_pixel, _)| cells_per_pixel)
}
