//! Makes a full recording smaller without changing how it looks from afar. A grid is laid over the drawing. Steps that
//! stay within a cell's width are joined, and of the segments that run between the same two cells only the last is kept.

use std::collections::HashSet;
use std::sync::Arc;

use foldhash::fast::FixedState;

use crate::event::{Event, Segment, Style};
use crate::geometry::{Bounds, Point};
use crate::job::{Compressor, Entry, Recording};
use crate::pad::engine::limits::MAX_RECORDED;

/// Thinning takes the finest grid that makes the recording about this small.
const TARGET_SIZE: usize = MAX_RECORDED / 2;
/// How much of that the areas, labels and floods may take. Past it, the oldest are dropped.
const SHAPES_SIZE: usize = TARGET_SIZE / 2;
/// The grids that are tried, as powers of two of cells across the drawing. The first drops only what is retraced.
const LEVELS: [i32; 12] = [32, 13, 12, 11, 10, 9, 8, 7, 6, 4, 2, 0];
/// The slots of [`RecentSegments`], as a power of two.
const RECENT_BITS: u32 = 16;
/// Two widths count as the same if they agree in this many leading bits.
const WIDTH_BITS: u32 = 8;

pub(super) struct Thinning {
    /// The drawing's bounds, which the grid is laid over.
    pub bounds: Bounds,
    /// Detail that is smaller than this, in units of the plane, may have been dropped.
    pub tolerance: f64,
    /// An index into [`LEVELS`].
    level: usize,
    /// The last grid. What it would drop anyway is left out as it arrives.
    filter: Option<(Grid, RecentSegments)>,
}

impl Default for Thinning {
    fn default() -> Self {
        Self { bounds: Bounds::EMPTY, tolerance: 0.0, level: 0, filter: None }
    }
}

impl Compressor for Thinning {
    const CAPACITY: usize = MAX_RECORDED;
    const ENTRY_SEGMENTS: usize = 1 << 12;

    fn shrink(&mut self, recording: &mut Recording) {
        let entries = &mut recording.entries;
        if drop_oldest_shapes(entries) {
            self.tolerance = f64::INFINITY;
        }
        let grid_at = |level: usize| Grid::over(self.bounds, LEVELS[level]);
        let is_enough = |level: &usize| size_after_thinning(entries, &grid_at(*level)) <= TARGET_SIZE;
        let coarsest = LEVELS.len() - 1;
        self.level = (self.level..coarsest).find(is_enough).unwrap_or(coarsest);
        let grid = grid_at(self.level);
        *entries = thin(std::mem::take(entries), &grid);
        recording.size = entries.iter().map(Entry::size).sum();
        self.tolerance = self.tolerance.max(grid.cell);
        self.filter = Some((grid, RecentSegments::default()));
    }

    fn add(&mut self, recording: &mut Recording, event: Event<'_>) {
        let (grid, recent) = self.filter.as_mut().expect("the recording has been shrunk");
        let Event::Segments(batch) = event else {
            recent.forget();
            return recording.push(event, Self::ENTRY_SEGMENTS);
        };
        // The last segment that was kept may still be extended.
        let mut last = match recording.entries.last_mut() {
            Some(Entry::Segments(segments)) => Arc::make_mut(segments).last_mut(),
            _ => None,
        };
        let mut kept = Vec::new();
        for segment in batch {
            let is_joined = kept.last_mut().or(last.as_deref_mut()).is_some_and(|last| grid.join(last, segment));
            if !is_joined && recent.is_new(grid, segment) {
                kept.push(*segment);
            }
        }
        recording.push(Event::Segments(&kept), Self::ENTRY_SEGMENTS);
    }
}

/// Returns whether any had to go.
fn drop_oldest_shapes(entries: &mut Vec<Entry>) -> bool {
    let is_shape = |entry: &Entry| !matches!(entry, Entry::Segments(_) | Entry::Clear(_));
    let size: usize = entries.iter().filter(|entry| is_shape(entry)).map(Entry::size).sum();
    let mut surplus = size.saturating_sub(SHAPES_SIZE);
    entries.retain(|entry| {
        let is_dropped = surplus > 0 && is_shape(entry);
        if is_dropped {
            surplus = surplus.saturating_sub(entry.size());
        }
        !is_dropped
    });
    size > SHAPES_SIZE
}

struct Grid {
    cell: f64,
    cells_per_unit: f64,
    origin: Point,
}

impl Grid {
    /// A grid with about `2^level` cells along the longer side of `bounds`.
    fn over(bounds: Bounds, level: i32) -> Self {
        let bounds = bounds.non_empty().unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN));
        let side = bounds.half_size().magnitude().max(1e-290);
        let cell = libm::scalbn(1.0, libm::ilogb(side).min(1000) + 2 - level);
        // Cells are counted from a round point near the drawing, so that their numbers stay small far from the origin.
        let near = |coordinate: f64| coordinate - coordinate % (cell * 2f64.powi(40));
        Self { cell, cells_per_unit: 1.0 / cell, origin: Point::new(near(bounds.min.x), near(bounds.min.y)) }
    }

    /// Extends `last` to the end of `next`, if both together are no longer than a cell.
    #[inline]
    fn join(&self, last: &mut Segment, next: &Segment) -> bool {
        let is_short = |from: Point, to: Point| (to - from).magnitude() < self.cell;
        let can_join = last.to == next.from
            && is_short(last.from, next.to)
            && is_short(last.from, last.to)
            && last.style == next.style;
        if can_join {
            last.to = next.to;
        }
        can_join
    }

    /// A hash of a segment's two cells, in either order, and of its width.
    #[inline]
    fn key(&self, segment: &Segment) -> u64 {
        // The offset keeps whole coordinates, which are common, away from the edges of cells.
        let count = |length: f64| (length * self.cells_per_unit + 0.37) as i64 as u64;
        let cell_of = |point: Point| mix(mix(count(point.x - self.origin.x)) ^ count(point.y - self.origin.y));
        let width = segment.style.width.unwrap_or_default().to_bits() >> (f64::MANTISSA_DIGITS - WIDTH_BITS);
        mix(cell_of(segment.from).wrapping_add(cell_of(segment.to)) ^ width)
    }
}

/// Spreads every bit of a number over the whole result.
#[inline]
fn mix(number: u64) -> u64 {
    let product = u128::from(number ^ 0x2545_F491_4F6C_DD1D) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// About the size that [`thin`] would leave. Only a sample of the keys is remembered, which is much quicker.
fn size_after_thinning(entries: &[Entry], grid: &Grid) -> usize {
    const ONE_IN: usize = 64;
    let mut sample = HashSet::with_hasher(FixedState::default());
    let mut shapes = 0;
    for entry in entries {
        if let Entry::Segments(segments) = entry {
            let keys = segments.iter().map(|segment| grid.key(segment));
            sample.extend(keys.filter(|key| ((key >> 32) as usize).is_multiple_of(ONE_IN)));
        } else {
            shapes += entry.size();
        }
    }
    sample.len() * ONE_IN + shapes
}

fn thin(entries: Vec<Entry>, grid: &Grid) -> Vec<Entry> {
    let mut seen = HashSet::with_capacity_and_hasher(TARGET_SIZE, FixedState::default());
    let mut thinned = Vec::new();
    let mut joined: Vec<Segment> = Vec::new();
    // From last to first, so that the segment which is kept is the one on top.
    for entry in entries.into_iter().rev() {
        let Entry::Segments(segments) = &entry else {
            thinned.push(entry);
            continue;
        };
        joined.clear();
        for segment in segments.iter() {
            if !joined.last_mut().is_some_and(|last| grid.join(last, segment)) {
                joined.push(*segment);
            }
        }
        joined.reverse();
        joined.retain(|segment| seen.insert(grid.key(segment)));
        joined.reverse();
        if !joined.is_empty() {
            thinned.push(Entry::Segments(Arc::new(joined.clone())));
        }
    }
    thinned.reverse();
    thinned
}

/// A direct-mapped cache of the segments drawn since the pen last changed. Drawing one of them again changes nothing.
struct RecentSegments {
    keys: Vec<u64>,
    style: Style,
    /// Mixed into every key, so that changing it forgets them all.
    generation: u64,
}

impl Default for RecentSegments {
    fn default() -> Self {
        Self { keys: vec![0; 1 << RECENT_BITS], style: Style::default(), generation: 0 }
    }
}

impl RecentSegments {
    fn forget(&mut self) {
        self.generation += 1;
    }

    #[inline]
    fn is_new(&mut self, grid: &Grid, segment: &Segment) -> bool {
        if segment.style != self.style {
            self.style = segment.style;
            self.forget();
        }
        let key = grid.key(segment).wrapping_add(self.generation);
        std::mem::replace(&mut self.keys[(key >> (64 - RECENT_BITS)) as usize], key) != key
    }
}
