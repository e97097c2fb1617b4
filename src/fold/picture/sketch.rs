//! A thinned list of lines, kept from last to first. A line joins it only if it covers a sample that no later line has
//! covered, so the list never outgrows its area, and the right colours stay on top.

use std::collections::vec_deque::{Iter, VecDeque};
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::mark::{Mark, Stamp};
use super::mask::{FULL, Mask};
use super::scene::GroupId;
use super::solid::solidified;
use super::spacing::Spacing;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::fold::meter::Meter;
use crate::geometry::{Bounds, Point, Rgb};
use crate::threads::for_each_in_parallel;
use crate::vm::Trap;

/// A sketch is searched for solid areas when it has twice the marks that it had after the last time, and this many.
const MARKS_BEFORE_SOLIDS: usize = 512;
/// How many marks a sketch has at most.
const MAX_MARKS: usize = 1 << 24;
/// One core tries so many marks at a time, and all cores so many batches between two looks at the meter.
const BATCH: usize = 1 << 11;
const BATCHES_PER_ROUND: usize = 64;
/// Measuring depths pays for a stamp with a mark for every so many cells.
const CELLS_PER_MARK: usize = 32;
/// With less than one full cell for so many marks, a sketch has no solid area worth finding.
const MARKS_PER_FULL_CELL: usize = 64;
/// A mask that must grow gets this part of its radius more, so that it need not grow at every level.
const SPARE_ROOM: f64 = 0.2;

#[derive(Default)]
pub(super) struct Sketch {
    /// The latest line comes first. Marks are only ever added at the ends, so a range of them keeps its meaning.
    marks: VecDeque<Mark>,
    /// How many have been added at the front. Ranges count from the first mark that was not.
    added_on_top: isize,
    /// That of all the marks.
    pub weight: f64,
    pub mask: Mask,
    spacing: Spacing,
    /// How many marks it had when it was last searched for solid areas.
    solidified_at: usize,
    /// The group that it shows, if it still has its mask and can grow into a larger group's sketch.
    pub owner: Option<GroupId>,
}

impl Sketch {
    /// An empty sketch of an area in pixels, whose marks will have at least about some weight.
    pub fn new(area: Bounds, spacing: Spacing, weight: f64) -> Self {
        Self { mask: Mask::new(area, spacing.cells_per_pixel(area, weight)), spacing, ..Self::default() }
    }

    /// A sketch that only holds some marks.
    pub fn of_marks(marks: Vec<Mark>) -> Self {
        Self { weight: marks.iter().map(Mark::weight).sum(), marks: marks.into(), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.marks.len()
    }

    pub fn range(&self) -> Range<isize> {
        -self.added_on_top..self.marks.len() as isize - self.added_on_top
    }

    pub fn marks(&self, range: Range<isize>) -> Iter<'_, Mark> {
        self.marks.range((range.start + self.added_on_top) as usize..(range.end + self.added_on_top) as usize)
    }

    pub fn recolor(&mut self, color: Rgb) {
        for mark in self.marks.iter_mut() {
            mark.color = color;
        }
    }

    /// Makes room for all of an area, and for the lines of a larger group.
    pub fn widen(&mut self, area: Bounds, spacing: Spacing, meter: &mut Meter<'_>) -> Result<(), Trap> {
        self.spacing = spacing;
        let spare = Point::new(1.0, 1.0) * (SPARE_ROOM * area.half_size().magnitude());
        let roomy = Bounds { min: area.min - spare, max: area.max + spare };
        let present = self.mask.cells_per_pixel;
        let wanted = spacing.cells_per_pixel(roomy, self.weight);
        if wanted < present || wanted > present && spacing.is_too_coarse(present) {
            return self.resample(roomy, wanted, meter);
        }
        if self.mask.area().union(area) == self.mask.area() {
            return Ok(());
        }
        self.mask = self.mask.widened(roomy);
        meter.spend_work(self.mask.cells.len() / 8)
    }

    /// A sketch of the same with its solid areas as large dots, if it is time to look for them. It takes the mask.
    pub fn solidified(&mut self, meter: &mut Meter<'_>) -> Result<Option<Self>, Trap> {
        if self.len() < MARKS_BEFORE_SOLIDS.max(2 * self.solidified_at) {
            return Ok(None);
        }
        // With cells under a pixel even a plain line has an inside, and its dots would come out of turn in a GIF.
        if self.mask.cells_per_pixel > 1.0 {
            return Ok(None);
        }
        self.solidified_at = self.len();
        if self.mask.cells.iter().filter(|&&cell| cell == FULL).count() < self.len() / MARKS_PER_FULL_CELL {
            return Ok(None);
        }
        let marks = solidified(self.marks.iter(), &mut self.mask, meter)?;
        let mask = std::mem::take(&mut self.mask);
        Ok(Some(Self { solidified_at: marks.len(), mask, spacing: self.spacing, ..Self::of_marks(marks) }))
    }

    /// Adds a line that is drawn after all the others. What it hides stays.
    pub fn add_on_top(&mut self, mark: Mark) {
        dispatch!(Level::new(), simd => self.mask.cover(simd, &mark, &mut 0));
        self.marks.push_front(mark);
        self.added_on_top += 1;
        self.weight += mark.weight();
    }

    /// Adds a line that is drawn before all the others, and returns whether it shows.
    pub fn add_below(&mut self, mark: Mark, meter: &mut Meter<'_>) -> Result<bool, Trap> {
        let before = self.len();
        self.add_all_below(&[mark], meter)?;
        Ok(self.len() > before)
    }

    /// Adds copies of some marks below all the others. They come from `source`, or else from this sketch.
    pub fn stamp(
        &mut self,
        source: Option<&Self>,
        range: Range<isize>,
        stamp: Stamp,
        meter: &mut Meter<'_>,
    ) -> Result<(), Trap> {
        if range.len() > self.mask.cells.len() / CELLS_PER_MARK {
            self.mask.measure_depths();
            meter.spend_work(self.mask.cells.len() / 2)?;
        }
        for round in chunks(range, BATCHES_PER_ROUND * BATCH) {
            // Most copies are hidden already, and finding that out changes nothing, so all cores can do it.
            let mut batches: Vec<_> = chunks(round, BATCH).map(|range| (range, Vec::new(), 0)).collect();
            let marks = source.unwrap_or(self);
            let mask = &self.mask;
            for_each_in_parallel(batches.iter_mut(), |(range, showing, work)| {
                let marks = marks.marks(range.clone());
                *work = dispatch!(Level::new(), simd => collect_showing(simd, marks, stamp, mask, showing));
            });
            for (_, showing, work) in batches {
                meter.spend_work(work)?;
                self.add_all_below(&showing, meter)?;
            }
        }
        Ok(())
    }

    fn add_all_below(&mut self, marks: &[Mark], meter: &mut Meter<'_>) -> Result<(), Trap> {
        let work = dispatch!(Level::new(), simd => self.keep_fresh(simd, marks));
        meter.spend_work(work)?;
        if self.len() > MAX_MARKS {
            let message = format!("the picture shows more than {} segments of one folded block", grouped(MAX_MARKS));
            return Err(Diagnostic::error(ErrorKind::Limit, message).help("choose a smaller `--size`").into());
        }
        let cells_per_pixel = self.spacing.cells_per_pixel(self.mask.area(), self.weight);
        if cells_per_pixel < self.mask.cells_per_pixel {
            self.resample(self.mask.area(), cells_per_pixel, meter)?;
        }
        Ok(())
    }

    /// Returns the work that it took.
    #[inline(always)]
    fn keep_fresh<S: Simd>(&mut self, simd: S, marks: &[Mark]) -> usize {
        let mut work = marks.len();
        for mark in marks {
            if self.mask.cover(simd, mark, &mut work) {
                self.marks.push_back(*mark);
                self.weight += mark.weight();
            }
        }
        work
    }

    /// Replaces the mask by one with another spacing.
    fn resample(&mut self, area: Bounds, cells_per_pixel: f32, meter: &mut Meter<'_>) -> Result<(), Trap> {
        self.mask = Mask::new(area, cells_per_pixel);
        let (front, back) = self.marks.as_slices();
        for batch in front.chunks(BATCH).chain(back.chunks(BATCH)) {
            let work = dispatch!(Level::new(), simd => cover_all(simd, &mut self.mask, batch));
            meter.spend_work(work)?;
        }
        Ok(())
    }
}

fn chunks(range: Range<isize>, size: usize) -> impl Iterator<Item = Range<isize>> {
    range.clone().step_by(size).map(move |start| start..range.end.min(start + size as isize))
}

/// Adds to `showing` the copies of some marks that reach an open sample. Returns the work that it took.
#[inline(always)]
fn collect_showing<S: Simd>(
    simd: S,
    marks: Iter<'_, Mark>,
    stamp: Stamp,
    mask: &Mask,
    showing: &mut Vec<Mark>,
) -> usize {
    let mut work = marks.len();
    let is_hidden = mask.hides_copy(stamp);
    let mut candidates = Vec::with_capacity(marks.len());
    // Two loops, so that the first keeps all that it needs in registers.
    for mark in marks {
        if !is_hidden(mark) {
            candidates.push(mark);
        }
    }
    for mark in candidates {
        let copy = stamp.apply(mark);
        if mask.has_open_sample_under(simd, &copy, &mut work) {
            showing.push(copy);
        }
    }
    work
}

/// Returns the work that it took.
#[inline(always)]
fn cover_all<S: Simd>(simd: S, mask: &mut Mask, marks: &[Mark]) -> usize {
    let mut work = 0;
    for mark in marks {
        mask.cover(simd, mark, &mut work);
    }
    work
}
