//! Brings closed outlines into pixels, and cuts off what lies outside the picture.

use crate::event::{Area, Label};
use crate::geometry::{Bounds, Point, View};

/// How many pixels of an outline are kept beyond each edge, so that the cut itself never shows.
const OVERHANG: f64 = 1.0;
/// A coordinate in pixels is kept below this, so that differences and products stay finite.
const FARTHEST: f64 = 1e150;

/// Closed outlines in pixels, to be filled by the non-zero rule.
pub(super) type Outlines = Vec<Vec<Point>>;

impl View {
    pub fn area_outlines(&self, area: &Area) -> Outlines {
        self.clip(&area.outlines)
    }

    pub fn label_outlines(&self, label: &Label) -> Outlines {
        self.clip(&label.outlines(self.scale))
    }

    /// Whether a rectangle of the plane overlaps the picture.
    pub fn overlaps(&self, bounds: Bounds) -> bool {
        let size = self.half_pixels() * 2.0;
        bounds.non_empty().is_some_and(|bounds| {
            let pixels = Bounds::new(self.project(bounds.min), self.project(bounds.max));
            pixels.max.x > 0.0 && pixels.max.y > 0.0 && pixels.min.x < size.x && pixels.min.y < size.y
        })
    }

    fn clip(&self, outlines: &[Vec<Point>]) -> Outlines {
        let size = self.half_pixels() * 2.0;
        let edges = [
            Edge { outward: Point::new(-1.0, 0.0), distance: OVERHANG },
            Edge { outward: Point::new(0.0, -1.0), distance: OVERHANG },
            Edge { outward: Point::new(1.0, 0.0), distance: size.x + OVERHANG },
            Edge { outward: Point::new(0.0, 1.0), distance: size.y + OVERHANG },
        ];
        let project = |&corner: &Point| {
            let pixel = self.project(corner);
            Point::new(pixel.x.clamp(-FARTHEST, FARTHEST), pixel.y.clamp(-FARTHEST, FARTHEST))
        };
        let clip = |outline: &Vec<Point>| {
            let pixels = outline.iter().map(project).collect();
            edges.iter().fold(pixels, |pixels, edge| edge.cut(pixels))
        };
        outlines.iter().map(clip).filter(|outline: &Vec<Point>| outline.len() >= 3).collect()
    }
}

/// One side of the picture, as the line whose points are `distance` along the unit vector `outward`.
struct Edge {
    outward: Point,
    distance: f64,
}

impl Edge {
    /// How far outside a point is.
    fn excess(&self, point: Point) -> f64 {
        point.dot(self.outward) - self.distance
    }

    /// One step of Sutherland and Hodgman's clipping, which keeps the winding number of every point inside.
    fn cut(&self, outline: Vec<Point>) -> Vec<Point> {
        if outline.iter().all(|&corner| self.excess(corner) <= 0.0) {
            return outline;
        }
        let mut kept = Vec::new();
        let mut previous = outline[outline.len() - 1];
        for corner in outline {
            let is_inside = self.excess(corner) <= 0.0;
            if is_inside != (self.excess(previous) <= 0.0) {
                kept.push(self.crossing(previous, corner));
            }
            if is_inside {
                kept.push(corner);
            }
            previous = corner;
        }
        kept
    }

    /// It is measured from the nearer end, and put right on the edge, because the other end may be very far off.
    fn crossing(&self, a: Point, b: Point) -> Point {
        let (near, far) = if self.excess(a).abs() <= self.excess(b).abs() { (a, b) } else { (b, a) };
        let share = self.excess(near) / (self.excess(near) - self.excess(far));
        let along = Point::new(-self.outward.y, self.outward.x);
        along * (near + (far - near) * share).dot(along) + self.outward * self.distance
    }
}
