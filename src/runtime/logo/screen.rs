//! The screen that `wrap` and `fence` keep the turtle on.

use std::ops::RangeInclusive;

use crate::geometry::{Bounds, Point, clip_outline, edges};

/// The screen reaches this far from the origin each way.
const HALF_SCREEN: f64 = 500.0;
pub(super) const SCREEN: f64 = 2.0 * HALF_SCREEN;
/// Points that are only this far apart, or outside the screen, got there by rounding.
pub(super) const SLACK: f64 = 1e-9;

/// How much of a move along one axis stays on the screen, as a fraction of it.
pub(super) fn fraction_inside(from: f64, by: f64) -> f64 {
    if (from + by).abs() <= HALF_SCREEN + SLACK {
        1.0
    } else {
        ((HALF_SCREEN.copysign(by) - from) / by).clamp(0.0, 1.0)
    }
}

pub(super) fn wrapped(point: Point) -> Point {
    let wrapped = |coordinate: f64| {
        if coordinate.abs() <= HALF_SCREEN + SLACK {
            return coordinate;
        }
        (coordinate + HALF_SCREEN).rem_euclid(SCREEN) - HALF_SCREEN
    };
    Point::new(wrapped(point.x), wrapped(point.y))
}

pub(super) fn clamped(point: Point) -> Point {
    Point::new(point.x.clamp(-HALF_SCREEN, HALF_SCREEN), point.y.clamp(-HALF_SCREEN, HALF_SCREEN))
}

/// The whole screens that lie between a place on the screen and the same place on the unwrapped plane.
pub(super) fn laps_between(place: Point, unwrapped: Point) -> Point {
    let screens = (unwrapped - place) * (1.0 / SCREEN);
    Point::new(screens.x.round(), screens.y.round()) * SCREEN
}

/// Copies of the screen tile the unwrapped plane. These are the numbers of those that a stretch of one axis touches.
pub(super) fn screens_between(low: f64, high: f64) -> RangeInclusive<i64> {
    let number = |coordinate: f64| ((coordinate + HALF_SCREEN) / SCREEN).floor() as i64;
    number(low + SLACK)..=number(high - SLACK)
}

/// The parts of some outlines that lie on one copy of the screen, moved onto the screen itself.
pub(super) fn piece_on(column: i64, row: i64, outlines: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let center = Point::new(column as f64, row as f64) * SCREEN;
    let screen = Bounds::new(Point::ORIGIN, Point::ORIGIN).grown(HALF_SCREEN);
    let clip = |outline: &Vec<Point>| clip_outline(outline.iter().map(|&corner| corner - center).collect(), screen);
    outlines.iter().filter_map(clip).filter(encloses_anything).collect()
}

/// Clipping an outline that misses the screen can leave one that runs along its border and back.
fn encloses_anything(outline: &Vec<Point>) -> bool {
    let edges = || edges(std::slice::from_ref(outline));
    let leaves_border = edges().any(|[from, to]| ((from + to) * 0.5).magnitude() < HALF_SCREEN - SLACK);
    leaves_border || edges().map(|[from, to]| from.cross(to)).sum::<f64>().abs() > SCREEN * SCREEN
}
