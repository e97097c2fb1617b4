//! Chooses how far apart a sketch's samples lie. Close ones keep the edge of a thin curve true, but let a dense drawing
//! keep many marks. So the more a sketch holds, the further apart they are.

use crate::draw::View;
use crate::geometry::Bounds;

/// The spacing at first, in pixels, times the root of the thinnest line's radius.
const FINEST: f64 = 0.125;
/// The spacing doubles when the marks weigh this much. A short mark weighs 1.
const LIGHT: f64 = 64.0;
/// It doubles again at this weight, in a view of [`USUAL_PIXELS`] or more. A smaller view can afford more.
const HEAVY: f64 = 15_000.0;
const USUAL_PIXELS: f64 = (1 << 20) as f64;
/// How many cells a mask has at most, unless its samples would be further apart than a line is wide.
const MAX_CELLS: f64 = (1 << 20) as f64;

#[derive(Clone, Copy, Default)]
pub(super) struct Spacing {
    /// The radius of the sketch's thinnest line, in pixels.
    thinnest: f64,
    finest: f64,
    heavy: f64,
}

impl Spacing {
    /// `thinnest` is the radius of the thinnest line, in units of the plane.
    pub fn new(thinnest: f64, view: &View) -> Self {
        let thinnest = thinnest * view.scale;
        let finest = libm::exp2(libm::log2(FINEST * thinnest.max(1.0).sqrt()).floor());
        let pixels = f64::from(view.width) * f64::from(view.height);
        Self { thinnest, finest, heavy: HEAVY * (USUAL_PIXELS / pixels).max(1.0) }
    }

    /// The cells per pixel for a mask over `area`, with marks of some weight. It is a power of two.
    pub fn cells_per_pixel(&self, area: Bounds, weight: f64) -> f32 {
        let mut spacing = self.finest;
        for most in [LIGHT, self.heavy] {
            if weight > most {
                spacing *= 2.0;
            }
        }
        let pixels = 4.0 * area.half_size().x * area.half_size().y;
        while pixels / (64.0 * spacing * spacing) > MAX_CELLS && spacing < self.thinnest {
            spacing *= 2.0;
        }
        (1.0 / (8.0 * spacing)) as f32
    }

    /// Whether a mask's samples are so far apart that they may miss the thinnest lines.
    pub fn is_too_coarse(&self, cells_per_pixel: f32) -> bool {
        1.0 / (8.0 * f64::from(cells_per_pixel)) > self.thinnest / 2.0
    }
}
