//! Output files appear whole or not at all.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Desk, ENDLESS, LEONAC, LEONAVM, SQUARE, ink};

const FAILING: &str = "fd 10 tr 90 fd 10 fd 1 / 0";

#[test]
fn a_failed_run_leaves_older_files_as_they_were() {
    let desk = Desk::with("a.turtle", FAILING);
    desk.write("a.png", "old");
    desk.leonavm("a.turtle --png a.png --segments a.txt").says(3, "division by zero");
    assert_eq!((desk.text("a.png"), desk.names()), ("old".to_owned(), vec!["a.png".to_owned(), "a.turtle".to_owned()]));
}

#[test]
fn partial_keeps_what_was_drawn_and_the_exit_status() {
    let desk = Desk::with("a.turtle", FAILING);
    desk.leonavm("a.turtle --partial --png a.png --svg a.svg --segments a.txt").says(3, "division by zero");
    assert!(
        ink(&desk.image("a.png")) > 1000
            && desk.text("a.svg").ends_with("</svg>\n")
            && desk.text("a.txt").lines().count() == 2
    );
    desk.write("a.tkom", ENDLESS);
    for limit in ["--timeout 0.3", "--max-steps 1000"] {
        desk.leonavm(&format!("a.tkom --partial --png b.png {limit}")).says(4, limit);
        assert!(ink(&desk.image("b.png")) > 1000);
        desk.write("b.png", "");
    }
    desk.write("a.leona", SQUARE);
    assert_eq!(desk.leonavm("a.leona --partial --max-segments 3").says(4, "--max-segments").out.lines().count(), 3);
}

#[test]
fn bad_paths_are_reported_before_the_run() {
    let desk = Desk::with("a.tkom", ENDLESS);
    for output in ["missing/a.png", ".", "a.tkom/a.png"] {
        assert_eq!(desk.leonavm(&format!("a.tkom --png {output}")).says(5, "cannot write").out, "");
    }
    desk.leonavm("missing.leona").says(5, "cannot read `missing.leona`");
    desk.leonavm("a.tkom --svg ./a.tkom").says(2, "is the input");
    desk.leonac("a.tkom -o a.tkom").says(2, "is the input");
    desk.leonavm("a.tkom --png x --svg ./x").says(2, "would both write");
    assert_eq!((desk.text("a.tkom"), desk.names().len()), (ENDLESS.to_owned(), 1));
}

#[test]
fn the_compiler_writes_beside_its_input_or_not_at_all() {
    let desk = Desk::with("a.leona", SQUARE);
    desk.leonac("a.leona --check").ok();
    assert!(desk.leonac("a.leona --disasm").ok().contains("Repeat 4") && desk.names().len() == 1);
    desk.leonac("a.leona").ok();
    assert_eq!(desk.leonac("a.lbc --disasm").ok(), desk.leonac("a.leona --disasm").ok());
    desk.feed(LEONAC, "- -o piped", SQUARE).ok();
    assert_eq!(desk.feed(LEONAVM, "", desk.read("piped")).ok(), desk.leonavm("a.leona").ok());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::with("a.leona", "DOWN. REP 100000000 FORW 1.");
    let mut child = desk.command(LEONAVM, "a.leona").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap().starts_with("#0000FF"));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::with("a.leona", SQUARE);
    let mode = |name| fs::metadata(desk.path(name)).unwrap().permissions().mode() & 0o777;
    desk.write("private", "old");
    fs::set_permissions(desk.path("private"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("private", desk.path("link")).unwrap();
    desk.leonavm("a.leona --stats link --png new.png --segments /dev/null --places /dev/null").ok();
    assert!(desk.path("link").is_symlink() && desk.text("private").contains("segments"));
    assert_eq!((mode("private"), mode("new.png")), (0o600, mode("a.leona")));
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_grow_leaves_the_old_one_whole() {
    let desk = Desk::with("a.leona", "DOWN. REP 9000 FORW 1.");
    desk.write("a.txt", "old");
    desk.feed("sh", "", format!("ulimit -f 8; exec '{LEONAVM}' a.leona --segments a.txt"))
        .says(5, "cannot write `a.txt`");
    assert_eq!((desk.text("a.txt"), desk.names().len()), ("old".to_owned(), 2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_no_other_output_appears() {
    let desk = Desk::with("a.leona", SQUARE);
    for kind in ["png", "svg", "gif", "segments", "stats"] {
        desk.leonavm(&format!("a.leona --size 32x32 --{kind} /dev/full --jsonl a.jsonl")).says(5, "No space left");
    }
    desk.leonac("a.leona -o /dev/full").says(5, "No space left");
    assert_eq!(desk.names(), ["a.leona"]);
}

#[cfg(unix)]
#[test]
fn hard_links_are_kept() {
    let desk = Desk::with("a.leona", SQUARE);
    let listing = desk.leonavm("a.leona").ok();
    desk.write("first", "");
    std::fs::hard_link(desk.path("first"), desk.path("second")).unwrap();
    for old in ["short".to_owned(), "long".repeat(1000)] {
        desk.write("first", old);
        desk.leonavm("a.leona --segments first").ok();
        assert_eq!(desk.text("second"), listing);
    }
    desk.write("a.turtle", FAILING);
    desk.leonavm("a.turtle --segments first").says(3, "division by zero");
    desk.leonavm("a.leona --segments first --stats second").says(2, "would both write");
    assert_eq!(desk.text("second"), listing);
    assert_eq!(desk.names(), ["a.leona", "a.turtle", "first", "second"]);
}
