//! Chooses how far apart a sketch's samples lie. Close ones keep the edge of a thin curve true, but let a dense drawing
//! keep many marks. So the more a sketch holds, the further apart they are.

use super::scene::{Content, Scene};
use crate::geometry::Bounds;

/// The spacing at first, in pixels, times the root of the thinnest line's radius.
const FINEST: f64 = 1.0 / 16.0;
/// The spacing doubles when the marks' weight, times the number of groups in the scene, passes each of these. That
/// product is about the cost of thinning. A short mark weighs 1.
const COSTS: [f64; 3] = [1e5, 3e5, 4e6];
/// The first two doublings come at this weight at the latest, and the third no sooner, unless it costs this much.
const HEAVY: f64 = 15_000.0;
const HIGHEST_COST: f64 = 1e7;
/// It doubles once more at so many times the weight of the third, if no line has a radius below so many pixels. The edge of a
/// wide line is long, and so meets many samples.
const WIDE_WEIGHT: f64 = 4.0;
const WIDE: f64 = 4.0;
/// A drawing that takes fewer pixels than this can afford as many times the weight, up to a limit.
const USUAL_PIXELS: f64 = (1 << 20) as f64;
const MAX_ALLOWANCE: f64 = 64.0;
/// The first spacing is halved for each of these that a drawing has fewer pixels than, for then each pixel counts.
const FEW_PIXELS: [f64; 2] = [2048.0, 512.0];
/// How many cells a mask has at most, unless its samples would be further apart than a line is wide.
const MAX_CELLS: f64 = (1 << 20) as f64;

#[derive(Clone, Copy, Default)]
pub(super) struct Spacing {
    /// The radius of the sketch's thinnest line, in pixels.
    thinnest: f64,
    finest: f64,
    /// The weights at which the spacing doubles.
    doublings: [f64; 4],
}

impl Spacing {
    pub fn new(content: Content, scene: &Scene) -> Self {
        let view = &scene.view;
        let thinnest = scene.thinnest(content) * view.scale;
        let whole_side = scene.groups.last().map_or(0.0, |whole| 2.0 * whole.disc.radius * view.scale);
        let pixels = (f64::from(view.width) * f64::from(view.height)).min(whole_side * whole_side);
        let finest = libm::exp2(libm::log2(FINEST * thinnest.max(1.0).sqrt()).floor());
        let halvings = FEW_PIXELS.iter().filter(|&&few| pixels < few).count();
        let finest = finest / f64::from(1 << halvings);
        let groups = scene.groups.len() as f64;
        let [light, medium, heavy] = COSTS.map(|cost| cost / groups);
        let heavy = heavy.max(HEAVY).min(HIGHEST_COST / groups);
        let heaviest = if thinnest > WIDE { heavy * WIDE_WEIGHT } else { f64::INFINITY };
        let allowance = (USUAL_PIXELS / pixels).clamp(1.0, MAX_ALLOWANCE);
        let weights = [light.min(HEAVY), medium.min(HEAVY), heavy, heaviest];
        Self { thinnest, finest, doublings: weights.map(|weight| weight * allowance) }
    }

    /// The cells per pixel for a mask over `area`, with marks of some weight. It is a power of two.
    pub fn cells_per_pixel(&self, area: Bounds, weight: f64) -> f32 {
        let doublings = self.doublings.iter().filter(|&&most| weight > most).count();
        let mut spacing = self.finest * f64::from(1 << doublings);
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
