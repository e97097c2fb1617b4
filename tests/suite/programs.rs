//! The runner for `tests/programs`: small programs with their expected results in comments.
//!
//! | Directive | Meaning |
//! |---|---|
//! | `expect-out: TEXT` | The next line of standard output |
//! | `expect-error: Kind [at LINE]` | The first error, found by the compiler, on this line unless another is given |
//! | `expect-runtime-error: Kind [at LINE]` | The same, found by running |
//! | `expect-warning: TEXT` | A warning with this text, or the error that it predicts. Without the directive there must be no warning |
//! | `expect-flags: FLAGS` | More arguments for `leonavm` |
//! | `expect-input: TEXT` | The next line of standard input |

use std::path::Path;

use crate::support::{Desk, LEONAVM, Ran, files_in, name_of};

/// The values of one directive, each with its line.
fn directives<'a>(source: &'a str, word: &str) -> Vec<(usize, &'a str)> {
    let value = |line: &'a str| {
        let (_, value) = line.split_once(&format!("expect-{word}:"))?;
        let value = value.strip_suffix(" *)").unwrap_or(value);
        Some(value.strip_prefix(' ').unwrap_or(value))
    };
    (1..).zip(source.lines()).filter_map(|(number, line)| Some((number, value(line)?))).collect()
}

fn lines(source: &str, word: &str) -> String {
    directives(source, word).iter().map(|(_, line)| format!("{line}\n")).collect()
}

fn check(source: &str, ran: &Ran, context: &str) {
    let context = format!("{context}: {ran:?}");
    let errors =
        [("error", 1), ("runtime-error", 3)].map(|(word, status)| directives(source, word).pop().zip(Some(status)));
    let out = lines(source, "out");
    let error = errors.into_iter().flatten().next();
    assert!(ran.out == out || out.is_empty() && error.is_some(), "{context}");
    match error {
        None => assert_eq!(ran.status, 0, "{context}"),
        Some(((line, value), status)) => {
            let (kind, line) =
                value.split_once(" at ").map_or((value, line), |(kind, line)| (kind, line.parse().unwrap()));
            let first: Vec<_> =
                ran.err.lines().find(|line| line.contains(": error[")).expect(&context).split(':').collect();
            assert_eq!((first[1].parse(), first[3]), (Ok(line), &*format!(" error[{kind}]")), "{context}");
            assert_eq!(ran.status, if kind == "LimitError" { 4 } else { status }, "{context}");
        }
    }
    // A run from source does not repeat, as a warning, the error that ends it.
    let reports = ran.err.lines().filter(|line| line.contains(": warning:") || line.contains(": error["));
    let reports = reports.collect::<String>();
    let wanted = lines(source, "warning");
    assert!(wanted.lines().all(|text| reports.contains(text)), "{context}");
    assert!(!wanted.is_empty() || !reports.contains(": warning:"), "{context}");
}

fn run_three_ways(path: &Path) {
    let name = name_of(path);
    let source = std::fs::read_to_string(path).unwrap();
    let desk = Desk::with(name, &source);
    let flags = lines(&source, "flags") + " --message-format short";
    let run = |arguments: &str| desk.feed(LEONAVM, &format!("{arguments} {flags}"), lines(&source, "input"));
    let compiled = desk.leonac(&format!("{name} -o out.lbc --message-format short"));
    let loaded = if compiled.status == 0 { Some(run("out.lbc")) } else { None };
    let loaded = loaded.map(|ran| Ran { err: compiled.err.clone() + &ran.err, ..ran }).unwrap_or(compiled);
    for (way, ran) in
        [("from source", run(name)), ("stepped", run(&format!("{name} --no-fold"))), ("from bytecode", loaded)]
    {
        check(&source, &ran, &format!("{} {way}", path.display()));
        // The compiler by itself gives its warnings in any case.
        let lacks_warning = source.contains("expect-warning:") && !ran.err.contains(": warning:");
        assert!(way != "from bytecode" || !lacks_warning, "{}: {ran:?}", path.display());
    }
}

macro_rules! folders {
    ($($language:ident)*) => {$(
        #[test]
        fn $language() {
            files_in(concat!("tests/programs/", stringify!($language))).iter().for_each(|path| run_three_ways(path));
        }
    )*};
}

folders!(leona turtle p505 hogo tkom logo);
