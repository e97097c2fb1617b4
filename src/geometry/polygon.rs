//! Closed outlines, given by their corners. The last corner is joined to the first.

use super::point::{Bounds, Point};

/// The edges of closed outlines, including those that close them.
pub(crate) fn edges(outlines: &[Vec<Point>]) -> impl Iterator<Item = [Point; 2]> {
    outlines.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1))).map(|(&a, &b)| [a, b])
}

/// The part of an outline that lies in a rectangle, or `None` if too few corners are left to enclose anything.
pub(crate) fn clip_outline(outline: Vec<Point>, Bounds { min, max }: Bounds) -> Option<Vec<Point>> {
    let sides = [
        Side { outward: Point::new(-1.0, 0.0), distance: -min.x },
        Side { outward: Point::new(0.0, -1.0), distance: -min.y },
        Side { outward: Point::new(1.0, 0.0), distance: max.x },
        Side { outward: Point::new(0.0, 1.0), distance: max.y },
    ];
    Some(sides.iter().fold(outline, |outline, side| side.clip(outline))).filter(|outline| outline.len() >= 3)
}

/// One side of a rectangle: the line at `distance` from the origin in the direction of the unit vector `outward`.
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

/// Reduces points to their convex hull, anticlockwise, by Andrew's monotone chain.
pub(crate) fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    // The points are mostly a few hulls, and this sort merges their sorted runs.
    points.sort_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let largest = points.iter().fold(0.0f64, |largest, point| largest.max(point.magnitude()));
    let scale = Point::new(largest, 0.0).unit_scale();
    let turns_left = |a: Point, b: Point, c: Point| (b * scale - a * scale).cross(c * scale - a * scale) > 0.0;
    let mut hull: Vec<Point> = Vec::new();
    for _lower_then_upper in 0..2 {
        let floor = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[floor..]
                && !turns_left(a, b, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
