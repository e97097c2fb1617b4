//! Finds the samples that a small, plain polygon covers, such as a triangle or a square. Setting up a scan would cost far
//! more than painting it.
//!
//! A plain polygon winds at most once round any point. So a sample is inside if an odd number of sides lie to its left,
//! which can be found for a whole tile at once.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, prelude::*, u32x16};

use super::spans::SAMPLES_PER_PIXEL;
use super::tile::{
    BAND_ROWS, CoverageSink, FOUR_SUBLINES, LINE_DEPTHS, LINE_SHIFTS, LINES, ONE_SUBLINE, SIDE_SAMPLES, TILE_HEIGHT,
    TILE_WIDTH, Tile, Zero, samples_from,
};
use crate::geometry::{Bounds, Point};

pub(super) const MAX_CORNERS: usize = 64;
/// Scanning is quicker once the number of corners times the width in pixels passes this.
const MAX_EFFORT: f64 = 1024.0;
/// A side is steep if it moves sideways by less than this many pixels per pixel down. One subline is then enough.
const STEEP: f32 = 2.0;
/// The samples lie at this many heights in a pixel, evenly spaced. Such a height is a *level*.
const PIXEL_LEVELS: usize = SIDE_SAMPLES * FOUR_SUBLINES.len();
const TILE_LEVELS: usize = TILE_HEIGHT * PIXEL_LEVELS;

/// For each level of a tile, the samples above it.
static ABOVE: [Tile; TILE_LEVELS + 1] = {
    let mut above = [Tile::EMPTY; TILE_LEVELS + 1];
    let mut level = 0;
    while level < TILE_LEVELS {
        above[level + 1] = above[level];
        above[level + 1].0[level * LINES / TILE_LEVELS] |= FOUR_SUBLINES[level % FOUR_SUBLINES.len()].samples;
        level += 1;
    }
    above
};

/// The first level of the picture that is not above a height in pixels.
#[inline]
fn level_at(y: f64) -> i32 {
    // A cast rounds towards zero, which is up for a negative number.
    const OFFSET: i32 = 1 << 24;
    (y * PIXEL_LEVELS as f64 - (0.5 + f64::from(OFFSET))) as i32 + OFFSET
}

/// A side of a polygon, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// Its upper end.
    x: f32,
    y: f32,
    slope: f32,
    /// It crosses the levels from the first of these up to the second.
    levels: [i32; 2],
}

/// The sides of an outline that cross a level.
#[inline]
pub(super) fn add_sides(corners: &[Point], sides: &mut Vec<Side>) {
    let Some(mut from) = corners.last().map(|&last| (last, level_at(last.y))) else { return };
    for &corner in corners {
        let to = (corner, level_at(corner.y));
        let ((top, first), (bottom, end)) = if from.1 < to.1 { (from, to) } else { (to, from) };
        if first < end {
            let slope = (bottom.x - top.x) as f32 / (bottom.y - top.y) as f32;
            sides.push(Side { x: top.x as f32, y: top.y as f32, slope, levels: [first, end] });
        }
        from = to;
    }
}

/// Whether an outline with these bounds, in pixels, is small and plain.
#[inline]
pub(super) fn is_polygon(corners: &[Point], bounds: Bounds) -> bool {
    let is_small = corners.len() <= MAX_CORNERS && corners.len() as f64 * (bounds.max.x - bounds.min.x) <= MAX_EFFORT;
    is_small && (corners.len() <= 4 || goes_down_once(corners))
}

/// Whether an outline crosses each level at most twice.
fn goes_down_once(corners: &[Point]) -> bool {
    let mut level = level_at(corners[0].y);
    let mut direction = 0;
    let mut stretches = 0;
    for corner in corners[1..].iter().chain(&corners[..1]) {
        let next = level_at(corner.y);
        let step = (next - level).signum();
        if step != 0 && step != direction {
            direction = step;
            stretches += 1;
        }
        level = next;
    }
    // The first and the last stretch may be one.
    stretches <= 3
}

/// The part of a polygon in one band.
pub(super) struct Polygon {
    /// Its place in the queue's list of sides.
    pub sides: Range<u32>,
    /// The tiles of its bounding box. Rows count from the top of the picture.
    rows: Range<u16>,
    columns: Range<u16>,
}

impl Polygon {
    /// `columns` is the width of the picture in tiles.
    #[inline]
    pub fn new(sides: Range<u32>, Bounds { min, max }: Bounds, columns: usize) -> Self {
        let rows = (min.y / TILE_HEIGHT as f64) as u16..(max.y / TILE_HEIGHT as f64 + 1.0) as u16;
        let end = ((max.x / TILE_WIDTH as f64 + 1.0) as u16).min(columns as u16);
        Self { sides, rows, columns: ((min.x / TILE_WIDTH as f64) as u16).min(end)..end }
    }

    /// Covers the part that lies in the band starting at `band_top`. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, sides: &[Side], band_top: u32, target: &mut impl CoverageSink) -> usize {
        let sides = &sides[self.sides.start as usize..self.sides.end as usize];
        let columns = usize::from(self.columns.start)..usize::from(self.columns.end);
        let first_row = band_top as usize / TILE_HEIGHT;
        let in_band = |row: u16| usize::from(row).saturating_sub(first_row).min(BAND_ROWS);
        let rows = (1u32 << in_band(self.rows.end)) - (1 << in_band(self.rows.start));
        let mut open_rows = rows & !u32::from(target.solid().rows_of(columns.clone()));
        let tiles = columns.len() * open_rows.count_ones() as usize;
        while open_rows != 0 {
            let row = open_rows.trailing_zeros() as usize;
            open_rows &= open_rows - 1;
            for column in columns.clone() {
                let samples = simd.vectorize(
                    #[inline(always)]
                    || samples_inside(simd, sides, first_row + row, column),
                );
                target.cover(simd, row, column, samples);
            }
        }
        tiles
    }
}

/// The samples of one of the picture's tiles that lie inside a polygon.
#[inline(always)]
fn samples_inside<S: Simd>(simd: S, sides: &[Side], row: usize, column: usize) -> u32x16<S> {
    let heights = f32x16::load_array(simd, LINE_DEPTHS) + (row * TILE_HEIGHT) as i32 as f32;
    let origin = -f32x16::load_array(simd, LINE_SHIFTS) + 1.0;
    let left = (column * TILE_WIDTH) as i32 as f32;
    let in_tile = |level: i32| (level - (row * TILE_LEVELS) as i32).clamp(0, TILE_LEVELS as i32) as usize;
    let zero = Zero::hidden();
    let mut inside = Tile::EMPTY.load(simd);
    for side in sides {
        let (first, end) = (in_tile(side.levels[0]), in_tile(side.levels[1]));
        if first == end {
            continue;
        }
        let crossed = ABOVE[first].load(simd) ^ ABOVE[end].load(simd);
        for subline in if side.slope.abs() < STEEP { ONE_SUBLINE } else { FOUR_SUBLINES } {
            let x = (heights + (subline.depth - side.y)) * side.slope + (side.x - left);
            inside ^= samples_from(simd, (x * SAMPLES_PER_PIXEL + origin).to_int(), zero) & crossed & subline.samples;
        }
    }
    inside
}
