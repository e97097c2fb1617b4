//! Giant counts, against results that are worked out exactly.

use serde_json::{Value, json};

use crate::support::{difference, ink, picture, run};

const QUINTILLION: u64 = 1_000_000_000_000_000_000;

/// The limit on steps shows that nothing was stepped.
fn stats(language: &str, source: &str) -> Value {
    run(language, source, "--stats - --max-steps 100").json()
}

#[track_caller]
fn assert_near(got: &Value, wanted: &[f64]) {
    let is_near =
        |(got, wanted): (&Value, &f64)| (got.as_f64().unwrap() - wanted).abs() <= 1e-11 * wanted.abs().max(1.0);
    let numbers = got.as_array().unwrap();
    assert!(numbers.len() == wanted.len() && numbers.iter().zip(wanted).all(is_near), "{got} is not {wanted:?}");
}

#[test]
fn a_leona_loop_that_reads_variables_and_assigns_none_is_folded() {
    let source = r#"n = 1000000000. side = 3. DOWN. REP n REP n * 4 "FORW side / 2. LEFT 360 / 4.""#;
    let stats = run("leona", source, "--stats - --max-steps 1000").json();
    assert_eq!(stats["segments"], 4_000_000_000_000_000_000u64);
    assert_near(&stats["bounds"], &[0.0, 0.0, 1.5, 1.5]);
}

#[test]
fn counts_are_exact_up_to_2_to_the_127() {
    let count = |source: String| run("leona", source, "--stats -").ok().split([':', ',']).nth(1).unwrap().to_owned();
    let most = i64::MAX as u128;
    assert_eq!(count(format!("DOWN. REP 2 REP {most} REP {most} FORW 1.")), (2 * most * most).to_string());
    assert_eq!(count(format!("DOWN. {}FORW 1.", "REP 2 ".repeat(126))), (1u128 << 126).to_string());
    assert_eq!(count(format!("DOWN. {}FORW 1.", "REP 2 ".repeat(127))), "null");
}

#[test]
fn a_closed_path_stays_closed() {
    for (side, sides) in [("FORW 1. LEFT 120. ", 3), ("FORW 7. LEFT 1. ", 360), ("FORW 999999999999. LEFT 40. ", 9)] {
        let result =
            stats("leona", &format!("LEFT 13. REP {QUINTILLION} REP {QUINTILLION} \"{}\"", side.repeat(sides)));
        assert_eq!((&result["position"], &result["heading"]), (&json!([0.0, 0.0]), &json!(13.0)));
    }
}

#[test]
fn turns_and_marches_end_where_they_must() {
    // The count is 1 modulo 4, so one side is left over.
    let square = stats("leona", &format!("DOWN. REP {} \"FORW 5. LEFT 90.\"", QUINTILLION + 1));
    assert_eq!(
        square,
        json!({ "segments": QUINTILLION + 1, "position": [5.0, 0.0], "heading": 90.0, "bounds": [0.0, 0.0, 5.0, 5.0] })
    );
    let stairs =
        stats("hogo", "make \"rise 2, for [i 1 1000000000000 1] [forward :rise, right 90, forward 3, left 90]");
    assert_near(&stairs["bounds"], &[0.0, 0.0, 3e12, 2e12]);
    assert_near(
        &stats("turtle", &format!("dp hop (d) {{ fd d / 2 }} rp (1{}) {{ hop (4) }}", "0".repeat(40)))["position"],
        &[0.0, 2e40],
    );
    // Every power of 10^18 is 280 modulo 360.
    let circle = |count: &str| stats("leona", &format!("DOWN. {count}\"FORW 1. LEFT 1.\""));
    let tower = circle(&format!("REP {QUINTILLION} ").repeat(1000));
    let twice = circle("REP 1000 ");
    assert_eq!((&tower["position"], &tower["heading"]), (&twice["position"], &json!(280.0)));
    assert_near(&tower["bounds"], &serde_json::from_value::<Vec<f64>>(twice["bounds"].clone()).unwrap());
    // A turn of one radian never repeats, so the corners come to fill their circle.
    let radius = 0.5 / 0.5f64.sin();
    let center = 0.5 / 0.5f64.tan();
    let circle = stats("p505", "[For (1e15, [Forward 1.; Turn 1.])]");
    assert_near(&circle["bounds"], &[0.5 - radius, center - radius, 0.5 + radius, center + radius]);
}

#[test]
fn pen_up_loops_cost_nothing_in_a_listing_and_the_first_pass_inherits_the_pen() {
    let source = format!("DOWN. REP {QUINTILLION} \"FORW 1. UP. COLOR #FF0000. LEFT 90.\" DOWN. FORW 2.");
    assert_eq!(
        run("leona", source, "--max-steps 100").ok(),
        "#0000FF 0.0000 0.0000 1.0000 0.0000\n#FF0000 0.0000 0.0000 2.0000 0.0000\n"
    );
}

#[test]
fn small_loops_before_a_giant_one_do_not_keep_it_from_folding() {
    let source = "REP 2 REP 3 LEFT 60. ".repeat(20_000) + "DOWN. REP 50000 \"REP 50000 FORW 1. LEFT 90.\"";
    assert_eq!(run("leona", source, "--stats - --max-steps 170000").json()["segments"], 2_500_000_000u64);
}

#[test]
fn a_position_that_overflows_is_a_value_error() {
    run("leona", format!("{}FORW 1.", format!("REP {QUINTILLION} ").repeat(18)), "--stats -").says(3, "ValueError");
    run("turtle", "d = 1 rp (300) { d = d * 10 } rp (1000000000) { fd d }", "--png a.png").says(3, "ValueError");
}

#[test]
fn a_retraced_picture_is_its_last_cycle() {
    let draw = |count: u64| {
        let source = format!("DOWN. REP {count} \"FORW 9. COLOR #D1495B. BACK 4. COLOR #00798C. FORW 4. LEFT 170.\"");
        picture("leona", &source, "--size 200x200 --line-width 5 --max-steps 1000")
    };
    assert!(difference(&draw(36 * (QUINTILLION / 36) + 7), &draw(72 + 7)) < 0.5);
    let svg = run("leona", "DOWN. REP 1000 \"FORW 9. LEFT 90.\"", "--svg -").ok();
    assert_eq!((svg.matches("<path").count(), svg.matches('L').count()), (1, 4));
}

#[test]
fn the_scene_of_a_recursion_counts_towards_the_limit_on_steps() {
    let source = "dp f (n) { if (n = 0) { rt } rp (1000000) { f (n - 1) fd n tr 0.7071 * n } } f (400)";
    let unseen = "--png a.png --view=1e15,1e15,2e15,2e15 --max-steps";
    run("turtle", source, &format!("{unseen} 100")).says(4, "more than 100 steps");
    run("turtle", source, &format!("{unseen} 100000")).says(0, "the picture is empty");
}

#[test]
fn widths_under_a_pixel_are_thinned_once_for_all() {
    let draw = |width_of: fn(u32) -> f64| {
        let core = "rp (97) { rp (89) { rp (83) { rp (79) { fd 31 tr 7 } fd 53 tr 11 } fd 71 tr 13 } fd 97 tr 17 }";
        let wrap = |body, level| format!("rp (2) {{ {body} pw {} fd 9 tr {} }}", width_of(level), level * 23);
        picture("turtle", &(1..=12).fold(core.to_owned(), wrap), "--size 200x200 --max-steps 1300")
    };
    assert!(difference(&draw(|level| f64::from(level) / 1000.0), &draw(|_| 0.001)) < 0.5);
}

#[test]
fn the_far_end_of_a_march_looks_like_the_end_of_a_short_one() {
    let end_of = |wheels: u64| {
        let source = format!("DOWN. REP {wheels} \"REP 36 \"REP 4 \"FORW 10. LEFT 90.\" LEFT 10.\" FORW 30.\"");
        picture(
            "leona",
            &source,
            &format!("--size 200x100 --view {},-25,{},25 --max-steps 10000", 30 * wheels - 90, 30 * wheels + 10),
        )
    };
    assert!(ink(&end_of(1_000_000_000)) > 3000 && difference(&end_of(1_000_000_000), &end_of(9)) < 0.1);
}

#[test]
fn a_wide_pen_reaches_in_from_outside_the_view() {
    let image =
        picture("turtle", "pw 30 rp (1000000000000) { fd 1 }", "--size 50x50 --view 10,500,20,510 --max-steps 1000");
    assert_eq!((image.get_pixel(5, 25).0, image.get_pixel(45, 25).0), ([0, 0, 0, 255], [0xF2, 0xF2, 0xF2, 255]));
}

#[test]
fn what_is_below_a_pixel_or_beside_the_view_costs_nothing() {
    let line = picture("leona", "DOWN. FORW 1.", "--size 100x100");
    let row = picture(
        "leona",
        "DOWN. REP 1000000000 \"REP 360 \"FORW 1. LEFT 1.\" FORW 9.\"",
        "--size 100x100 --max-steps 100",
    );
    assert!(difference(&row, &line) < 0.1);
    let hatch = "REP 1000000000 \"DOWN. REP 1000000000 FORW 1. UP. BACK 1000000000. LEFT 90. FORW 1. RIGHT 90.\"";
    assert!(ink(&picture("leona", hatch, "--size 100x100 --max-steps 10000")) > 8000);
    assert!(
        ink(&picture("leona", hatch, "--size 100x100 --max-steps 10000 --view 5000.5,7000.5,5010.5,7010.5")) >= 1000
    );
    let frames = "DOWN. REP 1000000 \"REP 4 \"FORW 1000000000. LEFT 90.\" UP. FORW 1. DOWN.\"";
    assert_eq!(ink(&picture("leona", frames, "--size 100x100 --max-steps 100 --view 5e8,5e8,5.1e8,5.1e8")), 0);
}

const KOCH: &str = "dp koch (n, s) {
  if (n = 0) { fd s rt }
  koch (n - 1, s / 3) tl 60 koch (n - 1, s / 3) tr 120 koch (n - 1, s / 3) tl 60 koch (n - 1, s / 3)
}
tr 90 ";

#[test]
fn a_recursion_is_counted_and_measured_exactly() {
    let result = stats("turtle", &format!("{KOCH} koch (30, 900)"));
    assert_eq!((&result["segments"], &result["heading"]), (&json!(1u64 << 60), &json!(0.0)));
    assert_near(&result["position"], &[900.0, 0.0]);
    assert_near(&result["bounds"], &[0.0, 0.0, 900.0, 150.0 * 3f64.sqrt()]);
    let twins = "dp x (n) { if (n = 0) { fd 1 rt } x (n - 1) tr 90 y (n - 1) }
        dp y (n) { if (n = 0) { fd 1 rt } x (n - 1) tl 90 y (n - 1) } x (48)";
    let dragon = stats("turtle", twins);
    assert_eq!(dragon["segments"], 1u64 << 48);
    assert_near(&dragon["position"], &[0.0, f64::from(1 << 24)]);
}

#[test]
fn a_fractal_looks_the_same_at_every_scale() {
    let corner = |zoom: i32| {
        let side = 900.0 / 3f64.powi(zoom);
        let flags = format!("--size 150x150 --line-width 2 --view 0,0,{side:e},{side:e} --max-steps 100000");
        picture("turtle", &format!("{KOCH} koch (30, 900)"), &flags)
    };
    assert!(ink(&corner(1)) > 700);
    for zoom in [4, 12, 22] {
        assert!(difference(&corner(1), &corner(zoom)) < 0.1, "{zoom}");
    }
}

#[test]
fn errors_in_a_recursion_are_those_of_stepping() {
    let sources = [
        "dp f (n) { fd 1 f (n) f (n) } f (1)",
        "dp f (n) { fd 1 f (n + 1) f (n + 1) } f (1)",
        "dp f (n) { if (n > 0) { f (n - 1) f (n - 1) } fd 1 / (n - 14) } f (16)",
        "dp f (n) { if (n > 0) { f (n - 1) f (n - 1) } if (n = 13) { fd k } } f (15) k = 1",
        // The second call is known from the first, but has no room to run.
        "dp down (n) { fd 1 if (n > 0) { down (n - 1) } }
         dp far (n) { if (n > 0) { far (n - 1) rt } down (3000) }
         dp both () { rp (100000) { fd 1 } down (3000) far (998000) } both ()",
    ];
    for source in sources {
        let folded = run("turtle", source, "--stats - --partial");
        assert!(folded.status >= 3, "{source}");
        let stepped = run("turtle", source, "--stats - --partial --no-fold");
        assert_eq!((folded.status, &folded.err), (stepped.status, &stepped.err), "{source}");
        assert_eq!(folded.out.split(',').next(), stepped.out.split(',').next(), "{source}");
    }
}

#[test]
fn a_recursion_that_assigns_a_global_is_stepped() {
    let source = "k = 0 dp f (n) { if (n = 0) { k = k + 1 fd k rt } f (n - 1) f (n - 1) } f (16)";
    assert_near(&run("turtle", source, "--stats -").json()["position"], &[0.0, 65536.0 * 65537.0 / 2.0]);
}

#[test]
fn a_giant_call_folds_after_many_small_ones() {
    let source = format!("{KOCH} dp draw (n) {{ koch (n, 1) }} i = 0 rp (50000) {{ i = i + 1 draw (1) }} draw (40)");
    let segments = run("turtle", source, "--stats - --max-steps 5000000").ok();
    assert!(segments.contains(&format!(":{},", 200_000 + (1u128 << 80))), "{segments}");
}

#[test]
fn a_view_inside_an_endless_circle_is_blank_at_once() {
    let circle = format!("rp ({QUINTILLION}) {{ fd 1 tr 0.7071 }}");
    assert_eq!(ink(&picture("turtle", &circle, "--view 40,0,40.01,0.01 --size 99x99 --max-steps 10")), 0);
    assert!(ink(&picture("turtle", &circle, "--view -1,-1,1,1 --size 99x99 --line-width 2 --max-steps 99999")) > 150);
    let calls: String = (0..60).map(|n| format!("dp a{} () {{ a{n} () a{n} () }}\n", n + 1)).collect();
    let dashes = format!("dp a0 () {{ pu fd 100 pd fd 1 pu fd -101 tr 137.5077 }}\n{calls}a60 ()");
    assert_eq!(ink(&picture("turtle", &dashes, "--view -1,-1,1,1 --size 99x99 --max-steps 10")), 0);
}

#[test]
fn an_svg_is_exact_up_to_its_limit_and_says_so_beyond() {
    let dashes = |count: u64| run("leona", format!("REP {count} \"DOWN. FORW 1. UP. FORW 1.\""), "--svg -");
    for count in [4000, 1 << 20] {
        let exact = dashes(count);
        assert_eq!((exact.out.matches('M').count() as u64, exact.err.as_str()), (count, ""));
    }
    let simplified = dashes((1 << 20) + 1).says(0, "--no-fold").out.matches('M').count();
    assert!((500..50_000).contains(&simplified), "{simplified}");
}

#[test]
fn a_curve_that_passes_through_each_pixel_thousands_of_times_has_no_pinholes() {
    let hilbert = "to h :n :a
        if :n = 0 [stop]
        rt :a h :n - 1 0 - :a fd 1 lt :a h :n - 1 :a fd 1 h :n - 1 :a lt :a fd 1 h :n - 1 0 - :a rt :a
        end
        h 20 90";
    let square = picture("logo", hilbert, "");
    let inside = || (43..981).flat_map(|x| (43..981).map(move |y| (x, y)));
    assert!(inside().all(|(x, y)| square.get_pixel(x, y)[0] <= 8));

    // Eight levels turn the dragon once round. With a pen as wide as its steps are long, a small one shows the shape.
    let dragon = |depth: u32, flags| {
        let source = "dp x (n) { if (n = 0) { fd 1 rt } x (n - 1) tr 90 y (n - 1) }
            dp y (n) { if (n = 0) { fd 1 rt } x (n - 1) tl 90 y (n - 1) }";
        picture("turtle", &format!("{source} x ({depth})"), flags)
    };
    let shape = dragon(18, "--no-fold --line-width 1.4");
    let deep = dragon(50, "");
    let is_inside =
        |&(x, y): &(u32, u32)| (x - 3..=x + 3).all(|x| (y - 3..=y + 3).all(|y| shape.get_pixel(x, y)[0] == 0));
    let lightest: Vec<u8> = inside().filter(is_inside).map(|(x, y)| deep.get_pixel(x, y)[0]).collect();
    assert!(lightest.len() > 100_000 && lightest.iter().all(|&level| level <= 8), "{}", lightest.len());
}

#[test]
fn an_unknown_colour_changes_nothing_in_a_folded_loop() {
    let source = format!(r#"repeat {QUINTILLION} [setpc "gren fd 50 setpc "red fd 50 rt 90]"#);
    let drawn = run("logo", source, "--svg - --max-steps 1000").says(0, "there is no colour called").out;
    assert!(drawn.contains("#FF0000") && !drawn.contains("#000000"), "{drawn}");
}

#[test]
fn the_manual_shows_what_its_programs_give() {
    let page = std::fs::read_to_string("docs/folding.md").unwrap();
    let programs: Vec<_> = page.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(page.contains(&run("leona", programs[0], "--stats -").ok()));
    for (language, source, name, size) in
        [("leona", programs[0], "nest", "200x200"), ("turtle", programs[1], "koch", "560x200")]
    {
        let shown = image::open(format!("docs/images/folding-{name}.png")).unwrap().into_rgba8();
        let drawn = picture(language, source, &format!("--size {size} --line-width 1.5 --background white"));
        assert!(difference(&shown, &drawn) < 0.1, "{name}");
    }
}

#[test]
fn the_limit_on_steps_says_what_kept_a_block_from_folding() {
    let tree =
        |extra: &str| format!("to tree :n\nif :n = 0 [stop]\nfd 1 tree :n - 1 rt 9 tree :n - 1\n{extra}\nend\ntree 60");
    let cases = [
        ("logo", tree("rt random 5"), "`tree` is run step by step, because it uses `random` on line 4"),
        ("logo", tree("rt xcor"), "because it looks at the turtle's position or heading on line 4"),
        ("logo", tree("seth 0"), "because it uses `setheading` on line 4"),
        ("logo", tree("make \"seen :n"), "because it changes a global variable on line 4"),
        (
            "logo",
            "wrap\nrepeat 1e9 [fd 1 rt 1]".into(),
            "the loop on line 2 is run step by step, because it runs under `wrap`",
        ),
        (
            "logo",
            "repeat 1e9 [\nfd repcount]".into(),
            "the loop on line 1 is run step by step, because its passes differ",
        ),
        (
            "turtle",
            "a = 1\nrp (1000000000) {\nfd a\na = a + 1 }".into(),
            "it changes a variable or counts them on line 4",
        ),
    ];
    for (language, text, why) in cases {
        let ran = run(language, &text, "--stats - --max-steps 100000");
        assert!(ran.err.contains("more than 100,000 steps") && ran.err.contains(why), "{text}\n{}", ran.err);
        assert!(!run(language, &text, "--stats - --max-steps 100000 --no-fold").err.contains("step by step"), "{text}");
    }
}
