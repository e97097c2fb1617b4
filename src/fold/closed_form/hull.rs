//! Convex hulls. However a block is turned, its bounds are those of its hull.

use crate::geometry::Point;

/// Reduces points to their hull, anticlockwise, by Andrew's monotone chain.
pub(super) fn hull(mut points: Vec<Point>) -> Vec<Point> {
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

/// Keeps only the corners of a hull that lie furthest in one of some directions, which are sorted by [`angle_rank`].
pub(super) fn reduced(hull: &[Point], direction_ranks: &[f64]) -> Vec<Point> {
    let after = |index: usize| hull[(index + 1) % hull.len()];
    let mut sector = 0;
    let sectors: Vec<usize> = (0..hull.len())
        .map(|index| {
            // The edges turn anticlockwise, so the search goes on from the last one, or starts again after a full turn.
            let rank = angle_rank(after(index) * 0.5 - hull[index] * 0.5);
            if sector > 0 && rank < direction_ranks[sector - 1] {
                sector = direction_ranks.partition_point(|&other| other <= rank);
            }
            sector += direction_ranks[sector..].iter().take_while(|&&other| other <= rank).count();
            sector
        })
        .collect();
    (0..hull.len()).filter(|&index| sectors[index] != sectors[(index + 1) % hull.len()]).map(after).collect()
}

/// A number from 0 to 4 that grows with a direction's angle, and is quicker to find.
pub(super) fn angle_rank(direction: Point) -> f64 {
    let across = direction.x / (direction.x.abs() + direction.y.abs()).max(f64::MIN_POSITIVE);
    if direction.y >= 0.0 { 1.0 - across } else { 3.0 + across }
}
