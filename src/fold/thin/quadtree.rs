//! Finds out quickly whether a shape reaches any uncovered sample of a mask.
//!
//! The mask's cells are the leaves of a quadtree. Once a search has found all of a square covered, later searches skip
//! it. Within one square, a shape is taken to be a half-plane.

use super::mask::CoverageMask;
use super::samples::{CELL_SAMPLES, FULL, SAMPLES};
use crate::fold::scene::Ring;
use crate::geometry::Point;

/// From the middle of a square to a corner, in sides, rounded up.
const HALF_DIAGONAL: f64 = 0.708;

/// A half-plane that holds all of a shape near some point. Lengths are in pixels.
#[derive(Clone, Copy)]
pub(super) struct HalfPlane {
    /// How far the point lies outside it.
    pub distance: f64,
    pub outwards: Point,
}

impl HalfPlane {
    pub const EVERYWHERE: Self = Self { distance: f64::NEG_INFINITY, outwards: Point::ORIGIN };

    /// The one that leaves the point further outside.
    #[inline]
    pub fn or_tighter(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }

    /// A bound on a ring that holds within `radius` of `point`.
    #[inline]
    pub fn of_ring(ring: &Ring, point: Point, radius: f64) -> Self {
        let offset = point - ring.center;
        let apart = offset.length().max(f64::MIN_POSITIVE);
        let outwards = offset * (1.0 / apart);
        let outer = Self { distance: apart - ring.outer, outwards };
        if ring.inner - apart > radius {
            return Self { distance: ring.inner - apart, outwards: outwards * -1.0 };
        }
        // The hole's edge curves away from its tangent, towards the point.
        let bend = radius * radius / (2.0 * apart);
        outer.or_tighter(Self { distance: ring.inner - apart - bend, outwards: outwards * -1.0 })
    }

    /// The tangent to a line with round ends that is nearest to `point`.
    pub fn of_line(from: Point, to: Point, radius: f64, point: Point) -> Self {
        let step = to - from;
        let direction = step * (1.0 / step.length().max(f64::MIN_POSITIVE));
        let offset = point - from - direction * (point - from).dot(direction).clamp(0.0, step.length());
        let apart = offset.length().max(f64::MIN_POSITIVE);
        Self { distance: apart - radius, outwards: offset * (1.0 / apart) }
    }

    /// The samples of a cell about the point that lie inside. `cell_size` is in pixels.
    fn samples_inside(&self, cell_size: f64) -> u64 {
        let (x, y) = (self.outwards.x as f32, self.outwards.y as f32);
        let limit = (-self.distance / cell_size) as f32;
        (0..CELL_SAMPLES).fold(0, |inside, index| {
            let is_outside = SAMPLES[0][index] * x + SAMPLES[1][index] * y > limit;
            inside | u64::from(!is_outside) << index
        })
    }
}

/// A square of `1 << level` cells a side.
#[derive(Clone, Copy)]
struct Square {
    level: usize,
    column: usize,
    row: usize,
}

pub(super) struct Quadtree {
    /// For each level from 1 on, whether each of its squares is covered, row by row.
    covered: Vec<Vec<bool>>,
    /// The size of the mask.
    columns: usize,
    rows: usize,
}

impl Quadtree {
    pub fn of(mask: &CoverageMask) -> Self {
        let CoverageMask { columns, rows, .. } = *mask;
        let levels = columns.max(rows).max(2).next_power_of_two().ilog2();
        let covered = (1..=levels).map(|level| vec![false; columns.div_ceil(1 << level) * rows.div_ceil(1 << level)]);
        Self { covered: covered.collect(), columns, rows }
    }

    /// Starts afresh if the mask has been replaced by one of another size.
    pub fn keep_up_with(&mut self, mask: &CoverageMask) {
        if (mask.columns, mask.rows) != (self.columns, self.rows) {
            *self = Self::of(mask);
        }
    }

    /// Whether all samples are known to be covered.
    pub fn is_full(&self) -> bool {
        self.covered[self.covered.len() - 1][0]
    }

    /// Whether a shape reaches an uncovered sample, and how many squares that took. `bound_near` is given a point and a
    /// radius, and returns a bound on the shape that holds within that radius.
    pub fn reached(&mut self, mask: &CoverageMask, bound_near: impl FnMut(Point, f64) -> HalfPlane) -> (bool, usize) {
        let mut query = Query { tree: self, mask, bound_near, squares: 0, found: None };
        let is_reached = query.visit_root();
        (is_reached, query.squares)
    }

    /// Covers the samples of a shape whose edge is as good as straight. Returns what [`Self::reached`] does.
    pub fn cover(&mut self, mask: &mut CoverageMask, bound_near: impl FnMut(Point, f64) -> HalfPlane) -> (bool, usize) {
        let mut query = Query { tree: self, mask, bound_near, squares: 0, found: Some(Vec::new()) };
        query.visit_root();
        let Query { squares, found, .. } = query;
        let found = found.unwrap_or_default();
        for &(cell, samples) in &found {
            mask.cells[cell] |= samples;
        }
        (!found.is_empty(), squares)
    }

    fn is_covered(&self, mask: &CoverageMask, Square { level, column, row }: Square) -> bool {
        let columns = self.columns.div_ceil(1 << level);
        if column >= columns || row << level >= self.rows {
            return true;
        }
        if level == 0 {
            mask.cells[row * columns + column] == FULL
        } else {
            self.covered[level - 1][row * columns + column]
        }
    }
}

struct Query<'a, F> {
    tree: &'a mut Quadtree,
    mask: &'a CoverageMask,
    bound_near: F,
    squares: usize,
    /// The cells that are reached, with their uncovered samples. Without this list, the search ends at the first.
    found: Option<Vec<(usize, u64)>>,
}

impl<F: FnMut(Point, f64) -> HalfPlane> Query<'_, F> {
    fn visit_root(&mut self) -> bool {
        self.visit(Square { level: self.tree.covered.len(), column: 0, row: 0 })
    }

    /// Returns whether the search is over.
    fn visit(&mut self, square: Square) -> bool {
        if self.tree.is_covered(self.mask, square) {
            return false;
        }
        self.squares += 1;
        let Square { level, column, row } = square;
        let side = (1 << level) as f64 / f64::from(self.mask.sampling.cells_per_pixel);
        let middle = self.mask.area().min + Point::new(column as f64 + 0.5, row as f64 + 0.5) * side;
        let radius = side * HALF_DIAGONAL;
        let bound = (self.bound_near)(middle, radius);
        if bound.distance > radius {
            return false;
        }
        if level == 0 {
            let cell = row * self.mask.columns + column;
            let samples = bound.samples_inside(side) & !self.mask.cells[cell];
            match &mut self.found {
                Some(found) if samples != 0 => found.push((cell, samples)),
                _ => return samples != 0,
            }
            return false;
        }
        let quarters = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| Square {
            level: level - 1,
            column: 2 * column + right,
            row: 2 * row + up,
        });
        if quarters.into_iter().any(|quarter| self.visit(quarter)) {
            return true;
        }
        if quarters.into_iter().all(|quarter| self.tree.is_covered(self.mask, quarter)) {
            self.tree.covered[level - 1][row * self.tree.columns.div_ceil(1 << level) + column] = true;
        }
        false
    }
}
