//! Says in one sentence why a drawing is wrong.

use super::comparison::Comparison;
use super::criteria::{Aspect, Aspects};
use super::culprit::Culprit;
use super::ink::{Ink, Pixel};
use super::pairing::{Fault, Fit, Lookup, Pairing, worst};
use super::wording;
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Rgb};

/// The aspects of a drawing. Where either of two would explain it, the earlier is the likelier mistake.
const MISTAKES: [Aspect; 6] =
    [Aspect::Color, Aspect::Mirror, Aspect::Rotation, Aspect::Position, Aspect::Width, Aspect::Scale];

/// `nearest` is the pairing that came nearest to a match, with the aspects that are `ignored`.
pub(super) fn explain(comparison: &Comparison<'_>, ignored: Aspects, nearest: &Pairing) -> String {
    if comparison.submission.is_flooded() && !comparison.has_like_paper() && !ignored.has(Aspect::Color) {
        return "a fill covers the background: it starts outside its shape, or the shape has a gap".to_owned();
    }
    // A drawing that is too slow to paint again keeps its verdict, and gets the plainer reason.
    match comparison.submission.run.briefly(|| differences(comparison, ignored)) {
        Ok(Some(differences)) => format!("the right shape, but {}", wording::listed(&differences)),
        Ok(None) | Err(_) => comparison.wrong_label(nearest).unwrap_or_else(|| missing_and_extra(comparison, nearest)),
    }
}

/// In words, the fewest further aspects that the drawing would be right without, if there are such.
fn differences(comparison: &Comparison<'_>, ignored: Aspects) -> Result<Option<Vec<String>>, Error> {
    let mistakes = || MISTAKES.into_iter().filter(|&aspect| !ignored.has(aspect));
    let mut needed = mistakes().fold(ignored, Aspects::with);
    let mut best = comparison.attempt(needed)?;
    if !best.is_match {
        return Ok(None);
    }
    for aspect in mistakes() {
        let attempt = comparison.attempt(ignored.with(aspect))?;
        if attempt.is_match {
            return Ok(Some(vec![difference(comparison, aspect, &attempt.pairing)?]));
        }
    }
    for aspect in mistakes().rev() {
        let attempt = comparison.attempt(needed.without(aspect))?;
        if attempt.is_match {
            (needed, best) = (needed.without(aspect), attempt);
        }
    }
    let words = mistakes().rev().filter(|&aspect| needed.has(aspect));
    let words: Vec<String> =
        words.map(|aspect| difference(comparison, aspect, &best.pairing)).collect::<Result<_, _>>()?;
    Ok(Some(words).filter(|words| !words.is_empty()))
}

/// How the drawing differs in one aspect, given a pairing that matches without it.
fn difference(comparison: &Comparison<'_>, aspect: Aspect, pairing: &Pairing) -> Result<String, Error> {
    let placement = pairing.placement;
    let is_only_moved = placement.mirror.is_none() && placement.angle == 0.0 && placement.scale == 1.0;
    Ok(match aspect {
        Aspect::Position if is_only_moved => {
            wording::shift(placement.to - placement.from, 0.7 / pairing.model.view.scale)
        }
        Aspect::Position => "in another place".to_owned(),
        Aspect::Rotation => wording::turn(placement.angle.to_degrees()),
        Aspect::Scale => wording::size(placement.scale),
        Aspect::Mirror => "mirrored, with left and right swapped".to_owned(),
        Aspect::Color => wrong_color(comparison, &Pairing { ignores_color: false, ..pairing.clone() })
            .unwrap_or_else(|| "in other colours".to_owned()),
        Aspect::Width => {
            let plain = comparison.plain(Aspects::default())?;
            let area = |pixels: usize, scale: f64| pixels as f64 / (scale * scale);
            let ink = area(plain.submission.pixels.len(), plain.submission.view.scale * placement.scale);
            let is_wider = ink > area(plain.model.pixels.len(), plain.model.view.scale);
            format!("drawn with too {} a pen", if is_wider { "wide" } else { "thin" })
        }
        Aspect::Output => unreachable!("it is no aspect of a drawing"),
    })
}

fn wrong_color(comparison: &Comparison<'_>, pairing: &Pairing) -> Option<String> {
    if !comparison.has_like_paper() {
        let colors = wording::color_for_color(comparison.submission.paper(), comparison.target.drawing.paper());
        return Some(format!("the background is {colors}"));
    }
    let [model, submission] = pairing.lookups();
    let (found, wanted) = commonest_wrong_color(&submission)
        .or_else(|| commonest_wrong_color(&model).map(|(wanted, found)| (found, wanted)))?;
    Some(wording::color_for_color(found, wanted))
}

/// A colour of one drawing, and what the other has in its place. A rare one could be only a mix at an edge.
fn commonest_wrong_color(lookup: &Lookup<'_>) -> Option<(Rgb, Rgb)> {
    let faults = lookup.with_fault(Fault::Miscolored);
    let pair = |&(pixel, _): &(Pixel, Fit)| Some([pixel.color, lookup.other_color(pixel)?].map(Rgb::channels));
    let mut pairs: Vec<_> = faults.iter().filter_map(pair).collect();
    pairs.sort_unstable();
    let commonest = pairs.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?;
    Some(commonest[0].map(|[r, g, b]| Rgb::new(r, g, b)).into())
}

fn missing_and_extra(comparison: &Comparison<'_>, pairing: &Pairing) -> String {
    let colorless = Pairing { ignores_color: true, ..pairing.clone() };
    let [model, submission] = colorless.lookups();
    let (missing, extra) = (model.with_fault(Fault::Alone), submission.with_fault(Fault::Alone));
    let mut clauses = Vec::new();
    if let Some(pixel) = plainest_extra(pairing, &extra) {
        let culprit = Culprit::of(&comparison.submission.run, submission.source, pixel);
        let what = culprit.map_or("there is ink".to_owned(), |culprit| culprit.is_drawn());
        clauses.push(format!("{what} that the model lacks"));
    }
    if let Some((pixel, whole)) = worst(&missing).zip(model.source.extent()) {
        let share = missing.len() as f64 / model.source.pixels.len() as f64;
        let is_line = |lines: &Ink| missing.iter().any(|(pixel, _)| lines.squared_distance(pixel.center()) == 0);
        let lacks_lines = model.source.line_work.as_deref().is_none_or(is_line);
        let what = match Culprit::of(&comparison.target.drawing.run, model.source, pixel) {
            Ok(label @ Culprit::Label(_)) if share < 0.5 && extra.is_empty() => label.noun(),
            Ok(Culprit::Fill) if !lacks_lines => Culprit::Fill.noun(),
            _ => format!("{} of the drawing", wording::share(share)),
        };
        let part = missing.iter().fold(Bounds::EMPTY, |part, (pixel, _)| part.with(model.source.place(pixel.center())));
        // If the drawing is turned or mirrored, the model's left is not the pupil's.
        let is_upright = pairing.placement.mirror.is_none() && pairing.placement.angle.abs() < 0.1;
        let place = wording::place(part, whole).filter(|_| is_upright);
        clauses.push(format!("{what} is missing{}", place.map_or(String::new(), |place| format!(" {place}"))));
    }
    if clauses.is_empty() {
        return wrong_color(comparison, pairing).unwrap_or_else(|| "the drawing differs from the model".to_owned());
    }
    clauses.join(", and ")
}

/// A drawing that is far too large is painted coarsely, so only its furthest ink is sure to be extra.
fn plainest_extra(pairing: &Pairing, extra: &[(Pixel, Fit)]) -> Option<Pixel> {
    let Pairing { model, submission, placement, .. } = pairing;
    if submission.view.scale * placement.scale > model.view.scale / 2.0 {
        return worst(extra);
    }
    let center = placement.apply(model.view.center);
    let distance = |pixel: &Pixel| (submission.place(pixel.center()) - center).length();
    extra.iter().map(|&(pixel, _)| pixel).max_by(|a, b| distance(a).total_cmp(&distance(b)))
}
