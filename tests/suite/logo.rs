//! What only Logo has: seeds, its extensions and detection, folding through its own instructions, and deep text.

use leona::{ErrorKind, Language, Options, Program};

use crate::support::{Desk, run};

fn segments(source: &str) -> Option<u128> {
    let mut options = Options::default();
    options.max_steps = Some(10_000_000);
    Program::compile(Language::Logo, "a.logo", source).unwrap().measure(&options).unwrap().segments
}

#[test]
fn constant_nests_and_fractals_fold() {
    assert_eq!(segments("repeat 1e9 [repeat 1e9 [fd 1 rt 90 setpc 3 setpensize 2] rt 7]"), Some(10u128.pow(18)));
    let koch = "to koch :size :n
        if :n = 0 [fd :size stop]
        koch :size / 3 :n - 1 lt 60 koch :size / 3 :n - 1 rt 120 koch :size / 3 :n - 1 lt 60 koch :size / 3 :n - 1
        end koch 300 30";
    assert_eq!(segments(koch), Some(4u128.pow(30)));
    let tree = "to tree :size :n :draws
        if or :n = 0 :size < 0 [stop]
        setpc (list 5 * :n 0 0) setpensize sqrt :n
        if :draws [fd :size]
        for [i 1 2] [rt 20 tree :size * 0.7 :n - 1 :draws]
        end make \"title [A tree] tree 100 40 \"true";
    assert_eq!(segments(tree), Some(2u128.pow(40) - 1));
}

const TREE: &str = "to tree :n :draws
    if :n = 0 [stop]
    setpc :n setpensize :n / 10
    if :draws [fd :n] lt 20 tree :n - 1 :draws rt 40 tree :n - 1 :draws lt 20 bk :n
    end ";

#[test]
fn only_what_runs_keeps_a_drawing_from_folding() {
    let others = [
        "print [a tree by the fence, to wrap or define] make \"pc [run readlist :n thing filled erase]",
        "if 1 > 2 [wrap] fence window filled 1 [pu fd 1 pd]",
        "make \"flags [true false] if first :flags [ignore pencolor ignore pensize]",
        "print apply \"sum [1 2]",
    ];
    for other in others {
        let folded = segments(&format!("{TREE} {other} clean tree 40 \"true")).unwrap();
        assert!(folded >= (2 << 40) - 2, "{other}");
    }
    let with_computed_code = "run (list word \"set \"pc 1) repeat 1e9 [repeat 1e9 [setpc \"red fd 1 rt 90]]";
    assert_eq!(segments(with_computed_code), Some(10u128.pow(18)));
}

#[test]
fn the_pen_is_as_it_was_last_set_after_folding_too() {
    // The last calls are ones that the folder has seen before, and 1 and 17 are the same colour.
    let source = "to mark :c :size setpc :c setpensize :size fd 1 end
        to mixed setpc (list 1 2 3) fd 1 end
        to both :n if :n = 0 [mark 1 0.5 mixed mark 17 0.25 mark 1 0.5 stop] both :n - 1 both :n - 1 end
        to lists :n if :n = 0 [mixed mark 2 2 mixed stop] lists :n - 1 lists :n - 1 end
        both 40 (show pencolor pensize) lists 40 (show pencolor pensize)";
    assert_eq!(run("logo", source, "--quiet").ok(), "1 [0.5 0.5]\n[1 2 3] [2 2]\n");
}

/// Each route has a program of its own, since one condition that runs a list makes the compiler expect them everywhere.
#[test]
fn a_list_is_run_by_whatever_route_it_reaches_a_condition() {
    let routes = [
        ("", "same TEST"),
        ("make \"a TEST", ":a"),
        ("make word \"a \"b TEST", ":ab"),
        ("", "first butfirst list 1 TEST"),
        ("", "last lput TEST [1]"),
        ("", "first first first (list (list (list TEST)))"),
        ("", "first sentence [] (list TEST)"),
        ("", "first reverse {[:x = 5]}"),
        ("", "item 1 listtoarray fput TEST []"),
        ("make \"a mdarray [1 1] mdsetitem [1 1] :a TEST", "mditem [1 1] :a"),
        ("pprop \"p \"q TEST", "gprop \"p \"q"),
        ("make \"a [] queue \"a TEST", "first :a"),
        ("make \"a [] push \"a TEST", "pop \"a"),
        ("", "ifelse 1 > 2 [\"false] [TEST]"),
        ("", "catch \"t [(throw \"t TEST)]"),
        ("", "first map [TEST] [1]"),
        ("", "reduce [?2] list 1 TEST"),
        ("", "apply \"sentence (list TEST)"),
        ("to default [:a TEST] output :a end", "default"),
        ("to rest [:a] output first :a end", "(rest TEST)"),
        ("to set make \"a TEST end to get local \"a set output :a end", "get"),
        ("to again :a output 1 end to again :a output :a end", "again TEST"),
    ];
    for (before, condition) in routes {
        let source = format!("to same :a output :a end {before} to try :x if {condition} [print :x] end try 5");
        let source = source.replace("TEST", "(list word \": \"x \"= 5)");
        assert_eq!(run("logo", &source, "").ok(), "5\n", "{source}");
    }
}

#[test]
fn a_loop_that_can_tell_its_passes_apart_is_stepped() {
    let source = "to count.up make \"n :n + repcount end make \"n 0 repeat 100000 [fd 1 count.up] print :n";
    assert_eq!(run("logo", source, "--quiet").ok(), "5000050000\n");
    let source = "to move :go if :go [fd 1] end make \"n 0 repeat 100000 [move [make \"n :n + 1 :n < 3]] print ycor";
    assert_eq!(run("logo", source, "--quiet").ok(), "2\n");
}

#[test]
fn a_seed_fixes_the_numbers_and_every_pass_of_a_job_shares_one() {
    let numbers = |flags| run("logo", "repeat 3 [print random 1e9]", flags).ok();
    assert_eq!(numbers("--seed 5"), numbers("--seed 5"));
    assert_ne!(numbers("--seed 5"), numbers("--seed 6"));
    assert_ne!(numbers(""), numbers(""));

    // A large drawing with a flood fill is not recorded, so the picture needs a second pass.
    let desk = Desk::with(
        "a.logo",
        "make \"n random 16777216 print :n repeat 70000 [fd repcount - repcount] fill
        setpc (list :n % 256 (int :n / 256) % 256 int :n / 65536) setpensize 1000 fd 1",
    );
    let number: u32 = desk.leonavm("a.logo --png a.png --size 9x9").ok().trim().parse().unwrap();
    assert_eq!(desk.image("a.png").get_pixel(4, 4).0[..3], number.to_le_bytes()[..3]);
}

#[test]
fn it_is_chosen_by_extension_or_as_the_last_resort() {
    for name in ["a.logo", "a.LGO", "a.lg", "a.txt"] {
        assert_eq!(Desk::with(name, "print sum 1 2").leonavm(name).ok(), "3\n", "{name}");
    }
    // Hogo takes this too, and lists segments.
    assert!(run("txt", "forward 10", "").ok().starts_with("#000000"));
    assert_eq!(run("txt", "print sum 1 2 frward 10", "").status, 1);
}

#[test]
fn code_nests_a_thousand_deep_and_data_without_limit() {
    let nest = |depth| format!("{}fd 1{}", "repeat 1 [".repeat(depth), "]".repeat(depth));
    assert_eq!(segments(&nest(1000)), Some(1));
    assert_eq!(Program::compile(Language::Logo, "a.logo", nest(1001)).unwrap_err().kind(), ErrorKind::Limit);
    let data = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(run("logo", format!("show {data}"), "").ok().trim_end(), data);
    assert_eq!(run("logo", format!("print {}1", "1+".repeat(100_000)), "").ok(), "100001\n");
}

#[test]
fn a_program_is_written_in_the_oldest_version_that_holds_it() {
    let version = |language, source| Program::compile(language, "a", source).unwrap().save().unwrap()[4];
    for &language in Language::ALL {
        assert_eq!(version(language, ""), if language == Language::Logo { 2 } else { 1 }, "{language}");
    }
    let old = ["repeat 4 [setpc 1 fd 9 rt 90]", "print [wrap pen run]", "(label 1 2) print map [?] [a]", "print 1 +"];
    for source in old {
        assert_eq!(version(Language::Logo, source), 2, "{source}");
    }
    for source in ["wrap fd 1", "show {1}", "print readchar", "run readlist", "print :logoversion", "ignore error ("] {
        assert_eq!(version(Language::Logo, source), 3, "{source}");
    }
}

/// The names are those in the index of UCBLogo's manual, but for those that end a program or define a procedure.
#[test]
fn every_name_of_ucblogo_works_or_says_that_it_is_left_out() {
    let names = std::fs::read_to_string("tests/suite/ucblogo-names.txt").unwrap();
    assert!(names.split_whitespace().count() > 400);
    let calls: String = names.split_whitespace().map(|name| format!("catch \"error [{name}] print error\n")).collect();
    let said = run("logo", calls, "--quiet").ok();
    assert_eq!(said.lines().count(), names.split_whitespace().count());
    let unknown: Vec<_> = said.lines().filter(|line| line.contains("no procedure called")).collect();
    assert!(unknown.is_empty(), "{unknown:?}");
}
