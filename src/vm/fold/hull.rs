//! Convex hulls. However a block is turned, its bounds are those of its hull.

use std::f64::consts::TAU;

use crate::geometry::Point;

/// Reduces points to their hull, anticlockwise.
pub(super) fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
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

/// Keeps only the corners of a hull that lie furthest in one of some evenly spaced directions.
pub(super) fn thinned(hull: &[Point], directions: u32) -> Vec<Point> {
    let after = |index: usize| hull[(index + 1) % hull.len()];
    let sector = |index: usize| {
        let edge = after(index) * 0.5 - hull[index] * 0.5;
        (libm::atan2(edge.y, edge.x) * (f64::from(directions) / TAU)).floor()
    };
    let sectors: Vec<f64> = (0..hull.len()).map(sector).collect();
    (0..hull.len()).filter(|&index| sectors[index] != sectors[(index + 1) % hull.len()]).map(after).collect()
}
