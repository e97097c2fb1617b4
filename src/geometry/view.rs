//! The view: which part of the plane a picture shows, and at what scale.

use super::color::Rgb;
use super::point::{Bounds, Point};

/// The longest side of an image, in pixels.
pub(crate) const MAX_SIDE: u32 = 16_384;

/// The width of a line in pixels, where the language has no widths.
pub(crate) const PLAIN_WIDTH: f64 = 2.0;
/// The margin of a fitted view, as a fraction of the picture's shorter side.
pub(crate) const MARGIN: f64 = 0.04;
/// The range of scales in which the sizes of a pixel and of the picture are normal floats.
const SCALES: (f64, f64) = (1e-307, 1e305);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub width: u32,
    pub height: u32,
    pub center: Point,
    /// Pixels per unit.
    pub scale: f64,
    /// If set, every line is this many pixels wide, whatever its pen.
    pub line_width: Option<f64>,
}

impl View {
    /// Shows all of `area`, centred.
    pub fn of(area: Bounds, (width, height): (u32, u32), line_width: Option<f64>) -> Self {
        let view = Self { width, height, center: area.center(), scale: 1.0, line_width };
        view.scaled(view.half_pixels(), area.half_size())
    }

    /// Shows a whole drawing with a margin. `widest` is its widest pen, or 0 if it has no widths.
    pub fn fitting(drawing: Option<Bounds>, widest: f64, size: (u32, u32), line_width: Option<f64>) -> Self {
        Self::fitting_within(MARGIN * f64::from(size.0.min(size.1)), drawing, widest, size, line_width)
    }

    /// Like [`Self::fitting`], with a margin given in pixels.
    pub fn fitting_within(
        margin: f64,
        drawing: Option<Bounds>,
        widest: f64,
        size: (u32, u32),
        line_width: Option<f64>,
    ) -> Self {
        let drawing = drawing.unwrap_or(Bounds::new(Point::ORIGIN, Point::ORIGIN));
        let view = Self::of(drawing, size, line_width);
        let half = view.half_pixels();
        let shorter = f64::from(size.0.min(size.1));
        let margin = (margin + line_width.unwrap_or(PLAIN_WIDTH) / 2.0).min(0.4 * shorter);
        let pen = if line_width.is_some() { 0.0 } else { widest / 2.0 };
        let fitted = view.scaled(half - Point::new(margin, margin), drawing.half_size() + Point::new(pen, pen));
        // A lone dot has no size to fit.
        if drawing.min == drawing.max { Self { scale: fitted.scale.min(1.0), ..fitted } } else { fitted }
    }

    pub fn scaled(self, pixels: Point, units: Point) -> Self {
        Self { scale: (pixels.x / units.x).min(pixels.y / units.y).clamp(SCALES.0, SCALES.1), ..self }
    }

    pub fn half_pixels(&self) -> Point {
        Point::new(f64::from(self.width), f64::from(self.height)) * 0.5
    }

    /// Converts a point of the plane to pixels from the top left corner.
    #[inline]
    pub fn project(&self, point: Point) -> Point {
        self.centered((point - self.center) * self.scale)
    }

    /// Converts pixels east and north of the centre to pixels from the top left corner.
    #[inline]
    pub fn centered(&self, offset: Point) -> Point {
        self.half_pixels() + Point::new(offset.x, -offset.y)
    }

    /// Whether a rectangle of the plane overlaps the picture.
    pub fn overlaps(&self, bounds: Bounds) -> bool {
        let size = self.half_pixels() * 2.0;
        bounds.non_empty().is_some_and(|bounds| {
            let pixels = Bounds::new(self.project(bounds.min), self.project(bounds.max));
            pixels.max.x > 0.0 && pixels.max.y > 0.0 && pixels.min.x < size.x && pixels.min.y < size.y
        })
    }

    /// Half the width in pixels of a line drawn with a pen of this width, or `None` if the pen leaves no ink.
    #[inline]
    pub fn radius(&self, width: Option<f64>) -> Option<f64> {
        match (width, self.line_width) {
            (Some(..=0.0), _) => None,
            (_, Some(pixels)) => Some(pixels / 2.0),
            (Some(width), None) => Some((width * self.scale).clamp(1.0, 1e150) / 2.0),
            (None, None) => Some(PLAIN_WIDTH / 2.0),
        }
    }
}

/// All that a picture needs besides its segments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub view: View,
    /// `None` is transparent.
    pub background: Option<Rgb>,
    /// Whether the background was chosen by the user, so that clearing keeps it.
    pub is_background_fixed: bool,
    pub grid: bool,
}

impl Stage {
    /// The colour that something paints. An eraser paints this picture's background, which need not be the program's.
    /// `None` is transparent.
    pub fn paint(&self, color: Rgb, erases: bool) -> Option<Rgb> {
        if erases { self.background } else { Some(color) }
    }

    pub fn clear(&mut self, color: Rgb) {
        if !self.is_background_fixed {
            self.background = Some(color);
        }
    }
}
