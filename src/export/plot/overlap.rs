//! Removes duplicates where a pen draws over its own lines, wholly or partly and in either direction.
//!
//! Lines are grouped by direction, and then by distance from the corner of the page. The lines of a group are
//! collinear, so their union is found by sorting their ends.

use std::cmp::Ordering;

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
/// Dashes along many outlines would cut them into vast numbers of pieces. Past this many, such outlines stay whole.
const MAX_NEW_PIECES: usize = 1 << 22;

/// A line with the number that it is being sorted by, and a tag that tells where it came from.
#[derive(Clone, Copy)]
struct Keyed<T> {
    key: f64,
    line: Line,
    tag: T,
}

pub(super) fn without_overlaps(lines: Vec<Line>, poller: &mut Poller<'_>) -> Result<Vec<Line>, Error> {
    let mut kept = Vec::with_capacity(lines.len());
    let mut keyed = Vec::with_capacity(lines.len());
    for line in lines {
        poller.tick()?;
        if line[0] == line[1] {
            kept.push(line);
        } else {
            keyed.push(with_slope(line, ()));
        }
    }
    let mut ends = Vec::new();
    for_each_collinear(&mut keyed, poller, |collinear, direction| match collinear {
        [only] => kept.push(only.line),
        _ => unite(collinear, direction, &mut ends, &mut kept),
    })?;
    Ok(kept)
}

/// Takes out of each list of `outlines` the stretches that any of the `strokes` runs along. A stretch that several
/// lists share stays in one of them.
pub(super) fn remove_stroked(
    outlines: &mut [&mut Vec<Line>],
    strokes: &[&Vec<Line>],
    poller: &mut Poller<'_>,
) -> Result<(), Error> {
    // An outline's tag is the index of its list. A stroke has none.
    let mut keyed = Vec::new();
    for (list, lines) in (0u32..).zip(&mut *outlines) {
        keyed.extend(lines.drain(..).filter(|[from, to]| from != to).map(|line| with_slope(line, Some(list))));
    }
    for &line in strokes.iter().copied().flatten().filter(|[from, to]| from != to) {
        poller.tick()?;
        keyed.push(with_slope(line, None));
    }
    let mut spare_pieces = MAX_NEW_PIECES;
    for_each_collinear(&mut keyed, poller, |collinear, direction| {
        collinear.iter_mut().for_each(|it| it.key = it.line[0].dot(direction));
        collinear.sort_unstable_by(|a, b| by_key(a, b).then(a.tag.cmp(&b.tag)));
        let stroked = stroked_stretches(collinear, direction);
        let is_before = |a: Point, b: Point| (b - a).dot(direction) > SAME_PLACE;
        // The list that has reached furthest, where it took over from another, and how far it has come.
        let mut claim: Option<(u32, Line)> = None;
        for &Keyed { line: [mut from, to], tag, .. } in &*collinear {
            let Some(list) = tag else { continue };
            let (owner, [start, end]) = claim.get_or_insert((list, [from, to]));
            let taken = if *owner == list { *start } else { *end };
            from = if is_before(from, taken) { taken } else { from };
            if is_before(*end, to) {
                (*owner, *start, *end) = (list, taken, to);
            }
            let kept = &mut *outlines[list as usize];
            let first = stroked.partition_point(|&[_, end]| !is_before(from, end));
            let count = stroked[first..].partition_point(|&[start, _]| is_before(start, to));
            if let Some(spare) = spare_pieces.checked_sub(count.saturating_sub(1)) {
                spare_pieces = spare;
                for &[start, end] in &stroked[first..first + count] {
                    kept.extend(is_before(from, start).then_some([from, start]));
                    from = end;
                }
            }
            kept.extend(is_before(from, to).then_some([from, to]));
        }
    })
}

/// The union of the strokes among collinear lines, which are sorted by where they start.
fn stroked_stretches(collinear: &[Keyed<Option<u32>>], direction: Point) -> Vec<Line> {
    let mut stretches: Vec<Line> = Vec::new();
    for &Keyed { line: [from, to], .. } in collinear.iter().filter(|it| it.tag.is_none()) {
        match stretches.last_mut() {
            Some([_, end]) if (from - *end).dot(direction) <= SAME_PLACE => {
                *end = if (to - *end).dot(direction) > 0.0 { to } else { *end };
            }
            _ => stretches.push([from, to]),
        }
    }
    stretches
}

/// Orients a line along [`REFERENCE`], and gives it a key from -1 to 1 that grows with its angle.
fn with_slope<T>([from, to]: Line, tag: T) -> Keyed<T> {
    let line = if (to - from).dot(REFERENCE) < 0.0 { [to, from] } else { [from, to] };
    let step = line[1] - line[0];
    let aside = REFERENCE.cross(step);
    Keyed { key: aside / (REFERENCE.dot(step) + aside.abs()), line, tag }
}

fn by_key<T>(a: &Keyed<T>, b: &Keyed<T>) -> Ordering {
    a.key.total_cmp(&b.key)
}

/// Visits each group of collinear lines, with their direction. The lines come from [`with_slope`].
fn for_each_collinear<T>(
    lines: &mut [Keyed<T>],
    poller: &mut Poller<'_>,
    mut visit: impl FnMut(&mut [Keyed<T>], Point),
) -> Result<(), Error> {
    for_each_group(lines, SAME_SLOPE, poller, |parallel, poller| {
        let direction = common_direction(parallel);
        for Keyed { key, line: [from, to], .. } in parallel.iter_mut() {
            *key = direction.cross(*from + *to) * 0.5;
        }
        for_each_group(parallel, SAME_PLACE, poller, |collinear, poller| {
            visit(collinear, direction);
            poller.advance(collinear.len())
        })
    })
}

/// The direction of the longest line, which has the smallest rounding error.
fn common_direction<T>(parallel: &[Keyed<T>]) -> Point {
    let steps = parallel.iter().map(|it| it.line[1] - it.line[0]);
    let longest = steps.max_by(|a, b| a.magnitude().total_cmp(&b.magnitude())).unwrap_or(REFERENCE);
    longest * (1.0 / longest.length())
}

/// Sorts lines, and visits each run whose keys are within `tolerance` of the next.
fn for_each_group<T>(
    mut lines: &mut [Keyed<T>],
    tolerance: f64,
    poller: &mut Poller<'_>,
    mut visit: impl FnMut(&mut [Keyed<T>], &mut Poller<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    poller.sort_by(lines, &by_key)?;
    while let Some(first) = lines.first().map(|it| it.key) {
        // In a fine hatching, close keys could chain without end. So a group that has grown wide accepts only nearly
        // equal keys.
        let goes_on = |pair: &&[Keyed<T>]| {
            let is_wide = pair[1].key - first > 2.0 * tolerance;
            pair[1].key - pair[0].key <= if is_wide { tolerance / 1000.0 } else { tolerance }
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
fn unite(collinear: &[Keyed<()>], direction: Point, ends: &mut Vec<End>, kept: &mut Vec<Line>) {
    ends.clear();
    for &Keyed { line: [from, to], .. } in collinear {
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
