//! Inks, and how one is blended onto what lies under it. Colours are not premultiplied, so that the edges of a
//! transparent picture keep their hue.

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u32x16};

use crate::geometry::Rgb;

/// A colour, an opacity and, for a translucent one, the number of its stroke: what must be equal for coverage to
/// merge and not build up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ink(u64);

const OPAQUE: u16 = u16::MAX;

impl Ink {
    #[inline]
    pub fn opaque(color: Rgb) -> Self {
        Self::new(color, OPAQUE, 0)
    }

    pub fn translucent(color: Rgb, alpha: f64, stroke: u32) -> Self {
        Self::new(color, ((alpha * f64::from(OPAQUE)).round() as u16).clamp(1, OPAQUE - 1), stroke)
    }

    #[inline]
    fn new(Rgb { r, g, b }: Rgb, alpha: u16, stroke: u32) -> Self {
        Self(u64::from(u32::from_le_bytes([r, g, b, 0])) | u64::from(alpha) << 24 | u64::from(stroke) << 40)
    }

    fn alpha(self) -> u16 {
        (self.0 >> 24) as u16
    }

    /// What to add before truncating to a byte. A faint ink changes a pixel by less than one level, so plain rounding
    /// would never let it build up; this varies evenly from stroke to stroke.
    fn rounding(self) -> f32 {
        let dither = ((self.0 >> 40) as u16).wrapping_mul(40_503);
        if self.alpha() < OPAQUE / 8 { 0.01 + f32::from(dither) * (0.98 / 65_536.0) } else { 0.5 }
    }
}

/// Sixteen pixels: red, green, blue and alpha, each from 0 to 255.
#[derive(Clone, Copy)]
pub(super) struct Pixels<S: Simd> {
    channels: [f32x16<S>; 4],
    rounding: f32,
}

impl<S: Simd> Pixels<S> {
    #[inline(always)]
    pub fn unpack(simd: S, pixels: [u32; 16]) -> Self {
        let words = u32x16::load_array(simd, pixels);
        Self { channels: [channel(words, 0), channel(words, 8), channel(words, 16), channel(words, 24)], rounding: 0.5 }
    }

    #[inline(always)]
    pub fn packed(self) -> [u32; 16] {
        let ([r, g, b, a], rounding) = (self.channels, self.rounding);
        (byte(r + rounding) | byte(g + rounding) << 8 | byte(b + rounding) << 16 | byte(a + rounding) << 24).to_array()
    }

    /// These pixels with an ink on top.
    #[inline(always)]
    pub fn inked(self, simd: S, coverage: [u8; 16], ink: Ink) -> Self {
        let coverage = channel(u32x16::load_array(simd, coverage.map(u32::from)), 0);
        let [r, g, b, ..] = ink.0.to_le_bytes().map(f32::from);
        let [r, g, b] = [f32x16::splat(simd, r), f32x16::splat(simd, g), f32x16::splat(simd, b)];
        let top = Self {
            channels: [r, g, b, coverage * (f32::from(ink.alpha()) / f32::from(OPAQUE))],
            rounding: ink.rounding(),
        };
        // Two opaque edges in one pixel are most often one line drawn twice, so they are taken to overlap.
        if ink.alpha() == OPAQUE { top.mixed(simd, self, coverage.max(self.channels[3])) } else { top.over(simd, self) }
    }

    #[inline(always)]
    pub fn over(self, simd: S, below: Self) -> Self {
        let (top, bottom) = (self.channels[3], below.channels[3]);
        self.mixed(simd, below, top + bottom - top * bottom * (1.0 / 255.0))
    }

    /// These pixels on top of others, given the alpha of the two together.
    #[inline(always)]
    fn mixed(self, simd: S, below: Self, alpha: f32x16<S>) -> Self {
        let ([r, g, b, top], [r0, g0, b0, _]) = (self.channels, below.channels);
        let share = top / alpha.max(f32x16::splat(simd, 1e-6));
        Self { channels: [r0 + (r - r0) * share, g0 + (g - g0) * share, b0 + (b - b0) * share, alpha], ..self }
    }
}

#[inline(always)]
fn channel<S: Simd>(words: u32x16<S>, shift: u32) -> f32x16<S> {
    ((words >> shift) & 0xFF).bitcast::<i32x16<S>>().to_float()
}

#[inline(always)]
fn byte<S: Simd>(levels: f32x16<S>) -> u32x16<S> {
    levels.to_int::<i32x16<S>>().bitcast()
}
