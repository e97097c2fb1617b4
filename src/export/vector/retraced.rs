//! Recognises an eraser's line that runs along an earlier line of its own width.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use crate::event::Stroke;
use crate::geometry::Point;

/// How many straight lines are remembered.
const MAX_LINES: usize = 1 << 20;
/// Directions, distances and radii are compared on a grid with this many cells to a unit.
const CELLS: f64 = 256.0;
/// The grid is shifted by this fraction of a cell, so that no round number lies on a border between cells.
const CELL_SHIFT: f64 = 0.382;
/// A line is taken to point this way rather than the other. Few drawings have lines at right angles to it.
const FORWARDS: Point = Point::new(0.861_947_203_5, 0.506_998_045_7);

/// The endless straight lines that strokes have run along, each with the strokes' radius.
#[derive(Default)]
pub(super) struct DrawnLines(HashSet<[i32; 4], FixedState>);

impl DrawnLines {
    pub fn add(&mut self, stroke: &Stroke) {
        if self.0.len() < MAX_LINES {
            self.0.insert(key(stroke));
        }
    }

    pub fn contains(&self, stroke: &Stroke) -> bool {
        self.0.contains(&key(stroke))
    }
}

/// A stroke's direction, its distance from the origin, and its radius. A dot has its place instead of the first two.
fn key(&Stroke { from, to, radius }: &Stroke) -> [i32; 4] {
    let step = to - from;
    let direction = step * (1.0 / step.length()).copysign(step.dot(FORWARDS));
    let [x, y, distance] =
        if direction.is_finite() { [direction.x, direction.y, direction.cross(from)] } else { [from.x, from.y, 0.0] };
    [x, y, distance, radius].map(|number| (number * CELLS + CELL_SHIFT).floor() as i32)
}
