//! Finds the samples that a capsule covers. A capsule is a line with round ends.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u32x16};

use super::spans::{CapsuleLanes, LANES, Lanes, ROW_TOPS, SAMPLES_PER_PIXEL, Spans};
use super::tile::{
    BAND_HEIGHT, BAND_ROWS, CoverageSink, FOUR_SUBLINES, ONE_SUBLINE, TILE_HEIGHT, TILE_WIDTH, TWO_SUBLINES, Zero,
};
use crate::event::Stroke;

/// Above this radius in pixels, 32-bit floats cannot place an edge well enough.
pub(super) const MAX_RADIUS: f64 = 4096.0;
/// A sample lies at most this many pixels above or below its line.
const SUBLINE_REACH: f32 = 0.05;
/// A capsule that is taller than this many pixels has enough rows between its round ends to give them a fast path.
const TALL: f32 = 8.0;
/// A capsule is steep if it moves sideways by less than this many pixels per pixel down. One subline is then enough.
const STEEP: f32 = 8.0;
/// A capsule is small if it is steep, not tall, and at most this many tiles wide.
const SMALL_COLUMNS: i32 = 3;
/// Replaces a height of zero, to avoid dividing by it.
const TINY: f32 = 1e-12;

/// A stroke in pixels.
#[derive(Clone, Copy, Default)]
pub(super) struct Capsule {
    from_x: f32,
    from_y: f32,
    to_x: f32,
    to_y: f32,
    radius: f32,
}

impl Capsule {
    #[inline(always)]
    pub fn new(&Stroke { from, to, radius }: &Stroke) -> Self {
        Self {
            from_x: from.x as f32,
            from_y: from.y as f32,
            to_x: to.x as f32,
            to_y: to.y as f32,
            radius: radius as f32,
        }
    }

    /// The bands that the capsule may touch, out of `count` bands.
    #[inline(always)]
    pub fn bands(&self, count: usize) -> Range<usize> {
        let top = if self.from_y < self.to_y { self.from_y } else { self.to_y };
        let bottom = if self.from_y > self.to_y { self.from_y } else { self.to_y };
        let reach = self.radius + 2.0 * SUBLINE_REACH;
        let end = floor_index((bottom + reach) / BAND_HEIGHT as f32 + 1.0).min(count);
        floor_index((top - reach) / BAND_HEIGHT as f32).min(end)..end
    }

    /// An estimate of the number of pixels that painting the capsule visits.
    #[inline(always)]
    pub fn cost(&self) -> f32 {
        let length = (self.to_x - self.from_x).abs() + (self.to_y - self.from_y).abs();
        (length + 2.0 * self.radius) * (2.0 * self.radius + 6.0)
    }
}

/// Sixteen capsules, set up for one band. For short strokes the set-up costs more than the painting, so it uses SIMD
/// too, with one capsule in each lane. Lengths are in pixels.
pub(super) struct Capsules {
    geometry: CapsuleLanes,
    /// The bounding box of the part inside the band, in tiles. `rows` has one bit for each row.
    rows: [u32; LANES],
    first_column: [i32; LANES],
    end_column: [i32; LANES],
    /// The number of tiles to visit in each row. Using one number for all rows makes the loop's branch predictable.
    tiles_per_row: [i32; LANES],
    /// The first tile to visit in row 0, with a fraction.
    row_start: Lanes,
    /// A row of tiles whose top lies between these two heights crosses neither round end.
    straight_from: Lanes,
    straight_to: Lanes,
    /// A bit for each capsule that is small.
    small: u64,
}

impl Capsules {
    #[inline(always)]
    pub fn new<'a, S: Simd>(
        simd: S,
        capsules: impl Iterator<Item = &'a Capsule>,
        band_top: f32,
        columns: usize,
    ) -> Self {
        let mut fields = [[0.0; LANES]; 5];
        for (lane, capsule) in (0..LANES).zip(capsules) {
            fields[0][lane] = capsule.from_x;
            fields[1][lane] = capsule.from_y;
            fields[2][lane] = capsule.to_x;
            fields[3][lane] = capsule.to_y;
            fields[4][lane] = capsule.radius;
        }
        let from_x = f32x16::load_array(simd, fields[0]);
        let from_y = f32x16::load_array(simd, fields[1]);
        let to_x = f32x16::load_array(simd, fields[2]);
        let to_y = f32x16::load_array(simd, fields[3]);
        let radius = f32x16::load_array(simd, fields[4]);

        // The ends are sorted, so that a capsule covers the same samples whichever way it was drawn.
        let is_downward = from_y.simd_lt(to_y) | (from_y.simd_eq(to_y) & from_x.simd_le(to_x));
        let top_x = is_downward.select(from_x, to_x);
        let top_y = from_y.min(to_y) - band_top;
        let dx = is_downward.select(to_x, from_x) - top_x;
        let dy = (to_y - from_y).abs().max(TINY);

        let length = (dx * dx + dy * dy).sqrt();
        let inverse_dy = f32x16::splat(simd, 1.0) / dy;
        let slope = dx * inverse_dy;
        let touch = radius * dx / length;
        let last_straight = top_y + dy - touch.abs() - TILE_HEIGHT as f32;
        let half_span = radius * length * inverse_dy;

        let reach = radius + SUBLINE_REACH;
        let first_row = tile_at(top_y - reach, TILE_HEIGHT, BAND_ROWS);
        let end_row = tile_at(top_y + dy + reach + TILE_HEIGHT as f32, TILE_HEIGHT, BAND_ROWS);
        let one = i32x16::splat(simd, 1);

        // The part of the axis that is close enough to the band to paint in it.
        let enters = ((-reach - top_y) * inverse_dy).max(0.0).min(1.0) * dx;
        let leaves = ((reach - top_y + BAND_HEIGHT as f32) * inverse_dy).max(0.0).min(1.0) * dx;
        let first_column = tile_at(top_x + enters.min(leaves) - radius, TILE_WIDTH, columns);
        let end_column = tile_at(top_x + enters.max(leaves) + radius + TILE_WIDTH as f32, TILE_WIDTH, columns);

        let half_row = half_span + slope.abs() * (TILE_HEIGHT as f32 / 2.0);
        let tiles_per_row = (tile_at(half_row * 2.0, TILE_WIDTH, columns) + 2).min(end_column - first_column);
        let row_start = top_x + (-top_y + TILE_HEIGHT as f32 / 2.0) * slope - half_row;
        let is_short = dy.simd_le(TALL);
        let is_steep = slope.abs().simd_lt(STEEP);
        let is_narrow = (end_column - first_column).simd_le(SMALL_COLUMNS);
        Self {
            geometry: CapsuleLanes {
                top_x: (top_x * SAMPLES_PER_PIXEL + 1.0).to_array(),
                top_y: (top_y * SAMPLES_PER_PIXEL).to_array(),
                dy: (dy * SAMPLES_PER_PIXEL).to_array(),
                radius_squared: (radius * radius * (SAMPLES_PER_PIXEL * SAMPLES_PER_PIXEL)).to_array(),
                slope: slope.to_array(),
                touch: (touch * SAMPLES_PER_PIXEL).to_array(),
                half_span: (half_span * SAMPLES_PER_PIXEL).to_array(),
            },
            rows: ((one << end_row) - (one << first_row)).bitcast::<u32x16<S>>().to_array(),
            first_column: first_column.to_array(),
            end_column: end_column.to_array(),
            tiles_per_row: tiles_per_row.to_array(),
            straight_from: (top_y + touch.abs()).to_array(),
            straight_to: dy.simd_gt(TALL).select(last_straight, f32x16::splat(simd, -1.0)).to_array(),
            small: if columns < 2 { 0 } else { (is_short & is_steep & is_narrow).to_bitmask() },
            row_start: (row_start * (1.0 / TILE_WIDTH as f32)).to_array(),
        }
    }

    /// A bit for each capsule that [`Self::cover_small`] can take.
    #[inline(always)]
    pub fn small(&self) -> u32 {
        self.small as u32
    }

    /// Covers the small capsules in `lanes`, in any order, with the same result as [`Self::cover`]. A loop over each
    /// one's few rows would mostly be mispredicted, so the rows of all of them are listed first.
    #[inline(always)]
    pub fn cover_small<S: Simd>(&self, simd: S, mut lanes: u32, target: &mut impl CoverageSink) -> usize {
        /// This many rows of each capsule are listed without a branch.
        const USUAL_ROWS: usize = 3;
        /// The spans of this many rows are found before any is used, so that the processor need not wait for them.
        const ROWS_AT_ONCE: usize = 16;
        let mut rows = [(0u8, 0u8); LANES * BAND_ROWS];
        let mut count = 0;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % LANES;
            lanes &= lanes - 1;
            let mut open_rows = self.open_rows(lane, target);
            loop {
                for _ in 0..USUAL_ROWS {
                    rows[count % rows.len()] = (lane as u8, open_rows.trailing_zeros() as u8);
                    count += usize::from(open_rows != 0);
                    open_rows &= open_rows.wrapping_sub(1);
                }
                if open_rows == 0 {
                    break;
                }
            }
        }
        let last_pair = target.solid().columns() - 2;
        let zero = Zero::hidden();
        let mut all_spans = [Spans::empty(simd); ROWS_AT_ONCE];
        for rows in rows[..count].chunks(ROWS_AT_ONCE) {
            let rows = rows.iter().map(|&(lane, row)| (usize::from(lane) % LANES, usize::from(row) % BAND_ROWS));
            for (spans, (lane, row)) in all_spans.iter_mut().zip(rows.clone()) {
                *spans = self.geometry.of_lane(simd, lane).spans(ROW_TOPS[row], false);
            }
            for (&spans, (lane, row)) in all_spans.iter().zip(rows) {
                let first = (self.first_column[lane] as usize).min(last_pair);
                let mut spans = spans;
                spans.skip_tiles(first);
                target.cover(simd, row, first, spans.take_tile(simd, zero));
                target.cover(simd, row, first + 1, spans.take_tile(simd, zero));
                if self.end_column[lane] as usize > first + 2 {
                    target.cover(simd, row, first + 2, spans.take_tile(simd, zero));
                }
            }
        }
        2 * count
    }

    /// A bit for each of a capsule's rows that is not known to be solid.
    #[inline(always)]
    fn open_rows(&self, lane: usize, target: &impl CoverageSink) -> u32 {
        let columns = self.first_column[lane] as usize..self.end_column[lane] as usize;
        self.rows[lane] & !u32::from(target.solid().rows_of(columns))
    }

    /// Covers one capsule's part of the band. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, lane: usize, target: &mut impl CoverageSink) -> usize {
        let columns = self.first_column[lane] as usize..self.end_column[lane] as usize;
        let mut open_rows = self.open_rows(lane, target);
        if open_rows == 0 {
            return 0;
        }
        let width = self.tiles_per_row[lane] as usize;
        let tiles = width * open_rows.count_ones() as usize;
        let slope = self.geometry.slope[lane];
        let sublines = match slope.abs() {
            ..STEEP => ONE_SUBLINE,
            ..16.0 => TWO_SUBLINES,
            _ => FOUR_SUBLINES,
        };
        let zero = Zero::hidden();
        let geometry = self.geometry.of_lane(simd, lane);
        while open_rows != 0 {
            let row = open_rows.trailing_zeros() as usize;
            open_rows &= open_rows - 1;
            let row_top = (row * TILE_HEIGHT) as i32 as f32;
            let start = self.row_start[lane] + row_top * (slope / TILE_WIDTH as f32);
            let first = floor_index(start).max(columns.start).min(columns.end - width);
            let is_straight = (row_top >= self.straight_from[lane]) & (row_top <= self.straight_to[lane]);
            for subline in sublines {
                let mut spans = geometry.spans((row_top + subline.depth) * SAMPLES_PER_PIXEL, is_straight);
                spans.skip_tiles(first);
                let samples = u32x16::splat(simd, subline.samples);
                for column in first..first + width {
                    target.cover(simd, row, column, spans.take_tile(simd, zero) & samples);
                }
            }
        }
        tiles
    }
}

/// The index of the tile that contains each position, clamped to `0..=count`.
#[inline(always)]
fn tile_at<S: Simd>(pixels: f32x16<S>, size: usize, count: usize) -> i32x16<S> {
    (pixels * (1.0 / size as f32)).max(0.0).min(count as f32).to_int()
}

/// Rounds down, but not below 0. A whole number may be rounded to the next lower one, and a huge number to anything.
#[inline(always)]
fn floor_index(number: f32) -> usize {
    // Adding 1.5 · 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
    const SHIFT: f32 = 12_582_912.0;
    ((number - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i32).max(0) as usize
}
