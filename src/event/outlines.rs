//! Projects areas, labels and squares into pixels, and clips them to the picture.

use super::segment::Segment;
use super::shapes::{Area, Label};
use crate::geometry::{Bounds, Point, View, clip_outline};

/// Shapes are clipped this many pixels outside the picture, so that the clipped side never shows.
const OVERHANG: f64 = 1.0;
/// A coordinate in pixels is kept below this, so that differences and products stay finite.
const FARTHEST: f64 = 1e150;

/// Closed outlines in pixels, to be filled by the non-zero rule.
pub(crate) type Outlines = Vec<Vec<Point>>;

impl View {
    pub fn area_outlines(&self, area: &Area) -> Outlines {
        self.clip(&area.outlines)
    }

    pub fn label_outlines(&self, label: &Label) -> Outlines {
        self.clip(&label.outlines(self))
    }

    /// The visible part of a segment that [is a square](Segment::is_square). Like a line, it is at least a pixel wide.
    pub fn square(&self, segment: &Segment) -> Option<Bounds> {
        let side = segment.style.width?.max(1.0 / self.scale);
        // The corners are found on the plane, so that neighbours get the very same edge.
        let square = Bounds::new(segment.to, segment.to).grown(side / 2.0);
        let Bounds { min, max } = self.frame();
        let [first, second] = [square.min, square.max].map(|corner| self.project(corner));
        let clamped = |corner: Point| Point::new(corner.x.clamp(min.x, max.x), corner.y.clamp(min.y, max.y));
        let visible = Bounds::new(clamped(first), clamped(second));
        (visible.min.x < visible.max.x && visible.min.y < visible.max.y).then_some(visible)
    }

    /// The picture in pixels, and a little more.
    #[inline]
    pub fn frame(&self) -> Bounds {
        Bounds::new(Point::ORIGIN, self.half_pixels() * 2.0).grown(OVERHANG)
    }

    fn clip(&self, outlines: &[Vec<Point>]) -> Outlines {
        let project = |&corner: &Point| {
            let pixel = self.project(corner);
            Point::new(pixel.x.clamp(-FARTHEST, FARTHEST), pixel.y.clamp(-FARTHEST, FARTHEST))
        };
        let clip = |outline: &Vec<Point>| clip_outline(outline.iter().map(project).collect(), self.frame());
        outlines.iter().filter_map(clip).collect()
    }
}
