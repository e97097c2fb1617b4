//! Decides whether two drawings are the same but for some aspects.

use std::rc::Rc;

use super::criteria::{Aspect, Aspects, Tolerance};
use super::drawing::{Drawing, Resolution, half_diagonal};
use super::ink::{Ink, are_alike};
use super::inker::Pens;
use super::pairing::Pairing;
use super::placement::Placement;
use super::search::align;
use crate::diagnostic::Error;
use crate::geometry::Heading;

/// The pixels along the diagonal of the model's picture, at the default tolerance and at the finest.
const USUAL_DIAGONAL: f64 = 600.0;
const LONGEST_DIAGONAL: f64 = 2400.0;
/// The tolerance is this many pixels, as far as the longest diagonal allows.
const TOLERANCE_PIXELS: (f64, f64) = (5.0, 10.0);

/// The model's drawing, at the scale that suits the tolerance.
pub(super) struct Target<'a> {
    pub drawing: Drawing<'a>,
    pub ink: Rc<Ink>,
    resolution: Resolution,
    /// In the model's units.
    tolerance: f64,
}

impl<'a> Target<'a> {
    pub fn new(drawing: Drawing<'a>, tolerance: Tolerance) -> Result<Self, Error> {
        let mut resolution = Resolution::fitted(USUAL_DIAGONAL);
        let survey = drawing.ink(Pens::OWN, resolution)?;
        let half = survey.extent().filter(|_| !survey.is_point()).map_or(0.5, half_diagonal);
        let diagonal = (2.0 * half).min(f64::MAX);
        let tolerance = tolerance.units(diagonal).clamp(diagonal / LONGEST_DIAGONAL, f64::MAX);
        let pixels = tolerance * survey.view.scale;
        let (fewest, most) = TOLERANCE_PIXELS;
        if !(fewest..=most).contains(&pixels) {
            resolution = Resolution { scale: pixels.clamp(fewest, most) / tolerance, diagonal: LONGEST_DIAGONAL };
        }
        Ok(Self { ink: drawing.ink(Pens::OWN, resolution)?, drawing, resolution, tolerance })
    }

    /// The model's own scale, unless a drawing is far too large to be right at it.
    pub fn same_scale(&self) -> Resolution {
        Resolution { scale: self.ink.view.scale, diagonal: 1.5 * self.diagonal_pixels().max(USUAL_DIAGONAL) }
    }

    fn diagonal_pixels(&self) -> f64 {
        self.ink
            .extent()
            .map_or(0.0, |extent| 2.0 * half_diagonal(extent) * self.ink.view.scale)
            .clamp(1.0, LONGEST_DIAGONAL)
    }
}

pub(super) struct Comparison<'a> {
    pub target: &'a Target<'a>,
    pub submission: &'a Drawing<'a>,
}

/// The pairing that came nearest to a match.
pub(super) struct Attempt {
    pub pairing: Pairing,
    pub is_match: bool,
}

impl Comparison<'_> {
    pub fn attempt(&self, ignored: Aspects) -> Result<Attempt, Error> {
        let mut attempt = self.match_ink(ignored)?;
        attempt.is_match &= ignored.has(Aspect::Color) || self.has_like_paper();
        attempt.is_match = attempt.is_match && self.wrong_label(&attempt.pairing).is_none();
        Ok(attempt)
    }

    pub fn wrong_label(&self, pairing: &Pairing) -> Option<String> {
        self.submission.run.lettering.difference(&self.target.drawing.run.lettering, pairing)
    }

    pub fn has_like_paper(&self) -> bool {
        are_alike(self.target.drawing.paper(), self.submission.paper())
    }

    /// The two drawings as they are.
    pub fn plain(&self, ignored: Aspects) -> Result<Pairing, Error> {
        Ok(Pairing {
            model: Rc::clone(&self.target.ink),
            submission: self.submission.ink(Pens::OWN, self.target.same_scale())?,
            placement: Placement::SAME,
            tolerance: self.target.tolerance,
            ignores_color: ignored.has(Aspect::Color),
        })
    }

    fn match_ink(&self, ignored: Aspects) -> Result<Attempt, Error> {
        let plain = self.plain(ignored)?;
        if plain.is_match() {
            return Ok(Attempt { pairing: plain, is_match: true });
        }
        let scales = ignored.has(Aspect::Scale);
        let resolution =
            if scales { Resolution::fitted(self.target.diagonal_pixels()) } else { self.target.same_scale() };
        let with_pens =
            |pens| Ok::<_, Error>(Pairing { submission: self.submission.ink(pens, resolution)?, ..plain.clone() });
        let as_drawn = self.aligned(with_pens(Pens::OWN)?, ignored)?;
        if as_drawn.is_match || !(scales || ignored.has(Aspect::Width)) {
            return Ok(as_drawn);
        }

        let model = self.target.drawing.ink(Pens::Hairlines, self.target.resolution)?;
        let thin = self.aligned(Pairing { model, ..with_pens(Pens::Hairlines)? }, ignored)?;
        if thin.pairing.model.pixels.is_empty() {
            return Ok(as_drawn);
        }
        if !thin.is_match || ignored.has(Aspect::Width) {
            return Ok(thin);
        }
        // A drawing at another scale may have kept the model's pens, and is then right too.
        let placement = thin.pairing.placement;
        let pairing = Pairing { placement, ..with_pens(Pens::Times(placement.scale))? };
        Ok(Attempt { is_match: pairing.is_match(), pairing })
    }

    fn aligned(&self, mut pairing: Pairing, ignored: Aspects) -> Result<Attempt, Error> {
        let run = &self.submission.run;
        let axis = Heading::whole(run.module.start.heading.into()).direction();
        let is_match = align(&mut pairing, ignored, axis, &|| run.clock.check())?;
        Ok(Attempt { pairing, is_match })
    }
}
