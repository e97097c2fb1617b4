//! The visible strokes of a group, from last to first. A stroke joins them if it covers a sample that no later stroke
//! has covered. So the list's length is bounded by its area, and the right colours stay on top.

use std::collections::vec_deque::{Iter, VecDeque};
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::contour::Contour;
use super::level_of_detail::LevelOfDetail;
use super::mask::{CoverageMask, Found};
use super::prune::{may_prune, pruned};
use super::samples::Sampling;
use super::sieve::{Sieved, shallow_copies, sieve};
use super::stroke::{CompactStroke, Instance};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::fold::meter::Meter;
use crate::fold::scene::GroupId;
use crate::geometry::{Bounds, Point, Rgb};
use crate::threads::for_each_in_parallel;
use crate::vm::Trap;

/// How many strokes a list has at most.
const MAX_STROKES: usize = 1 << 25;
/// One core tests this many strokes at a time, and the meter is told after a round of such batches.
const BATCH: usize = 1 << 11;
const BATCHES_PER_ROUND: usize = 64;
/// Measuring a mask's distances pays if an instance brings a stroke for every so many cells.
const CELLS_PER_STROKE: usize = 32;
/// Pruning is considered each time that a list has grown to this many times its length.
const GROWTH_TO_PRUNE: usize = 3;
/// A list has no solid area worth finding unless it has a nearly full cell for every so many strokes.
const STROKES_PER_FULL_CELL: usize = 64;
const NEARLY_FULL: u32 = 56;
/// A mask that must grow gets this share of its radius more, so that it need not grow for every group.
const SPARE_ROOM: f64 = 0.2;
/// Dropped strokes are kept without a test, if the contour would first have to trace this many times as many.
const TRACED_PER_DROPPED: usize = 4;

#[derive(Default)]
pub(super) struct VisibleStrokes {
    /// Strokes are only ever added at the ends, so a range of them keeps its meaning as the list grows.
    strokes: VecDeque<CompactStroke>,
    /// How many have been added at the front. Those have negative indices in a range.
    added_on_top: isize,
    /// The sum of the strokes' weights.
    pub weight: f64,
    pub mask: CoverageMask,
    contour: Contour,
    /// How many strokes at the back the contour has not taken in yet.
    untraced: usize,
    /// How many of those were dropped, and kept without a test.
    kept_untested: usize,
    /// The strokes of the instance that is being added which lie on the edge, but cover no new sample.
    dropped: Vec<CompactStroke>,
    detail: LevelOfDetail,
    /// Its length when pruning was last considered.
    pruned_at: usize,
    /// The group that all of it shows, as long as it has its mask and so can be extended to a larger group.
    pub owner: Option<GroupId>,
}

impl VisibleStrokes {
    /// An empty list for an area in pixels. Its strokes are expected to weigh at least `weight`.
    pub fn new(area: Bounds, detail: LevelOfDetail, weight: f64) -> Self {
        let mask = CoverageMask::new(area, detail.sampling(area, weight, 0));
        Self { contour: Contour::new(&mask), mask, detail, ..Self::default() }
    }

    /// A finished list, without a mask.
    pub fn of_strokes(strokes: Vec<CompactStroke>) -> Self {
        Self { weight: strokes.iter().map(CompactStroke::weight).sum(), strokes: strokes.into(), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.strokes.len()
    }

    pub fn range(&self) -> Range<isize> {
        -self.added_on_top..self.strokes.len() as isize - self.added_on_top
    }

    pub fn strokes(&self, range: Range<isize>) -> Iter<'_, CompactStroke> {
        self.strokes.range((range.start + self.added_on_top) as usize..(range.end + self.added_on_top) as usize)
    }

    /// Finishes the list, so that no more strokes can be added.
    pub fn free_mask(&mut self) {
        self.mask = CoverageMask::default();
        self.contour = Contour::default();
    }

    pub fn recolor(&mut self, color: Rgb) {
        for stroke in self.strokes.iter_mut() {
            stroke.color = color;
        }
    }

    /// Makes the mask fit a larger group, which lies in `area`.
    pub fn widen(&mut self, area: Bounds, detail: LevelOfDetail, meter: &mut Meter<'_>) -> Result<(), Trap> {
        self.detail = detail;
        let roomy = with_spare_room(area);
        let present = self.mask.sampling;
        let wanted = detail.sampling(roomy, self.weight, self.len());
        if wanted.spacing() > present.spacing() || wanted != present && detail.is_too_coarse(present) {
            return self.resample(roomy, wanted, meter);
        }
        if self.mask.area().union(area) == self.mask.area() {
            return Ok(());
        }
        let wider = self.mask.widened(roomy);
        self.contour.widen(&self.mask, &wider);
        self.mask = wider;
        meter.spend_work(self.mask.cells.len() / 8)
    }

    /// A pruned copy, if the list has grown enough since the last time and seems to have solid areas. The copy takes the mask.
    pub fn pruned_if_due(&mut self, meter: &mut Meter<'_>) -> Result<Option<Self>, Trap> {
        if self.len() < GROWTH_TO_PRUNE * self.pruned_at || self.mask.sampling.cells_per_pixel > 1.0 {
            return Ok(None);
        }
        if !may_prune(self.strokes.make_contiguous()) {
            return Ok(None);
        }
        self.pruned_at = self.len();
        let full_cells = self.mask.cells.iter().filter(|cell| cell.count_ones() >= NEARLY_FULL).count();
        if full_cells < self.len() / STROKES_PER_FULL_CELL {
            return Ok(None);
        }
        let mut mask = std::mem::take(&mut self.mask);
        self.free_mask();
        let (strokes, contour) = pruned(self.strokes.make_contiguous(), &mut mask, meter)?;
        Ok(Some(Self { pruned_at: strokes.len(), mask, contour, detail: self.detail, ..Self::of_strokes(strokes) }))
    }

    /// Adds a stroke that is drawn after all the others. Those that it hides stay in the list.
    pub fn add_on_top(&mut self, stroke: CompactStroke, meter: &mut Meter<'_>) -> Result<(), Trap> {
        self.mask.cover_all(&[stroke]);
        self.strokes.push_front(stroke);
        self.added_on_top += 1;
        self.weight += stroke.weight();
        self.contour.trace(&self.mask, &[stroke], meter)
    }

    /// Adds a stroke that is drawn before all the others, and returns whether it is visible.
    pub fn add_below(&mut self, stroke: CompactStroke, meter: &mut Meter<'_>) -> Result<bool, Trap> {
        let before = self.len();
        self.add_batch_below(&[stroke], meter)?;
        self.rescue_dropped(meter)?;
        Ok(self.len() > before)
    }

    /// Adds an instance of a range of strokes below all the others. They come from `source`, or else from this list.
    pub fn add_instance_below(
        &mut self,
        source: Option<&Self>,
        range: Range<isize>,
        instance: Instance,
        meter: &mut Meter<'_>,
    ) -> Result<(), Trap> {
        if range.len() > self.mask.cells.len() / CELLS_PER_STROKE {
            self.mask.measure_distances();
            meter.spend_work(self.mask.cells.len() / 2)?;
        }
        if range.len() <= BATCH {
            let copies = shallow_copies(source.unwrap_or(self).strokes(range.clone()), instance, &self.mask);
            meter.spend_work(range.len())?;
            self.add_batch_below(&copies, meter)?;
            return self.rescue_dropped(meter);
        }
        for round in chunks(range, BATCHES_PER_ROUND * BATCH) {
            let mut batches: Vec<_> = chunks(round, BATCH).map(|range| (range, Sieved::default())).collect();
            let strokes = source.unwrap_or(self);
            for_each_in_parallel(batches.iter_mut(), |(range, sieved)| {
                *sieved = sieve(strokes.strokes(range.clone()), instance, &self.mask);
            });
            for (_, sieved) in batches {
                meter.spend_work(sieved.work)?;
                self.dropped.extend(sieved.on_edge);
                self.add_batch_below(&sieved.on_uncovered_samples, meter)?;
            }
        }
        self.rescue_dropped(meter)
    }

    /// Keeps those of the dropped strokes that stick out. By now most of them are hidden for good, which is why this
    /// waits for the end of an instance. They show only where no other stroke does, so they can go below all others.
    fn rescue_dropped(&mut self, meter: &mut Meter<'_>) -> Result<(), Trap> {
        let mut rescued = std::mem::take(&mut self.dropped);
        if (self.kept_untested + rescued.len()) * TRACED_PER_DROPPED <= self.untraced {
            self.kept_untested += rescued.len();
            self.untraced += rescued.len();
        } else {
            let untraced: Vec<_> = self.strokes.range(self.len() - self.untraced..).copied().collect();
            self.contour.trace(&self.mask, &untraced, meter)?;
            self.untraced = 0;
            self.kept_untested = 0;
            rescued = self.contour.rescue(&self.mask, &rescued, meter)?;
        }
        self.weight += rescued.iter().map(CompactStroke::weight).sum::<f64>();
        self.strokes.extend(rescued);
        Ok(())
    }

    fn add_batch_below(&mut self, strokes: &[CompactStroke], meter: &mut Meter<'_>) -> Result<(), Trap> {
        let before = self.len();
        let work = dispatch!(Level::new(), simd => self.push_visible(simd, strokes));
        meter.spend_work(work)?;
        self.weight += self.strokes.range(before..).map(CompactStroke::weight).sum::<f64>();
        if self.len() > MAX_STROKES {
            let message = format!("the picture shows more than {} segments of one folded block", grouped(MAX_STROKES));
            let error = Diagnostic::error(ErrorKind::Limit, message).help("choose a smaller picture");
            return Err(error.on_command_line("", Some("choose a smaller `--size`")).into());
        }
        let sampling = self.detail.sampling(self.mask.area(), self.weight, self.len());
        if sampling.spacing() > self.mask.sampling.spacing() {
            self.resample(self.mask.area(), sampling, meter)?;
        }
        Ok(())
    }

    /// Returns the work that it took.
    #[inline(always)]
    fn push_visible<S: Simd>(&mut self, simd: S, strokes: &[CompactStroke]) -> usize {
        let mut work = strokes.len();
        for stroke in strokes {
            match self.mask.cover(simd, stroke, &mut work) {
                Found::UncoveredSample => {
                    self.strokes.push_back(*stroke);
                    self.untraced += 1;
                }
                Found::Edge => self.dropped.push(*stroke),
                Found::FullCells => {}
            }
        }
        work
    }

    /// Replaces the mask by one with another sampling.
    fn resample(&mut self, area: Bounds, sampling: Sampling, meter: &mut Meter<'_>) -> Result<(), Trap> {
        self.mask = CoverageMask::new(area, sampling);
        self.contour = Contour::new(&self.mask);
        self.untraced = self.len();
        let (front, back) = self.strokes.as_slices();
        for batch in front.chunks(BATCH).chain(back.chunks(BATCH)) {
            meter.spend_work(self.mask.cover_all(batch))?;
        }
        Ok(())
    }
}

pub(super) fn with_spare_room(area: Bounds) -> Bounds {
    let spare = Point::new(1.0, 1.0) * (SPARE_ROOM * area.half_size().magnitude());
    Bounds { min: area.min - spare, max: area.max + spare }
}

fn chunks(range: Range<isize>, size: usize) -> impl Iterator<Item = Range<isize>> {
    range.clone().step_by(size).map(move |start| start..range.end.min(start + size as isize))
}
