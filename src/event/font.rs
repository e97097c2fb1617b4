//! Turns a label into the outlines of its glyphs. The font is built in, so text looks the same everywhere.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::shapes::Label;
use crate::geometry::{Bounds, Point, View};

/// The largest distance between a curve and the lines that replace it, in pixels. An SVG can be enlarged twenty times
/// before the error shows.
const TOLERANCE: f64 = 0.025;
/// The most lines that replace one curve.
const MAX_PIECES: f64 = 64.0;
/// No glyph reaches this far from where it starts, as a multiple of the text's height.
const GLYPH_REACH: f64 = 3.0;
/// Replaces a corner whose coordinates overflowed, because bounds cannot hold a NaN.
const OVERFLOWED: Point = Point::new(f64::INFINITY, f64::INFINITY);

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is valid"));

/// A character that the font lacks is shown as a box.
fn glyph_of(character: char) -> GlyphId {
    let character = if character.is_control() { ' ' } else { character };
    FONT.glyph_index(character).unwrap_or(GlyphId(0))
}

pub(super) fn has_glyph(character: char) -> bool {
    glyph_of(character) != GlyphId(0)
}

fn font_advance(glyph: GlyphId) -> f64 {
    FONT.glyph_hor_advance(glyph).map_or(0.0, f64::from)
}

/// A character's advance width, as a fraction of the text's height.
pub(crate) fn advance(character: char) -> f64 {
    font_advance(glyph_of(character)) / f64::from(FONT.units_per_em())
}

impl Label {
    /// The glyphs, each with its distance along the baseline in the font's units.
    fn glyphs(&self) -> impl Iterator<Item = (GlyphId, f64)> {
        self.text.chars().map(glyph_of).scan(0.0, |next, glyph| {
            let offset = *next;
            *next += font_advance(glyph);
            Some((glyph, offset))
        })
    }

    /// The vector on the plane that is one font unit long and points along the baseline.
    fn font_unit(&self) -> Point {
        self.pose.heading.direction() * (self.height / f64::from(FONT.units_per_em()))
    }

    /// The bounding box of the glyphs. It is empty if all of them are blank.
    pub(crate) fn bounds(&self) -> Bounds {
        let unit = self.font_unit();
        let mut bounds = Bounds::EMPTY;
        for (glyph, offset) in self.glyphs() {
            let Some(ink) = FONT.glyph_bounding_box(glyph) else { continue };
            for x in [ink.x_min, ink.x_max] {
                for y in [ink.y_min, ink.y_max] {
                    let corner = Point::new(offset + f64::from(x), f64::from(y));
                    let corner = self.pose.position + corner.rotated(unit);
                    bounds = bounds.with(if corner.is_finite() { corner } else { OVERFLOWED });
                }
            }
        }
        bounds
    }

    /// The closed outlines on the plane of the glyphs that a view may show, smooth enough for that view.
    pub(crate) fn outlines(&self, view: &View) -> Vec<Vec<Point>> {
        let unit = self.font_unit();
        let mut flattener =
            Flattener { outlines: Vec::new(), offset: 0.0, tolerance: TOLERANCE / (unit.length() * view.scale) };
        for (glyph, offset) in self.glyphs() {
            let start = self.pose.position + unit * offset;
            if view.overlaps(Bounds::new(start, start).grown(GLYPH_REACH * self.height)) {
                flattener.offset = offset;
                FONT.outline_glyph(glyph, &mut flattener);
            }
        }
        for corner in flattener.outlines.iter_mut().flatten() {
            *corner = self.pose.position + corner.rotated(unit);
        }
        flattener.outlines
    }
}

/// Flattens glyphs into polygons, in the font's units.
struct Flattener {
    outlines: Vec<Vec<Point>>,
    /// Where the current glyph starts on the baseline.
    offset: f64,
    tolerance: f64,
}

impl Flattener {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(self.offset + f64::from(x), f64::from(y))
    }

    /// Adds a cubic Bézier curve that starts at the last corner.
    fn curve(&mut self, controls: impl FnOnce(Point) -> [Point; 2], end: Point) {
        let Some(outline) = self.outlines.last_mut() else { return };
        let Some(&start) = outline.last() else { return };
        let [first, second] = controls(start);
        // With n even pieces, the error is at most 3/4 of the largest second difference over n squared.
        let bend = (start - first * 2.0 + second).length().max((first - second * 2.0 + end).length());
        let pieces = (0.75 * bend / self.tolerance).sqrt().ceil().clamp(1.0, MAX_PIECES);
        for piece in 1..pieces as u32 {
            let t = f64::from(piece) / pieces;
            let s = 1.0 - t;
            outline
                .push(start * (s * s * s) + first * (3.0 * s * s * t) + second * (3.0 * s * t * t) + end * (t * t * t));
        }
        outline.push(end);
    }
}

impl OutlineBuilder for Flattener {
    fn move_to(&mut self, x: f32, y: f32) {
        self.outlines.push(vec![self.point(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let end = self.point(x, y);
        if let Some(outline) = self.outlines.last_mut() {
            outline.push(end);
        }
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let control = self.point(x1, y1);
        let end = self.point(x, y);
        self.curve(|start| [start, end].map(|point| point + (control - point) * (2.0 / 3.0)), end);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let controls = [self.point(x1, y1), self.point(x2, y2)];
        self.curve(|_| controls, self.point(x, y));
    }

    fn close(&mut self) {
        if let Some(outline) = self.outlines.last_mut().filter(|outline| outline.first() == outline.last()) {
            outline.pop();
        }
    }
}
