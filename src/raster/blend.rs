//! Inks, and how they are blended. Colours are not premultiplied, so that the edges of a transparent picture keep their
//! hue.

use fearless_simd::{Simd, f32x8, i32x8, prelude::*, u16x8, u32x8, u32x16};

use super::tile::{PIXEL_SAMPLES, TILE_PIXELS, count_per_pixel};
use crate::geometry::Rgb;

const OPAQUE: u16 = u16::MAX;
/// Prevents division by zero.
const NEARLY_ZERO: f32 = 1e-6;

/// A colour, an opacity and, for a translucent ink, the number of its stroke. Overlapping shapes of equal ink merge,
/// while different translucent inks darken each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ink(u64);

impl Ink {
    #[inline]
    pub fn opaque(color: Rgb) -> Self {
        Self::new(color, OPAQUE, 0)
    }

    /// Makes what it covers transparent.
    pub const ERASER: Self = Self(0);

    pub fn translucent(color: Rgb, alpha: f64, stroke: u32) -> Self {
        let alpha = (alpha * f64::from(OPAQUE)).round() as u16;
        Self::new(color, alpha.clamp(1, OPAQUE - 1), stroke)
    }

    #[inline]
    fn new(Rgb { r, g, b }: Rgb, alpha: u16, stroke: u32) -> Self {
        Self(u64::from(u32::from_le_bytes([r, g, b, 0])) | u64::from(alpha) << 24 | u64::from(stroke) << 40)
    }

    #[inline]
    pub fn color(self) -> Rgb {
        let [r, g, b, ..] = self.0.to_le_bytes();
        Rgb { r, g, b }
    }

    #[inline]
    pub fn is_opaque(self) -> bool {
        self.alpha() == OPAQUE
    }

    #[inline]
    fn alpha(self) -> u16 {
        (self.0 >> 24) as u16
    }

    /// The offset to add before truncating a channel to a byte. A faint ink changes a pixel by less than one level, so
    /// with plain rounding it would never accumulate. Its offset is therefore dithered from stroke to stroke.
    fn rounding(self) -> f32 {
        let dither = ((self.0 >> 40) as u16).wrapping_mul(40_503);
        if self.alpha() < OPAQUE / 8 { 0.01 + f32::from(dither) * (0.98 / 65_536.0) } else { 0.5 }
    }
}

/// One tile of a layer, ready to be blended over a backdrop.
pub(super) struct LayerTile<S: Simd> {
    samples: u32x16<S>,
    /// For each pixel, the number of covered samples and their mean colour.
    counts: f32x8<S>,
    color: [f32x8<S>; 3],
    /// From 0 to 1.
    opacity: f32,
    /// How much of the backdrop it hides. This equals `opacity`, except for an eraser.
    hiding: f32,
    pub rounding: f32,
}

impl<S: Simd> LayerTile<S> {
    #[inline(always)]
    pub fn opaque(samples: u32x16<S>, counts: f32x8<S>, color: [f32x8<S>; 3]) -> Self {
        Self { samples, counts, color, opacity: 1.0, hiding: 1.0, rounding: 0.5 }
    }

    #[inline(always)]
    pub fn of_ink(simd: S, samples: u32x16<S>, counts: f32x8<S>, ink: Ink) -> Self {
        let Rgb { r, g, b } = ink.color();
        let color = [f32x8::splat(simd, r.into()), f32x8::splat(simd, g.into()), f32x8::splat(simd, b.into())];
        let opacity = f32::from(ink.alpha()) / f32::from(OPAQUE);
        let hiding = if ink == Ink::ERASER { 1.0 } else { opacity };
        Self { samples, counts, color, opacity, hiding, rounding: ink.rounding() }
    }

    /// The tile over a transparent backdrop, averaged over whole pixels.
    #[inline(always)]
    pub fn averaged(&self) -> Pixels<S> {
        Pixels { color: self.color, alpha: self.counts * (self.opacity * 255.0 / PIXEL_SAMPLES as f32) }
    }

    /// Blends the tile over a backdrop. Each hidden sample is assumed to have had the mean colour of its pixel.
    #[inline(always)]
    pub fn over(&self, below: &BackdropTile<S>) -> BackdropTile<S> {
        let samples = self.samples | below.samples;
        let counts = to_floats(count_per_pixel(samples));
        let counts_below = to_floats(count_per_pixel(below.samples));
        let overlap = self.counts + counts_below - counts;
        let weight = self.counts * (self.opacity * 255.0);
        let total = weight + below.mean.alpha * (counts_below - overlap * self.hiding);
        let color = lerp(below.mean.color, self.color, weight / total.max(NEARLY_ZERO));
        BackdropTile { samples, mean: Pixels { color, alpha: total / counts.max(1.0) } }
    }
}

/// One tile of a backdrop: the painted samples, and their mean colour in each pixel.
pub(super) struct BackdropTile<S: Simd> {
    pub samples: u32x16<S>,
    pub mean: Pixels<S>,
}

impl<S: Simd> BackdropTile<S> {
    /// Averages over whole pixels, counting unpainted samples as transparent.
    #[inline(always)]
    pub fn averaged(&self) -> Pixels<S> {
        let share = to_floats(count_per_pixel(self.samples)) * (1.0 / PIXEL_SAMPLES as f32);
        Pixels { color: self.mean.color, alpha: self.mean.alpha * share }
    }
}

/// A tile's pixels. All channels run from 0 to 255.
#[derive(Clone, Copy)]
pub(super) struct Pixels<S: Simd> {
    color: [f32x8<S>; 3],
    alpha: f32x8<S>,
}

/// A tile's pixels as RGBA bytes, with red lowest.
pub(super) type PackedPixels = [u32; TILE_PIXELS];

impl<S: Simd> Pixels<S> {
    #[inline(always)]
    pub fn unpack(simd: S, pixels: PackedPixels) -> Self {
        let words = u32x8::load_array(simd, pixels);
        Self { color: [channel(words, 0), channel(words, 8), channel(words, 16)], alpha: channel(words, 24) }
    }

    /// `rounding` is added before truncating.
    #[inline(always)]
    pub fn packed(self, rounding: f32) -> PackedPixels {
        let [red, green, blue] = self.color;
        let color = byte(red + rounding) | byte(green + rounding) << 8 | byte(blue + rounding) << 16;
        (color | byte(self.alpha + rounding) << 24).to_array()
    }

    #[inline(always)]
    pub fn over(self, below: Self) -> Self {
        let alpha = self.alpha + below.alpha - self.alpha * below.alpha * (1.0 / 255.0);
        Self { color: lerp(below.color, self.color, self.alpha / alpha.max(NEARLY_ZERO)), alpha }
    }
}

#[inline(always)]
pub(super) fn to_floats<S: Simd>(counts: u16x8<S>) -> f32x8<S> {
    let (low, high) = counts.widen();
    low.combine(high).bitcast::<i32x8<S>>().to_float()
}

/// Linear interpolation between two colours.
#[inline(always)]
fn lerp<S: Simd>(from: [f32x8<S>; 3], to: [f32x8<S>; 3], share: f32x8<S>) -> [f32x8<S>; 3] {
    [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share, from[2] + (to[2] - from[2]) * share]
}

#[inline(always)]
fn channel<S: Simd>(words: u32x8<S>, shift: u32) -> f32x8<S> {
    ((words >> shift) & 0xFF).bitcast::<i32x8<S>>().to_float()
}

#[inline(always)]
fn byte<S: Simd>(levels: f32x8<S>) -> u32x8<S> {
    levels.to_int::<i32x8<S>>().bitcast()
}
