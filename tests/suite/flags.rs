//! Command lines and input that are accepted, but may not be what they seem.

use crate::support::{Desk, LEONAC, LEONAVM, SQUARE};

#[test]
fn a_count_that_reads_otherwise_abroad_gets_a_warning() {
    let desk = Desk::with("a.leona", "UP.");
    for (text, value) in [("1,5", "15"), ("2,50", "250"), ("0,500", "500"), ("1,5e3", "15000"), ("10.000", "10")] {
        for flag in ["--max-steps", "--max-segments"] {
            desk.leonavm(&format!("a.leona {flag} {text}")).says(0, &format!("`{flag} {text}` is read as {value}\n"));
        }
    }
    for text in ["1,500", "1,000,000", "1_5", "1.5e3", "15"] {
        assert_eq!(desk.leonavm(&format!("a.leona --max-steps {text}")).err, "");
    }
}

#[test]
fn a_decimal_comma_is_refused_with_the_mend() {
    let desk = Desk::with("a.leona", "UP.");
    for flag in ["--timeout", "--line-width", "--duration", "--fps"] {
        desk.leonavm(&format!("a.leona {flag} 1,5")).says(2, "decimals take a point: 1.5");
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let desk = Desk::with("a.leona", SQUARE);
    desk.leonavm("a.leona --png a.svg").says(0, "--svg a.svg");
    assert!(desk.read("a.svg").starts_with(b"\x89PNG"));
    desk.leonavm("a.leona --svg A.PNG").says(0, "--png A.PNG");
    desk.leonavm("a.leona --segments a.gif").says(0, "--gif a.gif");
    desk.leonavm("a.leona --png a.jpg").says(0, "named like a JPEG");
    desk.leonavm("a.leona --stats b.leona").says(0, "named like a program's text");
    desk.leonac("a.leona -o a.png").says(0, "leonavm --png a.png");
    assert_eq!(desk.leonavm("a.leona --png a.PNG --svg a --stats a.json --segments a.txt --jsonl a.out").err, "");
    assert_eq!(desk.leonac("a.leona -o a.lbc").err, "");
}

#[test]
fn input_is_decoded_as_source_is() {
    let desk = Desk::with("a.tkom", r#"s = input(""); while (s != null) { print("<" + s + ">"); s = input(""); }"#);
    let text = "\u{FEFF}41\r\n\r\nå\r\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let forms = [
        text.as_bytes().to_vec(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16("41\n\nå\n", u16::to_le_bytes),
        text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        "41\r\rå".into(),
        b"41\r\n\r\n\xE5\r\n\x1A".to_vec(),
    ];
    for bytes in forms {
        assert_eq!(desk.feed(LEONAVM, "a.tkom", &bytes).ok(), "<41>\n<>\n<å>\n", "{bytes:?}");
    }
}

#[test]
fn the_manual_page_sets_each_example_apart() {
    let desk = Desk::new();
    for program in [LEONAC, LEONAVM, env!("CARGO_BIN_EXE_leonapad"), env!("CARGO_BIN_EXE_leonagrade")] {
        let help = desk.feed(program, "--help", "").ok();
        let page = desk.feed(program, "--man", "").ok();
        let examples = help.lines().filter(|line| line.starts_with("  leona")).count();
        let section = page.split_once(".SH EXAMPLES\n").unwrap().1;
        assert!(examples >= 3);
        assert_eq!(section.matches(".TP\n\\fBleona").count(), examples, "{page}");
    }
}
