//! Reduces a convex hull to fewer corners. However a block is turned, its bounds are those of its hull.

use crate::geometry::Point;

/// Keeps only the corners of a hull that lie furthest in one of some directions, which are given by their
/// sorted [ranks](Point::angle_rank).
pub(super) fn reduced(hull: &[Point], direction_ranks: &[f64]) -> Vec<Point> {
    let after = |index: usize| hull[(index + 1) % hull.len()];
    let mut sector = 0;
    let sectors: Vec<usize> = (0..hull.len())
        .map(|index| {
            // The edges turn anticlockwise, so the search goes on from the last one, or starts again after a full turn.
            let rank = (after(index) * 0.5 - hull[index] * 0.5).angle_rank();
            if sector > 0 && rank < direction_ranks[sector - 1] {
                sector = direction_ranks.partition_point(|&other| other <= rank);
            }
            sector += direction_ranks[sector..].iter().take_while(|&&other| other <= rank).count();
            sector
        })
        .collect();
    (0..hull.len()).filter(|&index| sectors[index] != sectors[(index + 1) % hull.len()]).map(after).collect()
}
