//! A packed drawing gives the same picture as its events, and takes little room.

use fastrand::Rng;
use image::RgbaImage;

use super::Packing;
use super::drawing::PackedDrawing;
use crate::event::{Area, Event, EventSink, Segment, Style};
use crate::geometry::{Bounds, Heading, Point, Rgb, Stage, View};
use crate::raster::Painter;

const SIDE: u32 = 200;
const PEN: Style = Style::new(Rgb::BLACK, 1.0, Some(1.0));

fn line(from: Point, to: Point, style: Style) -> Segment {
    Segment { from, to, style, ..Segment::default() }
}

fn step(degrees: f64, length: f64) -> Point {
    Heading::from_degrees(degrees).direction() * length
}

fn pack(events: &[Event<'_>]) -> Option<PackedDrawing> {
    let mut packing = Packing::new(SIDE);
    for event in events {
        match event {
            Event::Segments(segments) => segments.chunks(256).for_each(|batch| packing.add_segments(batch)),
            Event::Area(area) => packing.add_area(area),
            other => unreachable!("no test packs {other:?}"),
        }
    }
    packing.finish()
}

/// Checks the picture, and returns the bytes that the drawing takes.
#[track_caller]
fn assert_same_picture(events: &[Event<'_>]) -> usize {
    let bounds = events.iter().fold(Bounds::EMPTY, |all, event| match event {
        Event::Segments(segments) => segments.iter().fold(all, |all, it| all.with(it.from).with(it.to)),
        Event::Area(area) => all.union(area.bounds()),
        _ => all,
    });
    let view = View::fitting(Some(bounds), 0.0, (SIDE, SIDE), None);
    let stage = Stage { view, background: Some(Rgb::WHITE), is_background_fixed: false, grid: false };
    let paint = |feed: &dyn Fn(&mut Painter<'_>)| -> RgbaImage {
        let mut painter = Painter::new(stage, &|| Ok(()));
        feed(&mut painter);
        painter.image(None).unwrap()
    };
    let packed = pack(events).unwrap();
    let right = paint(&|painter| events.iter().for_each(|&event| painter.take(event).unwrap()));
    let got = paint(&|painter| packed.replay(&mut |event| painter.take(event)).unwrap());
    let errors = || right.iter().zip(got.iter()).map(|(a, b)| usize::from(a.abs_diff(*b)));
    let inked = right.iter().filter(|&&level| level < 255).count();
    let (worst, total) = (errors().max().unwrap(), errors().sum::<usize>());
    assert!(inked > 0 && worst <= 48 && total < 3 * inked, "{worst} at worst, and {total} in {inked} channels");
    packed.bytes()
}

fn tree(rng: &mut Rng, depth: u32, root: Point, degrees: f64, length: f64, segments: &mut Vec<Segment>) {
    let fork = root + step(degrees, length);
    segments.push(line(root, fork, PEN));
    for side in [-1.0, 1.0].into_iter().filter(|_| depth > 0) {
        let turn = side * (10.0 + 30.0 * rng.f64());
        tree(rng, depth - 1, fork, degrees + turn, length * 0.75, segments);
    }
    segments.push(line(fork, root, PEN));
}

fn walk(moves: impl Iterator<Item = (Point, Style)>) -> Vec<Segment> {
    let mut at = Point::ORIGIN;
    let draw = |(step, style)| {
        at = at + step;
        line(at - step, at, style)
    };
    let mut segments: Vec<_> = moves.map(draw).collect();
    (1..segments.len()).for_each(|index| segments[index].from = segments[index - 1].to);
    segments
}

#[test]
fn the_way_back_through_a_tree_takes_no_room() {
    let mut segments = Vec::new();
    tree(&mut Rng::with_seed(1), 14, Point::ORIGIN, 90.0, 50.0, &mut segments);
    assert!(assert_same_picture(&[Event::Segments(&segments)]) < segments.len() * 9 / 4);
}

#[test]
fn a_figure_that_is_drawn_again_takes_no_room() {
    let star = walk((0..5000).map(|n| (step(f64::from(n) * 175.0, 170.3), PEN)));
    assert!(assert_same_picture(&[Event::Segments(&star)]) < 8000);
}

#[test]
fn tiny_steps_are_merged() {
    let circle = walk((0..200_000).map(|n| (step(f64::from(n) * 0.0018, 0.003), PEN)));
    assert!(assert_same_picture(&[Event::Segments(&circle)]) < circle.len());
}

#[test]
fn what_is_drawn_again_on_top_of_other_ink_or_translucently_is_kept() {
    let (left, right) = (Point::ORIGIN, Point::new(100.0, 0.0));
    let to_and_fro = |style| [line(left, right, style), line(right, left, style)].repeat(10);
    let red = Rgb::hex(0xFF0000);
    let cover = Area { outlines: vec![vec![Point::new(0.0, -9.0), Point::new(0.0, 9.0), right]], color: red };
    let (black, other) = (to_and_fro(PEN), to_and_fro(Style { color: red, ..PEN }));
    assert_same_picture(&[Event::Segments(&black), Event::Area(&cover), Event::Segments(&black)]);
    assert_same_picture(&[Event::Segments(&black), Event::Segments(&other), Event::Segments(&black)]);
    let faint = [line(left, right, Style { alpha: 0.1, ..PEN }); 10];
    assert_same_picture(&[Event::Segments(&faint)]);
}

#[test]
fn any_mix_of_pens_dots_and_areas_at_any_scale() {
    for (seed, (unit, offset)) in (0..).zip([(1.0, 0.0), (1e-200, 0.0), (1e200, -1e203), (1.0, 1e9)]) {
        let mut rng = Rng::with_seed(seed);
        let mut style = PEN;
        let mut path = vec![Point::new(offset, offset)];
        let mut segments = Vec::new();
        for _ in 0..3000 {
            if rng.u8(..20) == 0 {
                let (alpha, width) = ([1.0, 1.0, 0.4][rng.usize(..3)], rng.bool().then(|| unit * 9.0 * rng.f64()));
                let is_square = alpha == 1.0 && rng.u8(..6) == 0;
                style = Style { is_square, ..Style::new(Rgb::hex(rng.u32(..1 << 24)), alpha, width) };
            }
            let from = *path.last().unwrap();
            match rng.u8(..8) {
                0..3 if path.len() > 1 => _ = path.pop(),
                3 => {}
                _ => path.push(from + step(rng.f64() * 360.0, unit * [3.0, 40.0][rng.usize(..2)])),
            }
            let to = *path.last().unwrap();
            segments.extend((rng.u8(..9) > 0).then(|| line(if style.is_square { to } else { from }, to, style)));
        }
        let area = Area { outlines: path.chunks(90).map(<[_]>::to_vec).collect(), color: Rgb::hex(0x2080C0) };
        let (first, second) = segments.split_at(1000);
        assert_same_picture(&[Event::Segments(first), Event::Area(&area), Event::Segments(second)]);
    }
}

#[test]
fn many_outlined_areas_keep_their_order() {
    let shapes: Vec<_> = (0..6000)
        .map(|index: u32| {
            let center = step(f64::from(index), f64::from(index) / 60.0);
            let corners = [0.0, 120.0, 240.0].map(|degrees| center + step(degrees, 4.0));
            let style = Style { color: Rgb::hex(index / 2 % 2 * 0xFF), ..PEN };
            let edges = [line(corners[0], corners[1], style), line(corners[1], corners[2], style)];
            (Area { outlines: vec![corners.to_vec()], color: Rgb::hex(0x2080C0) }, edges)
        })
        .collect();
    let events: Vec<_> = shapes.iter().flat_map(|(area, edges)| [Event::Area(area), Event::Segments(edges)]).collect();
    assert_same_picture(&events);
}

#[test]
fn a_drawing_that_no_grid_can_hold_is_refused() {
    for size in [1e308, 1e-305] {
        assert!(pack(&[Event::Segments(&[line(Point::new(-size, 0.0), Point::new(size, 0.0), PEN)])]).is_none());
    }
}
