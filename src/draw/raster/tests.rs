//! The rasterizer against the definition of the right picture, worked out slowly with 256 samples a pixel.

use fearless_simd::Level;
use image::RgbaImage;

use super::Canvas;
use crate::draw::{Segment, Stage, Style, View};
use crate::geometry::{Bounds, Heading, Point, Rgb};

const SIDE: u32 = 70;
const RED: Rgb = Rgb::hex(0xD01030);

/// One unit is one pixel, and the origin is the bottom left corner.
fn stage(side: u32) -> Stage {
    let view = View::of(Bounds::new(Point::ORIGIN, Point::new(side.into(), side.into())), (side, side), None);
    Stage { view, background: Some(Rgb::WHITE), is_background_fixed: false, grid: false }
}

fn line(from: (f64, f64), to: (f64, f64), width: f64) -> Segment {
    let style = Style::new(Rgb::BLACK, 1.0, Some(width));
    Segment { from: Point::new(from.0, from.1), to: Point::new(to.0, to.1), style, ..Segment::default() }
}

fn inked(segment: Segment, color: Rgb, alpha: f64) -> Segment {
    Segment { style: Style { color, alpha, ..segment.style }, ..segment }
}

fn ray(degrees: f64, from: f64, to: f64, width: f64) -> Segment {
    let [from, to] =
        [from, to].map(|distance| Point::new(35.2, 34.9) + Heading::from_degrees(degrees).direction() * distance);
    Segment { from, to, ..line((0.0, 0.0), (0.0, 0.0), width) }
}

fn fast(segments: &[Segment]) -> RgbaImage {
    let mut canvas = Canvas::new(stage(SIDE));
    canvas.draw(segments);
    canvas.image(None)
}

fn slow(segments: &[Segment], x: u32, y: u32) -> [f64; 3] {
    let corner = Point::new(x.into(), f64::from(SIDE - 1 - y));
    let reaches = |it: &Segment, at: Point, more: f64| {
        at.distance_to_segment(it.from, it.to) <= it.style.width.unwrap() / 2.0 + more
    };
    let near: Vec<_> = segments.iter().filter(|it| reaches(it, corner, 1.5)).collect();
    let mut sum = [0.0; 3];
    for sample in 0..256 {
        let at = corner + Point::new(f64::from(sample) + 0.5, f64::from(sample * 159 % 256) + 0.5) * (1.0 / 256.0);
        let color = near.iter().filter(|it| reaches(it, at, 0.0)).fold([255.0; 3], |under, Segment { style, .. }| {
            std::array::from_fn(|i| under[i] + (f64::from(style.color.channels()[i]) - under[i]) * style.alpha)
        });
        sum = std::array::from_fn(|i| sum[i] + color[i] / 256.0);
    }
    sum
}

/// The mean error over the pixels that have ink in either picture, in levels of 255.
fn mean_error(image: &RgbaImage, right: &[Segment]) -> f64 {
    let pairs = image.enumerate_pixels().map(|(x, y, pixel)| (pixel.0, slow(right, x, y)));
    let inked = pairs.filter(|(got, right)| *got != [255; 4] || right.iter().any(|&level| level < 254.5));
    let errors: Vec<f64> =
        inked.map(|(got, right)| (0..3).map(|i| (f64::from(got[i]) - right[i]).abs()).fold(0.0, f64::max)).collect();
    assert!(!errors.is_empty());
    errors.iter().sum::<f64>() / errors.len() as f64
}

#[track_caller]
fn assert_right(segments: &[Segment], tolerance: f64) {
    let error = mean_error(&fast(segments), segments);
    assert!(error < tolerance, "the mean error is {error}, with {:?}", segments[0]);
}

#[test]
fn separate_lines_thin_and_thick_at_every_angle() {
    for width in [1.0, 1.4, 2.0, 6.0, 23.5] {
        (0..24).for_each(|n| assert_right(&[ray(f64::from(n) * 7.5, -20.0, 21.3, width)], 6.0));
        assert_right(&[line((10.0, 10.0), (60.0, 60.0), width)], 6.0);
    }
}

#[test]
fn dots() {
    for width in [1.0, 2.0, 5.0, 13.0] {
        let at = |n: u32| (8.0 + f64::from(n % 4) * 17.27, 8.0 + f64::from(n / 4) * 17.19);
        assert_right(&(0..16).map(|n| line(at(n), at(n), width)).collect::<Vec<_>>(), 10.0);
    }
}

#[test]
fn a_curve_of_tiny_steps_has_no_beads() {
    for width in [1.0, 4.0] {
        let on_circle = |n: u32| ray(f64::from(n) * 0.2, 25.0, 25.0, width);
        assert_right(&(0..1800).map(|n| Segment { to: on_circle(n + 1).to, ..on_circle(n) }).collect::<Vec<_>>(), 6.0);
    }
}

#[test]
fn colours_are_painted_in_order() {
    let colors = [RED, Rgb::hex(0x00798C), Rgb::hex(0xEDAE49)];
    assert_right(
        &(0..6).map(|n| inked(ray(n as f64 * 31.0, -30.0, 30.0, 5.0), colors[n % 3], 1.0)).collect::<Vec<_>>(),
        6.0,
    );
}

#[test]
fn a_retraced_line_does_not_fatten() {
    let (once, elsewhere) = (ray(20.0, -20.0, 20.0, 2.0), inked(line((5.0, 65.0), (30.0, 60.0), 2.0), RED, 1.0));
    assert_eq!(fast(&[once, elsewhere].repeat(1000)), fast(&[once, elsewhere]));
    assert_eq!(fast(&[inked(once, RED, 1.0), once].repeat(500)), fast(&[once]));
}

#[test]
fn lines_that_cross_the_edge_or_only_reach_in() {
    assert_right(
        &[
            ray(33.0, -500.0, 4000.0, 3.0),
            line((-4.0, -50.0), (-3.0, 90.0), 12.0),
            line((60.0, 75.0), (60.0, 75.0), 20.0),
        ],
        6.0,
    );
}

#[test]
fn enormous_lines_are_placed_exactly() {
    let long = fast(&[ray(30.0, 0.0, 999_999_999_999_999_999.0, 2.0)]);
    assert!(mean_error(&long, &[ray(30.0, 0.0, 100.0, 2.0)]) < 6.0);
    let through = fast(&[line((-3e24, -1e24), (3e24, 1e24), 2.0)]);
    assert!(mean_error(&through, &[line((-90.0, -30.0), (90.0, 30.0), 2.0)]) < 6.0);
    assert_right(&[line((-1e7, 0.0), (-1e7, 1.0), 2e7 + 41.0)], 1.0);
}

#[test]
fn translucent_strokes_build_up_but_not_at_their_joints() {
    let faint = |segment| inked(segment, RED, 0.4);
    assert_right(&[faint(ray(0.0, -25.0, 25.0, 8.0)), faint(ray(70.0, -25.0, 25.0, 8.0))], 4.0);
    let joined = fast(&[faint(line((10.0, 30.0), (35.0, 30.0), 8.0)), faint(line((35.0, 30.0), (60.0, 30.0), 8.0))]);
    assert!(mean_error(&joined, &[faint(line((10.0, 30.0), (60.0, 30.0), 8.0))]) < 2.0);
    let layers = [inked(line((-9.0, 30.0), (80.0, 30.0), 8.0), Rgb::BLACK, 0.002); 1000];
    assert_right(&layers, 6.0);
}

#[test]
fn every_path_gives_the_same_picture() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut segment = || {
        let [a, b, c, d] = [(); 4].map(|()| rng.f64() * 700.0 - 50.0);
        inked(
            line((a, b), (c, d), rng.f64() * 9.0),
            Rgb::new(rng.u8(..2) * 200, 30, 90),
            [1.0, 1.0, 0.3][rng.usize(..3)],
        )
    };
    let segments: Vec<_> = (0..3000).map(|_| segment()).collect();
    let paint = |level, helpers| {
        let mut canvas = Canvas::new(stage(601));
        (canvas.crew.level, canvas.crew.helpers) = (level, helpers);
        canvas.draw(&segments);
        canvas.image(None)
    };
    let (best, plain) = (Level::new(), paint(Level::baseline(), Some(vec![])));
    #[cfg(target_arch = "x86_64")]
    assert!(best.as_avx2().is_none_or(|avx2| paint(Level::Avx2(avx2), Some(vec![])) == plain));
    assert!(paint(best, None) == plain);
}
