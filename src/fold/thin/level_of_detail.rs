//! Chooses how far apart the samples lie. Close samples keep edges and the shares of colours true, but let many strokes stay.
//! So the spacing starts fine, and doubles as a list of visible strokes grows.

use super::samples::{COVERING_RADIUS, Sampling};
use crate::fold::scene::{Content, Disc, GroupId, Scene};
use crate::geometry::Bounds;

/// The first spacing in pixels. For strokes with a radius above a pixel, it grows with the radius's square root.
const FINEST: f64 = 1.0 / 16.0;
/// In a tiny drawing every pixel counts, so the first spacing is halved for each of these that it has fewer pixels than.
const FEW_PIXELS: [f64; 2] = [2048.0, 512.0];

/// Thinning a scene costs about its number of groups times the [weight](super::stroke::CompactStroke::weight) of a
/// list. The spacing doubles when that product passes each of these.
const COSTS: [f64; 3] = [1e5, 3e5, 4e6];
/// The first two doublings come at this weight at the latest. The third waits for it, up to [`HIGHEST_COST`].
const HEAVY: f64 = 15_000.0;
const HIGHEST_COST: f64 = 1e7;
/// The edge of a wide stroke is long and meets many samples. So if every radius is above this many pixels, there is a
/// fourth doubling, at [`WIDE_WEIGHT`] times the weight of the third.
const WIDE: f64 = 4.0;
const WIDE_WEIGHT: f64 = 4.0;
/// A drawing with fewer pixels than this can afford weights that are larger in proportion, up to [`MAX_ALLOWANCE`] times.
const USUAL_PIXELS: f64 = (1 << 20) as f64;
const MAX_ALLOWANCE: f64 = 64.0;

/// Up to this many strokes, the spacing is at most half the thinnest radius. With a wider one, no margin closes the gaps
/// between the samples, but a longer list would soon not fit in memory.
pub(super) const LONGEST_LIST: usize = 10_000_000;
/// How many cells a mask has at most, unless its samples would then be further apart than half the thinnest radius.
const MAX_CELLS: f64 = (1 << 20) as f64;
/// Past this many cells, they may be as far apart as that whole radius.
const MAX_CELLS_AT_HALF: f64 = (1 << 23) as f64;

/// The margin as a share of the thinnest radius. Fine samples get more than they need, because each later thinning on
/// other samples uses some of it up. Coarse samples get less, so that a core still meets some.
const FINE_MARGIN: f64 = 0.5;
const MEDIUM_MARGIN: f64 = 0.42;
const COARSE_MARGIN: f64 = 0.33;
/// Wide strokes get a margin of only this many pixels, or what their samples need.
const ENOUGH_MARGIN: f64 = 0.5;

/// Magnifying makes small groups dear, so only a scene with at most this many groups gets it.
const MAX_MAGNIFIED_GROUPS: usize = 512;
/// How to magnify a round group, and a straight one. The second meets far fewer samples, and so can afford more.
const ROUND: Magnification = Magnification { largest: 4.0, spacings: 8.0 };
const STRAIGHT: Magnification = Magnification { largest: 64.0, spacings: 24.0 };
/// A magnified group is left unthinned up to this many strokes for each square spacing. If there were about as many
/// slivers as samples, the wide slivers would all stay and gain from the narrow ones. Among many, each has a fair chance.
const UNTHINNED_PER_SAMPLE: f64 = 16.0;
/// A group is straight if its lines keep this close to its axis, as a share of their distance from its centre.
const STRAIGHTNESS: f64 = 1.0 / 8.0;

struct Magnification {
    /// A group is magnified if its lines lie within this many of the finest ordinary spacings from its centre.
    largest: f64,
    /// They then lie within about this many of the new spacings, and the thinnest core is as wide.
    spacings: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct LevelOfDetail {
    /// The radius of the thinnest stroke, in pixels.
    thinnest: f64,
    finest: f64,
    /// The weights at which the spacing doubles.
    doublings: [f64; 4],
    has_several_colors: bool,
    /// The sampling that [`Self::magnify`] has chosen, whatever the weight.
    magnified: Option<Sampling>,
    /// Up to this many strokes are all kept.
    pub most_unthinned: usize,
}

impl LevelOfDetail {
    pub fn new(content: Content, scene: &Scene) -> Self {
        let view = &scene.view;
        // Rounded as a stroke's radius is, so that half a pixel is exactly that.
        let thinnest = f64::from((scene.thinnest(content) * view.scale) as f32);
        let whole_side = scene.groups.last().map_or(0.0, |whole| 2.0 * whole.disc.radius * view.scale);
        let pixels = (f64::from(view.width) * f64::from(view.height)).min(whole_side * whole_side);

        let halvings = FEW_PIXELS.iter().filter(|&&few| pixels < few).count();
        let finest = power_of_two_below(FINEST * thinnest.max(1.0).sqrt()) / f64::from(1 << halvings);

        let groups = scene.groups.len() as f64;
        let [light, medium, heavy] = COSTS.map(|cost| cost / groups);
        let heavy = heavy.max(HEAVY).min(HIGHEST_COST / groups);
        let heaviest = if thinnest > WIDE { heavy * WIDE_WEIGHT } else { f64::INFINITY };
        let allowance = (USUAL_PIXELS / pixels).clamp(1.0, MAX_ALLOWANCE);
        let doublings = [light.min(HEAVY), medium.min(HEAVY), heavy, heaviest].map(|weight| weight * allowance);
        Self {
            thinnest,
            finest,
            doublings,
            has_several_colors: scene.has_several_colors,
            magnified: None,
            most_unthinned: 0,
        }
    }

    /// Fits the samples to a group that is not much larger than its pen, if the scene has several colours. Returns the
    /// disc that then holds the group's cores, in pixels.
    ///
    /// A turtle that creeps leaves only a thin crescent of each stroke in view. Those crescents decide how much of each
    /// colour shows, but ordinary samples miss nearly all of them. Narrowing all strokes alike keeps which of them hide
    /// which, and lets a small mask have samples as fine as the turtle's steps.
    pub fn magnify(&mut self, group: GroupId, scene: &Scene) -> Option<Disc> {
        if !scene.has_several_colors || scene.groups.len() > MAX_MAGNIFIED_GROUPS {
            return None;
        }
        let Disc { center, radius } = scene.groups[group].disc.scaled(scene.view.scale);
        let pen = scene.groups[group].thinnest * scene.view.scale;
        let extent = (radius - pen).max(1e-12);
        let is_straight = scene.groups[group].capsule.radius * scene.view.scale - pen < STRAIGHTNESS * extent;
        let Magnification { largest, spacings } = if is_straight { STRAIGHT } else { ROUND };
        if extent >= largest * self.finest {
            return None;
        }
        let spacing = (2.0 * power_of_two_below(extent / spacings)).min(self.finest / 2.0);
        let core = (spacing * spacings / 2.0).min((1.0 - FINE_MARGIN) * self.thinnest);
        self.magnified = Some(Sampling::new(spacing, self.thinnest, core));
        self.most_unthinned = (UNTHINNED_PER_SAMPLE * spacings * spacings) as usize;
        Some(Disc { center, radius: extent + core })
    }

    /// The sampling for a mask over `area`, and a list of some weight and length. Its spacing is a power of two.
    pub fn sampling(&self, area: Bounds, weight: f64, length: usize) -> Sampling {
        if let Some(sampling) = self.magnified {
            return sampling;
        }
        let doublings = self.doublings.iter().filter(|&&most| weight > most).count();
        let mut spacing = self.finest * f64::from(1 << doublings);
        if length <= LONGEST_LIST {
            spacing = spacing.min(power_of_two_below(self.thinnest / 2.0));
        }
        let pixels = 4.0 * area.half_size().x * area.half_size().y;
        let cells = |spacing: f64| pixels / (64.0 * spacing * spacing);
        let most_cells = |spacing: f64| if 4.0 * spacing <= self.thinnest { MAX_CELLS } else { MAX_CELLS_AT_HALF };
        while cells(spacing) > most_cells(spacing) && spacing < self.thinnest {
            spacing *= 2.0;
        }
        let share = match spacing <= self.thinnest / 4.0 {
            true => FINE_MARGIN,
            false if spacing <= self.thinnest / 2.0 && !self.has_several_colors => MEDIUM_MARGIN,
            false => COARSE_MARGIN,
        };
        let margin = (share * self.thinnest).min(ENOUGH_MARGIN.max(COVERING_RADIUS * spacing));
        Sampling::new(spacing, self.thinnest, self.thinnest - margin)
    }

    /// The sampling that finds solid ink. A cell is twice as wide as a thin line, so one such line never fills it.
    pub fn ink_sampling(&self, thinned_on: Sampling) -> Sampling {
        let spacing = thinned_on.spacing().max(self.thinnest.min(self.thinnest.sqrt()) / 2.0);
        Sampling::new(spacing, self.thinnest, self.thinnest)
    }

    /// Whether a sampling that was chosen for other strokes may miss the thinnest of these.
    pub fn is_too_coarse(&self, sampling: Sampling) -> bool {
        sampling.spacing().max(sampling.margin()) > self.thinnest / 2.0
    }
}

fn power_of_two_below(number: f64) -> f64 {
    libm::exp2(libm::log2(number).floor())
}
