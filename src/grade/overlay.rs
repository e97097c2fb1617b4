//! The picture of a comparison: the model in grey, with what is missing, extra or in another colour marked on it.

use image::RgbaImage;

use super::ink::Ink;
use super::pairing::{Fault, Pairing};
use super::placement::Placement;
use crate::geometry::{Bounds, Point, View};

/// They differ in lightness too, for a printer without colours and for the colour-blind.
const MATCHED: [u8; 4] = [0xC8, 0xC8, 0xC8, 0xFF];
const MATCHED_EDGE: [u8; 4] = [0x98, 0x98, 0x98, 0xFF];
const MISSING: [u8; 4] = [0x00, 0x50, 0xD0, 0xFF];
const EXTRA: [u8; 4] = [0xF0, 0x70, 0x00, 0xFF];
const MISCOLORED: [u8; 4] = [0xC0, 0x30, 0xC0, 0xFF];

/// Extra ink is shown up to this many of the model's half diagonals away from it.
const SURROUNDINGS: f64 = 3.0;

/// A square picture on a transparent ground.
pub(super) fn overlay(pairing: &Pairing, side: u32) -> RgbaImage {
    let to_model = pairing.placement.inverse();
    let view = View::fitting(shown_area(pairing, to_model), 0.0, (side, side), None);
    let mut image = RgbaImage::new(side, side);
    let [model, submission] = pairing.lookups();
    let mut mark = |ink: &Ink, placement: Placement, positions: &mut dyn Iterator<Item = Point>, color| {
        let map = placement.between(&ink.view, &view);
        // Marks overlap, so that turned pixels leave no holes.
        let reach = (0.71 * map.zoom).max(if color == MATCHED || color == MATCHED_EDGE { 0.5 } else { 1.0 });
        for position in positions {
            stamp(&mut image, map.apply(position), reach, color);
        }
    };
    mark(model.source, Placement::SAME, &mut model.source.pixels.iter().map(|pixel| pixel.center()), MATCHED);
    if model.source.line_work.is_some() {
        let edges = model.source.pixels.iter().filter(|&&pixel| model.source.is_at_color_change(pixel));
        mark(model.source, Placement::SAME, &mut edges.map(|pixel| pixel.center()), MATCHED_EDGE);
    }
    let (missing, extra): (Vec<_>, Vec<_>) = (model.faults().collect(), submission.faults().collect());
    for (ink, placement, faults, fault, color) in [
        (model.source, Placement::SAME, &missing, Fault::Miscolored, MISCOLORED),
        (submission.source, to_model, &extra, Fault::Miscolored, MISCOLORED),
        (submission.source, to_model, &extra, Fault::Alone, EXTRA),
        (model.source, Placement::SAME, &missing, Fault::Alone, MISSING),
    ] {
        let faults = faults.iter().filter(|(_, fit)| fit.fault == Some(fault));
        mark(ink, placement, &mut faults.map(|(pixel, _)| pixel.center()), color);
    }
    image
}

fn shown_area(pairing: &Pairing, to_model: Placement) -> Option<Bounds> {
    let submission = &pairing.submission;
    let rim = submission.rim().map(|position| to_model.apply(submission.place(position)));
    let Some(model) = pairing.model.extent() else { return submission.extent() };
    let Bounds { min, max } = model.grown(SURROUNDINGS * model.half_size().length());
    let near = |point: Point| Point::new(point.x.max(min.x).min(max.x), point.y.max(min.y).min(max.y));
    Some(rim.map(near).filter(|point| point.is_finite()).fold(model, Bounds::with))
}

/// Colours the pixels whose centres lie in a square.
fn stamp(image: &mut RgbaImage, center: Point, reach: f64, color: [u8; 4]) {
    let side = image.width() as usize;
    let span = |middle: f64| ((middle - reach + 0.5) as usize).min(side)..((middle + reach + 0.5) as usize).min(side);
    let pixels = image.as_chunks_mut().0;
    for row in span(center.y) {
        pixels[row * side..][span(center.x)].fill(color);
    }
}
