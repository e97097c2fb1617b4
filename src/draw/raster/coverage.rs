//! How much of each pixel in a tile a stroke covers. No fused multiply-add is used, so every processor gives the same
//! bytes.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, prelude::*};

use crate::draw::stroke::Stroke;
use crate::geometry::Point;

/// Above this radius in pixels, 32-bit floats cannot place an edge well enough.
pub(super) const MAX_RADIUS: f64 = 8192.0;

/// The centres of a tile's pixels.
const XS: [f32; 16] = [0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5];
const YS: [f32; 16] = [0.5, 0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5, 2.5, 2.5, 2.5, 2.5, 3.5, 3.5, 3.5, 3.5];

/// A stroke made ready for one band.
///
/// As an edge crosses a pixel, coverage goes from 0 to 1 along a ramp: straight and one pixel long for a level edge,
/// and S-shaped and √2 long for a diagonal one. With `u` from -1 to 1 along it, coverage is
/// `1/2 + u·(1/2 + bend·(1 - |u|))`, which is exact for those two and close between them.
pub(super) struct Capsule<S: Simd> {
    /// A tile's pixels, measured from the stroke's middle along it and across it.
    along: f32x16<S>,
    across: f32x16<S>,
    direction: (f32, f32),
    half_length: f32,
    /// `u` is `edge - distance · steepness`.
    edge: f32,
    steepness: f32,
    bend: f32,
    /// The most that a pixel can be covered, in levels: less than all for a thin line.
    peak: f32,
    /// The middle, and half the size of the box that holds all ink.
    middle: (f32, f32),
    extent: (f32, f32),
    /// How far the line moves sideways per pixel down, and half its width within a row of tiles.
    slope: f32,
    half_span: f32,
}

/// A capsule's measures for the first tile of a row.
pub(super) struct Scan<S: Simd> {
    along: f32x16<S>,
    across: f32x16<S>,
}

impl<S: Simd> Capsule<S> {
    #[inline(always)]
    pub fn new(simd: S, &Stroke { from, to, radius }: &Stroke, top: usize) -> Self {
        let (middle, step) = ((from + to) * 0.5, to - from);
        let (x, y, dx, dy) = (middle.x as f32, (middle.y - top as i32 as f64) as f32, step.x as f32, step.y as f32);
        let (length, mut radius) = ((dx * dx + dy * dy).sqrt(), radius as f32);
        // A dot has edges in all directions, so it gets a middling ramp.
        let (cos, sin) = if length > 1e-2 { (dx / length, dy / length) } else { (0.92388, 0.38268) };
        if from == to {
            // The ramp adds more ink outside a small circle than it takes from the inside.
            radius = greater(radius * radius - 1.0 / 12.0, radius * radius / 4.0).sqrt();
        }
        let ramp = (cos.abs() + sin.abs()) / 2.0;
        let (steepness, bend) = (1.0 / ramp, 0.5 * (2.0 * cos * sin).abs());
        let inner = lesser(radius * steepness, 1.0);
        let (reach, run) = (radius + ramp, 1.0 / greater(sin.abs(), 1e-6));
        let (xs, ys) = (f32x16::load_array(simd, XS) - x, f32x16::load_array(simd, YS) - y);
        Self {
            along: xs * cos + ys * sin,
            across: ys * cos - xs * sin,
            direction: (cos, sin),
            half_length: length / 2.0,
            edge: radius * steepness,
            steepness,
            bend: 255.0 * bend,
            peak: 510.0 * inner * (0.5 + bend * (1.0 - inner)) + 0.5,
            middle: (x, y),
            extent: (dx.abs() / 2.0 + reach, dy.abs() / 2.0 + reach),
            slope: cos * run.copysign(sin),
            half_span: (1.5 * cos.abs() + reach) * run,
        }
    }

    /// The rows of tiles that may hold ink.
    #[inline(always)]
    pub fn rows(&self, count: usize) -> Range<usize> {
        tiles(self.middle.1 - self.extent.1, self.middle.1 + self.extent.1, count)
    }

    /// The tiles of a row that may hold ink.
    #[inline(always)]
    pub fn columns(&self, row: usize, count: usize) -> Range<usize> {
        let shift = (offset(row) + 2.0 - self.middle.1) * self.slope;
        let (left, right) =
            (greater(shift - self.half_span, -self.extent.0), lesser(shift + self.half_span, self.extent.0));
        tiles(self.middle.0 + left, self.middle.0 + right, count)
    }

    #[inline(always)]
    pub fn scan(&self, row: usize) -> Scan<S> {
        let (cos, sin) = self.direction;
        Scan { along: self.along + offset(row) * sin, across: self.across + offset(row) * cos }
    }

    /// The coverage of a tile's pixels in levels, with a half added for rounding.
    #[inline(always)]
    pub fn coverage(&self, scan: &Scan<S>, column: usize) -> f32x16<S> {
        let (cos, sin) = self.direction;
        let beyond = ((scan.along + offset(column) * cos).abs() - self.half_length).max(0.0);
        let across = scan.across - offset(column) * sin;
        let u = ((beyond * beyond + across * across).sqrt() * -self.steepness + self.edge).max(-1.0).min(1.0);
        (u * (u.abs() * -self.bend + (127.5 + self.bend)) + 128.0).min(self.peak)
    }
}

/// Where a tile starts.
#[inline(always)]
fn offset(tile: usize) -> f32 {
    (4 * tile as i32) as f32
}

/// The tiles with a pixel centre between two coordinates.
#[inline(always)]
fn tiles(low: f32, high: f32, count: usize) -> Range<usize> {
    // Adding 2^23 leaves the nearest whole number in the low bits, which is quicker than a saturating cast.
    let whole =
        |tiles: f32| (lesser(greater(tiles, 0.0), count as i32 as f32) + 8_388_608.0).to_bits() as usize & 0xFFFF;
    whole(low * 0.25 - 0.375)..whole(high * 0.25 + 0.375)
}

// One instruction each, as no NaN gets here.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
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
