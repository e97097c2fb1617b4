//! Keeps one of every stretch that a pen draws twice, whole or in part and in either direction.
//!
//! Lines are grouped by their direction, and then by their distance from the corner of the page. A group lies on one
//! straight line, where its union is a matter of sorting the ends.

use super::collect::Line;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Pace;

/// Slopes this close are the same. Rounding makes them differ by far less, and over 5 m this is 0.0001 mm.
const SAME_SLOPE: f64 = 1e-8;
/// Parallel lines this many millimetres apart are the same, and so are two ends on one line.
const SAME_PLACE: f64 = 2e-5;
/// Slopes are measured from this direction. They jump at right angles to it, which no drawing is likely to favour.
const REFERENCE: Point = Point::new(0.861_947_203_5, 0.506_998_045_7);

/// A line with the number that it is being sorted by.
type Keyed = (f64, Line);

pub(super) fn without_overlaps(lines: Vec<Line>, pace: &mut Pace<'_>) -> Result<Vec<Line>, Error> {
    let mut kept = Vec::with_capacity(lines.len());
    let mut keyed = Vec::with_capacity(lines.len());
    for line in lines {
        pace.tick()?;
        if line[0] == line[1] {
            kept.push(line);
        } else {
            keyed.push(with_slope(line));
        }
    }
    let mut ends = Vec::new();
    for_each_group(&mut keyed, SAME_SLOPE, pace, |parallel, pace| {
        let direction = common_direction(parallel);
        for (key, [from, to]) in parallel.iter_mut() {
            *key = direction.cross(*from + *to) * 0.5;
        }
        for_each_group(parallel, SAME_PLACE, pace, |collinear, pace| {
            match collinear {
                [(_, line)] => kept.push(*line),
                _ => unite(collinear, direction, &mut ends, &mut kept),
            }
            pace.spend(collinear.len())
        })
    })?;
    Ok(kept)
}

/// Turns a line to point along [`REFERENCE`], and gives it a number from -1 to 1 that grows with its angle.
fn with_slope([from, to]: Line) -> Keyed {
    let line = if (to - from).dot(REFERENCE) < 0.0 { [to, from] } else { [from, to] };
    let step = line[1] - line[0];
    let aside = REFERENCE.cross(step);
    (aside / (REFERENCE.dot(step) + aside.abs()), line)
}

/// That of the longest line, which rounding has turned the least.
fn common_direction(parallel: &[Keyed]) -> Point {
    let steps = parallel.iter().map(|(_, [from, to])| *to - *from);
    let longest = steps.max_by(|a, b| a.magnitude().total_cmp(&b.magnitude())).unwrap_or(REFERENCE);
    longest * (1.0 / longest.length())
}

/// Sorts lines, and visits each run whose keys are within `tolerance` of the next.
fn for_each_group(
    mut lines: &mut [Keyed],
    tolerance: f64,
    pace: &mut Pace<'_>,
    mut visit: impl FnMut(&mut [Keyed], &mut Pace<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    pace.sort_by(lines, &|a, b| a.0.total_cmp(&b.0))?;
    while let Some(&(first, _)) = lines.first() {
        // Close keys could chain without end, as in a fine hatching. So a group that has grown wide takes only equals.
        let goes_on = |pair: &&[Keyed]| {
            let is_wide = pair[1].0 - first > 2.0 * tolerance;
            pair[1].0 - pair[0].0 <= if is_wide { tolerance / 1000.0 } else { tolerance }
        };
        let length = 1 + lines.windows(2).take_while(goes_on).count();
        let (group, rest) = lines.split_at_mut(length);
        visit(group, pace)?;
        lines = rest;
    }
    Ok(())
}

/// One end of a line, at some distance along it.
struct End {
    along: f64,
    point: Point,
    /// 1 where the line starts, and -1 where it stops.
    change: i32,
}

/// Adds the union of lines that lie on one straight line. It is cut at each of their ends, where others may join.
fn unite(collinear: &[Keyed], direction: Point, ends: &mut Vec<End>, kept: &mut Vec<Line>) {
    ends.clear();
    for &(_, [from, to]) in collinear {
        ends.push(End { along: from.dot(direction), point: from, change: 1 });
        ends.push(End { along: to.dot(direction), point: to, change: -1 });
    }
    ends.sort_unstable_by(|a, b| a.along.total_cmp(&b.along));
    let mut depth = 0;
    let mut start = &ends[0];
    for end in ends.iter() {
        if depth == 0 {
            start = end;
        }
        depth += end.change;
        if end.along - start.along > SAME_PLACE || depth == 0 {
            kept.push([start.point, end.point]);
            start = end;
        }
    }
}
