//! The perimeter of a convex hull. As a measure of size, it does not change when a shape is turned, and it is smaller
//! for any shape that fits inside.

use crate::geometry::Point;

/// By Andrew's monotone chain. It reorders the points.
pub(super) fn hull_perimeter(points: &mut [Point]) -> f64 {
    // Adding zero turns -0 into 0.
    points.sort_unstable_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
    let one_half = chain_length(points);
    points.reverse();
    one_half + chain_length(points)
}

/// The length of the path from the first point to the last that turns only one way, and leaves no point outside.
fn chain_length(points: &[Point]) -> f64 {
    let mut chain: Vec<Point> = Vec::new();
    for &point in points {
        while let [.., before, last] = chain[..]
            && (last - before).cross(point - last) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum()
}
