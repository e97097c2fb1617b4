//! Folded nests against stepped ones.

use fastrand::Rng;
use image::RgbaImage;

use super::generate::{LEONA, TURTLE_NESTS, program};
use super::harness::{EVERY, Run, alike, run};
use crate::draw::{Canvas, Segment, Stage, View};
use crate::geometry::{Bounds, Point, Rgb};
use crate::vm::{Detail, Fidelity, Horizon, Settings, Tuning};
use crate::{Language, Program};

const FOLDED: Tuning = Tuning { fold: true, fuse: true };
const SIZE: (u32, u32) = (96, 96);

/// Calls `check` on each random nest that draws and can be stepped quickly, with that stepped run.
fn for_nests(seeds: u64, mut check: impl FnMut(&str, &Program, &Run, &mut Rng)) {
    for (language, grammar) in [(Language::Leona, LEONA), (Language::Turtle, TURTLE_NESTS)] {
        let mut checked = 0;
        for seed in 1000..1000 + seeds {
            let text = program(grammar, seed);
            let program = Program::compile(language, "test", &text).unwrap();
            let stepped = run(&program.module, Tuning { fold: false, ..FOLDED }, EVERY);
            if stepped.outcome.result.is_ok() && !stepped.events.segments.is_empty() {
                check(&text, &program, &stepped, &mut Rng::with_seed(seed));
                checked += 1;
            }
        }
        assert!(checked > seeds / 3, "only {checked} nests in {language}");
    }
}

#[test]
fn counts_and_headings_are_exact_and_positions_and_bounds_agree_to_rounding() {
    for_nests(600, |text, program, stepped, _| {
        let folded = run(&program.module, FOLDED, Settings { detail: Detail::Tally, ..EVERY }).outcome;
        let (a, b, size) = (
            folded.tally,
            stepped.outcome.tally,
            stepped.events.places.iter().fold(1.0f64, |size, at| size.max(at.magnitude())),
        );
        assert_eq!(
            (a.segments, a.places, a.widest, folded.pose.heading),
            (b.segments, b.places, b.widest, stepped.outcome.pose.heading),
            "{text}"
        );
        for (a, b) in [
            (folded.pose.position, stepped.outcome.pose.position),
            (a.bounds.min, b.bounds.min),
            (a.bounds.max, b.bounds.max),
        ] {
            assert!((a - b).magnitude() <= 1e-10 * size, "{a:?} is not {b:?}: {text}");
        }
    });
}

#[test]
fn listings_get_every_segment() {
    for_nests(200, |text, program, stepped, _| {
        let folded = run(&program.module, FOLDED, Settings { places: false, ..EVERY });
        assert!(alike(&folded.events.segments, &stepped.events.segments), "{text}");
    });
}

#[test]
fn a_run_can_stop_at_any_segment() {
    for_nests(200, |text, program, stepped, rng| {
        let count = rng.usize(1..=stepped.events.segments.len());
        let folded = run(
            &program.module,
            FOLDED,
            Settings { places: false, horizon: Horizon::after_segments(count as u128), ..EVERY },
        );
        assert!(alike(&folded.events.segments, &stepped.events.segments[..count]), "{count}: {text}");
        assert_eq!(folded.outcome.pose.heading, stepped.events.segments[count - 1].heading, "{count}: {text}");
    });
}

fn paint(segments: &[Segment], view: View) -> RgbaImage {
    let mut canvas =
        Canvas::new(Stage { view, background: Some(Rgb::WHITE), is_background_fixed: false, grid: false }, &|| Ok(()));
    canvas.draw(segments).unwrap();
    canvas.image(None).unwrap()
}

/// The mean difference over all pixels, and the largest, in levels of 255.
fn difference(a: &RgbaImage, b: &RgbaImage) -> (f64, u8) {
    let levels = || a.iter().zip(b.iter()).map(|(a, b)| a.abs_diff(*b));
    (levels().map(f64::from).sum::<f64>() / f64::from(3 * a.width() * a.height()), levels().max().unwrap())
}

fn assert_pictures_agree(text: &str, program: &Program, stepped: &Run, view: View) -> usize {
    let settings = Settings {
        detail: Detail::Picture { view, fidelity: Fidelity::Vectors },
        places: false,
        max_steps: u64::MAX,
        ..EVERY
    };
    let folded = run(&program.module, FOLDED, settings).events.segments;
    let (mean, largest) = difference(&paint(&folded, view), &paint(&stepped.events.segments, view));
    // Where several colours share an edge, stepping blends them once per pass, and folding once.
    let is_one_ink = stepped.events.segments.iter().all(|it| it.style.color == stepped.events.segments[0].style.color);
    assert!(
        if is_one_ink { mean <= 1.0 && largest <= 80 } else { mean <= 6.0 },
        "mean {mean}, largest {largest} in {view:?}: {text}"
    );
    folded.len()
}

#[test]
fn pictures_agree_fitted_zoomed_and_from_afar() {
    for_nests(250, |text, program, stepped, rng| {
        let (tally, segments) = (stepped.outcome.tally, &stepped.events.segments);
        let fitted = View::fitting(Some(tally.bounds), tally.widest, SIZE, None);
        let spot = segments[rng.usize(..segments.len())].to + Point::new(rng.f64(), rng.f64());
        let close = View::of(Bounds::new(spot, spot + Point::new(-9.0, -9.0) * (0.1 + rng.f64())), SIZE, None);
        for view in [fitted, close, View { scale: fitted.scale / 40.0, ..fitted }] {
            assert_pictures_agree(text, program, stepped, view);
        }
    });
}

#[test]
fn a_lattice_walk_is_drawn_once_with_its_last_colours_on_top() {
    let text = (0..9).fold("COLOR #D1495B. FORW 1. COLOR #00798C. FORW 1.".to_owned(), |body, _| {
        format!("REP 4 \"{body} FORW 1. LEFT 90.\"")
    });
    let program = Program::compile(Language::Leona, "test", format!("DOWN. {text}")).unwrap();
    let stepped = run(
        &program.module,
        Tuning { fold: false, ..FOLDED },
        Settings { max_steps: u64::MAX, places: false, ..EVERY },
    );
    let sent = assert_pictures_agree(
        &text,
        &program,
        &stepped,
        View::fitting(Some(stepped.outcome.tally.bounds), 0.0, (300, 300), None),
    );
    assert!(sent * 10 < stepped.events.segments.len(), "{sent}");
}
