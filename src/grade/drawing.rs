//! What a run leaves to be seen. It is painted when it is needed, at the scale that is needed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::ink::{Ink, REACH};
use super::inker::{Inker, Pens};
use super::run::Run;
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point, Rgb, Stage, View};
use crate::job::Options;

/// The blank pixels around the ink. Nothing outside the view is within reach of it.
const MARGIN: f64 = REACH as f64 + 3.0;
/// A picture is painted again only if it could be this many times as fine.
const WORTH_ZOOMING: f64 = 1.25;
/// How often a view may close in on what is left of a drawing that is mostly erased. Each time gains two digits.
const MOST_ZOOMS: usize = 8;

/// The finest scale for a picture: it has at most so many pixels to a unit, and so many along the ink's diagonal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Resolution {
    pub scale: f64,
    pub diagonal: f64,
}

impl Resolution {
    pub fn fitted(diagonal: f64) -> Self {
        Self { scale: f64::INFINITY, diagonal }
    }

    fn scale_for(self, area: Bounds) -> f64 {
        self.scale.min(self.diagonal / 2.0 / half_diagonal(area)).clamp(1e-307, 1e305)
    }
}

/// Unlike the whole diagonal, this cannot overflow. A lone point counts as one unit across.
pub(super) fn half_diagonal(area: Bounds) -> f64 {
    if area.min == area.max { 0.5 } else { area.half_size().length().min(f64::MAX) }
}

pub(super) struct Drawing<'a> {
    pub run: Run<'a>,
    /// The colour around the ink, once that has been painted.
    paper: Cell<Rgb>,
    /// Where to look if nothing shows from afar, since an eraser is then as wide as a pixel.
    pub likely_area: Option<Bounds>,
    painted: RefCell<Vec<(Pens, Resolution, Rc<Ink>)>>,
}

impl<'a> Drawing<'a> {
    pub fn new(run: Run<'a>) -> Self {
        Self { paper: Cell::new(run.background()), run, likely_area: None, painted: RefCell::default() }
    }

    pub fn paper(&self) -> Rgb {
        self.paper.get()
    }

    /// Whether a flood fill has covered all around the ink.
    pub fn is_flooded(&self) -> bool {
        self.paper() != self.run.background()
    }

    pub fn ink(&self, pens: Pens, resolution: Resolution) -> Result<Rc<Ink>, Error> {
        let pens = if self.run.outcome.tally.widest > 0.0 { pens } else { Pens::OWN };
        if let Some((.., ink)) = self.painted.borrow().iter().find(|old| (old.0, old.1) == (pens, resolution)) {
            return Ok(Rc::clone(ink));
        }
        let ink = Rc::new(self.paint_closely(pens, resolution)?);
        self.painted.borrow_mut().push((pens, resolution, Rc::clone(&ink)));
        Ok(ink)
    }

    /// The run's bounds hold its erased work too, so the view closes in on what is left.
    fn paint_closely(&self, pens: Pens, resolution: Resolution) -> Result<Ink, Error> {
        let tally = &self.run.outcome.tally;
        let widest = match pens {
            Pens::Times(factor) => tally.widest * factor,
            // A dot that `setpixel` makes keeps its size.
            Pens::Hairlines => tally.widest.min(1.0),
        };
        let all =
            finite(tally.bounds.non_empty().unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN)).grown(widest / 2.0));
        let mut ink = self.paint(pens, all, resolution)?;
        let mut likely_area = self.likely_area;
        for _ in 0..MOST_ZOOMS {
            let seen = ink.extent().map(|extent| finite(extent.grown(3.0 / ink.view.scale)));
            let Some(area) = seen.or_else(|| likely_area.take()) else { break };
            if all.min == all.max || resolution.scale_for(area) < WORTH_ZOOMING * ink.view.scale {
                break;
            }
            ink = self.paint(pens, area, resolution)?;
        }
        Ok(ink)
    }

    fn paint(&self, pens: Pens, area: Bounds, resolution: Resolution) -> Result<Ink, Error> {
        let view = view_around(area, resolution.scale_for(area));
        let tally = &self.run.outcome.tally;
        let mut ink = self.paint_view(pens, view, true)?;
        if let Some(color) = ink.corner().filter(|_| tally.floods > 0 && self.painted.borrow().is_empty()) {
            self.paper.set(color);
            ink = self.paint_view(pens, view, true)?;
        }
        if tally.shapes > 0 {
            ink.line_work = Some(Box::new(self.paint_view(pens, view, false)?));
        }
        Ok(ink)
    }

    fn paint_view(&self, pens: Pens, view: View, has_fills: bool) -> Result<Ink, Error> {
        let tally = &self.run.outcome.tally;
        let whole = View::fitting(tally.bounds.non_empty(), tally.widest, Options::SIZE, None);
        // Folding leaves out the strokes that others hide, which depends on how wide they are.
        let folding_view = View { line_width: (pens == Pens::Hairlines).then_some(1.0), ..view };
        let stage = Stage { view, background: None, is_background_fixed: true, grid: false };
        let image = self.run.paint(stage, &mut |painter| {
            let mut inker = Inker { painter, pens, has_fills, paper: self.paper(), whole };
            inker.clear(self.run.module.start.background)?;
            self.run.send(folding_view, &mut inker)
        })?;
        Ok(Ink::new(view, image))
    }
}

fn finite(Bounds { min, max }: Bounds) -> Bounds {
    let clamped = |point: Point| Point::new(point.x.clamp(f64::MIN, f64::MAX), point.y.clamp(f64::MIN, f64::MAX));
    Bounds { min: clamped(min), max: clamped(max) }
}

/// The origin is on a corner of a pixel, so two views of one scale paint the same line alike.
fn view_around(area: Bounds, scale: f64) -> View {
    let snapped = |x: f64| Some((x * scale).round() / scale).filter(|x| x.is_finite()).unwrap_or(x);
    let side = |half: f64| 2 * (half * scale + MARGIN).ceil() as u32;
    let (center, half) = (area.center(), area.half_size());
    let center = Point::new(snapped(center.x), snapped(center.y));
    View { width: side(half.x), height: side(half.y), center, scale, line_width: None }
}
