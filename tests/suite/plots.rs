//! `--plot`: the file for a pen plotter or a cutter.

use crate::support::{Desk, SQUARE, run};
use crate::viewers::{Layer, PlotPath, read_plot};

fn plot(language: &str, source: &str, flags: &str) -> Vec<Layer> {
    read_plot(&run(language, source, &format!("--plot - {flags}")).ok())
}

/// The one layer of a Leona program, at a millimetre to the unit.
fn to_scale(source: &str) -> Layer {
    let mut layers = plot("leona", source, "--unit 1mm");
    assert_eq!(layers.len(), 1);
    layers.remove(0)
}

#[track_caller]
fn assert_ink(layer: &Layer, millimetres: f64) {
    assert!((layer.ink() - millimetres).abs() < 0.01, "{} mm of ink", layer.ink());
}

#[test]
fn a_square_is_one_closed_path_in_the_middle_of_an_a4_page() {
    let ran = run("leona", r#"DOWN. REP 4 "FORW 50. LEFT 90.""#, "--plot - --unit 1mm");
    let svg = ran.says(0, "200 mm of ink and 0 mm of pen-up travel, in 1 path for 1 pen").ok();
    assert!(svg.contains(r#"width="210mm" height="297mm" viewBox="0 0 210 297""#));
    let [layer] = &read_plot(&svg)[..] else { panic!("{svg}") };
    assert!(matches!(&layer.paths[..], [path] if path.is_closed && path.points.len() == 5));
    assert_eq!(layer.bounds(), [80.0, 123.5, 130.0, 173.5]);
}

#[test]
fn what_is_drawn_twice_is_plotted_once() {
    let cases = [
        (r#"DOWN. REP 8 "FORW 10. BACK 10. LEFT 45.""#, 80.0),
        (r#"DOWN. REP 5 "REP 4 "FORW 10. LEFT 90." FORW 10.""#, 160.0),
        (r#"DOWN. LEFT 17. REP 5 "REP 4 "FORW 10. LEFT 90." FORW 10.""#, 160.0),
        ("DOWN. LEFT 31. FORW 30. BACK 20. FORW 35. BACK 50.", 50.0),
        (r#"DOWN. REP 1000000007 "FORW 100. LEFT 144.""#, 500.0),
    ];
    for (source, millimetres) in cases {
        assert_ink(&to_scale(source), millimetres);
    }
}

#[test]
fn strokes_that_meet_are_one_path_in_whatever_order_they_come() {
    let layer = to_scale("DOWN. FORW 9. UP. FORW 9. LEFT 90. DOWN. FORW 9. UP. BACK 9. LEFT 90. DOWN. FORW 9.");
    assert!(matches!(&layer.paths[..], [path] if !path.is_closed));
    assert_ink(&layer, 27.0);
}

#[test]
fn each_colour_and_width_is_a_numbered_layer() {
    let source = "pw 1 fc (1, 0, 0) fd 9 pw 2 fd 9 fc (0, 0, 1) fd 9 pw 0 fd 9 pw 1 fc (1, 0, 0) fd 9";
    let layers = plot("turtle", source, "--unit 1mm");
    let labels: Vec<_> = layers.iter().map(|layer| layer.label.as_str()).collect();
    assert_eq!(labels, ["1 #FF0000 1 mm", "2 #FF0000 2 mm", "3 #0000FF 2 mm"]);
    assert_ink(&layers[0], 18.0);
}

#[test]
fn a_dot_has_some_length() {
    let layers = plot("turtle", "fd 0 pw 0 fd 9 pw 2 fd 0 fd 0", "--unit 1mm");
    assert_eq!(layers[0].paths.len(), 2);
    assert!(layers[0].paths.iter().all(|path| path.points[0] != path.points[1]) && layers[0].ink() < 0.01);
}

#[test]
fn paths_are_cut_at_the_edge_of_the_page_with_a_warning() {
    let ran = run("leona", "DOWN. FORW 250.", "--plot - --unit 1mm").says(0, "250 by 0 mm, and does not fit");
    assert!(ran.err.contains("--page 297x210mm"));
    assert_eq!(read_plot(&ran.out)[0].bounds(), [0.0, 148.5, 210.0, 148.5]);

    let ran = run("leona", SQUARE, "--plot - --unit 1mm --page 10x10cm");
    assert!(!ran.err.contains("warning"));
    assert_ink(&read_plot(&ran.ok())[0], 400.0);
}

#[test]
fn what_is_cleared_is_left_out() {
    let layers = plot("hogo", "forward 90, clearscreen, forward 5", "--unit 2mm");
    assert_ink(&layers[0], 10.0);
}

#[test]
fn the_smallest_details_are_kept() {
    let layer = &plot("leona", r#"REP 4000 "DOWN. FORW 1. UP. FORW 1.""#, "")[0];
    assert_eq!(layer.paths.len(), 4000);
}

#[test]
fn the_pen_does_not_go_back_and_forth_across_the_page() {
    let hatching = r#"REP 50 "DOWN. FORW 100. UP. BACK 100. LEFT 90. FORW 1. RIGHT 90.""#;
    run("leona", hatching, "--plot - --unit 1mm").says(0, "5,000 mm of ink and 49 mm of pen-up travel");
}

#[test]
fn a_plot_that_is_too_large_is_refused() {
    let desk = Desk::with("a.leona", r#"REP 1000000000 "DOWN. FORW 1. UP. FORW 1.""#);
    desk.leonavm("a.leona --plot a.svg").says(4, "at most 5,000,000 segments");
    assert_eq!(desk.names(), ["a.leona"]);
}

const SQUARES: &str = "to square :x :side\npu setxy :x :x pd repeat 4 [fd :side rt 90]\nend\n";

fn logo(source: &str) -> Vec<Layer> {
    plot("logo", &format!("{SQUARES}{source}"), "--unit 1mm")
}

/// The width of each path, in the order of cutting.
fn widths(layers: &[Layer]) -> Vec<f64> {
    let width = |path: &PlotPath| {
        let xs = || path.points.iter().map(|point| point[0]);
        (xs().fold(f64::MIN, f64::max) - xs().fold(f64::MAX, f64::min)).round()
    };
    layers.iter().flat_map(|layer| &layer.paths).map(width).collect()
}

#[test]
fn a_loop_is_cut_after_what_lies_inside_it() {
    let cases: [(&str, &[f64]); 5] = [
        ("square 0 100 square 10 10 square 40 10 square 70 10", &[10.0, 10.0, 10.0, 100.0]),
        ("square 10 80 square 0 100 square 30 40 square 20 60", &[40.0, 60.0, 80.0, 100.0]),
        ("square 0 100 pu setxy 20 50 pd setx 50", &[30.0, 100.0]),
        ("square 0 100 setx -20 square 40 10", &[10.0, 120.0]),
        ("square 0 100 setpc 4 square 10 80 setpc 1 square 40 10", &[10.0, 80.0, 100.0]),
    ];
    for (source, wanted) in cases {
        assert_eq!(widths(&logo(source)), wanted, "{source}");
    }
}

/// The pen's last stretch runs round the rim, which is 100 mm square and in the middle of the page.
#[test]
fn a_rim_is_cut_after_what_is_joined_to_it() {
    let holes = [
        "setxy 20 40 setxy 40 20 home",
        "setxy 40 40 square 40 10",
        "setxy 40 40 square 40 10 pu setxy 50 50 pd setxy 100 100",
        "square 0 30 square 0 60",
        "setxy 100 100 setx 0 setxy 100 0",
        "pu setxy 0 50 pd circle2 20 circle2 35 fd 10",
    ];
    for hole in holes {
        let layers = logo(&format!("square 0 100 {hole}"));
        let steps = layers[0].paths.iter().flat_map(|path| path.points.windows(2));
        let is_on_rim = |step: &&[[f64; 2]]| {
            let middle = |axis: usize| (step[0][axis] + step[1][axis]) / 2.0;
            ((middle(0) - 105.0).abs().max((middle(1) - 148.5).abs()) - 50.0).abs() < 1e-4
        };
        let last = steps.rev().take_while(is_on_rim);
        let length: f64 = last.map(|step| (step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1])).sum();
        assert!((length - 400.0).abs() < 0.01, "{hole}: {length}");
    }
}

#[test]
fn a_figure_of_one_stroke_is_still_one_path() {
    let house = "setx 40 sety 40 setx 0 setxy 20 60 setxy 40 40 home sety 40 setxy 40 0";
    for source in [house, "repeat 36 [repeat 4 [fd 50 rt 90] rt 11]"] {
        assert_eq!(logo(source)[0].paths.len(), 1, "{source}");
    }
}

#[test]
fn layers_keep_their_numbers_and_a_note_tells_if_no_order_will_do() {
    let layers = logo("square 0 100 setpc 4 square 10 80");
    assert_eq!([&layers[0].label, &layers[1].label], ["2 #FF0000 1 mm", "1 #000000 1 mm"]);
    let tangled = format!("{SQUARES}square 0 100 square 40 10 setpc 4 square 10 80");
    run("logo", tangled, "--plot -").says(0, "would free a part too early");
}

#[test]
fn the_outline_of_a_filled_shape_is_cut_once() {
    let cases = [
        ("filled 4 [repeat 4 [fd 50 rt 90]]", 200.0),
        ("pu filled 4 [repeat 4 [fd 50 rt 90]]", 200.0),
        ("filled 4 [fd 50 rt 90 pu repeat 3 [fd 50 rt 90]]", 200.0),
        ("rt 17 bk 10 fd 30 pu bk 20 filled 4 [repeat 4 [fd 50 rt 90]]", 210.0),
        ("setpensize 5 filled 4 [circle 50]", 314.155),
        ("pu filled 4 [repeat 4 [fd 50 rt 90]] setxy 50 20 filled 1 [repeat 4 [fd 50 rt 90]]", 370.0),
        ("circle 50 setfc 4 fill", 314.155),
    ];
    for (source, millimetres) in cases {
        let ink: f64 = logo(source).iter().map(Layer::ink).sum();
        assert!((ink - millimetres).abs() < 0.01, "{source}: {ink}");
    }
}

#[test]
fn a_label_gets_a_pen_that_is_fine_enough() {
    let labels = |source: &str| logo(source).into_iter().map(|layer| layer.label).collect::<Vec<_>>();
    assert_eq!(labels("setpensize 9 fd 9 label \"a"), ["1 #000000 9 mm", "2 #000000 0.41 mm"]);
    assert_eq!(labels("label \"a pu fd 50 setlabelheight 5 label \"b"), ["1 #000000 0.2 mm"]);
    assert_eq!(labels("fd 9 setlabelheight 50 label \"a"), ["1 #000000 1 mm"]);
}
