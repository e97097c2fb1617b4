//! `leonagrade`: which files it takes, what it survives, and its reports.

use serde_json::Value;

use crate::support::{Desk, LEONAGRADE, Ran};

const SQUARE: &str = "repeat 4 [fd 100 rt 90]";

/// A model, and these files in the folder `class`.
fn class(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::with("model.logo", SQUARE);
    std::fs::create_dir(desk.path("class")).unwrap();
    for (name, text) in files {
        let name = format!("class/{name}");
        std::fs::create_dir_all(desk.path(&name).parent().unwrap()).unwrap();
        desk.write(&name, text);
    }
    desk
}

fn grade(desk: &Desk, arguments: &str) -> Ran {
    desk.feed(LEONAGRADE, arguments, "")
}

/// `FILE VERDICT` for each row.
fn verdicts(desk: &Desk, arguments: &str) -> Vec<String> {
    let rows: Vec<Value> = serde_json::from_str(&grade(desk, &format!("{arguments} --json -")).out).unwrap();
    let text = |row: &Value, key: &str| row[key].as_str().unwrap().replace('\\', "/");
    rows.iter().map(|row| format!("{} {}", text(row, "file"), text(row, "verdict"))).collect()
}

#[test]
fn the_table_has_a_row_for_each_file_and_a_total() {
    let desk = class(&[]);
    desk.write("ada.logo", SQUARE);
    desk.write("bo.logo", "repeat 4 [fd 200 rt 90]");
    let ran = grade(&desk, "model.logo bo.logo ada.logo");
    let table = "bo.logo   wrong  the right shape, but twice as large\n\
                 ada.logo  right  the drawing matches the model\n\n1 of 2 right; 1 wrong\n";
    assert_eq!((ran.status, &*ran.out, &*ran.err), (6, table, ""));
    grade(&desk, "model.logo bo.logo ada.logo --ignore scale,colour").ok();
    grade(&desk, "model.logo bo.logo --tolerance 150").ok();
    assert_eq!(grade(&desk, "model.logo bo.logo ada.logo --csv -").err, table);
}

#[test]
fn every_kind_of_file_gets_its_verdict_in_the_order_of_the_paths() {
    let desk = class(&[
        ("a.turtle", "rp (4) { fd 100 tr 90 }"),
        ("b/homework.txt", SQUARE),
        ("c.logo", "repeat 4 ["),
        ("d.logo", "fd 10 foward 10"),
        ("e.logo", ""),
        ("f.lbc", "no bytecode"),
        ("g.logo", "make \"n 0 forever [make \"n :n + 1 print :n]"),
        ("h.logo", "to f :n op 1 + f :n end print f 1"),
        (".DS_Store", "clutter"),
    ]);
    desk.leonac("model.logo --strip -o class/i.lbc").ok();
    let wanted = [
        "gone.logo unreadable",
        "class/a.turtle right",
        "class/b/homework.txt right",
        "class/c.logo compile-error",
        "class/d.logo run-error",
        "class/e.logo empty",
        "class/f.lbc unreadable",
        "class/g.logo limit",
        "class/h.logo limit",
        "class/i.lbc right",
    ];
    assert_eq!(verdicts(&desk, "model.logo gone.logo class --timeout 2"), wanted);
}

#[test]
fn a_file_with_no_extension_is_in_the_language_of_the_model_even_if_that_is_bytecode() {
    let desk = class(&[("a", "fd 10"), ("b", "forward 10")]);
    desk.write("model.turtle", "fd 10");
    desk.leonac("model.turtle --strip").ok();
    assert_eq!(verdicts(&desk, "model.lbc class"), ["class/a right", "class/b compile-error"]);
}

#[test]
fn each_program_reads_the_input_from_its_start() {
    let reader = "make \"s readword repeat 4 [fd :s rt 90]";
    let desk = class(&[("a.logo", reader), ("b.logo", reader)]);
    desk.write("input.txt", "100\r\n");
    grade(&desk, "model.logo class --input input.txt -j 1").ok();
    assert_eq!(verdicts(&desk, "model.logo class/a.logo"), ["class/a.logo run-error"]);
}

#[cfg(unix)]
#[test]
fn pipes_devices_and_circles_of_links_are_unreadable() {
    let desk = class(&[("e.logo", SQUARE)]);
    assert!(desk.command("mkfifo", "class/a.logo").status().unwrap().success());
    for (link, target) in [("class/b.logo", "b.logo"), ("class/c", "."), ("class/d.logo", "/dev/zero")] {
        std::os::unix::fs::symlink(target, desk.path(link)).unwrap();
    }
    let unreadable = ["a.logo", "b.logo", "c", "d.logo"].map(|name| format!("class/{name} unreadable"));
    assert_eq!(verdicts(&desk, "model.logo class"), [&unreadable[..], &["class/e.logo right".into()]].concat());
}

/// The shell's limit ends each worker after a few seconds of processor time, as a system that is short of memory might.
#[cfg(target_os = "linux")]
#[test]
fn a_worker_that_is_killed_costs_only_its_own_submission() {
    let desk = class(&[("a.logo", "make \"n 0 forever [make \"n :n + sin :n]"), ("b.logo", SQUARE)]);
    let script = "ulimit -t 3; exec \"$0\" model.logo class --timeout 100 -j 1";
    let table =
        String::from_utf8(desk.command("sh", "-c").args([script, LEONAGRADE]).output().unwrap().stdout).unwrap();
    assert!(table.contains("ended early") && table.ends_with("1 of 2 right; 1 limit\n"), "{table}");
}

#[cfg(unix)]
#[test]
fn names_and_sources_stay_text() {
    let desk = class(&[]);
    let names = ["=1+1", "007", "a\"<img>,\n\u{1b}å.logo"];
    names.iter().for_each(|name| desk.write(name, "; </pre><script>\nfd 50 print \"<b> foward"));
    let output = desk.command(LEONAGRADE, "--csv m.csv --html s.html model.logo").args(names).output().unwrap();
    assert!(output.status.code() == Some(6) && !output.stdout.contains(&0x1b));

    let csv = desk.text("m.csv");
    let cells: Vec<&str> = csv.split_terminator("\r\n").map(|row| row.split(",run-error,").next().unwrap()).collect();
    assert_eq!(cells, ["\u{FEFF}file,verdict,why", "\"./=1+1\"", "\"./007\"", "\"a\"\"<img>,␊␛å.logo\""]);
    let html = desk.text("s.html");
    assert!(html.contains("&lt;/pre&gt;&lt;script&gt;") && html.contains("&lt;b&gt;") && html.contains("&lt;img&gt;"));
    assert!(!html.contains("<script") && !html.contains("<b>"));
    // The model has one picture. Each failed run has what it drew, and that over the model.
    assert_eq!(html.matches("<img").count(), 7);
}

#[test]
fn the_model_and_the_reports_may_lie_among_the_submissions_but_overwrite_none() {
    let desk = class(&[("a.logo", SQUARE), ("model.logo", SQUARE)]);
    for _ in 0..2 {
        assert_eq!(verdicts(&desk, "class/model.logo class --csv class/marks.csv"), ["class/a.logo right"]);
    }
    grade(&desk, "model.logo class --csv class/a.logo").says(2, "is a submission");
    grade(&desk, "model.logo class --html model.logo").says(2, "would overwrite");
    grade(&desk, "model.logo class --csv - --json -").says(2, "cannot share");
    assert_eq!(desk.text("class/a.logo"), SQUARE);
}

#[test]
fn a_model_that_fails_gets_the_usual_status_and_leaves_no_report() {
    let desk = class(&[("a.logo", SQUARE)]);
    for (model, status, words) in [
        ("repeat 4 [", 1, "expected `]`"),
        ("pu fd 10", 2, "nothing to compare"),
        ("fd 1/0", 3, "ZeroDivisionError"),
        ("make \"n 0 forever [make \"n :n + 1]", 4, "--timeout 1"),
    ] {
        desk.write("model.logo", model);
        grade(&desk, "model.logo class --timeout 1 --csv marks.csv").says(status, words);
    }
    grade(&desk, "gone.logo class").says(5, "cannot read");
    assert_eq!(desk.names(), ["a.logo", "model.logo"]);
    grade(&class(&[]), "model.logo class").says(2, "no submissions");
}
