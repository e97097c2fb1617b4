//! Projects closed outlines into pixels, and clips them to the picture.

use crate::event::{Area, Label};
use crate::geometry::{Point, View};

/// Outlines are clipped this many pixels outside the picture, so that the clipped side never shows.
const OVERHANG: f64 = 1.0;
/// A coordinate in pixels is kept below this, so that differences and products stay finite.
const FARTHEST: f64 = 1e150;

/// Closed outlines in pixels, to be filled by the non-zero rule.
pub(super) type Outlines = Vec<Vec<Point>>;

/// The edges of closed outlines, including those that close them.
pub(crate) fn edges(outlines: &[Vec<Point>]) -> impl Iterator<Item = [Point; 2]> {
    outlines.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1))).map(|(&a, &b)| [a, b])
}

impl View {
    pub fn area_outlines(&self, area: &Area) -> Outlines {
        self.clip(&area.outlines)
    }

    pub fn label_outlines(&self, label: &Label) -> Outlines {
        self.clip(&label.outlines(self.scale))
    }

    fn clip(&self, outlines: &[Vec<Point>]) -> Outlines {
        let size = self.half_pixels() * 2.0;
        let sides = [
            Side { outward: Point::new(-1.0, 0.0), distance: OVERHANG },
            Side { outward: Point::new(0.0, -1.0), distance: OVERHANG },
            Side { outward: Point::new(1.0, 0.0), distance: size.x + OVERHANG },
            Side { outward: Point::new(0.0, 1.0), distance: size.y + OVERHANG },
        ];
        let project = |&corner: &Point| {
            let pixel = self.project(corner);
            Point::new(pixel.x.clamp(-FARTHEST, FARTHEST), pixel.y.clamp(-FARTHEST, FARTHEST))
        };
        let clip = |outline: &Vec<Point>| {
            let pixels = outline.iter().map(project).collect();
            sides.iter().fold(pixels, |pixels, side| side.clip(pixels))
        };
        outlines.iter().map(clip).filter(|outline: &Vec<Point>| outline.len() >= 3).collect()
    }
}

/// One side of the picture: the line at `distance` from the origin in the direction of the unit vector `outward`.
struct Side {
    outward: Point,
    distance: f64,
}

impl Side {
    /// How far outside a point is.
    fn excess(&self, point: Point) -> f64 {
        point.dot(self.outward) - self.distance
    }

    /// One step of Sutherland-Hodgman clipping, which preserves the winding number of every point inside.
    fn clip(&self, outline: Vec<Point>) -> Vec<Point> {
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

    /// Where the line from `a` to `b` crosses this side. One end may be very far away, so the point is interpolated
    /// from the nearer end and then snapped to the side.
    fn crossing(&self, a: Point, b: Point) -> Point {
        let (near, far) = if self.excess(a).abs() <= self.excess(b).abs() { (a, b) } else { (b, a) };
        let share = self.excess(near) / (self.excess(near) - self.excess(far));
        let along = Point::new(-self.outward.y, self.outward.x);
        along * (near + (far - near) * share).dot(along) + self.outward * self.distance
    }
}
