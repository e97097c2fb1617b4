//! Finds out quickly whether a shape reaches any sample of a mask that is still open.
//!
//! The mask's cells are the leaves of a quadtree. A square is closed once a search has found all of it covered.

use super::mask::{CELL_SAMPLES, FULL, HALF_DIAGONAL, Mask, SAMPLES};
use super::outline::Ring;
use crate::geometry::Point;

/// A straight edge that a shape does not pass near some point. Lengths are in pixels.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// How far the point lies outside it.
    pub distance: f64,
    pub outwards: Point,
}

impl Edge {
    pub const NONE: Self = Self { distance: f64::NEG_INFINITY, outwards: Point::ORIGIN };

    /// The edge that leaves the point further outside.
    #[inline]
    pub fn or_further(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }

    /// The nearer edge of a ring, as it holds within `radius` of `point`.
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
        outer.or_further(Self { distance: ring.inner - apart - bend, outwards: outwards * -1.0 })
    }

    /// The edge of a line with round ends.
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

pub(super) struct OpenCells {
    /// For each level from 1 on, whether each of its squares is closed, row by row.
    closed: Vec<Vec<bool>>,
    /// The size of the mask.
    columns: usize,
    rows: usize,
}

impl OpenCells {
    pub fn of(mask: &Mask) -> Self {
        let Mask { columns, rows, .. } = *mask;
        let levels = columns.max(rows).max(2).next_power_of_two().ilog2();
        let closed = (1..=levels).map(|level| vec![false; columns.div_ceil(1 << level) * rows.div_ceil(1 << level)]);
        Self { closed: closed.collect(), columns, rows }
    }

    /// Starts afresh if the mask has been replaced by one with another spacing.
    pub fn follow(&mut self, mask: &Mask) {
        if (mask.columns, mask.rows) != (self.columns, self.rows) {
            *self = Self::of(mask);
        }
    }

    /// Whether all samples are known to be covered.
    pub fn is_empty(&self) -> bool {
        self.closed[self.closed.len() - 1][0]
    }

    /// Whether a shape reaches an open sample, and how many squares that took. `edge_near` is given a point and a
    /// radius, and returns an edge of the shape that holds within that radius.
    pub fn reached(&mut self, mask: &Mask, edge_near: impl FnMut(Point, f64) -> Edge) -> (bool, usize) {
        let mut search = Search { tree: self, mask, edge_near, squares: 0, found: None };
        let is_reached = search.visit_root();
        (is_reached, search.squares)
    }

    /// Covers the samples of a shape whose edge is as good as straight. Returns what [`Self::reached`] does.
    pub fn cover(&mut self, mask: &mut Mask, edge_near: impl FnMut(Point, f64) -> Edge) -> (bool, usize) {
        let mut search = Search { tree: self, mask, edge_near, squares: 0, found: Some(Vec::new()) };
        search.visit_root();
        let Search { squares, found, .. } = search;
        let found = found.unwrap_or_default();
        for &(cell, samples) in &found {
            mask.cells[cell] |= samples;
        }
        (!found.is_empty(), squares)
    }

    fn is_closed(&self, mask: &Mask, Square { level, column, row }: Square) -> bool {
        let columns = self.columns.div_ceil(1 << level);
        if column >= columns || row << level >= self.rows {
            return true;
        }
        if level == 0 {
            mask.cells[row * columns + column] == FULL
        } else {
            self.closed[level - 1][row * columns + column]
        }
    }
}

struct Search<'a, F> {
    tree: &'a mut OpenCells,
    mask: &'a Mask,
    edge_near: F,
    squares: usize,
    /// The cells that are reached, with their samples. Without this list, the search ends at the first.
    found: Option<Vec<(usize, u64)>>,
}

impl<F: FnMut(Point, f64) -> Edge> Search<'_, F> {
    fn visit_root(&mut self) -> bool {
        self.visit(Square { level: self.tree.closed.len(), column: 0, row: 0 })
    }

    /// Returns whether the search is over.
    fn visit(&mut self, square: Square) -> bool {
        if self.tree.is_closed(self.mask, square) {
            return false;
        }
        self.squares += 1;
        let Square { level, column, row } = square;
        let side = (1 << level) as f64 / f64::from(self.mask.cells_per_pixel);
        let middle = self.mask.area().min + Point::new(column as f64 + 0.5, row as f64 + 0.5) * side;
        let radius = side * f64::from(HALF_DIAGONAL);
        let edge = (self.edge_near)(middle, radius);
        if edge.distance > radius {
            return false;
        }
        if level == 0 {
            let cell = row * self.mask.columns + column;
            let samples = edge.samples_inside(side) & !self.mask.cells[cell];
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
        if quarters.into_iter().all(|quarter| self.tree.is_closed(self.mask, quarter)) {
            self.tree.closed[level - 1][row * self.tree.columns.div_ceil(1 << level) + column] = true;
        }
        false
    }
}
