//! Interprets an anti-aliased pixel: which colours it is a mix of, and in what proportions.

use std::collections::HashMap;

use super::inks::{Inks, Packed};
use crate::geometry::Rgb;

/// Red, green, blue and alpha, not premultiplied. A transparent pixel is always [`CLEAR`].
pub(super) type Pixel = [u8; 4];

pub(super) const CLEAR: Pixel = [0; 4];

/// How far rounding can move a mix from the straight line between its two colours, in levels of 255.
const ROUNDING: f32 = 2.0;

pub(super) fn solid(color: Rgb) -> Pixel {
    [color.r, color.g, color.b, u8::MAX]
}

/// A premultiplied colour, or the difference of two. Mixing is linear in these.
#[derive(Clone, Copy)]
struct Vector([f32; 4]);

impl Vector {
    fn of(pixel: Pixel) -> Self {
        let [r, g, b, alpha] = pixel.map(f32::from);
        let opacity = alpha / 255.0;
        Self([r * opacity, g * opacity, b * opacity, alpha])
    }

    fn between(from: Pixel, to: Pixel) -> Self {
        Self::of(to).plus(Self::of(from), -1.0)
    }

    fn plus(self, other: Self, times: f32) -> Self {
        Self(std::array::from_fn(|channel| self.0[channel] + other.0[channel] * times))
    }

    fn dot(self, other: Self) -> f32 {
        let (Self(a), Self(b)) = (self, other);
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
    }
}

pub(super) fn distance(a: Pixel, b: Pixel) -> f32 {
    let step = Vector::between(a, b);
    step.dot(step).sqrt()
}

/// The pixel after the fraction `share` of it has changed from `old` to `new`.
pub(super) fn replaced(pixel: Pixel, old: Pixel, new: Pixel, share: f32) -> Pixel {
    let [r, g, b, alpha] = Vector::of(pixel).plus(Vector::between(old, new), share).0;
    let straight = 255.0 / alpha.max(1.0);
    [r * straight, g * straight, b * straight, alpha].map(|level| (level + 0.5) as u8)
}

/// Whether `pixel` is a mix of `base` and `ink`, rounding aside.
fn is_mix(pixel: Pixel, base: Pixel, ink: Pixel) -> bool {
    let whole = Vector::between(base, ink);
    let part = Vector::between(base, pixel);
    let share = (part.dot(whole) / whole.dot(whole).max(1.0)).clamp(0.0, 1.0);
    let error = part.plus(whole, -share);
    error.dot(error) <= ROUNDING * ROUNDING
}

/// The inks whose line from `base` passes close to `mix`. This is a quick, loose form of [`is_mix`] for a long list. It
/// has no branch and no division, so that the compiler can test several inks at once.
fn inks_in_line(inks: &[Packed], base: Pixel, mix: Pixel) -> impl Iterator<Item = Pixel> {
    let origin = Vector::of(base).0;
    let part = Vector::between(base, mix);
    // By Pythagoras, the square of the least length that `part` must have along the line.
    let least_squared = part.dot(part) - 2.0 * ROUNDING * ROUNDING;
    let is_in_line = |&ink: &Packed| {
        let level = |channel: usize| (ink >> (8 * channel) & 0xFF) as i32 as f32 - origin[channel];
        let whole = Vector([level(0), level(1), level(2), 255.0 - origin[3]]);
        let along = whole.dot(part);
        along * along.abs() >= least_squared * whole.dot(whole)
    };
    let verdicts: Vec<bool> = inks.iter().map(is_in_line).collect();
    inks.iter().zip(verdicts).filter(|&(_, verdict)| verdict).map(|(ink, _)| (ink | 0xFF << 24).to_le_bytes())
}

fn farthest(from: Pixel, pixels: impl Iterator<Item = Pixel>) -> Option<Pixel> {
    let measured = pixels.map(|pixel| (distance(from, pixel), pixel));
    measured.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pixel)| pixel)
}

fn nearest(to: Pixel, pixels: impl Iterator<Item = Pixel>) -> Option<Pixel> {
    let measured = pixels.map(|pixel| (distance(to, pixel), pixel));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pixel)| pixel)
}

/// A pixel and the eight around it.
pub(super) struct Neighborhood(pub [Pixel; 9]);

impl Neighborhood {
    pub fn center(&self) -> Pixel {
        self.0[4]
    }

    fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.0.into_iter()
    }
}

pub(super) struct Unmixer<'a> {
    inks: &'a Inks,
    /// Caches the results of [`Self::ink_beyond`], by base and mix.
    found: HashMap<[Pixel; 2], Option<Pixel>>,
}

impl<'a> Unmixer<'a> {
    pub fn new(inks: &'a Inks) -> Self {
        Self { inks, found: HashMap::new() }
    }

    pub fn is_pure(&self, pixel: Pixel) -> bool {
        let [r, g, b, alpha] = pixel;
        pixel == CLEAR || alpha == u8::MAX && self.inks.contains(Rgb { r, g, b })
    }

    /// The pure colour that the centre pixel is nearest to.
    pub fn main_color(&self, around: &Neighborhood) -> Pixel {
        let center = around.center();
        nearest(center, around.pixels().filter(|&pixel| self.is_pure(pixel))).unwrap_or(center)
    }

    /// The nearest ink that gives `mix` when mixed with `base`. This is needed because a thin line has no pixel of its
    /// pure colour.
    fn ink_beyond(&mut self, base: Pixel, mix: Pixel) -> Option<Pixel> {
        if self.is_pure(mix) {
            return Some(mix);
        }
        *self.found.entry([base, mix]).or_insert_with(|| {
            let inks = inks_in_line(self.inks.list(), base, mix).chain([CLEAR]);
            nearest(base, inks.filter(|&ink| is_mix(mix, base, ink)))
        })
    }

    /// The ink that is mixed with `base` in the centre pixel, or `None` if there are several.
    fn ink(&mut self, around: &Neighborhood, base: Pixel) -> Option<Pixel> {
        let center = around.center();
        if self.is_pure(center) {
            return Some(center);
        }
        let stronger = around.pixels().filter(|&pixel| is_mix(center, base, pixel));
        self.ink_beyond(base, farthest(base, stronger)?)
    }

    /// Whether a line of some ink, at most two pixels wide, runs through the centre pixel or next to it.
    pub fn shows_thin_line(&mut self, around: &Neighborhood, ink: Pixel) -> bool {
        const TWO_ROWS: usize = 6;
        let pure_ink = around.pixels().filter(|&pixel| pixel == ink).count();
        if pure_ink > 0 {
            return pure_ink <= TWO_ROWS;
        }
        let Some(ground) = around.pixels().find(|&pixel| self.is_pure(pixel)) else { return false };
        let strongest = nearest(ink, around.pixels()).filter(|&pixel| pixel != ground);
        strongest.is_some_and(|pixel| self.ink_beyond(ground, pixel) == Some(ink))
    }

    /// How much of the centre pixel has the colour `base`, from 0 to 1.
    pub fn share(&mut self, around: &Neighborhood, base: Pixel) -> f32 {
        let ink = self.ink(around, base).or_else(|| farthest(base, around.pixels())).unwrap_or(base);
        (1.0 - distance(base, around.center()) / distance(base, ink).max(1.0)).max(0.0)
    }

    /// How much of the centre pixel does not have the colour `border`, from 0 to 1.
    pub fn share_without(&mut self, around: &Neighborhood, border: Pixel) -> f32 {
        let center = around.center();
        if self.is_pure(center) {
            return if center == border { 0.0 } else { 1.0 };
        }
        let mut share = None;
        for base in around.pixels() {
            if base == border || !self.is_pure(base) {
                continue;
            }
            match self.ink(around, base) {
                Some(ink) if ink == border => return (distance(border, center) / distance(border, base)).min(1.0),
                Some(_) => share = Some(1.0),
                None => {}
            }
        }
        // Where three colours meet, the border is taken to be one of them, so that the flood cannot leak there.
        share.unwrap_or_else(|| {
            let base = farthest(border, around.pixels()).unwrap_or(center);
            distance(border, center) / distance(border, base).max(1.0)
        })
    }
}
