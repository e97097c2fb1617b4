//! Lays a submission's ink over the model's. They match if every pixel of each has ink of a like colour near it in the
//! other: that is, if their Hausdorff distance is within the tolerance.

use std::rc::Rc;

use super::ink::{FAR, Ink, Pixel};
use super::placement::{PixelMap, Placement};
use crate::geometry::Rgb;

#[derive(Clone)]
pub(super) struct Pairing {
    pub model: Rc<Ink>,
    pub submission: Rc<Ink>,
    pub placement: Placement,
    /// In the model's units.
    pub tolerance: f64,
    pub ignores_color: bool,
}

impl Pairing {
    /// The model's pixels looked up in the submission, and the submission's in the model.
    pub fn lookups(&self) -> [Lookup<'_>; 2] {
        self.lookups_at(self.placement)
    }

    pub fn lookups_at(&self, placement: Placement) -> [Lookup<'_>; 2] {
        [
            self.lookup(&self.model, &self.submission, placement, self.tolerance * placement.scale),
            self.lookup(&self.submission, &self.model, placement.inverse(), self.tolerance),
        ]
    }

    pub fn is_match(&self) -> bool {
        self.lookups().iter().all(|lookup| lookup.faults().next().is_none())
    }

    fn lookup<'a>(&self, source: &'a Ink, target: &'a Ink, placement: Placement, tolerance: f64) -> Lookup<'a> {
        let map = placement.between(&source.view, &target.view);
        // Rounding to pixels must not fail a drawing. It errs more if the two pictures' pixels do not line up.
        let is_aligned = placement == Placement::SAME && source.view.scale == target.view.scale;
        let slack = if is_aligned { 0.5 } else { 0.5 + 0.5 * map.zoom };
        let allowed = tolerance * target.view.scale + slack;
        let allowed = ((allowed * allowed) as u8).clamp(2, FAR - 1);
        Lookup { source, target, map, allowed, ignores_color: self.ignores_color }
    }
}

/// One direction of a pairing.
pub(super) struct Lookup<'a> {
    pub source: &'a Ink,
    target: &'a Ink,
    map: PixelMap,
    /// The largest squared distance of a match, in the target's pixels.
    allowed: u8,
    ignores_color: bool,
}

/// How well one pixel is matched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fit {
    /// The squared distance to the nearest ink, as a multiple of what is allowed.
    pub strain: f32,
    pub fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// The other drawing has no ink near it.
    Alone,
    /// The ink near it has other colours.
    Miscolored,
}

impl Lookup<'_> {
    #[inline]
    pub fn fit(&self, pixel: Pixel) -> Fit {
        let position = self.map.apply(pixel.center());
        let target = match &self.target.line_work {
            // Without colours, a window in a filled wall is still to be seen. So where colours meet, the other needs a line.
            Some(lines) if self.ignores_color && self.source.is_at_color_change(pixel) => lines,
            _ => self.target,
        };
        let distance = target.squared_distance(position);
        let fault = if distance > self.allowed {
            Some(Fault::Alone)
        } else if self.ignores_color || self.target.has_color_near(position, self.allowed, pixel.color) {
            None
        } else {
            Some(Fault::Miscolored)
        };
        Fit { strain: f32::from(distance) / f32::from(self.allowed), fault }
    }

    /// The pixels that have no match.
    pub fn faults(&self) -> impl Iterator<Item = (Pixel, Fit)> {
        self.source.pixels.iter().map(|&pixel| (pixel, self.fit(pixel))).filter(|(_, fit)| fit.fault.is_some())
    }

    /// The pixels that have a certain fault.
    pub fn with_fault(&self, fault: Fault) -> Vec<(Pixel, Fit)> {
        self.faults().filter(|(_, fit)| fit.fault == Some(fault)).collect()
    }

    /// The colour that the other drawing has where this pixel lies.
    pub fn other_color(&self, pixel: Pixel) -> Option<Rgb> {
        self.target.colors_near(self.map.apply(pixel.center()), self.allowed).next()
    }
}

/// A pixel that stands for some faults: the middle one of those that are furthest from a match.
pub(super) fn worst(faults: &[(Pixel, Fit)]) -> Option<Pixel> {
    let most = faults.iter().map(|(_, fit)| fit.strain).fold(0.0, f32::max);
    let furthest = || faults.iter().filter(|(_, fit)| fit.strain == most);
    furthest().nth(furthest().count() / 2).map(|&(pixel, _)| pixel)
}
