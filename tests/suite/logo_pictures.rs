//! What Logo's colours, widths, curves, fills, labels and edges look like, in every output.

use image::RgbaImage;
use serde_json::{Value, json};

use crate::support::{Desk, difference, picture, run};
use crate::viewers::{play_gif, read_pdf, read_plot, render_svg};

/// One pixel to the unit, with the origin in the middle.
const FRAME: &str = "--size 200 --view -100,-100,100,100";

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];
const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn draw(source: &str) -> RgbaImage {
    picture("logo", source, FRAME)
}

/// The pixel to the north-east of a point.
fn at(image: &RgbaImage, x: i32, y: i32) -> [u8; 4] {
    image.get_pixel((100 + x) as u32, (99 - y) as u32).0
}

/// How many pixels' worth of a channel is missing from white.
fn area(image: &RgbaImage, channel: usize) -> f64 {
    image.pixels().map(|pixel| 1.0 - f64::from(pixel[channel]) / 255.0).sum()
}

#[track_caller]
fn assert_about(actual: f64, wanted: f64) {
    assert!((actual / wanted - 1.0).abs() < 0.02, "{actual}, and not {wanted}");
}

/// The PNG, the SVG and the end of the GIF.
fn in_every_format(source: &str, flags: &str) -> [RgbaImage; 3] {
    let desk = Desk::with("a.logo", source);
    desk.leonavm(&format!("a.logo --png a.png --svg a.svg --gif a.gif --fps 1 {flags}")).ok();
    [desk.image("a.png"), render_svg(&desk.read("a.svg")), play_gif(&desk.read("a.gif")).pop().unwrap().0]
}

fn events(source: &str) -> Vec<Value> {
    run("logo", source, "--jsonl -").ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn colours_are_numbers_lists_or_words() {
    let cases = [
        ("", BLACK),
        ("setpc 4", RED),
        ("setpc 8", [0x9B, 0x60, 0x3B, 255]),
        ("setpc 17.9", BLUE),
        ("setpalette 20 [0 100 0] setpc 20", GREEN),
        ("setpc 20 setpalette 20 [0 100 0] setpc 20", GREEN),
        ("setpencolour [10 20 300]", [10, 20, 255, 255]),
        ("setpc \"#12AB34", [0x12, 0xAB, 0x34, 255]),
        ("setpc \"Teal", [0, 128, 128, 255]),
        ("setpc 4 setpc \"blurple", RED),
        ("setpc 4 px", RED),
    ];
    for (choice, color) in cases {
        assert_eq!(at(&draw(&format!("{choice} setpensize 6 fd 50")), 0, 20), color, "{choice}");
    }
}

#[test]
fn a_new_background_erases_the_picture() {
    for image in in_every_format("setpensize 6 fd 50 setbg 1 fd 30", FRAME) {
        assert_eq!([at(&image, 0, 20), at(&image, 0, 70), at(&image, 50, 50)], [BLUE, BLACK, BLUE]);
    }
}

#[test]
fn the_pen_has_a_width_and_is_never_invisible() {
    for (size, pixels) in [("1", 1.0), ("7", 7.0), ("[4 9]", 4.0), ("0.2", 1.0), ("0", 1.0)] {
        assert_about(area(&draw(&format!("setpensize {size} bk 500 fd 1000")), 0), 200.0 * pixels);
    }
}

#[test]
fn the_eraser_paints_in_whatever_the_background_is() {
    let source = "setpc 4 setpensize 20 fd 80 pe setpensize 8 bk 80 ppt setpc 1 setpensize 4 fd 20";
    for (flags, paper) in [("", WHITE), ("--background #00FF00", GREEN), ("--background none", [0; 4])] {
        for image in in_every_format(source, &format!("{FRAME} {flags}")) {
            let erased = if at(&image, 0, 50)[3] == 0 { [0; 4] } else { at(&image, 0, 50) };
            assert_eq!([erased, at(&image, 7, 50), at(&image, 0, 10)], [paper, RED, BLUE], "{flags}");
        }
    }
    assert_eq!(events("setbg 1 setpc 4 pe fd 1")[1]["color"], "#0000FF");
}

#[test]
fn a_plot_leaves_out_what_the_eraser_took() {
    let source = "fd 100 pe setpensize 10 bk 30 ppt setpensize 1 pu sety 90 pd fd 10";
    let layers = read_plot(&run("logo", source, "--plot - --unit 1mm").ok());
    assert_eq!((layers.len(), layers[0].paths.len()), (1, 2));
    assert_about(layers[0].ink(), 75.0);
}

#[test]
fn curves_lie_where_the_turtle_says() {
    type Points = &'static [(i32, i32)];
    let cases: [(&str, Points, Points); 6] = [
        ("arc 90 50", &[(0, 50), (35, 35), (50, 0)], &[(0, 0), (-35, 35), (35, -35)]),
        ("rt 90 arc -90 50", &[(35, 35)], &[(35, -35)]),
        ("circle 50", &[(0, 50), (-50, 0), (35, -35)], &[(0, 0), (0, 25)]),
        ("ellipse 20 60", &[(20, 0), (0, 60), (0, -60)], &[(60, 0), (0, 20)]),
        ("arc2 90 50 fd 30", &[(0, 0), (14, 35), (50, 50), (75, 50)], &[(-14, 35), (50, 0)]),
        ("circle2 30", &[(0, 0), (60, 0), (30, 30), (30, -30)], &[(30, 0), (-60, 0)]),
    ];
    for (source, inked, bare) in cases {
        let image = draw(&format!("setpensize 6 {source}"));
        assert!(inked.iter().all(|&(x, y)| at(&image, x, y) == BLACK), "{source}");
        assert!(bare.iter().all(|&(x, y)| at(&image, x, y) == WHITE), "{source}");
    }
    assert_eq!(area(&draw("pu circle 50 arc 90 20"), 0), 0.0);
}

#[test]
fn wrap_goes_on_from_the_opposite_edge_and_fence_stops() {
    let draw = |mode: &str| {
        let source = format!("{mode} setpensize 50 rt 90 fd 700");
        let image = picture("logo", &source, "--size 200 --view -1000,-1000,1000,1000");
        [-40, -10, 40, 60].map(|x| at(&image, x, 0) == BLACK)
    };
    assert_eq!(draw("window"), [false, false, true, true]);
    assert_eq!(draw("wrap"), [true, false, true, false]);
    assert_eq!(draw("fence"), [false, false, true, false]);
}

#[test]
fn filled_fills_by_the_non_zero_rule_under_its_outline() {
    for image in in_every_format("pu bk 60 pd setpensize 4 filled 4 [repeat 5 [fd 120 rt 144]]", FRAME) {
        assert_eq!([at(&image, 19, 0), at(&image, 0, 0), at(&image, -30, 30)], [RED, BLACK, WHITE]);
    }
    assert_about(area(&draw("pu filled 4 [fd 60 rt 90 fd 40]"), 1), 1200.0);
    assert_about(area(&draw("pu filled 4 [circle 50]"), 1), 7854.0);
    assert_about(area(&draw("pu setxy -1e12 0 filled 4 [setxy 1e12 0 setxy 0 1e12]"), 1), 20_000.0);
}

#[test]
fn wrap_fills_the_pieces_of_a_shape_and_outlines_them() {
    let screen = "--size 200 --view -500,-500,500,500";
    for pen in ["pu", "pd"] {
        let filled = |code: &str| {
            let source = format!("wrap pu setxy 400 400 {pen} setpc 4 filled 4 [{code}]");
            area(&picture("logo", &source, &format!("{screen} --line-width 0.01")), 1) * 25.0
        };
        assert_about(filled("repeat 4 [fd 200 rt 90]"), 40_000.0);
        assert_about(filled("fd 300 rt 90 fd 300"), 45_000.0);
        assert_about(filled("setxy 400 700 setx 700 sety 400"), 90_000.0);
        assert_about(filled("circle 200"), 125_664.0);
        assert_about(filled("circle2 200"), 125_664.0);
        assert_about(filled("fd 200 filled 4 [repeat 4 [fd 300 lt 90]]"), 90_000.0);
        assert_about(filled("repeat 4 [fd 3000 rt 90]"), 1_000_000.0);
    }
    let outline = events("wrap pu setxy 400 0 pd filled 4 [rt 90 fd 200 lt 90 fd 50]");
    let lines = outline.iter().filter(|event| event["op"] == "line");
    let widths: Vec<f64> = lines.map(|it| (it["x2"].as_f64().unwrap() - it["x1"].as_f64().unwrap()).round()).collect();
    assert_eq!(widths, [100.0, 100.0, 0.0, -100.0, -100.0]);
    run("logo", "wrap pu filled 4 [fd 1e15 rt 90 fd 1e15]", "--stats - --max-steps 10000").says(4, "--max-steps");
}

#[test]
fn under_wrap_a_move_to_a_place_starts_from_the_last_place_that_was_named() {
    let length = |moves: &str| -> f64 {
        let lines = events(&format!("wrap pu setxy 480 0 pd {moves}"));
        let step = |line: &Value, from: &str, to: &str| line[to].as_f64().unwrap() - line[from].as_f64().unwrap();
        lines.iter().map(|line| step(line, "x1", "x2").hypot(step(line, "y1", "y2"))).sum()
    };
    assert_about(length("for [x 490 2480 10] [setxy :x 0]"), 2000.0);
    assert_about(length("setpos [600 0] setpos [480 0]"), 240.0);
    assert_about(length("setx 600 sety 700 setx 610 sety 690"), 840.0);
    assert_about(length("pu setxy 2600 0 pd setxy 2610 0"), 10.0);
    assert_about(length("setxy 600 0 fd 10 setxy -400 20"), 140.0);
}

#[test]
fn a_pixel_is_a_square_that_is_listed_as_a_dot() {
    for flags in ["", "--line-width 3"] {
        for image in in_every_format("pu rt 30 setpixel 4", &format!("--size 200 --view -2,-2,2,2 {flags}")) {
            assert_about(area(&image, 1), 2500.0);
            assert_eq!(at(&image, 24, 24), RED);
        }
    }
    assert_about(area(&picture("logo", "setpixel 4", "--size 200 --view -900,-900,900,900"), 1), 1.0);
    assert_eq!(run("logo", "pu fd 2 setpixel 4", "--segments -").ok(), "#FF0000 0.0000 2.0000 0.0000 2.0000\n");
}

#[test]
fn pixels_tile_at_any_size() {
    let source = "pu for [x 0 39] [for [y 0 39] [setxy :x :y setpixel remainder :x * :y + :x 2]]";
    for size in [13, 37, 38, 51, 333] {
        let images = in_every_format(source, &format!("--size {size} --view 1,1,38,38"));
        let [png, svg, gif] = images.map(|image| image.pixels().map(|pixel| pixel[0]).max().unwrap());
        // A GIF's palette may be short of colours.
        assert!(png == 0 && svg == 0 && gif <= 8, "{size}: {png} {svg} {gif}");
    }
}

#[test]
fn pixels_and_floods_in_a_filled_shape_lie_on_its_filling() {
    let image = draw("pu filled 4 [circle 50 setxy 0.5 0.5 setpixel 1]");
    assert_eq!([at(&image, 0, 0), at(&image, 9, 9)], [BLUE, RED]);
    let image = draw("filled 4 [circle 50 circle 20 setfc 1 fill]");
    assert_eq!([0, 30, 70].map(|x| at(&image, x, 0)), [BLUE, RED, WHITE]);
}

#[test]
fn the_stroke_that_walks_into_a_shape_does_not_hold_its_flood() {
    let walks = [
        "setpc 4 setxy 30 30 fill",
        "rt 45 fd 20 setfc 4 fill",
        "rt 45 fd 2 setfc 4 fill",
        "rt 45 repeat 200 [fd 0.1] fd 0 pu setfc 4 fill",
        "setpensize 9 rt 30 arc2 60 30 setfc 1 fill setfc 4 fill",
        "rt 45 fd 30 setfc 4 (fill \"true)",
        "setpc 1 setxy 70 70 setfc 4 fill",
    ];
    for (walk, size) in walks.into_iter().flat_map(|walk| [30, 47, 70, 200, 700].map(|size| (walk, size))) {
        let source = format!("repeat 4 [fd 80 rt 90] {walk}");
        let image = picture("logo", &source, &format!("--size {size} --view -100,-100,100,100"));
        let at = |x: u32, y: u32| image.get_pixel(x * size / 200, y * size / 200).0;
        assert_eq!([at(120, 40), at(165, 80), at(50, 150)], [RED, RED, WHITE], "{walk} at {size}");
    }
}

#[test]
fn a_flood_that_starts_just_beside_a_line_takes_its_side_at_any_size() {
    let (inside, outside) = ([RED, WHITE], [WHITE, RED]);
    let walks = [
        ("pu setxy 40 40 pd setx 79.3", inside),
        ("setxy 79 79", inside),
        ("pu setxy 0.6 20", inside),
        ("pu setxy 79.4 0.6", inside),
        ("pu setxy -30 20 pd setx -0.6", outside),
        ("pu setxy 40 80.7", outside),
    ];
    for ((walk, wanted), size) in
        walks.into_iter().flat_map(|walk| [40, 47, 70, 133, 200, 700].map(|size| (walk, size)))
    {
        let source = format!("repeat 4 [fd 80 rt 90] {walk} setfc 4 fill");
        let image = picture("logo", &source, &format!("--size {size} --view -100,-100,100,100"));
        let at = |x: u32, y: u32| image.get_pixel(x * size / 200, y * size / 200).0;
        assert_eq!([at(120, 40), at(50, 150)], wanted, "{walk} at {size}");
    }
}

#[test]
fn an_erased_line_leaves_no_ghost() {
    for source in ["rt 20 fd 70 penerase bk 30 bk 40", "setpensize 3 circle 41.3 penerase circle 41.3"] {
        for image in in_every_format(source, FRAME) {
            assert!(image.pixels().all(|pixel| pixel[0] >= 247), "{source}");
        }
    }
    let [png, svg, _] = in_every_format("setpensize 40 fd 60 penerase setpensize 2 rt 20 bk 30", FRAME);
    assert_about(area(&svg, 0), area(&png, 0));
}

#[test]
fn that_stroke_stays_on_top_in_every_format() {
    let scene = "setpensize 6 repeat 4 [fd 80 rt 90] setpc 1 setxy 40 40 setfc 4";
    for flood in ["fill", "(fill \"true)"] {
        for image in in_every_format(&format!("setpc 1 {scene} {flood}"), FRAME) {
            assert_eq!([at(&image, 39, 39), at(&image, 60, 20), at(&image, -20, 0)], [BLUE, RED, WHITE], "{flood}");
        }
    }
}

#[test]
fn a_flood_on_the_corner_of_a_finished_shape_takes_its_line() {
    let image = draw("setpensize 6 repeat 4 [fd 80 rt 90] setfc 4 fill");
    assert_eq!(
        [at(&image, 0, 40), at(&image, 40, 0), at(&image, 40, 40), at(&image, -20, 0)],
        [RED, RED, WHITE, WHITE]
    );
}

#[test]
fn a_flood_on_a_thin_line_takes_the_line_and_not_the_ground_at_any_size() {
    for (turn, size) in [0, 17, 45, 81].into_iter().flat_map(|turn| [60, 101, 200, 333, 900].map(|size| (turn, size))) {
        let shape = format!("rt {turn} repeat 5 [fd 50 rt 72]");
        let flags = format!("--size {size} --view -100,-100,100,100");
        let plain = picture("logo", &shape, &flags);
        for walk in ["", "pu fd 20", "fd 20"] {
            let flooded = picture("logo", &format!("{shape} {walk} setfc 4 fill"), &flags);
            let black_left = area(&flooded, 0) / area(&plain, 0);
            assert!(black_left < 0.05, "{black_left} of the line is still black: {shape} {walk} {flags}");
            assert_about(area(&flooded, 1), area(&plain, 1));
        }
    }
}

#[test]
fn a_thin_line_holds_a_flood_among_thousands_of_colours() {
    let colors = "rerandom pu setxy 900 0 repeat 3000 [setpixel (list random 256 random 256 random 256)] home pd";
    let image = draw(&format!("{colors} setpc [90 200 170] circle 50 setfc 4 fill"));
    assert_eq!([at(&image, 45, 0), at(&image, 55, 0)], [RED, WHITE]);
}

#[test]
fn an_erased_label_or_flood_is_gone_on_any_background() {
    let label = "rt 80 setlabelheight 40 label \"Gone penerase label \"Gone";
    let flood = "pu setxy -50 -50 filled 4 [repeat 4 [fd 100 rt 90]] home penerase fill";
    for (source, flags) in [label, flood].into_iter().flat_map(|it| ["#000080", "none"].map(|flags| (it, flags))) {
        for image in in_every_format(source, &format!("{FRAME} --background {flags}")) {
            let is_blank = |[r, g, b, alpha]: [u8; 4]| match flags {
                "none" => alpha <= 8,
                _ => r.max(g).max(b.abs_diff(0x80)) <= 8,
            };
            assert!(image.pixels().all(|pixel| is_blank(pixel.0)), "{source} on {flags}");
        }
    }
    assert!(read_plot(&run("logo", label, "--plot -").ok()).is_empty());
    // The stem of an I is 0.0986 of the height wide.
    let crossed = "rt 90 pu sety 30 pd fd 50 pu home rt 90 setlabelheight 100 penerase label \"I";
    assert_about(read_plot(&run("logo", crossed, "--plot - --unit 1mm").ok())[0].ink(), 50.0 - 9.86);
}

#[test]
fn text_that_cannot_be_drawn_right_gets_one_warning() {
    let cases = [
        ("你好", "has no `你` (U+4F60)"),
        ("שלום", "from the right"),
        ("سلام", "from the right"),
        ("ສະບາຍດີ", "fitted to its neighbours"),
        ("E\u{301}", "U+0301"),
    ];
    for (text, words) in cases {
        let ran = run("logo", format!("label [a {text}] label [{text} b]"), "--stats -").says(0, words);
        assert_eq!(ran.err.matches("warning").count(), 1, "{}", ran.err);
    }
    assert_eq!(run("logo", "label [Zażółć καλά привет e\u{301} € ♥ →]", "--stats -").says(0, "").err, "");
}

#[test]
fn huge_areas_and_labels_heed_the_clock() {
    let star = "pu filled 4 [repeat 100000 [fd 100 rt 170.1]]";
    let marks = "make \"w \"a repeat 4000 [make \"w word :w char 771] setlabelheight 1e4 repeat 99 [label :w]";
    for source in [star, marks] {
        let desk = Desk::with("a.logo", source);
        desk.leonavm("a.logo --png a.png --size 8000 --timeout 1").says(4, "--timeout");
        assert_eq!(desk.names(), ["a.logo"]);
    }
}

#[test]
fn a_shape_that_never_ends_is_named_as_the_cause() {
    run("logo", "filled 4 [forever [fd 1 rt 1]]", "--stats -").says(4, "the shape of this `filled`");
}

#[test]
fn an_area_looks_the_same_however_many_edges_it_has() {
    let star = |laps: u32| draw(&format!("pu bk 90 filled 4 [repeat {laps} [repeat 5 [fd 180 rt 144]]]"));
    assert!(difference(&star(1), &star(1500)) < 0.01);
}

#[test]
fn a_flood_stays_inside_and_leaves_no_fringe() {
    let shapes = ["circle 70", "pu bk 50 pd lt 13 repeat 3 [fd 110 rt 120] pu home fd 2", "rt 7 ellipse 9 90"];
    for (shape, size) in shapes.into_iter().flat_map(|shape| [1, 2, 7].map(|size| (shape, size))) {
        let lines = draw(&format!("setpensize {size} {shape}"));
        let inside = draw(&format!("setpensize {size} {shape} setfc 4 fill"));
        assert_eq!([at(&inside, 0, 2), at(&inside, 95, 95)], [RED, WHITE], "{shape} {size}");
        // The lines are black, so they alone decide the red channel.
        assert!(inside.pixels().zip(lines.pixels()).all(|(after, before)| after[0].abs_diff(before[0]) <= 2));

        let both = format!("setpensize {size} {shape} setfc 4 fill pu setxy 95 95 fill");
        for image in in_every_format(&both, FRAME) {
            let pale = image.pixels().filter(|pixel| pixel[1] > 64).count();
            assert!(pale <= 3, "{shape} {size}: {pale} pale pixels");
        }
    }
}

#[test]
fn a_thin_pale_line_holds_a_flood_too() {
    for color in ["15", "6", "\"ivory", "[128 128 128]"] {
        let image = draw(&format!("circle 20 setpc {color} circle 70 pu fd 45 setfc 1 fill"));
        assert_eq!([at(&image, 0, 0), at(&image, 45, 0), at(&image, 80, 0)], [WHITE, BLUE, WHITE], "{color}");
    }
}

#[test]
fn a_flood_takes_one_colour_or_all_up_to_a_border() {
    let scene = "setpensize 3 circle 80 setpc 2 circle 40 pu filled 1 [circle 20] setpc 0";
    let cases = [
        ("setpc 4 fill", [RED, WHITE, GREEN, WHITE, WHITE]),
        ("fd 30 setfc 4 fill", [BLUE, RED, GREEN, WHITE, WHITE]),
        ("fd 30 setfc 2 fill setfc 4 fill", [BLUE, RED, RED, WHITE, WHITE]),
        ("fd 40 setfc 4 fill", [BLUE, WHITE, RED, WHITE, WHITE]),
        ("setfc 4 (fill \"true)", [RED, RED, RED, RED, WHITE]),
        ("fd 90 setfc 4 fill home pd setpensize 9 fd 0", [BLACK, WHITE, GREEN, WHITE, RED]),
        ("fd 900 setfc 4 fill", [BLUE, WHITE, GREEN, WHITE, WHITE]),
    ];
    for (flood, colors) in cases {
        for image in in_every_format(&format!("{scene} {flood}"), FRAME) {
            assert_eq!([0, 30, 40, 60, 90].map(|x| at(&image, x, 0)), colors, "{flood}");
        }
    }
}

#[test]
fn a_flood_works_on_a_transparent_picture() {
    for image in in_every_format("circle 50 setfc 4 fill", &format!("{FRAME} --background none")) {
        assert_eq!((at(&image, 0, 0), at(&image, 70, 0)[3]), (RED, 0));
    }
}

#[test]
fn endless_floods_heed_the_clock() {
    let source = "repeat 1000000 [setfc 1 + remainder repcount 2 fill]";
    for output in ["--png a.png", "--svg a.svg", "--gif a.gif"] {
        run("logo", source, &format!("{output} --timeout 0.5")).says(4, "--timeout");
    }
}

#[test]
fn a_label_runs_along_the_heading_at_its_height() {
    let bounds = |source: &str| {
        let stats = run("logo", source, "--stats -").json();
        [0, 1, 2, 3].map(|side| stats["bounds"][side].as_f64().unwrap().round())
    };
    assert_eq!(bounds("rt 90 setlabelheight 100 label \"H"), [10.0, 0.0, 65.0, 73.0]);
    assert_eq!(bounds("pu setlabelheight 100 label \"H"), [-73.0, 10.0, 0.0, 65.0]);
    assert_eq!(bounds("rt 90 label \"H")[3], 10.0);

    for image in in_every_format("pu rt 90 setpc 1 setlabelheight 100 label \"O", FRAME) {
        assert_eq!([at(&image, 10, 36), at(&image, 39, 36), at(&image, 68, 36)], [BLUE, WHITE, BLUE]);
    }
}

#[test]
fn latin_greek_and_cyrillic_letters_have_glyphs_of_their_own() {
    let letters = ["\u{10FFFD}", "ä", "ł", "ő", "λ", "ώ", "Ж", "ї"];
    let images = letters.map(|letter| draw(&format!("rt 90 setlabelheight 60 label \"{letter}")));
    for (index, image) in images.iter().enumerate() {
        assert!(area(image, 0) > 100.0 && !images[..index].contains(image), "{}", letters[index]);
    }
}

#[test]
fn the_text_of_a_label_stays_text() {
    let source = "rt 90 label [Ω <&> я]";
    let desk = Desk::with("a.logo", source);
    desk.leonavm("a.logo --svg a.svg --pdf a.pdf --png a.png --size 300x").ok();
    assert!(desk.text("a.svg").contains("<title>Ω &lt;&amp;&gt; я</title>"));
    assert!(difference(&render_svg(&desk.read("a.svg")), &desk.image("a.png")) < 1.0);
    let pdf = read_pdf(&desk.read("a.pdf"));
    assert!(["<00> <03A9>", "<05> <044F>", " Tj\n"].iter().all(|part| pdf.contains(part)), "{pdf}");
}

#[test]
fn a_plot_has_the_outlines_of_areas_and_labels() {
    let plot = |source: &str| read_plot(&run("logo", source, "--plot - --unit 1mm").ok());
    let outlined = plot("setpc 4 filled 4 [repeat 4 [fd 50 rt 90]]");
    assert_eq!((outlined.len(), outlined[0].ink()), (1, 200.0));
    let letter = plot("setlabelheight 50 label \"B");
    assert!(letter[0].paths.len() == 3 && letter[0].paths.iter().all(|path| path.is_closed));
}

#[test]
fn shapes_are_listed_in_the_order_of_painting() {
    let listed = events("pu filled 4 [fd 9 setxy 9 9] setpc 1 label [a \"b\"] fill (fill \"true)");
    let area = json!({"op": "area", "outlines": [[[0.0, 0.0], [0.0, 9.0], [9.0, 9.0]]], "color": "#FF0000"});
    let label = json!({
        "op": "label", "text": "a \"b\"", "x": 9.0, "y": 9.0, "heading": 90.0, "height": 14.0, "color": "#0000FF",
    });
    let flood = |border: Value| json!({"op": "flood", "x": 9.0, "y": 9.0, "color": "#0000FF", "border": border});
    assert_eq!(listed, [area, label, flood(Value::Null), flood("#0000FF".into())]);
    run("logo", "repeat 3 [label 1]", "--jsonl - --max-segments 2").says(4, "3 lines");
}

#[test]
fn a_sink_of_ones_own_is_given_the_shapes() {
    #[derive(Default)]
    struct Log(Vec<String>);

    impl leona::Sink for Log {
        fn area(&mut self, area: &leona::Area) -> std::io::Result<()> {
            self.0.push(format!("{} {} corners", area.color(), area.outlines().flatten().count()));
            Ok(())
        }

        fn label(&mut self, label: &leona::Label) -> std::io::Result<()> {
            self.0.push(format!("{} at {}", label.text(), label.position().x));
            Ok(())
        }

        fn flood(&mut self, flood: &leona::Flood) -> std::io::Result<()> {
            self.0.push(format!("{} up to {:?}", flood.color(), flood.border()));
            Ok(())
        }
    }

    let source = "pu filled 4 [fd 9 setxy 9 9] label \"hi fill";
    let program = leona::Program::compile(leona::Language::Logo, "a.logo", source).unwrap();
    let mut log = Log::default();
    program.run(&mut log, &leona::Options::default()).unwrap();
    assert_eq!(log.0, ["#FF0000 3 corners", "hi at 9", "#000000 up to None"]);
}

#[test]
fn the_note_on_an_empty_picture_knows_shapes() {
    let note = |source: &str, flags: &str| run("logo", source, &format!("--png a.png --size 40 {flags}")).err;
    for source in ["label \"a", "pu filled 4 [circle 9]", "fill"] {
        assert_eq!(note(source, ""), "", "{source}");
        run("logo", source, "").says(0, "--png");
    }
    assert!(note("setpc 7 label \"a fd 9", "").contains("--background"));
    assert!(note("label \"a", "--view 50,50,60,60").contains("outside"));
    assert!(note("label \"a cs", "").contains("erased"));
}
