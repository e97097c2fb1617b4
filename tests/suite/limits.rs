//! Every limit, from both sides, and long inputs that meet none.

use crate::support::{Desk, Ran, SQUARE, run};

fn check(language: &str, source: impl AsRef<[u8]>) -> Ran {
    Desk::with("a", source).leonac(&format!("a --check --lang {language}"))
}

#[test]
fn a_file_has_at_most_64_mib() {
    let most = vec![b' '; 64 << 20];
    check("leona", &most).ok();
    check("leona", [&most, &b" "[..]].concat()).says(4, "64 MiB");
    run("lbc", &most, "").says(5, "magic number");
    run("lbc", [&most, &b" "[..]].concat(), "").says(4, "64 MiB");
}

#[test]
fn a_million_reps_nest_and_no_more() {
    let nest = |depth| format!("DOWN. {}FORW 1.{}", "REP 1 \"".repeat(depth), "\"".repeat(depth));
    for flags in ["", "--no-fold"] {
        assert_eq!(run("leona", nest(1_000_000), flags).ok().lines().count(), 1);
    }
    check("leona", nest(1_000_000) + "\n?").says(1, "a:2:1");
    check("leona", nest(1_000_001)).says(4, "1,000,000");
    check("leona", "REP 2 ".repeat(1_000_001) + "UP.").says(4, "1,000,000");
}

#[test]
fn a_thousand_blocks_or_brackets_nest_and_no_more() {
    let nests = [
        ("turtle", "", "if (1) { ", "pu", "}"),
        ("turtle", "fd ", "(", "1", ")"),
        ("hogo", "", "repeat 1 [", "penup", "]"),
        ("p505", "", "(", "Home", ")"),
        ("p505", "", "for 1 ", "home", " :: []"),
        ("p505", "", "for 1 home :: ", "home", " :: []"),
        ("p505", "", "let a = ", "Home", " in a"),
        ("tkom", "", "while (false) { ", "x = 1;", "}"),
        ("tkom", "x = ", "str(", "1", ")"),
    ];
    for (language, start, open, core, close) in nests {
        let end = if language == "p505" { " :: []" } else { "" };
        let nest = |depth| format!("{start}{}{core}{}{end}", open.repeat(depth), close.repeat(depth));
        run(language, nest(1000), "").ok();
        check(language, nest(1001)).says(4, "1,000 deep");
    }
}

#[test]
fn long_flat_things_are_not_nesting() {
    let many = |text: &str| text.repeat(100_000);
    let end = |language, source: String| run(language, source, "--stats -").json()["position"].to_string();
    assert_eq!(end("turtle", format!("a = 1 fd 0 {} fd {}a", many("+ a "), many("- "))), "[0.0,100001.0]");
    assert_eq!(end("hogo", format!("make \"a 1, forward {}0", many("sum :a "))), "[0.0,100000.0]");
    assert_eq!(end("p505", format!("{}[{}]", many("forward 1 :: "), many("Forward 1.;"))), "[200000.0,0.0]");
    assert_eq!(end("p505", format!("let a = [] in {} a", many("let a = Forward 1. :: a in "))), "[100000.0,0.0]");
    let chain = format!(
        "x = 1; if (x == 0) {{}} {} else {{ print(x {}); }}",
        many("else if (x == 0 || false) {} "),
        many("^ x ")
    );
    assert_eq!(run("tkom", chain, "").ok(), "1\n");
}

#[test]
fn an_error_on_a_huge_line_is_short() {
    let ran = check("leona", "FORW 1. ".repeat(1_250_000) + "?").says(1, "a:1:10000001");
    assert!(ran.err.len() < 600);
    assert_eq!(check("leona", "FORW ?. ".repeat(1000)).err.matches("error[").count(), 20);
}

#[test]
fn a_million_calls_and_256_mib_of_stack() {
    let recurse = |depth: u32, locals: usize| {
        let locals: String = (0..locals).map(|n| format!("v{n} = 0; ")).collect();
        run("tkom", format!("fun f(n) {{ {locals} if (n > 1) {{ f(n - 1); }} }} f({depth});"), "")
    };
    recurse(1_000_000, 32).ok();
    recurse(1_000_001, 0).says(4, "1,000,000 calls").says(4, "(999,999 times)");
    recurse(1_000_000, 33).says(4, "256 MiB of stack");
}

#[test]
fn strings_take_at_most_256_mib_and_garbage_does_not_count() {
    let half = "s = \"x\"; for (i = 0; i < 27; i++) { s = s + s; }";
    run("tkom", format!("{half} for (i = 0; i < 3; i++) {{ t = null; t = s + \"\"; }}"), "").ok();
    run("tkom", format!("{half} t = s + \"!\";"), "").says(4, "256 MiB");
    let churn = "kept = Turtle(); kept.pen.color.r = 7; for (i = 0; i < 2100000; i++) { t = Turtle(); } print(kept.pen.color.r);";
    assert_eq!(run("tkom", churn, "").ok(), "7\n");
}

#[test]
fn an_image_has_at_most_16384_pixels_a_side() {
    for (most, more) in [("16384x2", "16385x2"), ("2x16384", "2x99999999999")] {
        run("leona", SQUARE, &format!("--png a.png --size {most}")).ok();
        run("leona", SQUARE, &format!("--png a.png --size {more}")).says(4, "16,384");
    }
}

#[test]
fn steps_are_passes_and_calls() {
    let cases = [
        ("leona", "REP 2 REP 4 UP."),
        ("turtle", "dp f () {} rp (5) { f () }"),
        ("tkom", "for (i = 0; i < 10; i++) {}"),
    ];
    for (language, source) in cases {
        run(language, source, "--no-fold --max-steps 10").ok();
        run(language, source, "--no-fold --max-steps 0").ok();
        run(language, source, "--no-fold --max-steps 9").says(4, "--max-steps 9");
    }
    run("leona", "REP 1000000 FORW 1.", "--max-steps 1").ok();
    assert!(Desk::new().leonavm("--help").ok().contains("10000000000"));
}

#[test]
fn listings_and_svgs_are_refused_before_their_first_byte() {
    for (output, lines) in [("--segments", 4), ("--jsonl", 4), ("--places", 5), ("--svg", 4)] {
        run("leona", SQUARE, &format!("{output} - --max-segments {lines}")).ok();
        let refused = run("leona", SQUARE, &format!("{output} - --max-segments {}", lines - 1));
        assert_eq!(refused.says(4, &format!("raise it to {lines}")).out, "");
    }
    assert_eq!(run("leona", "DOWN. REP 100000001 FORW 1.", "").says(4, "100,000,001 lines").out, "");
    let doubling = format!("let a = [Forward 1.] in {} a", "let a = a @ a in ".repeat(200));
    assert_eq!(run("p505", doubling, "").says(4, "at least 2^127").out, "");
    let unknowable = "t = Turtle(); while (input(\"\") == null) { t.forward(1); }";
    assert_eq!(
        run("tkom", unknowable, "--segments - --max-segments 7").says(4, "--max-segments 7").out.lines().count(),
        7
    );
}

#[test]
fn painting_giant_strokes_heeds_the_timeout() {
    let source = "rp (1000000000) { x = 1 fc (1, 0, 0) fd 1 fc (0, 0, 1) fd 1 tr 1 }";
    for width in ["3000", "20000"] {
        let flags = format!("--size 4096x4096 --line-width {width} --view -99,-99,99,99 --png a.png --timeout 0.2");
        run("turtle", source, &flags).says(4, "--timeout");
    }
}

#[test]
fn partial_outputs_hold_only_what_the_run_reached() {
    let tail = "bc (1, 0, 0) rp (2) { rp (1000) { fd 1 } }";
    let source =
        format!("rp (5) {{ x = 1 fd 10 tr 72 }} rp (99999) {{ x = 1 fd 0 }} rp (1000000000000) {{ x = 1 }} {tail}");
    let desk = Desk::with("a.turtle", source);
    for limit in ["--max-steps 200000", "--timeout 0.5"] {
        desk.leonavm(&format!("a.turtle --partial {limit} --gif a.gif --png a.png --size 50x50 --duration 0.1"));
        assert_eq!(desk.image("a.png").get_pixel(0, 0).0, [0xF2, 0xF2, 0xF2, 255]);
    }
    let dashes = "REP 1000000 \"DOWN. FORW 1. UP. REP 1000 FORW 1.\"";
    let stats =
        run("leona", dashes, "--partial --max-segments 10 --segments a.txt --stats -").says(4, "LimitError").out;
    let stats: serde_json::Value = serde_json::from_str(&stats).unwrap();
    assert!(stats["segments"].as_u64().unwrap() < 1000 && stats["position"][0].as_f64().unwrap() < 1e6, "{stats}");
}
