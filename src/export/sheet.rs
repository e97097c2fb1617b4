//! A sheet of paper, and how a picture's pixels lie on it.

use crate::geometry::{Bounds, MARGIN, MAX_SIDE, Point, View};

/// The allowed lengths of a page's side, in millimetres. The maximum is 200 inches, the most that PDF allows.
pub(crate) const PAGE_SIDES: std::ops::RangeInclusive<f64> = 2.0..=5080.0;
pub(crate) const A4: (f64, f64) = (210.0, 297.0);
pub(crate) const MILLIMETRES_PER_INCH: f64 = 25.4;

/// Printers cannot reach the outer quarter of an inch. On a tiny page the margin is a tenth of the side instead.
const UNPRINTABLE: f64 = MILLIMETRES_PER_INCH / 4.0;

/// The picture is centred on the page and covers it, with less than a pixel to spare.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sheet {
    /// The page's width and height in millimetres.
    pub page: Point,
    pub pixels_per_millimetre: f64,
}

impl Sheet {
    /// Pixels get the size that they would have if an image of `image` pixels were fitted on the page.
    pub fn new((width, height): (f64, f64), image: (u32, u32)) -> Self {
        let fitted = (f64::from(image.0) / width).max(f64::from(image.1) / height);
        let finest = f64::from(MAX_SIDE) / width.max(height);
        Self { page: Point::new(width, height), pixels_per_millimetre: fitted.min(finest) }
    }

    /// The page's size in pixels, with fractions.
    pub(super) fn pixels(&self) -> Point {
        self.page * self.pixels_per_millimetre
    }

    fn size(&self) -> (u32, u32) {
        let whole = |side: f64| (side - 1e-6).ceil().max(1.0) as u32;
        (whole(self.pixels().x), whole(self.pixels().y))
    }

    /// The page's top left corner, in the picture's pixels.
    pub(super) fn corner(&self) -> Point {
        let (width, height) = self.size();
        (Point::new(f64::from(width), f64::from(height)) - self.pixels()) * 0.5
    }

    /// Shows all of `area`, as large as the page allows.
    pub fn view_of(&self, area: Bounds, line_width: Option<f64>) -> View {
        View::of(area, self.size(), line_width).scaled(self.pixels() * 0.5, area.half_size())
    }

    /// Shows a whole drawing, within a margin that printers can reach.
    pub fn view_fitting(&self, drawing: Option<Bounds>, widest: f64, line_width: Option<f64>) -> View {
        let shorter = self.page.x.min(self.page.y);
        let margin = (MARGIN * shorter).max(UNPRINTABLE.min(shorter / 10.0)) * self.pixels_per_millimetre;
        View::fitting_within(margin + self.corner().magnitude(), drawing, widest, self.size(), line_width)
    }

    /// Shows the middle of `area`, with one unit of the plane `unit` millimetres long.
    pub fn view_to_scale(&self, area: Bounds, unit: f64, line_width: Option<f64>) -> View {
        View { scale: unit * self.pixels_per_millimetre, ..View::of(area, self.size(), line_width) }
    }
}
