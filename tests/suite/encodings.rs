//! Files as people really save them.

use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::support::{Desk, LEONAVM, run};

/// In each language, a program whose comment is `§`, and a wrong last line with the column of its error.
const PROGRAMS: [(&str, &str, &str, u32); 5] = [
    ("leona", "% §\nDOWN.\nREP 2 \"FORW 10. LEFT 90.\"\n", "FORW ?", 6),
    ("turtle", "# §\nx = 10\nrp (2) { fd x tr 90 }\n", "fd ?", 4),
    ("p505", "(* § *)\nlet x = 10. in\n[Forward x; Turn 1.; Forward 2.]\n", "@ ?", 3),
    ("hogo", "; §\nmake \"x 10\nrepeat 2 [forward :x, right 90]\n", "forward ?", 9),
    ("tkom", "# §\nt = Turtle();\nfor (i = 0; i < 2; i++) { t.forward(10); t.right(); }\n", "x = ?", 5),
];

fn forms(program: &str) -> Vec<Vec<u8>> {
    let swedish = program.replace('§', "gå åt höger");
    let polish = program.replace('§', "żółw śpi");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{FEFF}{polish}").into(),
        utf16(&format!("\u{FEFF}{}", polish.replace('\n', "\r\n")), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{polish}"), u16::to_be_bytes),
        utf16(&swedish, u16::to_le_bytes),
        WINDOWS_1252.encode(&swedish.replace(' ', "\u{A0}")).0.into(),
        WINDOWS_1250.encode(&polish).0.into(),
        polish.replace('\n', "\r\n").into(),
        polish.replace('\n', "\r").into(),
        polish.replace(' ', "\t").into(),
        polish.replace(' ', "\u{A0}").into(),
        polish.trim_end().into(),
    ]
}

#[test]
fn every_form_gives_the_same_drawing_and_the_same_places() {
    for (language, program, wrong, column) in PROGRAMS {
        let clean = run(language, program, "--segments -").ok();
        assert_eq!(clean.lines().count(), 2);
        for form in forms(program) {
            let ran = run(language, &form, "--segments -");
            assert_eq!((&*ran.err, &ran.out), ("", &clean), "{form:?}");
        }
        for form in forms(&format!("{program}{wrong}\n")) {
            run(language, form, "--message-format short").says(1, &format!(":4:{column}: error[SyntaxError]"));
        }
    }
}

#[test]
fn the_language_is_told_by_any_case_of_extension_or_by_the_text() {
    for (language, program, wrong, _) in PROGRAMS {
        let clean = run(language, program, "--segments -").ok();
        for name in [&format!("A.{}", language.to_uppercase()), "a.txt", "a"] {
            assert_eq!(Desk::with(name, program).leonavm(&format!("{name} --segments -")).ok(), clean);
        }
        assert_eq!(Desk::new().feed(LEONAVM, "--segments -", program).ok(), clean);
        run("txt", format!("{program}{wrong}"), "--message-format short").says(1, "a.txt:4:");
    }
    run("txt", "fd 10 ?", "").says(1, "expected a statement");
    run("txt", "?", "").says(2, "--lang");
    assert_eq!(run("txt", "", "").ok(), "");
}

#[test]
fn names_and_strings_in_a_code_page_are_read_with_a_warning() {
    let ran = run("tkom", WINDOWS_1250.encode("żółw = \"śpi\"; print(żółw);").0, "").says(0, "windows-1250");
    assert_eq!(ran.out, "śpi\n");
}

#[test]
fn a_guessed_code_page_is_warned_of_wherever_the_text_is() {
    for source in ["print [Привет]", "label \"Привет", "show {да}", "to дом\nend\nдом"] {
        let ran = run("logo", WINDOWS_1251.encode(source).0, "--stats -").says(0, "not Unicode");
        assert_eq!(ran.err.matches("warning").count(), 1, "{source}");
    }
    assert_eq!(run("logo", WINDOWS_1251.encode("print 1 ; Привет").0, "").err, "");
    run("tkom", WINDOWS_1251.encode("Ёж = 1;").0, "").says(1, "not Unicode");

    let desk = Desk::with("a.logo", "print readword print readword");
    let ran = desk.feed(LEONAVM, "a.logo", WINDOWS_1252.encode("año\nniño\n").0).says(0, "the input is not Unicode");
    assert_eq!((ran.err.matches("warning").count(), &*ran.out), (1, "año\nniño\n"));
}

#[test]
fn an_added_txt_does_not_hide_the_extension() {
    let source = "forward 100\nright 90\n";
    for name in ["logo.txt", "LGO.TXT", "logo.txt.txt"] {
        assert_eq!(run(name, source, "--jsonl -").ok(), run("logo", source, "--jsonl -").ok());
    }
}

#[test]
fn a_file_that_is_not_text_is_called_that() {
    run("leona", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x04\0", "").says(1, "not text");
    run("txt", b"%PDF-1.7\n1 0 obj\n<< /Type /Catalog >>", "").says(1, "PDF");
}
