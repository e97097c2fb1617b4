//! The queue of shapes that are waiting to be painted in one band.

use std::num::NonZeroU32;

use fearless_simd::Simd;

use super::blend::Ink;
use super::capsule::{Capsule, Capsules};
use super::polygon::{Polygon, Side, add_sides};
use super::scanline::ScanlineShape;
use super::spans::LANES;
use super::tile::CoverageSink;
use crate::geometry::{Bounds, Point};

/// A shape that is not a capsule.
enum Shape {
    Polygon(Polygon),
    Scanline(Box<ScanlineShape>),
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    capsule: Capsule,
    /// For another shape, its position in [`Queue::shapes`], counting from 1. `capsule` is then unused.
    shape: Option<NonZeroU32>,
    pub ink: Ink,
}

#[derive(Default)]
pub(super) struct Queue {
    pub entries: Vec<Entry>,
    shapes: Vec<Shape>,
    /// The sides of all polygons.
    sides: Vec<Side>,
}

impl Queue {
    #[inline(always)]
    pub fn push_capsule(&mut self, capsule: Capsule, ink: Ink) {
        self.entries.push(Entry { capsule, shape: None, ink });
    }

    /// `columns` is the width of the picture in tiles.
    #[inline]
    pub fn push_polygon(&mut self, corners: &[Point], bounds: Bounds, columns: usize, ink: Ink) {
        let first = self.sides.len() as u32;
        add_sides(corners, &mut self.sides);
        self.push_shape(Shape::Polygon(Polygon::new(first..self.sides.len() as u32, bounds, columns)), ink);
    }

    pub fn push_scanline_shape(&mut self, shape: ScanlineShape, ink: Ink) {
        self.push_shape(Shape::Scanline(Box::new(shape)), ink);
    }

    #[inline]
    fn push_shape(&mut self, shape: Shape, ink: Ink) {
        self.shapes.push(shape);
        self.entries.push(Entry { capsule: Capsule::default(), shape: NonZeroU32::new(self.shapes.len() as u32), ink });
    }

    /// Empties the queue. It frees capacity far beyond what was last used, so that all queues together stay near the
    /// size of one batch.
    pub fn clear(&mut self) {
        recycle(&mut self.entries);
        recycle(&mut self.shapes);
        recycle(&mut self.sides);
    }

    /// Sets up at most [`LANES`] entries for the band that starts at `band_top`.
    #[inline(always)]
    pub fn group<'a, S: Simd>(&'a self, simd: S, entries: &'a [Entry], band_top: u32, columns: usize) -> Group<'a> {
        // Both ways of painting share the function that `vectorize` makes, so it is compiled once and not twice.
        let capsules = simd.vectorize(
            #[inline(always)]
            || Capsules::new(simd, entries.iter().map(|entry| &entry.capsule), band_top as f32, columns),
        );
        Group { entries, capsules, queue: self, band_top }
    }
}

fn recycle<T>(list: &mut Vec<T>) {
    let needed = list.len();
    list.clear();
    if list.capacity() > 4 * needed + 1024 {
        list.shrink_to(needed);
    }
}

pub(super) struct Group<'a> {
    entries: &'a [Entry],
    capsules: Capsules,
    queue: &'a Queue,
    band_top: u32,
}

impl Group<'_> {
    /// Covers the samples of all entries, in any order. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover_all<S: Simd>(&self, simd: S, target: &mut impl CoverageSink) -> usize {
        let all = (1 << self.entries.len()) - 1;
        let small = if self.queue.shapes.is_empty() { self.capsules.small() & all } else { 0 };
        let mut tiles = if small == 0 { 0 } else { self.capsules.cover_small(simd, small, target) };
        let mut others = all & !small;
        while others != 0 {
            tiles += self.cover(simd, others.trailing_zeros() as usize, target);
            others &= others - 1;
        }
        tiles
    }

    /// Covers one entry's samples. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, lane: usize, target: &mut impl CoverageSink) -> usize {
        let Some(number) = self.entries[lane].shape else { return self.capsules.cover(simd, lane % LANES, target) };
        match &self.queue.shapes[number.get() as usize - 1] {
            Shape::Polygon(polygon) => polygon.cover(simd, &self.queue.sides, self.band_top, target),
            Shape::Scanline(shape) => shape.cover(simd, self.band_top.into(), target),
        }
    }
}
