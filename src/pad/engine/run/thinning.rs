//! Makes a recording smaller without changing how it looks from afar. A grid is laid over the drawing. Steps that stay
//! within a cell's width are joined, and of the segments that run between the same two cells only the last is kept.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use super::recording::Entry;
use crate::event::{Segment, Style};
use crate::geometry::{Bounds, Point};
use crate::pad::engine::limits::MAX_RECORDED;

/// The slots of [`RecentStrokes`], as a power of two.
const RECENT_BITS: u32 = 16;
/// Two widths count as the same if they agree in so many binary digits.
const WIDTH_BITS: u32 = 8;

pub(super) struct Grid {
    cell: f64,
    cells_per_unit: f64,
    origin: Point,
}

impl Grid {
    /// A grid with about `2^level` cells along the longer side of `bounds`.
    pub fn over(bounds: Bounds, level: i32) -> Self {
        let bounds = bounds.non_empty().unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN));
        let side = bounds.half_size().magnitude().max(1e-290);
        let cell = libm::scalbn(1.0, libm::ilogb(side).min(1000) + 2 - level);
        // A drawing far from the origin keeps its cells' numbers small, and its cells in place from one grid to the next.
        let near = |coordinate: f64| coordinate - coordinate % (cell * 2f64.powi(40));
        Self { cell, cells_per_unit: 1.0 / cell, origin: Point::new(near(bounds.min.x), near(bounds.min.y)) }
    }

    pub fn cell(&self) -> f64 {
        self.cell
    }

    /// Makes `last` go on to the end of `next`, if both together are no longer than a cell.
    #[inline]
    pub fn join(&self, last: &mut Segment, next: &Segment) -> bool {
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

/// The keys are hashes already.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix(hash ^ u64::from(byte)));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

/// About the size that [`thin`] would leave. Only a sample of the keys is remembered, which is much quicker.
pub(super) fn size_after_thinning(entries: &[Entry], grid: &Grid) -> usize {
    const ONE_IN: usize = 64;
    let mut sample = HashSet::with_hasher(BuildHasherDefault::<KeyHasher>::default());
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

pub(super) fn thin(entries: Vec<Entry>, grid: &Grid) -> Vec<Entry> {
    let capacity = MAX_RECORDED / 2;
    let mut seen = HashSet::with_capacity_and_hasher(capacity, BuildHasherDefault::<KeyHasher>::default());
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
            thinned.push(Entry::Segments(joined[..].into()));
        }
    }
    thinned.reverse();
    thinned
}

/// Remembers some of the segments drawn since the pen last changed. Drawing one of them again changes nothing.
pub(super) struct RecentStrokes {
    keys: Vec<u64>,
    style: Style,
    /// Mixed into every key, so that changing it forgets them all.
    generation: u64,
}

impl Default for RecentStrokes {
    fn default() -> Self {
        Self { keys: vec![0; 1 << RECENT_BITS], style: Style::default(), generation: 0 }
    }
}

impl RecentStrokes {
    pub fn forget(&mut self) {
        self.generation += 1;
    }

    #[inline]
    pub fn is_new(&mut self, grid: &Grid, segment: &Segment) -> bool {
        if segment.style != self.style {
            self.style = segment.style;
            self.forget();
        }
        let key = grid.key(segment).wrapping_add(self.generation);
        std::mem::replace(&mut self.keys[(key >> (64 - RECENT_BITS)) as usize], key) != key
    }
}
