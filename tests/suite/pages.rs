//! Sizes in pixels and on paper, and PDF.

use leona::{Language, Options, Program};

use crate::support::{Desk, SQUARE, difference, picture, run};
use crate::viewers::{read_pdf, read_plot, render_svg};

const OBLONG: &str = r#"DOWN. REP 2 "FORW 200. LEFT 90. FORW 50. LEFT 90.""#;

fn pdf(language: &str, source: &str, flags: &str) -> Vec<u8> {
    let desk = Desk::with("a", source);
    desk.leonavm(&format!("a --lang {language} --pdf a.pdf {flags}")).ok();
    desk.read("a.pdf")
}

#[test]
fn a_size_may_leave_out_a_side() {
    let cases = [
        (OBLONG, "--size 300", (300, 300)),
        (OBLONG, "--size 800x", (800, 214)),
        (OBLONG, "--size x100", (370, 100)),
        (OBLONG, "--size 800x --view 0,0,40,30", (800, 600)),
        (SQUARE, "--size x333", (333, 333)),
        ("DOWN. FORW 9.", "--size 100x", (100, 16)),
        ("DOWN. FORW 9.", "--size x100", (100, 100)),
        ("", "--size 50x", (50, 50)),
    ];
    for (source, flags, size) in cases {
        assert_eq!(picture("leona", source, flags).dimensions(), size, "{flags}");
    }
    run("leona", SQUARE, "--png a.png --size x").says(2, "800x or x600");
    run("leona", SQUARE, "--png a.png --size 20000x").says(4, "16,384");
}

#[test]
fn pages_have_names_or_measures() {
    let cases = [
        ("a3", "297", "420"),
        ("A4", "210", "297"),
        ("a5-landscape", "210", "148"),
        ("letter", "215.9", "279.4"),
        ("letter-landscape", "279.4", "215.9"),
        ("100x50mm", "100", "50"),
        ("10cmx5.5cm", "100", "55"),
        ("4x6in", "101.6", "152.4"),
    ];
    for (page, width, height) in cases {
        for flag in ["--svg", "--plot"] {
            let svg = run("leona", SQUARE, &format!("{flag} - --page {page}")).ok();
            assert!(svg.contains(&format!(r#" width="{width}mm" height="{height}mm" "#)), "{page}: {svg}");
        }
    }
}

#[test]
fn a_wrong_page_or_unit_is_explained() {
    let cases = [
        ("--page b9", "such as 210x297mm"),
        ("--page 210x297", "in mm, cm or in"),
        ("--page 0x9cm", "such as 210x297mm"),
        ("--page 9000x9mm", "5,080 mm"),
        ("--unit 1", "such as 1mm"),
        ("--unit 0,5mm", "decimals take a point"),
        ("--unit nanmm", "above 0"),
    ];
    for (flags, words) in cases {
        run("leona", SQUARE, &format!("--pdf a.pdf {flags}")).says(2, words);
    }
    run("leona", SQUARE, "--png a.png --size 9 --page a4").says(0, "`--page` is only for");
}

#[test]
fn a_view_fills_the_page_and_a_fitted_one_keeps_a_margin() {
    let bounds = |flags: &str| read_plot(&run("leona", SQUARE, &format!("--plot - {flags}")).ok())[0].bounds();
    assert_eq!(bounds("--view 0,0,100,100"), [0.0, 43.5, 210.0, 253.5]);
    assert_eq!(bounds("--view 0,0,100,100 --page a4-landscape"), [43.5, 0.0, 253.5, 210.0]);
    for page in ["a3", "a4", "a5", "letter", "4x6in"] {
        let left = bounds(&format!("--page {page}"))[0];
        assert!((6.35..13.0).contains(&left), "{page}: {left}");
    }
}

#[test]
fn an_svg_on_a_page_looks_like_the_png_of_its_shape() {
    let desk = Desk::with("a.leona", OBLONG);
    desk.leonavm("a.leona --svg a.svg --png a.png --page 10x7.5in --size 960x720 --grid").ok();
    assert!(difference(&render_svg(&desk.read("a.svg")), &desk.image("a.png")) < 0.1);
}

#[test]
fn a_pdf_is_one_page_of_strokes_and_always_the_same() {
    let flags = "--view -100,-100,100,100 --size 200 --page 2x2in";
    let bytes = pdf("leona", "DOWN. COLOR #FF0000. FORW 50. LEFT 90. FORW 25.", flags);
    let text = read_pdf(&bytes);
    let wanted = ["/Count 1", "/MediaBox [0 0 144 144]", "0.72 0 0 -0.72 0 144 cm", "1 J\n1 j"];
    assert!(wanted.iter().all(|part| text.contains(part)), "{text}");
    assert!(text.contains("1 0 0 RG\n2 w\n100 100 m\n150 100 l\n150 75 l\nS"), "{text}");
    assert_eq!(bytes, pdf("leona", "DOWN. COLOR #FF0000. FORW 50. LEFT 90. FORW 25.", flags));
    assert!(read_pdf(&pdf("leona", SQUARE, "")).contains("/MediaBox [0 0 595.2756 841.8898]"));
}

#[test]
fn a_pdf_keeps_translucency() {
    let source = "t = Turtle(); t.pen.color = Color(25, 0, 0, 0); t.forward(9); t.pen.color.a = 100; t.forward(9);";
    let text = read_pdf(&pdf("tkom", source, ""));
    assert!(text.contains("/CA 0.25") && text.contains("/CA 1\n") && text.matches(" gs\n").count() == 2, "{text}");
}

#[test]
fn a_long_pdf_is_written_in_pieces_and_loses_nothing() {
    let text = read_pdf(&pdf("leona", r#"LEFT 30. REP 60000 "DOWN. FORW 1. UP. FORW 1.""#, ""));
    assert!(text.matches("/FlateDecode").count() > 1);
    assert_eq!(text.matches(" l\n").count(), 60_000);
    run("leona", SQUARE, "--pdf a.pdf --max-segments 3").says(4, "the PDF would show 4");
}

#[test]
fn the_library_writes_what_the_command_line_does() {
    let program = Program::compile(Language::Leona, "a", OBLONG).unwrap();
    let mut options = Options::default();
    let mut svg = Vec::new();
    program.write_svg(&mut svg, &options).unwrap();
    assert_eq!(svg, run("leona", OBLONG, "--svg -").ok().as_bytes());

    options.page = Some((148.0, 210.0));
    options.unit = Some(0.5);
    let mut bytes = Vec::new();
    program.write_pdf(&mut bytes, &options).unwrap();
    assert_eq!(bytes, pdf("leona", OBLONG, "--page a5 --unit 0.5mm"));
}
