//! Readers that stall or leave, writers that never come, and signals. A fault here shows as a run that does not end.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::support::{Desk, ENDLESS, LEONAVM, SQUARE, ink};

const LONG_LISTING: &str = r#"DOWN. REP 100000 "FORW 1. LEFT 1.""#;
const LONG_PRINTS: &str = r#"t = Turtle(); t.forward(9); s = "x";
    for (i = 0; i < 24; i++) { s = s + s; }
    while (true) { print(s); }"#;

/// Starts `leonavm` with pipes on all three streams. Nobody reads or writes them unless the test does.
fn start(desk: &Desk, arguments: &str) -> Child {
    piped(desk.command(LEONAVM, arguments))
}

fn piped(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Gives up only after far longer than a loaded machine needs.
fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    (0..6000).any(|_| {
        sleep(Duration::from_millis(10));
        condition()
    })
}

/// Unlike `wait`, this leaves standard input open.
#[track_caller]
fn exit_status(child: &mut Child) -> Option<i32> {
    if !eventually(|| child.try_wait().unwrap().is_some()) {
        child.kill().unwrap();
        panic!("the run does not end");
    }
    child.wait().unwrap().code()
}

fn signal(child: &Child, name: &str) {
    assert!(Command::new("kill").args([name, &child.id().to_string()]).status().unwrap().success());
}

fn make_fifo(desk: &Desk, name: &str) {
    assert!(desk.command("mkfifo", name).status().unwrap().success());
}

fn first_line(child: &mut Child) -> String {
    BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
}

fn has_temporary_file(desk: &Desk) -> bool {
    desk.names().iter().any(|name| name.starts_with(".leona-"))
}

#[test]
fn a_timeout_ends_a_write_to_a_stalled_stream() {
    let desk = Desk::with("a.leona", LONG_LISTING);
    desk.write("a.tkom", LONG_PRINTS);
    desk.write("dashes.leona", r#"REP 20000 "DOWN. FORW 9. UP. FORW 9. LEFT 91. FORW 1.""#);
    for arguments in [
        "a.leona",
        "a.leona --jsonl /dev/stdout",
        "a.leona --segments /dev/stderr",
        "dashes.leona --svg - --no-fold",
        "a.tkom",
        "a.tkom --stats -",
    ] {
        assert_eq!(exit_status(&mut start(&desk, &format!("{arguments} --timeout 0.3"))), Some(4), "{arguments}");
    }
}

#[test]
fn ctrl_c_ends_a_write_to_a_stalled_stream() {
    let desk = Desk::with("a.leona", LONG_LISTING);
    let mut child = start(&desk, "a.leona --segments - --png a.png");
    first_line(&mut child);
    signal(&child, "-INT");
    assert_eq!(exit_status(&mut child), Some(130));
    assert_eq!(desk.names(), ["a.leona"]);
}

#[test]
fn partial_writes_the_picture_in_spite_of_a_stalled_reader() {
    let desk = Desk::with("a.tkom", LONG_PRINTS);
    let mut child = start(&desk, "a.tkom --png a.png --size 64x64 --partial");
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal(&child, "-INT");
    assert_eq!(exit_status(&mut child), Some(130));
    assert!(ink(&desk.image("a.png")) > 0);
}

#[test]
fn a_timeout_ends_long_prints() {
    let desk = Desk::with("a.tkom", LONG_PRINTS);
    let mut child = start(&desk, "a.tkom --timeout 0.3");
    let mut out = child.stdout.take().unwrap();
    let reader = std::thread::spawn(move || std::io::copy(&mut out, &mut std::io::sink()));
    assert_eq!(exit_status(&mut child), Some(4));
    reader.join().unwrap().unwrap();
}

#[test]
fn a_timeout_ends_every_wait_on_a_named_pipe_or_for_the_source() {
    let desk = Desk::with("a.leona", LONG_LISTING);
    make_fifo(&desk, "unopened");
    make_fifo(&desk, "unread");
    let _idle_reader = File::options().read(true).write(true).open(desk.path("unread")).unwrap();
    for arguments in ["-", "unopened", "a.leona --png a.png --svg unopened", "a.leona --segments unread"] {
        assert_eq!(exit_status(&mut start(&desk, &format!("{arguments} --timeout 0.3"))), Some(4), "{arguments}");
    }
    assert!(!has_temporary_file(&desk));
}

#[test]
fn ctrl_c_ends_the_wait_for_a_named_pipe() {
    let desk = Desk::with("a.leona", SQUARE);
    make_fifo(&desk, "unopened");
    let mut child = start(&desk, "a.leona --segments a.txt --png unopened");
    assert!(eventually(|| has_temporary_file(&desk)));
    signal(&child, "-INT");
    assert_eq!(exit_status(&mut child), Some(130));
    assert_eq!(desk.names(), ["a.leona", "unopened"]);
}

#[test]
fn a_slow_reader_misses_nothing() {
    let desk = Desk::with("a.leona", LONG_LISTING);
    let child = start(&desk, "a.leona");
    sleep(Duration::from_millis(600));
    let output = child.wait_with_output().unwrap();
    desk.leonavm("a.leona --segments a.txt").ok();
    assert!(output.status.success() && output.stdout == desk.read("a.txt"));
}

#[test]
fn the_other_outputs_are_written_when_a_reader_leaves() {
    let desk = Desk::with("a.leona", LONG_LISTING);
    desk.write("a.tkom", "for (i = 0; i < 200000; i++) { print(i); } t = Turtle(); t.forward(9);");
    for arguments in ["a.leona --segments -", "a.leona --jsonl /dev/stdout", "a.tkom"] {
        desk.write("a.png", "");
        let mut child = start(&desk, &format!("{arguments} --png a.png"));
        first_line(&mut child);
        child.stdout = None;
        assert_eq!(exit_status(&mut child), Some(0), "{arguments}");
        assert!(ink(&desk.image("a.png")) > 0);
    }
}

#[test]
fn an_endless_run_ends_when_its_last_reader_leaves() {
    let desk = Desk::with("a.tkom", "t = Turtle(); while (true) { t.forward(1); print(1); }");
    for outputs in ["", "--segments - --stats -", "--segments /dev/stdout"] {
        let mut command = desk.command(LEONAVM, &format!("a.tkom --max-steps 0 --max-segments 0 {outputs}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        first_line(&mut child);
        child.stdout = None;
        assert_eq!(exit_status(&mut child), Some(0), "{outputs}");
    }
}

#[test]
fn no_signal_leaves_a_temporary_file() {
    for signals in [&["-HUP"][..], &["-HUP", "-HUP"], &["-TERM"], &["-INT", "-TERM"]] {
        let desk = Desk::with("a.tkom", ENDLESS);
        let mut child = start(&desk, "a.tkom --png a.png --jsonl a.jsonl --max-steps 0");
        first_line(&mut child);
        assert!(has_temporary_file(&desk));
        for name in signals {
            signal(&child, name);
        }
        // The tests themselves may be run under `nohup`.
        sleep(Duration::from_millis(200));
        signal(&child, "-TERM");
        assert_ne!(exit_status(&mut child), Some(0));
        assert_eq!(desk.names(), ["a.tkom"], "{signals:?}");
    }
}

#[test]
fn a_run_under_nohup_outlives_its_terminal() {
    let desk = Desk::with("a.tkom", r#"print("ready"); input("");"#);
    let mut command = desk.command("nohup", "");
    command.args([LEONAVM, "a.tkom"]);
    let mut child = piped(command);
    first_line(&mut child);
    signal(&child, "-HUP");
    sleep(Duration::from_millis(200));
    child.stdin = None;
    assert_eq!(exit_status(&mut child), Some(0));
}

#[test]
fn watching_survives_a_folder_made_again_and_a_link_pointed_elsewhere() {
    use std::fs;
    use std::os::unix::fs::symlink;

    let desk = Desk::with("unused", "");
    let save = |folder: &str, segments: u32| {
        fs::create_dir_all(desk.path(folder)).unwrap();
        desk.write(&format!("{folder}/a.leona"), format!("DOWN. REP {segments} FORW 1."));
    };
    let point = |link: &str, target: &str| {
        symlink(target, desk.path("swap")).unwrap();
        fs::rename(desk.path("swap"), desk.path(link)).unwrap();
    };
    let shows = |segments: u32| {
        let wanted = format!(r#""segments":{segments},"#);
        eventually(|| fs::read_to_string(desk.path("a.json")).is_ok_and(|stats| stats.contains(&wanted)))
    };
    save("one/deep", 1);
    point("folder", "one/deep");
    point("a.leona", "folder/a.leona");
    let mut child = start(&desk, "a.leona --watch --stats a.json");
    let mut seen = vec![shows(1)];

    fs::remove_dir_all(desk.path("one")).unwrap();
    sleep(Duration::from_millis(300));
    save("one/deep", 2);
    seen.push(shows(2));

    save("two", 3);
    point("folder", "two");
    seen.push(shows(3));

    save("three", 4);
    point("a.leona", "three/a.leona");
    seen.push(shows(4));
    save("three", 5);
    seen.push(shows(5));

    signal(&child, "-INT");
    assert_eq!(exit_status(&mut child), Some(130));
    assert_eq!(seen, [true; 5]);
}
