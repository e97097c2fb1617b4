//! Removes duplicates where a pen draws over its own lines, wholly or partly and in either direction.
//!
//! Lines are grouped by direction, and then by distance from the corner of the page. The lines of a group are
//! collinear, so their union is found by sorting their ends.

use super::line::Line;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Poller;

/// Slopes this close count as equal. Rounding errors are far smaller, and over 5 m the difference is 0.0001 mm.
const SAME_SLOPE: f64 = 1e-8;
/// Parallel lines this many millimetres apart are the same, and so are two ends on one line.
const SAME_PLACE: f64 = 2e-5;
/// Slopes are measured from this direction. They wrap around at right angles to it, where few drawings have lines.
const REFERENCE: Point = Point::new(0.861_947_203_5, 0.506_998_045_7);

/// A line with the number that it is being sorted by.
type Keyed = (f64, Line);

pub(super) fn without_overlaps(lines: Vec<Line>, poller: &mut Poller<'_>) -> Result<Vec<Line>, Error> {
    let mut kept = Vec::with_capacity(lines.len());
    let mut keyed = Vec::with_capacity(lines.len());
    for line in lines {
        poller.tick()?;
        if line[0] == line[1] {
            kept.push(line);
        } else {
            keyed.push(with_slope(line));
        }
    }
    let mut ends = Vec::new();
    for_each_group(&mut keyed, SAME_SLOPE, poller, |parallel, poller| {
        let direction = common_direction(parallel);
        for (key, [from, to]) in parallel.iter_mut() {
            *key = direction.cross(*from + *to) * 0.5;
        }
        for_each_group(parallel, SAME_PLACE, poller, |collinear, poller| {
            match collinear {
                [(_, line)] => kept.push(*line),
                _ => unite(collinear, direction, &mut ends, &mut kept),
            }
            poller.advance(collinear.len())
        })
    })?;
    Ok(kept)
}

/// Orients a line along [`REFERENCE`], and gives it a key from -1 to 1 that grows with its angle.
fn with_slope([from, to]: Line) -> Keyed {
    let line = if (to - from).dot(REFERENCE) < 0.0 { [to, from] } else { [from, to] };
    let step = line[1] - line[0];
    let aside = REFERENCE.cross(step);
    (aside / (REFERENCE.dot(step) + aside.abs()), line)
}

/// The direction of the longest line, which has the smallest rounding error.
fn common_direction(parallel: &[Keyed]) -> Point {
    let steps = parallel.iter().map(|(_, [from, to])| *to - *from);
    let longest = steps.max_by(|a, b| a.magnitude().total_cmp(&b.magnitude())).unwrap_or(REFERENCE);
    longest * (1.0 / longest.length())
}

/// Sorts lines, and visits each run whose keys are within `tolerance` of the next.
fn for_each_group(
    mut lines: &mut [Keyed],
    tolerance: f64,
    poller: &mut Poller<'_>,
    mut visit: impl FnMut(&mut [Keyed], &mut Poller<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    poller.sort_by(lines, &|a, b| a.0.total_cmp(&b.0))?;
    while let Some(&(first, _)) = lines.first() {
        // In a fine hatching, close keys could chain without end. So a group that has grown wide accepts only nearly
        // equal keys.
        let goes_on = |pair: &&[Keyed]| {
            let is_wide = pair[1].0 - first > 2.0 * tolerance;
            pair[1].0 - pair[0].0 <= if is_wide { tolerance / 1000.0 } else { tolerance }
        };
        let length = 1 + lines.windows(2).take_while(goes_on).count();
        let (group, rest) = lines.split_at_mut(length);
        visit(group, poller)?;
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

/// Adds the union of collinear lines to `kept`. It is split at every original end, because other lines may join there.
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
