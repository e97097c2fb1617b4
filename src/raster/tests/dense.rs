//! Seeded random drawings whose strokes touch and cross.

use fastrand::Rng;
use fearless_simd::Level;
use image::RgbaImage;

use super::reference::*;
use crate::event::Segment;
use crate::geometry::{Point, Rgb};

/// Each makes a drawing with strokes of some width.
const PATTERNS: [fn(&mut Rng, f64) -> Vec<Segment>; 4] = [hatching, fan, spiral, crossings];

/// The distance between neighbours: touching, overlapping a little, or just apart.
fn spacing(rng: &mut Rng, width: f64) -> f64 {
    width + [0.0, 0.0, -0.2, 0.3][rng.usize(..4)]
}

fn hatching(rng: &mut Rng, width: f64) -> Vec<Segment> {
    let degrees = [0.0, 90.0, 45.0, rng.f64() * 6.0, rng.f64() * 180.0, rng.f64() * 180.0][rng.usize(..6)];
    let spacing = spacing(rng, width);
    let stroke = |n: u32| {
        let middle = MIDDLE + towards(degrees + 90.0, f64::from(n) * spacing - 25.0);
        let half = towards(degrees, if n.is_multiple_of(2) { 25.0 } else { -25.0 });
        between(middle - half, middle + half, width)
    };
    (0..(50.0 / spacing) as u32).map(stroke).collect()
}

fn fan(rng: &mut Rng, width: f64) -> Vec<Segment> {
    let rays = (200.0 / width * (0.6 + rng.f64())) as u32;
    (0..rays).map(|n| ray(f64::from(n) * 360.0 / f64::from(rays), 0.0, 32.0, width)).collect()
}

fn spiral(rng: &mut Rng, width: f64) -> Vec<Segment> {
    let spacing = spacing(rng, width);
    let step = 3.0 + rng.f64() * 20.0;
    let at = |n: u32| MIDDLE + towards(f64::from(n) * step, f64::from(n) * step / 360.0 * spacing);
    (0..(30.0 / spacing * 360.0 / step) as u32).map(|n| between(at(n), at(n + 1), width)).collect()
}

fn crossings(rng: &mut Rng, width: f64) -> Vec<Segment> {
    let mut point = || Point::new(rng.f64() * 70.0, rng.f64() * 70.0);
    (0..(80.0 / width) as u32).map(|_| between(point(), point(), width)).collect()
}

fn drawings(seeds: u64) -> impl Iterator<Item = Vec<Segment>> {
    (0..seeds).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let width = if rng.bool() { 1.0 } else { 1.0 + rng.f64() * 8.0 };
        PATTERNS[seed as usize % PATTERNS.len()](&mut rng, width)
    })
}

fn in_three_colors(segments: &[Segment]) -> Vec<Segment> {
    segments.iter().zip([RED, TEAL, GOLD].into_iter().cycle()).map(|(&it, color)| inked(it, color, 1.0)).collect()
}

#[test]
fn strokes_that_touch_make_solid_ink() {
    for segments in drawings(48) {
        assert_right(&segments, 5.0);
    }
}

fn painted_by_resvg(segments: &[Segment]) -> RgbaImage {
    let mut svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{SIDE}" height="{SIDE}">"#);
    svg += r#"<rect width="100%" height="100%" fill="white"/>"#;
    for Segment { from, to, style, .. } in segments {
        let [from, to] = [from, to].map(|&point| stage(SIDE).view.project(point));
        let path = format!("M{} {}L{} {}", from.x, from.y, to.x, to.y);
        let width = style.width.unwrap();
        svg += &format!(r#"<path d="{path}" stroke="{}" stroke-width="{width}" stroke-linecap="round"/>"#, style.color);
    }
    let tree = resvg::usvg::Tree::from_str(&(svg + "</svg>"), &Default::default(), &Default::default()).unwrap();
    let mut pixels = resvg::tiny_skia::Pixmap::new(SIDE, SIDE).unwrap();
    resvg::render(&tree, Default::default(), &mut pixels.as_mut());
    RgbaImage::from_raw(SIDE, SIDE, pixels.take()).unwrap()
}

#[test]
fn neighbours_in_other_colours_are_nearer_the_truth_than_in_resvg() {
    for segments in drawings(20).map(|segments| in_three_colors(&segments)) {
        let right = Reference::of(&segments);
        let ours = right.mean_error(&painted(&segments));
        let theirs = right.mean_error(&painted_by_resvg(&segments));
        assert!(ours < 5.0 && ours <= theirs, "{ours} against {theirs}, with {:?}", segments[0]);
    }
}

#[test]
fn strokes_of_different_batches_leave_no_seam() {
    let plain = (0..30).map(|n| line((-5.0, 10.3 + f64::from(n)), (75.0, 16.0 + f64::from(n)), 1.0));
    let segments = in_three_colors(&plain.collect::<Vec<_>>());
    let mut canvas = blank_canvas(SIDE);
    for segment in &segments {
        canvas.draw(&[*segment]).unwrap();
        canvas.snapshot(None).unwrap();
    }
    assert!(Reference::of(&segments).mean_error(&canvas.image(None).unwrap()) < 5.0);
}

#[test]
fn every_processor_and_any_number_of_threads_give_the_same_picture() {
    let mut rng = Rng::with_seed(1);
    let mut segment = |is_plain: bool| {
        let [a, b, c, d] = [(); 4].map(|()| rng.f64() * 700.0 - 50.0);
        let plain = line((a, b), (c, d), rng.f64() * if is_plain { 1.0 } else { 9.0 });
        let color = Rgb::new(rng.u8(..2) * 200, 30, 90);
        if is_plain { plain } else { inked(plain, color, [1.0, 1.0, 0.3][rng.usize(..3)]) }
    };
    let segments: Vec<_> = (0..3400).map(|n| segment(n < 3000)).collect();
    let paint = |level, workers| {
        let mut canvas = blank_canvas(601);
        canvas.pool.level = level;
        canvas.pool.workers = workers;
        canvas.draw(&segments).unwrap();
        canvas.image(None).unwrap()
    };
    let best = Level::new();
    let plain = paint(Level::baseline(), Some(vec![]));
    #[cfg(target_arch = "x86_64")]
    assert!(best.as_avx2().is_none_or(|avx2| paint(Level::Avx2(avx2), Some(vec![])) == plain));
    assert!(paint(best, None) == plain);
}
