//! Folded pictures against stepped ones, with the choices that a user gets by default.

use fastrand::Rng;
use image::{GrayImage, RgbaImage};

use super::generate::{LEONA, TURTLE_NESTS, program};
use super::harness::{DEFAULT, Run, run};
use super::{curves, dense};
use crate::driver::{Optimizations, Settings};
use crate::event::Segment;
use crate::fold::{Detail, Fidelity};
use crate::geometry::{Bounds, Point, Rgb, Stage, View};
use crate::raster::Canvas;
use crate::{ErrorKind, Language, Program};

const FOLDED: Optimizations = Optimizations { fold: true, fuse: true };
const STEPPED: Optimizations = Optimizations { fold: false, fuse: true };
const SIZE: (u32, u32) = (128, 128);
const PAPER: [u8; 4] = [255; 4];

fn paint(segments: &[Segment], view: View) -> RgbaImage {
    let stage = Stage { view, background: Some(Rgb::WHITE), is_background_fixed: false, grid: false };
    let mut canvas = Canvas::new(stage, &|| Ok(()));
    canvas.draw(segments).unwrap();
    canvas.image(None).unwrap()
}

/// Over the pixels that have ink in either, in levels of 255.
fn mean_error(a: &RgbaImage, b: &RgbaImage) -> f64 {
    let inked = a.pixels().zip(b.pixels()).filter(|(a, b)| a.0 != PAPER || b.0 != PAPER);
    let errors: Vec<u8> = inked.map(|(a, b)| (0..3).map(|i| a[i].abs_diff(b[i])).fold(0, u8::max)).collect();
    errors.iter().map(|&error| f64::from(error)).sum::<f64>() / errors.len().max(1) as f64
}

/// How much of each pixel is inked, in any colour, from 0 to 255.
fn coverage(segments: &[Segment], view: View) -> GrayImage {
    let stage = Stage { view, background: None, is_background_fixed: true, grid: false };
    let mut canvas = Canvas::new(stage, &|| Ok(()));
    canvas.draw(segments).unwrap();
    let image = canvas.image(None).unwrap();
    GrayImage::from_fn(view.width, view.height, |x, y| [image.get_pixel(x, y)[3]].into())
}

/// Over the pixels that should have ink, in levels of 255.
fn mean_lack(got: &GrayImage, right: &GrayImage) -> f64 {
    let inked = got.pixels().zip(right.pixels()).filter(|(_, right)| right[0] > 0);
    let lacks: Vec<u8> = inked.map(|(got, right)| right[0].saturating_sub(got[0])).collect();
    lacks.iter().map(|&lack| f64::from(lack)).sum::<f64>() / lacks.len().max(1) as f64
}

/// A pixel is in solid ink if it and its eight neighbours are fully inked.
fn assert_solid_ink_stays_solid(text: &str, folded: &[Segment], stepped: &[Segment], view: View) {
    let got = coverage(folded, view);
    let right = coverage(stepped, view);
    for (x, y) in (1..view.width - 1).flat_map(|x| (1..view.height - 1).map(move |y| (x, y))) {
        let lack = 255 - got.get_pixel(x, y)[0];
        let is_solid = || (x - 1..=x + 1).all(|x| (y - 1..=y + 1).all(|y| right.get_pixel(x, y)[0] == 255));
        assert!(lack <= 8 || !is_solid(), "the pixel at {x}, {y} lacks {lack} levels in {view:?}: {text}");
    }
}

/// The most levels that a pixel lacks which is fully inked when stepped, even at an edge.
fn worst_lack_where_full(folded: &Run, stepped: &Run, view: View) -> u8 {
    let [got, right] = [folded, stepped].map(|run| coverage(&run.events.segments, view));
    let full = got.pixels().zip(right.pixels()).filter(|(_, right)| right[0] == 255);
    full.map(|(got, _)| 255 - got[0]).max().unwrap()
}

fn picture_run(program: &Program, view: View, fidelity: Fidelity, max_steps: u64) -> Run {
    run(&program.module, FOLDED, Settings { detail: Detail::Picture { view, fidelity }, max_steps, ..DEFAULT })
}

/// Returns whether the picture was thinned.
fn assert_pictures_agree(text: &str, program: &Program, stepped: &[Segment], view: View, fidelity: Fidelity) -> bool {
    let folded = picture_run(program, view, fidelity, u64::MAX);
    assert!(folded.outcome.result.is_ok(), "{text}");
    let got = paint(&folded.events.segments, view);
    let right = paint(stepped, view);
    let is_one_color = stepped.iter().all(|segment| segment.style.color == stepped[0].style.color);
    let error = mean_error(&got, &right);
    // In a small picture much of the ink is at an edge, which widening makes darker.
    assert!(error <= if is_one_color { 7.0 } else { 12.0 }, "the mean error is {error} in {view:?}: {text}");
    let lack = mean_lack(&coverage(&folded.events.segments, view), &coverage(stepped, view));
    assert!(lack <= 1.5, "the mean lack of ink is {lack} in {view:?}: {text}");
    assert_solid_ink_stays_solid(text, &folded.events.segments, stepped, view);
    // Rounding may move an edge across a few samples, but no more.
    let is_stray =
        |(got, right): (&image::Rgba<u8>, &image::Rgba<u8>)| right.0 == PAPER && got.0.iter().any(|&level| level < 224);
    assert!(!got.pixels().zip(right.pixels()).any(is_stray), "there is stray ink in {view:?}: {text}");
    folded.outcome.is_thinned
}

/// All of a drawing, a part about the end of some segment, and all from afar.
fn views(stepped: &Run, rng: &mut Rng) -> [View; 3] {
    let tally = stepped.outcome.tally;
    let segments = &stepped.events.segments;
    let fitted = View::fitting(Some(tally.bounds), tally.widest, SIZE, None);
    let center = segments[rng.usize(..segments.len())].to;
    let zoomed = View { center, scale: fitted.scale * (2.0 + 30.0 * rng.f64().powi(3)), ..fitted };
    [fitted, zoomed, View { scale: fitted.scale / 8.0, ..fitted }]
}

#[test]
fn small_nests_look_the_same() {
    let mut checked = 0;
    for (language, grammar) in [(Language::Leona, LEONA), (Language::Turtle, TURTLE_NESTS)] {
        for seed in 1000..1150 {
            let text = program(grammar, seed);
            let program = Program::compile(language, "test", &text).unwrap();
            let stepped = run(&program.module, STEPPED, Settings { max_steps: 30_000, ..DEFAULT });
            if stepped.outcome.result.is_err() || stepped.events.segments.is_empty() {
                continue;
            }
            let fidelity = [Fidelity::Pixels, Fidelity::Vectors][seed as usize % 2];
            for view in views(&stepped, &mut Rng::with_seed(seed)) {
                assert_pictures_agree(&text, &program, &stepped.events.segments, view, fidelity);
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn dense_nests_and_recursions_are_thinned_to_the_same_picture() {
    let mut thinned = 0;
    for seed in 0..32 {
        let text = dense::either(seed, 18, seed % 4 < 2);
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let stepped = run(&program.module, STEPPED, DEFAULT);
        for view in views(&stepped, &mut Rng::with_seed(seed)) {
            thinned +=
                u32::from(assert_pictures_agree(&text, &program, &stepped.events.segments, view, Fidelity::Pixels));
        }
    }
    assert!(thinned > 40, "only {thinned} pictures were thinned");
}

/// The view is large, because only then do the samples get as coarse as they can.
#[test]
fn curves_that_fill_the_plane_are_thinned_to_the_same_picture() {
    for seed in 0..2 * curves::KINDS {
        let text = curves::curve(seed, 20, seed >= curves::KINDS);
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let stepped = run(&program.module, STEPPED, DEFAULT);
        let fitted = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (700, 700), None);
        let middle = stepped.events.segments[stepped.events.segments.len() / 2].to;
        let zoomed = View { center: middle, width: 200, height: 200, ..fitted };
        assert!(assert_pictures_agree(&text, &program, &stepped.events.segments, fitted, Fidelity::Pixels), "{text}");
        assert_pictures_agree(&text, &program, &stepped.events.segments, zoomed, Fidelity::Pixels);
    }
}

/// Nearly all the ink of thin rings that cross each other is at an edge.
#[test]
fn lace_keeps_its_edges() {
    let rings = "rp (69) { rp (3) { rp (7) { fd 84 tr 129.073 } fd 2 tr 127 } pu fd 158 pd fd 17 tr 146.934 }";
    let text = format!("rp (9) {{ rp (27) {{ rp (4) {{ {rings} fd 26 }} fd 47 tr 90 }} fd 9 tr 34 }}");
    let program = Program::compile(Language::Turtle, "test", &text).unwrap();
    let stepped = run(&program.module, STEPPED, DEFAULT);
    let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (200, 200), None);
    let folded = picture_run(&program, view, Fidelity::Pixels, u64::MAX);
    let worst = worst_lack_where_full(&folded, &stepped, view);
    assert!(folded.outcome.is_thinned && worst <= 8, "{worst}");
}

/// Thin rings and strings of beads close many gaps only just, and a stroke that is dropped opens one again.
#[test]
fn solid_ink_in_lace_stays_solid() {
    let rings = "rp (69) { rp (3) { rp (7) { fd 84 tr 129.073 } fd 2 tr 127 } pu fd 158 pd fd 17 tr 146.934 }";
    let beads = "rp (83) { rp (28) { rp (2) { fd 5 tr 114.039 } fd 13 tr 90 } fd 22 tr 38.179 }";
    let cases = [
        (
            format!(
                "rp (3) {{ rp (6) {{ rp (27) {{ rp (4) {{ {rings} fd 26 }} fd 47 tr 90 }} fd 9 tr 34 }} fd 8 tr 225 }}"
            ),
            1024,
        ),
        (format!("rp (91) {{ rp (13) {{ {beads} fd 78 tr 273 }} pw 2 fd 5 tr 327 }}"), 300),
    ];
    for (text, side) in cases {
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let stepped = run(&program.module, STEPPED, DEFAULT);
        let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (side, side), None);
        let folded = picture_run(&program, view, Fidelity::Pixels, u64::MAX);
        assert!(folded.outcome.is_thinned, "{text}");
        assert_solid_ink_stays_solid(&text, &folded.events.segments, &stepped.events.segments, view);
    }
}

/// `stepped_text` draws no ink that `folded_text` does not, and is short enough to step.
fn assert_solid_ink_is_kept(folded_text: &str, stepped_text: &str, side: u32) {
    let compile = |text| Program::compile(Language::Turtle, "test", text).unwrap();
    let stepped = run(&compile(stepped_text).module, STEPPED, DEFAULT);
    let tally = stepped.outcome.tally;
    let view = View::fitting(Some(tally.bounds), tally.widest, (side, side), None);
    let folded = picture_run(&compile(folded_text), view, Fidelity::Pixels, u64::MAX);
    assert!(folded.outcome.is_thinned, "{folded_text}");
    assert_solid_ink_stays_solid(folded_text, &folded.events.segments, &stepped.events.segments, view);
}

/// A level slit can lie along a whole row of the rasterizer's samples, so the least loss shows there.
#[test]
fn level_slits_that_only_just_close_stay_closed() {
    let squares = "dp f (n, s) { if (n = 0) { rp (4) { fd s tr 90 } rt }
        rp (4) { pu tr 45 fd s tl 45 pd f (n - 1, s * 0.492) pu tr 45 fd -s tl 45 pd tr 90 } }
        pw 0.0001 f (10, 100)";
    assert_solid_ink_is_kept(squares, squares, 290);
    let rows = |row| format!("pw 0.0001 tr 90 rp (560) {{ {row} pu fd -400 tr 90 fd 0.714286 tl 90 pd }}");
    assert_solid_ink_is_kept(&rows("rp (10000000) { fd 0.00002 fd 0.00002 }"), &rows("fd 400"), 620);
}

/// The mask of a drawing that reaches well out of a large view has millions of cells.
#[test]
fn solid_ink_in_a_large_drawing_stays_solid() {
    let inner =
        "rp (2) { rp (3) { rp (4) { rp (2) { rp (4) { fd 10 tr 221 } pu fd 21 pd fd 36 tr 95 } pw 6.4 fd 66 tr 190 }
        pw 1.8 fd 38 tr 77 } pw 9.1 fd 58 tr 296 }";
    let levels = [
        (3, "fd 2 tr 294"),
        (2, "pu fd 87 pd fd 68 tr 261"),
        (3, "pw 10.2 fd 83 tr 76"),
        (2, "pw 3.2 pu fd 48 pd fd 14 tr 228"),
        (4, "pw 7.7 fd 29 tr 94"),
        (4, "fd 7 tr 29"),
        (4, "fd 20 tr 275"),
        (3, "pu fd 50 pd fd 26 tr 253"),
        (3, "pw 7.3 fd 24 tr 222"),
    ];
    let text = levels.iter().fold(inner.to_owned(), |body, (count, own)| format!("rp ({count}) {{ {body} {own} }}"));
    let program = Program::compile(Language::Turtle, "test", &text).unwrap();
    let stepped = run(&program.module, STEPPED, DEFAULT);
    let view = View { width: 981, height: 981, center: Point::new(-4412.8, -498.8), scale: 0.136435, line_width: None };
    let folded = picture_run(&program, view, Fidelity::Pixels, u64::MAX);
    assert!(folded.outcome.is_thinned);
    assert_solid_ink_stays_solid(&text, &folded.events.segments, &stepped.events.segments, view);
}

/// A deeper tree has all the ink of a shallow one. In a wide pen the samples are many pixels apart.
#[test]
fn a_deep_tree_in_a_wide_pen_keeps_its_edge() {
    let tree = "dp f (n, s) { if (n = 0) { rt } fd s tl 47 f (n - 1, s * 0.75) tr 72 f (n - 1, s * 0.6) tl 25 fd -s }";
    let [deep, shallow] = [40, 13]
        .map(|depth| Program::compile(Language::Turtle, "test", format!("{tree} pw 3000 f ({depth}, 100)")).unwrap());
    let view = View { width: 650, height: 650, center: Point::ORIGIN, scale: 650.0 / 3800.0, line_width: None };
    let folded = picture_run(&deep, view, Fidelity::Pixels, u64::MAX);
    let worst = worst_lack_where_full(&folded, &run(&shallow.module, STEPPED, DEFAULT), view);
    assert!(folded.outcome.is_thinned && worst <= 8, "{worst}");
}

#[test]
fn widening_leaves_the_colours_of_solid_ink_as_they_are() {
    let wheel = "rp (7) { fc (0.9, 0.1, 0.1) fd 9 tr 95 fc (0.1, 0.8, 0.1) fd 2 tr 23.7 }";
    let text = format!(
        "pw 0.0001 rp (47) {{ rp (43) {{ rp (41) {{ {wheel} fd 19 tr 31.1 }} fd 87 tr 41.3 }} fd 240 tr 17.9 }}"
    );
    let program = Program::compile(Language::Turtle, "test", &text).unwrap();
    let stepped = run(&program.module, STEPPED, DEFAULT);
    let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (300, 300), None);
    let folded = picture_run(&program, view, Fidelity::Pixels, u64::MAX);
    let error = mean_error(&paint(&folded.events.segments, view), &paint(&stepped.events.segments, view));
    assert!(folded.outcome.is_thinned && error < 3.0, "{error}");
}

/// These are far too deep to step. Their shapes have no narrow bays, so what is dark all around must be solid.
#[test]
fn deep_curves_have_no_pinholes_at_any_size() {
    for seed in (0..4 * curves::KINDS).filter(|seed| seed % curves::KINDS < curves::COMPACT_KINDS) {
        let mut rng = Rng::with_seed(seed);
        let text = curves::curve(seed, rng.u32(34..60), seed >= 3 * curves::KINDS);
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let bounds = run(&program.module, FOLDED, Settings { detail: Detail::Tally, ..DEFAULT }).outcome.tally.bounds;
        let side = rng.u32(200..700);
        let fitted = View::fitting(Some(bounds), 0.0, (side, side), None);
        let view = View { scale: fitted.scale * [1.0, 1.0, 7.0][rng.usize(..3)], ..fitted };
        let ink = coverage(&picture_run(&program, view, Fidelity::Pixels, u64::MAX).events.segments, view);
        let is_surrounded =
            |&(x, y): &(u32, u32)| (x - 2..=x + 2).all(|x| (y - 2..=y + 2).all(|y| ink[(x, y)][0] >= 128));
        let inside: Vec<_> =
            (2..side - 2).flat_map(|x| (2..side - 2).map(move |y| (x, y))).filter(is_surrounded).collect();
        assert!(inside.len() as u32 > side * side / 8, "{text}");
        assert_eq!(inside.into_iter().find(|&pixel| ink[pixel][0] < 247), None, "{view:?}: {text}");
    }
}

#[test]
fn a_creeping_turtle_leaves_the_same_colours_on_top() {
    let mut thinned = 0;
    for seed in 0..12 {
        let text = dense::retraced_line(&mut Rng::with_seed(seed));
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let stepped = run(&program.module, STEPPED, DEFAULT);
        let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (101, 101), None);
        thinned += u32::from(assert_pictures_agree(&text, &program, &stepped.events.segments, view, Fidelity::Pixels));
    }
    assert!(thinned > 8, "only {thinned} pictures were thinned");
}

#[test]
fn a_loop_that_creeps_in_two_colours_shows_each_in_proportion() {
    for turn in ["0", "0.0004"] {
        let text = format!("rp (400000) {{ fc (1, 0, 0) fd 3 fc (0, 0, 1) fd 1 tr {turn} }}");
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let stepped = run(&program.module, STEPPED, DEFAULT);
        let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, SIZE, None);
        let folded = picture_run(&program, view, Fidelity::Pixels, u64::MAX);
        let image = paint(&folded.events.segments, view);
        let total = |channel: usize| image.pixels().map(|pixel| f64::from(255 - pixel[channel])).sum::<f64>();
        // Red ink takes the blue from white paper, and both inks take the green.
        let share_of_red = total(2) / total(1);
        assert!(folded.outcome.is_thinned && (share_of_red - 0.75).abs() < 0.06, "{share_of_red}: {text}");
    }
}

#[test]
fn a_lattice_walk_is_drawn_once_with_its_last_colours_on_top() {
    let nest = (0..9).fold("COLOR #D1495B. FORW 1. COLOR #00798C. FORW 1.".to_owned(), |body, _| {
        format!("REP 4 \"{body} FORW 1. LEFT 90.\"")
    });
    let program = Program::compile(Language::Leona, "test", format!("DOWN. {nest}")).unwrap();
    let stepped = run(&program.module, STEPPED, DEFAULT);
    let view = View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (300, 300), None);
    assert_pictures_agree(&nest, &program, &stepped.events.segments, view, Fidelity::Pixels);
    let sent = picture_run(&program, view, Fidelity::Pixels, u64::MAX).events.segments.len();
    assert!(sent * 10 < stepped.events.segments.len(), "{sent}");
}

/// A loop that does work without the meter would hang this test.
#[test]
fn any_view_of_a_giant_drawing_ends_within_its_limit_on_steps() {
    let mut limited = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let text = dense::either(seed, rng.u32(30..70), rng.bool());
        let program = Program::compile(Language::Turtle, "test", &text).unwrap();
        let measured =
            run(&program.module, FOLDED, Settings { detail: Detail::Tally, max_steps: 5_000, ..DEFAULT }).outcome;
        assert!(measured.result.is_ok(), "{text}");
        let Bounds { min, max } = measured.tally.bounds;
        let inside = Point::new(min.x + rng.f64() * (max.x - min.x), min.y + rng.f64() * (max.y - min.y));
        let center = [inside, Point::new(max.x, inside.y), measured.pose.position][rng.usize(..3)];
        let fitted = View::fitting(Some(measured.tally.bounds), 0.0, SIZE, rng.bool().then_some(2.0));
        let view = View { center, scale: fitted.scale * 10f64.powf(12.0 * rng.f64().powi(3)), ..fitted };
        let fidelity = [Fidelity::Pixels, Fidelity::Exact][rng.usize(..2)];
        if let Err(error) = picture_run(&program, view, fidelity, 1_000).outcome.result {
            assert_eq!(error.kind(), ErrorKind::Limit, "{text}");
            limited += 1;
        }
    }
    assert!((5..55).contains(&limited), "{limited}");
}
