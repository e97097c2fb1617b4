//! Chooses what part of the plane a picture shows, in an image or on a page.

use super::note::Note;
use super::options::Options;
use crate::export::{A4, Sheet};
use crate::geometry::{Bounds, MAX_SIDE, Point, View};

/// The fewest pixels that a free side has, unless the other side has fewer still.
const SHORTEST_SIDE: u32 = 16;

/// The side of an image whose length is not given, but follows from the drawing's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FreeSide {
    Width,
    Height,
}

pub(super) struct Framing<'a> {
    pub options: &'a Options,
    pub free_side: Option<FreeSide>,
    /// The drawing's bounds, unless it is empty. They are not needed if the options give a view.
    pub drawing: Option<Bounds>,
    /// The widest pen, or 0 if there are no widths.
    pub widest: f64,
}

impl Framing<'_> {
    pub fn image_view(&self) -> View {
        self.view_at(self.image_size())
    }

    fn view_at(&self, size: (u32, u32)) -> View {
        match self.options.view {
            Some(area) => View::of(area, size, self.options.line_width),
            None => View::fitting(self.drawing, self.widest, size, self.options.line_width),
        }
    }

    /// The given side decides the scale, and a free side is just long enough for the drawing at that scale.
    fn image_size(&self) -> (u32, u32) {
        let (width, height) = self.options.size;
        let Some(free_side) = self.free_side else { return (width, height) };
        let half = self.area().half_size();
        let (given, given_extent, free_extent) = match free_side {
            FreeSide::Width => (height, half.y, half.x),
            FreeSide::Height => (width, half.x, half.y),
        };
        let with = |free: u32| if free_side == FreeSide::Width { (free, given) } else { (given, free) };
        if given_extent == 0.0 {
            return with(given);
        }
        // The margin depends on the shorter side, which may be the free one. So this iterates towards a fixed point.
        let mut free = MAX_SIDE;
        for _ in 0..4 {
            let scale = self.view_at(with(free)).scale;
            let margins = if self.options.view.is_some() { 0.0 } else { f64::from(given) - 2.0 * given_extent * scale };
            let pixels = free_extent / given_extent * (f64::from(given) - margins) + margins;
            free = (pixels.round() as u32).clamp(SHORTEST_SIDE.min(given), MAX_SIDE);
        }
        with(free)
    }

    /// What is to be shown.
    fn area(&self) -> Bounds {
        self.options.view.or(self.drawing).unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN))
    }

    pub fn sheet(&self) -> Sheet {
        Sheet::new(self.options.page.unwrap_or(A4), self.options.size)
    }

    pub fn page_view(&self) -> View {
        let line_width = self.options.line_width;
        match (self.options.unit, self.options.view) {
            (Some(unit), _) => self.sheet().view_to_scale(self.area(), unit, line_width),
            (None, Some(area)) => self.sheet().view_of(area, line_width),
            (None, None) => self.sheet().view_fitting(self.drawing, self.widest, line_width),
        }
    }

    /// A note, if the drawing is to scale and larger than the page.
    pub fn overflow(&self) -> Option<Note> {
        /// Rounding may make a drawing that just fits this much larger.
        const SLACK: f64 = 1.0 + 1e-9;
        let unit = self.options.unit?;
        let size = self.area().half_size() * unit * 2.0;
        let page = self.sheet().page;
        let fits = |width: f64, height: f64| size.x <= width * SLACK && size.y <= height * SLACK;
        (!fits(page.x, page.y)).then(|| Note::Overflow { drawing: size, page, fits_if_turned: fits(page.y, page.x) })
    }
}
