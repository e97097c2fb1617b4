//! How much of each pixel in a tile a stroke covers. No fused multiply-add is used, so every processor gives the same
//! bytes.
//!
//! As an edge crosses a pixel, coverage goes from 0 to 1 along a ramp: straight and one pixel long for a level edge,
//! and S-shaped and √2 long for a diagonal one. With `u` from -1 to 1 along it, coverage is
//! `1/2 + u·(1/2 + bend·(1 - |u|))`, which is exact for those two and close between them.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

use super::queue::{LANES, Lanes, Strokes};
use crate::draw::stroke::Stroke;
use crate::geometry::Point;

/// Above this radius in pixels, 32-bit floats cannot place an edge well enough.
pub(super) const MAX_RADIUS: f64 = 8192.0;

/// The centres of a tile's pixels.
const XS: [f32; 16] = [0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5];
const YS: [f32; 16] = [0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5, 2.5, 2.5, 2.5, 2.5, 3.5, 3.5, 3.5, 3.5];

/// Sixteen strokes made ready for one band. For short strokes this costs more than painting, so it is vector code too.
pub(super) struct Capsules {
    /// The middle, from the band's corner.
    x: Lanes,
    y: Lanes,
    cos: Lanes,
    sin: Lanes,
    half_length: Lanes,
    /// `u` is `edge - distance · steepness`.
    edge: Lanes,
    steepness: Lanes,
    bend: Lanes,
    /// The most that a pixel can be covered, in levels: less than all for a thin line.
    peak: Lanes,
    /// How far the line moves sideways per pixel down, and half its width within a row of tiles.
    slope: Lanes,
    half_span: Lanes,
    /// The tiles of the box that holds all ink.
    rows: [[i32; LANES]; 2],
    columns: [[i32; LANES]; 2],
}

impl Capsules {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, strokes: &Strokes, top: usize, rows: usize, columns: usize) -> Self {
        let (x, y) = (f32x16::load_array(simd, strokes.x), f32x16::load_array(simd, strokes.y) - top as f32);
        let (dx, dy) = (f32x16::load_array(simd, strokes.dx), f32x16::load_array(simd, strokes.dy));
        let (one, length) = (f32x16::splat(simd, 1.0), (dx * dx + dy * dy).sqrt());
        // A dot has edges in all directions, so it gets a middling ramp.
        let (is_line, inverse) = (length.simd_gt(1e-2), one / length.max(1e-2));
        let (cos, sin) = (is_line.select(dx * inverse, one * 0.92388), is_line.select(dy * inverse, one * 0.38268));
        // The ramp adds more ink outside a small circle than it takes from the inside.
        let radius = f32x16::load_array(simd, strokes.radius);
        let radius =
            length.simd_eq(0.0).select((radius * radius - 1.0 / 12.0).max(radius * radius * 0.25).sqrt(), radius);
        let (ramp, bend) = ((cos.abs() + sin.abs()) * 0.5, (cos * sin).abs());
        let (steepness, reach, run) = (one / ramp, radius + ramp, one / sin.abs().max(1e-6));
        let inner = (radius * steepness).min(1.0);
        Self {
            x: x.to_array(),
            y: y.to_array(),
            cos: cos.to_array(),
            sin: sin.to_array(),
            half_length: (length * 0.5).to_array(),
            edge: (radius * steepness).to_array(),
            steepness: steepness.to_array(),
            bend: (bend * 255.0).to_array(),
            peak: (inner * (bend * (one - inner) + 0.5) * 510.0 + 0.5).to_array(),
            slope: (cos * run.copysign(sin)).to_array(),
            half_span: ((cos.abs() * 1.5 + reach) * run).to_array(),
            rows: tiles(y, dy.abs() * 0.5 + reach, rows),
            columns: tiles(x, dx.abs() * 0.5 + reach, columns),
        }
    }

    /// The rows of tiles that may hold ink.
    #[inline(always)]
    pub fn rows(&self, lane: usize) -> Range<i32> {
        self.rows[0][lane]..self.rows[1][lane]
    }

    /// The tiles of a row that may hold ink.
    #[inline(always)]
    pub fn columns(&self, lane: usize, row: i32) -> Range<i32> {
        let (first, end) = (self.columns[0][lane], self.columns[1][lane]);
        if end - first <= 3 {
            return first..end;
        }
        let middle = self.x[lane] + (offset(row) + 2.0 - self.y[lane]) * self.slope[lane];
        // Adding 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
        let whole = |tiles: f32| {
            let tiles = if tiles > 0.0 { tiles } else { 0.0 };
            ((if tiles < 8192.0 { tiles } else { 8192.0 } + 8_388_608.0).to_bits() & 0xFFFF) as i32
        };
        let (left, right) = (middle - self.half_span[lane], middle + self.half_span[lane]);
        whole(left * 0.25 - 0.375).max(first)..whole(right * 0.25 + 0.375).min(end)
    }

    #[inline(always)]
    pub fn brush<S: Simd>(&self, simd: S, lane: usize) -> Brush<S> {
        Brush {
            xs: f32x16::load_array(simd, XS) - self.x[lane],
            ys: f32x16::load_array(simd, YS) - self.y[lane],
            cos: f32x16::splat(simd, self.cos[lane]),
            sin: f32x16::splat(simd, self.sin[lane]),
            half_length: f32x16::splat(simd, self.half_length[lane]),
            edge: f32x16::splat(simd, self.edge[lane]),
            steepness: f32x16::splat(simd, self.steepness[lane]),
            bend: f32x16::splat(simd, self.bend[lane]),
            peak: f32x16::splat(simd, self.peak[lane]),
        }
    }
}

/// One capsule, spread over the pixels of a tile.
pub(super) struct Brush<S: Simd> {
    /// The first tile's pixels, from the capsule's middle.
    xs: f32x16<S>,
    ys: f32x16<S>,
    cos: f32x16<S>,
    sin: f32x16<S>,
    half_length: f32x16<S>,
    edge: f32x16<S>,
    steepness: f32x16<S>,
    bend: f32x16<S>,
    peak: f32x16<S>,
}

impl<S: Simd> Brush<S> {
    /// The coverage of a tile's pixels in levels, with a half added for rounding.
    #[inline(always)]
    pub fn coverage(&self, row: i32, column: i32) -> f32x16<S> {
        let (x, y) = (self.xs + offset(column), self.ys + offset(row));
        let beyond = ((x * self.cos + y * self.sin).abs() - self.half_length).max(0.0);
        let across = y * self.cos - x * self.sin;
        let u = (self.edge - (beyond * beyond + across * across).sqrt() * self.steepness).max(-1.0).min(1.0);
        (u * (self.bend + 127.5 - u.abs() * self.bend) + 128.0).min(self.peak)
    }
}

/// Where a tile starts.
#[inline(always)]
fn offset(tile: i32) -> f32 {
    (4 * tile) as f32
}

/// The first tile, and the one past the last, with a pixel centre within `reach` of `middle`.
#[inline(always)]
fn tiles<S: Simd>(middle: f32x16<S>, reach: f32x16<S>, count: usize) -> [[i32; LANES]; 2] {
    let (first, end) = ((middle - reach) * 0.25 + 0.125, (middle + reach) * 0.25 + 0.875);
    let (first, end) = (first.max(0.0).min(count as f32), end.max(0.0).min(count as f32));
    [first.to_int::<i32x16<S>>().to_array(), end.to_int::<i32x16<S>>().to_array()]
}

/// The levels of the tile at `left` and `top` for a stroke wider than [`MAX_RADIUS`], unless it misses the tile.
pub(super) fn giant_coverage(stroke: &Stroke, left: usize, top: usize) -> Option<[f32; 16]> {
    let depth = |x: f32, y: f32| {
        let pixel = Point::new(left as f64 + f64::from(x), top as f64 + f64::from(y));
        (stroke.radius - pixel.distance_to_segment(stroke.from, stroke.to)) as f32
    };
    match depth(2.0, 2.0) {
        ..-3.0 => None,
        3.0.. => Some([255.0; 16]),
        _ => Some(std::array::from_fn(|pixel| (depth(XS[pixel], YS[pixel]) + 0.5).clamp(0.0, 1.0) * 255.0 + 0.5)),
    }
}
