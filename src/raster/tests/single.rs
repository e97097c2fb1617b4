//! Lone lines, curves, dots and areas.

use super::reference::*;
use crate::event::{Area, Segment, Style};
use crate::geometry::{Point, Rgb, Stage};
use crate::raster::Canvas;

#[test]
fn separate_lines_thin_and_thick_at_every_angle() {
    for width in [1.0, 1.4, 2.0, 6.0, 23.5] {
        let error = |degrees: f64| {
            let segments = [ray(degrees, -20.0, 21.3, width)];
            Reference::of(&segments).mean_error(&painted(&segments))
        };
        let errors: Vec<f64> = (0..24).map(|n| f64::from(n) * 7.5).chain([0.4, 2.0, 5.0, 89.0]).map(error).collect();
        assert!(errors.iter().all(|&error| error < 6.0), "{errors:?}");
        assert!(errors.iter().sum::<f64>() < 3.5 * errors.len() as f64, "{errors:?}");
    }
}

#[test]
fn a_nearly_horizontal_edge_has_many_shades() {
    let image = painted(&[line((-5.0, 30.0), (75.0, 31.3), 3.0)]);
    let shades: std::collections::HashSet<u8> = image.pixels().map(|pixel| pixel[0]).collect();
    assert!(shades.len() > 30, "{shades:?}");
}

#[test]
fn dots() {
    for width in [1.0, 2.0, 5.0, 13.0] {
        let at = |n: u32| (8.0 + f64::from(n % 4) * 17.27, 8.0 + f64::from(n / 4) * 17.19);
        assert_right(&(0..16).map(|n| line(at(n), at(n), width)).collect::<Vec<_>>(), 5.0);
    }
}

#[test]
fn a_curve_of_tiny_steps_has_no_beads() {
    for width in [1.0, 4.0] {
        let on_circle = |n: u32| MIDDLE + towards(f64::from(n) * 0.2, 25.0);
        assert_right(&(0..1800).map(|n| between(on_circle(n), on_circle(n + 1), width)).collect::<Vec<_>>(), 5.0);
    }
}

#[test]
fn a_retraced_line_does_not_fatten() {
    let once = ray(20.0, -20.0, 20.0, 2.0);
    let back = Segment { from: once.to, to: once.from, ..once };
    let elsewhere = inked(line((5.0, 65.0), (30.0, 60.0), 2.0), RED, 1.0);
    assert!(painted(&[once, back].repeat(20_000)) == painted(&[once]));
    assert!(painted(&[once, elsewhere].repeat(1000)) == painted(&[once, elsewhere]));
    assert!(painted(&[inked(once, RED, 1.0), once].repeat(500)) == painted(&[once]));
}

#[test]
fn lines_that_cross_the_edge_or_only_reach_in() {
    let segments = [
        ray(33.0, -500.0, 4000.0, 3.0),
        line((-4.0, -50.0), (-3.0, 90.0), 12.0),
        line((60.0, 75.0), (60.0, 75.0), 20.0),
    ];
    assert_right(&segments, 4.0);
}

#[test]
fn enormous_lines_are_placed_exactly() {
    let long = painted(&[ray(30.0, 0.0, 999_999_999_999_999_999.0, 2.0)]);
    assert!(Reference::of(&[ray(30.0, 0.0, 100.0, 2.0)]).mean_error(&long) < 4.5);
    let through = painted(&[line((-3e24, -1e24), (3e24, 1e24), 2.0)]);
    assert!(Reference::of(&[line((-90.0, -30.0), (90.0, 30.0), 2.0)]).mean_error(&through) < 4.5);
    assert_right(&[line((-1e7, 0.0), (-1e7, 1.0), 2e7 + 41.0)], 1.0);
    for degrees in [0.0, 3.0, 50.0, 90.0, 200.0] {
        let aside = MIDDLE + towards(degrees + 90.0, 1e5);
        assert_right(&[between(aside + towards(degrees, 1e4), aside - towards(degrees, 1e4), 2e5)], 1.0);
    }
}

#[test]
fn translucent_strokes_build_up_but_not_at_their_joints() {
    let faint = |segment| inked(segment, RED, 0.4);
    assert_right(&[faint(ray(0.0, -25.0, 25.0, 8.0)), faint(ray(70.0, -25.0, 25.0, 8.0))], 4.0);
    let halves = [faint(line((10.0, 30.0), (35.0, 30.0), 8.0)), faint(line((35.0, 30.0), (60.0, 30.0), 8.0))];
    let whole = Reference::of(&[faint(line((10.0, 30.0), (60.0, 30.0), 8.0))]);
    assert!(whole.mean_error(&painted(&halves)) < 2.0);
    let layers = [inked(line((-9.0, 30.0), (80.0, 30.0), 8.0), Rgb::BLACK, 0.002); 1000];
    assert_right(&layers, 6.0);

    let mut canvas = blank_canvas(SIDE);
    for half in halves {
        canvas.draw(&[half]).unwrap();
        canvas.snapshot(None).unwrap();
    }
    assert!(whole.mean_error(&canvas.image(None).unwrap()) < 2.0);
}

#[test]
fn areas_are_filled_by_the_non_zero_rule() {
    let star: Vec<Point> = (0..5).map(|n| MIDDLE + towards(f64::from(n) * 144.0 + 1.0, 42.0)).collect();
    let hole: Vec<Point> = (0..4).map(|n| MIDDLE + towards(f64::from(n) * -90.0, 6.0)).collect();
    let outlines = [star, hole.clone(), hole];
    let winding = |at: Point| -> i32 {
        let edges = outlines.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
        let crossed = edges.filter(|(from, to)| (from.y <= at.y) != (to.y <= at.y));
        crossed.map(|(&from, &to)| if (to - from).cross(at - from) > 0.0 { 1 } else { -1 }).sum()
    };
    let right = Reference::sampled(|_| |at| if winding(at) == 0 { [255.0; 3] } else { [0.0; 3] });
    let mut canvas = blank_canvas(SIDE);
    let view = canvas.stage().view;
    let in_pixels = outlines.clone().map(|corners| corners.into_iter().map(|corner| view.project(corner)).collect());
    canvas.fill(&in_pixels, Some(Rgb::BLACK)).unwrap();
    let image = canvas.image(None).unwrap();
    assert!(right.mean_error(&image) < 1.5);
    assert_eq!(image.get_pixel(35, 35).0, [255; 4]);
}

#[test]
fn small_polygons_are_filled_as_scanned_areas_are() {
    let mut rng = fastrand::Rng::with_seed(1);
    for corners in [3, 4, 5, 12].repeat(30) {
        let size = 2.0 + 30.0 * rng.f64();
        let turn = [0.0, 3.0, rng.f64() * 360.0][rng.usize(..3)];
        let is_regular = rng.bool();
        let corner = |n: u32| {
            let degrees = if is_regular { turn + f64::from(n) * 360.0 / f64::from(corners) } else { rng.f64() * 360.0 };
            MIDDLE + towards(degrees, size)
        };
        let area = Area { outlines: vec![(0..corners).map(corner).collect()], color: Rgb::BLACK };
        let [mut direct, mut scanned] = [(); 2].map(|()| blank_canvas(SIDE));
        direct.fill_area(&area).unwrap();
        scanned.fill(&stage(SIDE).view.area_outlines(&area), Some(area.color)).unwrap();
        let [direct, scanned] = [direct, scanned].map(|canvas| canvas.image(None).unwrap());
        let worst = direct.iter().zip(scanned.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(16), "{worst:?} with {area:?}");
    }
}

#[test]
fn polygons_that_share_their_sides_leave_no_seam() {
    let mut canvas = blank_canvas(SIDE);
    let rim = |n: u32| MIDDLE + towards(f64::from(n % 50) * 7.2 + 1.0, 33.0);
    for n in 0..50 {
        canvas.fill_area(&Area { outlines: vec![vec![MIDDLE, rim(n), rim(n + 1)]], color: Rgb::BLACK }).unwrap();
    }
    let image = canvas.image(None).unwrap();
    assert!((15..55).all(|x| (15..55).all(|y| image.get_pixel(x, y)[0] == 0)));
}

#[test]
fn overwritten_pixels_lie_between_earlier_and_later_lines() {
    let mut canvas = blank_canvas(SIDE);
    canvas.draw(&[line((0.0, 35.0), (70.0, 35.0), 10.0)]).unwrap();
    canvas.overwrite(9, 35, &[RED, TEAL, GOLD].map(|Rgb { r, g, b }| [r, g, b, 255]));
    canvas.draw(&[line((11.5, 0.0), (11.5, 70.0), 1.0)]).unwrap();
    let image = canvas.image(None).unwrap();
    let colors = [8, 9, 10, 11].map(|x| image.get_pixel(x, 35).0).map(|[r, g, b, _]| Rgb::new(r, g, b));
    assert_eq!(colors, [Rgb::BLACK, RED, TEAL, Rgb::BLACK]);
}

#[test]
fn an_eraser_makes_a_transparent_picture_transparent_again() {
    let mut canvas = Canvas::new(Stage { background: None, ..stage(SIDE) }, &|| Ok(()));
    let across = line((35.0, 0.0), (35.0, 70.0), 4.0);
    let eraser = Segment { style: Style { erases: true, ..across.style }, ..across };
    canvas.draw(&[line((0.0, 35.0), (70.0, 35.0), 10.0), eraser]).unwrap();
    let mut block = [[0; 4]; 8 * 4];
    canvas.blend_over(32, 32, 8, &mut block);
    assert_eq!(block[..8].iter().map(|pixel| pixel[3]).collect::<Vec<_>>(), [255, 0, 0, 0, 0, 255, 255, 255]);
}
