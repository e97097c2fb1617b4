//! PNG, SVG and GIF, each checked by decoding it.

use image::RgbaImage;

use crate::support::{Desk, SQUARE, difference, ink, picture, run};
use crate::viewers::{play_gif, render_svg};

const DRAWINGS: [(&str, &str); 5] = [
    ("leona", "DOWN. REP 1000000007 \"COLOR #D1495B. FORW 100. LEFT 170. COLOR #00798C. FORW 40. LEFT 30.\""),
    ("turtle", "fd 900 bc (0.1, 0.1, 0.3) rs fc (1, 0.8, 0) rp (5) { pw 9 fd 80 pw 0 fd 20 pw 3 fd 0 tr 144 }"),
    ("p505", "[makePoly 7 1e-12; Turn 2.; Forward 3e-12]"),
    ("hogo", "setwidth 100000000000000, for [i 1 12 1] [setcolor :i, forward multiply :i 900000000000000, right 100]"),
    (
        "tkom",
        "t = Turtle(); t.pen.color = Color(40, 200, 0, 90); for (i = 0; i < 9; i++) { t.position.x++; t.forward(50); t.rotate(160); }",
    ),
];

fn has_turtle(image: &RgbaImage) -> bool {
    image.pixels().any(|pixel| pixel.0 == [0x1B, 0x7F, 0x4B, 255])
}

#[test]
fn the_svg_and_the_end_of_the_gif_look_like_the_png() {
    for (language, source) in DRAWINGS {
        for flags in ["", "--grid --show-turtle --line-width 5 --background #EEE"] {
            let desk = Desk::with("a", source);
            desk.leonavm(&format!(
                "a --lang {language} --size 240x180 --fps 2 --png a.png --svg a.svg --gif a.gif {flags}"
            ))
            .ok();
            let png = desk.image("a.png");
            let gif = play_gif(&desk.read("a.gif")).pop().unwrap().0;
            let differences = [difference(&png, &render_svg(&desk.read("a.svg"))), difference(&png, &gif)];
            assert!(
                ink(&png) > 800 && differences[0] < 1.5 && differences[1] < 0.5,
                "{language} {flags}: {differences:?}"
            );
        }
    }
}

#[test]
fn an_svg_joins_its_lines_and_leaves_out_what_cannot_be_seen() {
    let svg = run(
        "hogo",
        "forward 9, clearscreen, forward 5, right 90, forward 1000, forward 5, back 5",
        "--svg - --view -9,-9,9,9",
    )
    .ok();
    assert_eq!([svg.matches("<path").count(), svg.matches('M').count(), svg.matches('L').count()], [1, 1, 2]);
}

#[test]
fn a_gif_has_its_length_shows_the_turtle_and_grows() {
    for source in ["DOWN. FORW 1.", "DOWN. REP 1000000000 \"FORW 9. LEFT 1. FORW 1. RIGHT 1.\""] {
        let desk = Desk::with("a.leona", source);
        desk.leonavm("a.leona --gif a.gif --size 300x60 --duration 2 --fps 6").ok();
        let frames = play_gif(&desk.read("a.gif"));
        assert_eq!((frames.len(), frames.iter().map(|frame| frame.1).sum()), (12, 300));
        assert!(frames[..11].iter().all(|frame| has_turtle(&frame.0)) && !has_turtle(&frames[11].0));
        assert!(ink(&frames[1].0) * 2 < ink(&frames[9].0), "{source}");
    }
}

#[test]
fn a_gif_honours_clears_and_transparency() {
    let desk = Desk::with("a.turtle", "fc (1, 0, 0) fd 50 bc (0, 0, 1) rs fd 50");
    let is_red = |frame: &(RgbaImage, u32)| frame.0.pixels().any(|pixel| pixel.0 == [255, 0, 0, 255]);
    for (flags, corners) in [("", [[0xF2, 0xF2, 0xF2, 255], [0, 0, 255, 255]]), ("--background none", [[0; 4]; 2])] {
        desk.leonavm(&format!("a.turtle --gif a.gif --size 90x90 --fps 2 {flags}")).ok();
        let frames = play_gif(&desk.read("a.gif"));
        assert!(is_red(&frames[2]) && !is_red(&frames[5]));
        assert_eq!([2, 5].map(|frame| frames[frame].0.get_pixel(0, 0).0), corners);
    }
}

#[test]
fn a_transparent_gif_shows_translucent_lines_as_they_are_on_white() {
    for opacity in [3, 30, 49, 80] {
        let source = format!("t = Turtle(); t.pen.color = Color({opacity}, 0, 0, 200); t.rotate(30); t.forward(50);");
        let desk = Desk::with("a.tkom", source);
        desk.leonavm("a.tkom --gif a.gif --size 60 --fps 1 --line-width 4 --background none").ok();
        desk.leonavm("a.tkom --png a.png --size 60 --line-width 4 --background white").ok();
        let gif = play_gif(&desk.read("a.gif")).pop().unwrap().0;
        let on_white = desk.image("a.png").get_pixel(30, 30).0;
        assert!((200..290).contains(&gif.pixels().filter(|pixel| pixel[3] > 0).count()), "{opacity}");
        assert!(gif.get_pixel(30, 30).0.iter().zip(on_white).all(|(a, b)| a.abs_diff(b) <= 1), "{opacity}");
    }
}

#[test]
fn no_frame_of_a_gif_is_shorter_than_viewers_can_show() {
    let desk = Desk::with("a.leona", SQUARE);
    desk.leonavm("a.leona --gif a.gif --size 30 --fps 50 --duration 0.99").ok();
    let delays: Vec<u32> = play_gif(&desk.read("a.gif")).into_iter().map(|frame| frame.1).collect();
    assert_eq!((delays.iter().min(), delays.iter().sum()), (Some(&2), 199));
}

#[test]
fn a_transparent_picture_has_the_pens_colour_on_its_edges() {
    let image = picture("leona", "DOWN. COLOR #FF8000. LEFT 20. FORW 9.", "--background none --size 60x60");
    assert!(image.pixels().all(|pixel| pixel[3] == 0 || pixel.0[..3] == [255, 128, 0]));
    assert!([0..=0, 1..=254, 255..=255].iter().all(|alphas| image.pixels().any(|pixel| alphas.contains(&pixel[3]))));
}

#[test]
fn the_view_is_centred_with_y_up_and_fits_by_default() {
    let is_blue = |image: &RgbaImage, x, y| image.get_pixel(x, y).0 == [0, 0, 255, 255];
    let given = picture("leona", SQUARE, "--size 400x200 --view -100,-50,100,150");
    assert!(
        is_blue(&given, 200, 100)
            && is_blue(&given, 250, 149)
            && is_blue(&given, 250, 50)
            && !is_blue(&given, 250, 152)
    );
    let fitted = picture("leona", SQUARE, "--size 100x100");
    assert!(is_blue(&fitted, 5, 50) && is_blue(&fitted, 94, 50) && !is_blue(&fitted, 2, 50));
}

#[test]
fn widths_scale_with_the_view_but_stay_a_pixel_wide() {
    let width = |flags: &str| {
        picture("turtle", "fd 1000", &format!("--size 101x1 --background none {flags}"))
            .pixels()
            .map(|it| f64::from(it[3]) / 255.0)
            .sum::<f64>()
    };
    for (flags, wanted) in
        [("--view -5.05,9,5.05,9.1", 20.0), ("--view -505,9,505,10", 1.0), ("--view -5,9,5,10 --line-width 7", 7.0)]
    {
        assert!((width(flags) - wanted).abs() < 0.05, "{flags}: {}", width(flags));
    }
}

#[test]
fn an_enormous_move_is_seen_through_a_small_view() {
    let seen =
        |distance: u64| picture("leona", &format!("DOWN. LEFT 30. FORW {distance}."), "--view -9,-9,9,9 --size 90x90");
    assert!(ink(&seen(99)) > 100 && difference(&seen(999_999_999_999_999_999), &seen(99)) < 0.01);
}

#[test]
fn overlays() {
    let draw =
        |flags: &str| picture("leona", "DOWN. FORW 30.", &format!("--size 200x200 --view -100,-100,100,100 {flags}"));
    let grid = draw("--grid");
    let [axis, line, paper] = [100, 150, 125].map(|x| grid.get_pixel(x, 10)[0]);
    assert!(axis < line && line < paper && grid.get_pixel(120, 100).0 == [0, 0, 255, 255]);
    assert!(has_turtle(&draw("--show-turtle")) && !has_turtle(&draw("")));
}
