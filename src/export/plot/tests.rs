//! The steps of a plot on random drawings, against answers found in slow and plain ways.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::edge_tree::EdgeTree;
use super::erase::{Eraser, EraserStroke, Erasers};
use super::kd_tree::PointTree;
use super::line::Line;
use super::order::{order, travel};
use super::overlap::{remove_stroked, without_overlaps};
use super::paths::{Path, join};
use crate::diagnostic::{Error, ErrorKind};
use crate::geometry::{Heading, Point, edges};
use crate::raster::Poller;

type Cell = (i32, i32);

fn poller() -> Poller<'static> {
    Poller::new(&|| Ok(()))
}

fn random_point(rng: &mut Rng) -> Point {
    Point::new(rng.f64() * 100.0, rng.f64() * 100.0)
}

fn open(line: Line) -> Path {
    Path { points: line.to_vec(), figure: None }
}

/// Whether a point is inside an outline, by the non-zero rule.
fn is_inside(point: Point, edges: impl Iterator<Item = Line>) -> bool {
    let crossed = edges.filter(|[from, to]| (from.y <= point.y) != (to.y <= point.y));
    crossed.map(|[from, to]| if (to - from).cross(point - from) > 0.0 { 1 } else { -1 }).sum::<i32>() != 0
}

/// Lines along a small grid and its diagonals, so that they overlap in every way. The grid is turned, so that nothing
/// is exact. Also returns the distinct unit steps that they cover.
fn grid_lines(rng: &mut Rng) -> (Vec<Line>, BTreeSet<[Cell; 2]>) {
    let direction = Heading::from_degrees([0.0, 45.0, rng.f64() * 360.0][rng.usize(..3)]).direction();
    let place = |(x, y): Cell| Point::new(100.0, 100.0) + Point::new(x.into(), y.into()).rotated(direction);
    let mut lines = Vec::new();
    let mut steps = BTreeSet::new();
    for _ in 0..rng.usize(1..120) {
        let (x, y) = (rng.i32(0..6), rng.i32(0..6));
        let (east, north) = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, -1)][rng.usize(..6)];
        let cell = |step: i32| (x + east * step, y + north * step);
        let count = rng.i32(1..5);
        lines.push([place(cell(0)), place(cell(count))]);
        steps.extend((0..count).map(|step| [cell(step).min(cell(step + 1)), cell(step).max(cell(step + 1))]));
    }
    (lines, steps)
}

#[test]
fn every_part_is_drawn_once_and_paths_end_only_where_they_must() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (lines, steps) = grid_lines(&mut rng);
        let wanted: f64 = steps.iter().map(|[a, b]| f64::from(b.0 - a.0).hypot(f64::from(b.1 - a.1))).sum();
        let once = without_overlaps(lines.clone(), &mut poller()).unwrap();
        let paths = order(join(once, &mut poller()).unwrap(), &mut poller()).unwrap();
        assert!((paths.iter().map(Path::length).sum::<f64>() - wanted).abs() < 1e-9);

        let pieces = || paths.iter().flat_map(|path| path.points.windows(2));
        for [from, to] in lines {
            let point = from + (to - from) * rng.f64();
            assert!(pieces().any(|piece| point.distance_to_segment(piece[0], piece[1]) < 1e-9));
        }
        let mut open_ends = BTreeMap::new();
        for path in paths.iter().filter(|path| !path.is_closed()) {
            for end in [path.start(), path.end()] {
                *open_ends.entry([end.x, end.y].map(|n| (n * 1e3).round() as i64)).or_insert(0) += 1;
            }
        }
        let has_loop = paths.iter().any(|path| path.figure.is_some());
        assert!(has_loop || open_ends.values().all(|&count| count == 1), "two paths end at one place");
    }
}

#[test]
fn a_fine_hatching_is_not_taken_for_one_line() {
    let line = |n: u32| [0.0, 10.0].map(|x| Point::new(x, 1.0 + f64::from(n) * 1e-5));
    let kept = without_overlaps((0..3000).map(line).collect(), &mut poller()).unwrap();
    assert!(kept.len() > 500, "{}", kept.len());
}

#[test]
fn an_eraser_takes_what_it_covers_of_earlier_lines() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let eraser =
            |_| EraserStroke { line: [random_point(&mut rng), random_point(&mut rng)], radius: rng.f64() * 2.0 };
        let strokes: Vec<_> = (0..30).map(eraser).collect();
        let erasers: Vec<_> = strokes.iter().copied().map(Eraser::Stroke).collect();
        let [from, to] = [random_point(&mut rng), random_point(&mut rng)];
        let earlier = rng.usize(..=30);
        let left = Erasers::new(&erasers).apply(vec![([from, to], earlier as u32)], &mut poller()).unwrap();
        for _ in 0..50 {
            let point = from + (to - from) * rng.f64();
            let covers =
                |eraser: &EraserStroke| point.distance_to_segment(eraser.line[0], eraser.line[1]) < eraser.radius;
            let is_left = left.iter().any(|&[from, to]| point.distance_to_segment(from, to) < 1e-9);
            assert_ne!(is_left, strokes[earlier..].iter().any(covers));
        }
    }
}

#[test]
fn an_erasing_area_takes_what_lies_inside_it() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..200 {
        let outlines = [(0..20).map(|_| random_point(&mut rng)).collect()];
        let erasers = [Eraser::Area(Box::new(EdgeTree::new(edges(&outlines).collect())))];
        let from = random_point(&mut rng);
        let to = if rng.u8(..8) == 0 { from } else { random_point(&mut rng) };
        let left = Erasers::new(&erasers).apply(vec![([from, to], 0)], &mut poller()).unwrap();
        for _ in 0..20 {
            let point = from + (to - from) * rng.f64();
            let is_left = left.iter().any(|&[from, to]| point.distance_to_segment(from, to) < 1e-9);
            assert_ne!(is_left, is_inside(point, edges(&outlines)));
        }
    }
}

#[test]
fn outlines_lose_just_the_stretches_that_are_stroked() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..200 {
        let (lines, _) = grid_lines(&mut rng);
        let (strokes, outlines) = lines.split_at(lines.len() / 2);
        let mut left = outlines.to_vec();
        remove_stroked(&mut [&mut left], &[&strokes.to_vec()], &mut poller()).unwrap();
        for &[from, to] in &lines {
            let point = from + (to - from) * rng.f64();
            let is_on = |lines: &[Line]| lines.iter().any(|&[from, to]| point.distance_to_segment(from, to) < 1e-9);
            assert_eq!(is_on(&left), is_on(outlines) && !is_on(strokes));
        }
    }
}

#[test]
fn a_stretch_that_outlines_share_stays_in_just_one() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..200 {
        let (lines, _) = grid_lines(&mut rng);
        let mut lists: Vec<_> = lines.chunks(lines.len().div_ceil(3)).map(<[Line]>::to_vec).collect();
        remove_stroked(&mut lists.iter_mut().collect::<Vec<_>>(), &[], &mut poller()).unwrap();
        for &[from, to] in &lines {
            let point = from + (to - from) * rng.f64();
            let is_on = |lines: &&Vec<Line>| lines.iter().any(|&[from, to]| point.distance_to_segment(from, to) < 1e-9);
            assert_eq!(lists.iter().filter(is_on).count(), 1);
        }
    }
}

#[test]
fn a_closed_path_comes_after_all_that_lies_inside_it() {
    let mut rng = Rng::with_seed(8);
    let mut nested_pairs = 0;
    for _ in 0..20 {
        let mut lines = Vec::new();
        for _ in 0..60 {
            let center = random_point(&mut rng) + Point::new(100.0, 100.0);
            let radius = 80.0 * rng.f64().powi(3) + 0.1;
            let (corners, turn) = (rng.u32(2..7), rng.f64() * 360.0);
            let angle = |corner: u32| Heading::from_degrees(turn + f64::from(corner) * 360.0 / f64::from(corners));
            lines.extend(edges(&[(0..corners).map(|corner| center + angle(corner).direction() * radius).collect()]));
        }
        let lines = without_overlaps(lines, &mut poller()).unwrap();
        let paths = order(join(lines, &mut poller()).unwrap(), &mut poller()).unwrap();
        assert_eq!(paths.len(), 60);
        for (position, outer) in paths.iter().enumerate().filter(|(_, path)| path.is_closed()) {
            let encloses = |&point: &Point| is_inside(point, outer.points.windows(2).map(|pair| [pair[0], pair[1]]));
            let is_inner = |path: &&Path| path.points.iter().all(encloses);
            assert_eq!(paths[position + 1..].iter().find(is_inner), None);
            nested_pairs += paths[..position].iter().filter(is_inner).count();
        }
    }
    assert!(nested_pairs > 1000, "{nested_pairs}");
}

#[test]
fn the_tree_finds_the_nearest_of_the_points_that_are_left() {
    let mut rng = Rng::with_seed(3);
    for count in [1, 8, 9, 100, 257] {
        let points: Vec<_> = (0..count).map(|_| random_point(&mut rng)).collect();
        let mut tree = PointTree::new(points.iter().copied(), &mut poller()).unwrap();
        let mut left: Vec<usize> = (0..count).collect();
        while !left.is_empty() {
            let target = random_point(&mut rng);
            left.sort_by(|&a, &b| (points[a] - target).length().total_cmp(&(points[b] - target).length()));
            assert_eq!(tree.nearest::<3>(target, f64::INFINITY).collect::<Vec<_>>(), left[..left.len().min(3)]);
            tree.remove(left.swap_remove(rng.usize(..left.len())));
        }
        assert_eq!(tree.nearest::<1>(Point::ORIGIN, f64::INFINITY).count(), 0);
    }
}

/// What plotting programs do: always on to the nearest end.
fn greedy_travel(mut paths: Vec<Path>) -> f64 {
    let mut ordered = vec![paths.remove(0)];
    while !paths.is_empty() {
        let pen = ordered[ordered.len() - 1].end();
        let ends = (0..paths.len()).flat_map(|path| [(path, 0), (path, 1)]);
        let distance = |&(path, end): &(usize, usize)| (paths[path].points[end] - pen).length();
        let (path, end) = ends.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        let mut path = paths.swap_remove(path);
        path.points.rotate_left(end);
        ordered.push(path);
    }
    travel(&ordered)
}

#[test]
fn the_order_keeps_every_path_and_beats_going_to_the_nearest() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..10 {
        let dash = |_| {
            let start = random_point(&mut rng);
            open([start, start + random_point(&mut rng) * 0.05])
        };
        let paths: Vec<Path> = (0..400).map(dash).collect();
        let ordered = order(paths.clone(), &mut poller()).unwrap();
        assert_eq!(ordered.len(), paths.len());
        assert!(paths.iter().all(|path| ordered.contains(path) || ordered.contains(&open([path.end(), path.start()]))));
        assert!(travel(&ordered) < 0.9 * greedy_travel(paths));
    }
}

#[test]
fn a_hatching_is_one_zigzag_wherever_it_is_nearest_to_the_corner() {
    for peak in 20..26 {
        let line = |n: i32| {
            let x = f64::from(n) * 0.25;
            open([Point::new(x, 100.0 + f64::from((n - peak).abs()) * 0.1), Point::new(x, 150.0)])
        };
        let ordered = order((0..200).map(line).collect(), &mut poller()).unwrap();
        assert!(travel(&ordered) < 53.0, "{peak}: {}", travel(&ordered));
    }
}

#[test]
fn every_step_can_be_stopped() {
    let mut rng = Rng::with_seed(5);
    let lines: Vec<Line> = (0..5000).map(|_| [random_point(&mut rng), random_point(&mut rng)]).collect();
    let stopped = || Poller::new(&|| Err(Error::new(ErrorKind::Interrupted, "stop")));
    assert!(Erasers::new(&[]).apply(lines.iter().map(|&line| (line, 0)).collect(), &mut stopped()).is_err());
    assert!(without_overlaps(lines.clone(), &mut stopped()).is_err());
    assert!(join(lines.clone(), &mut stopped()).is_err());
    assert!(order(lines.into_iter().map(open).collect(), &mut stopped()).is_err());
}
