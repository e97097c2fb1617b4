//! Finds pens for the outlines of areas and labels, which have no width of their own.

use std::collections::HashMap;

use super::line::Line;
use super::overlap::remove_stroked;
use crate::diagnostic::Error;
use crate::geometry::Rgb;
use crate::raster::Poller;

/// What a pen's lines come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Strokes,
    Areas,
    Labels,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pen {
    pub color: Rgb,
    pub source: Source,
    /// In millimetres. For labels, it is the widest that leaves them readable.
    pub width: f64,
}

/// Leaves out the edges of areas that a stroke or another area runs along, so that they are not cut twice.
pub(super) fn remove_stroked_edges(pens: &mut [(Pen, Vec<Line>)], poller: &mut Poller<'_>) -> Result<(), Error> {
    let mut outlines = Vec::new();
    let mut strokes = Vec::new();
    for (pen, lines) in pens {
        match pen.source {
            Source::Strokes => strokes.push(&*lines),
            Source::Areas => outlines.push(lines),
            Source::Labels => {}
        }
    }
    if outlines.is_empty() || outlines.len() + strokes.len() < 2 {
        Ok(())
    } else {
        remove_stroked(&mut outlines, &strokes, poller)
    }
}

/// Gives outlines to the finest pen of their colour. The labels that it would blot share one finer pen, which is at
/// most `plain_width` wide.
pub(super) fn share_out_outlines(pens: &mut [(Pen, Vec<Line>)], plain_width: f64) {
    let mut finest: HashMap<Rgb, usize> = HashMap::new();
    for (index, (pen, _)) in pens.iter().enumerate().filter(|(_, (pen, _))| pen.source == Source::Strokes) {
        let best = finest.entry(pen.color).or_insert(index);
        if pen.width < pens[*best].0.width {
            *best = index;
        }
    }
    for index in indices_of(Source::Areas, pens) {
        let heir = *finest.entry(pens[index].0.color).or_insert(index);
        hand_over(pens, index, heir);
    }
    let mut label_pens: HashMap<Rgb, usize> = HashMap::new();
    for index in indices_of(Source::Labels, pens) {
        let Pen { color, width, .. } = pens[index].0;
        let heir = finest.get(&color).copied().filter(|&heir| pens[heir].0.width <= width).unwrap_or_else(|| {
            let heir = *label_pens.entry(color).or_insert(index);
            pens[heir].0.width = pens[heir].0.width.min(width).min(plain_width);
            heir
        });
        hand_over(pens, index, heir);
    }
}

fn indices_of(source: Source, pens: &[(Pen, Vec<Line>)]) -> Vec<usize> {
    (0..pens.len()).filter(|&index| pens[index].0.source == source && !pens[index].1.is_empty()).collect()
}

fn hand_over(pens: &mut [(Pen, Vec<Line>)], from: usize, to: usize) {
    let lines = std::mem::take(&mut pens[from].1);
    pens[to].1.extend(lines);
}
