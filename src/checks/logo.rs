//! Logo programs do the same with slots as with dynamic binding throughout, from source as from bytecode, and with each
//! optimisation on as off. The generated ones use few names, so that callees often meet their callers' variables.

use std::sync::Arc;

use fastrand::Rng;

use super::harness::{EVERY, Run, alike, run};
use crate::Program;
use crate::bytecode::primitives::GROUPS;
use crate::bytecode::{Op, Verified};
use crate::diagnostic::ErrorKind;
use crate::driver::{Optimizations, Settings};
use crate::lang::{Binding, compile_logo};
use crate::source::Source;

const SEEDS: u64 = 1500;
/// Many generated programs recurse without end, and are given up early.
const SHORT: Settings = Settings { max_steps: 2_000, ..EVERY };
const STEPPED: Optimizations = Optimizations { fold: false, fuse: true };

/// Each capital stands for one of its alternatives, of which the first must end the recursion.
const GRAMMAR: &[(char, &[&str])] = &[
    (
        'P',
        &["to f :V\nB\nend\nto g :V [:V E]\nB\nend\nto h :V\nB output E\nend\nmake \"a 1 make \"b 2 make \"c 3\nB B"],
    ),
    ('B', &["S", "S\nS", "S\nS\nS"]),
    ('V', &["a", "b", "c"]),
    ('N', &["1", "2", "3", "0", "2.5"]),
    ('C', &["true", "E < E", "E = E", "(and [E < E] E > 1)", "[:V > 1]", "(not namep \"V)", "(pick [[:V > 1] true])"]),
    ('L', &["[1 2]", "(list E E)", "(map [E + ?] L)", "(filter [C] L)", "(map \"h L)", "(fput E L)"]),
    (
        'E',
        &[
            "N",
            ":V",
            ":V",
            ":V",
            "(E + E)",
            "(E - 1)",
            "repcount",
            "#",
            "(h E)",
            "(ifelse C [E] [E])",
            "(count L)",
            "(first L)",
            "(run [S E])",
            "(thing \"V)",
            "(reduce [?1 + ?2 + :V] L)",
            "(catch \"t [S E])",
        ],
    ),
    (
        'S',
        &[
            "print :V",
            "print E",
            "fd E rt 30",
            "make \"V E",
            "make \"V E",
            "localmake \"V E",
            "local \"V make \"V N",
            "repeat N [B]",
            "for [V 1 N] [B]",
            "if C [B]",
            "ifelse C [B] [B]",
            "if :V > 0 [make \"V :V - 1 f :V]",
            "if C [g E]",
            "if C [(g E E)]",
            "if C [stop]",
            "foreach L [[V] S]",
            "foreach L [print ? S]",
            "catch \"t [B]",
            "catch \"error [B print 1 / :V]",
            "catch \"t [S if C [throw \"t] S]",
            "test C S iftrue [S]",
            "filled 4 [B]",
            "if C [run first [[S]]]",
        ],
    ),
];

fn expand(template: &str, depth: usize, rng: &mut Rng, out: &mut String) {
    for character in template.chars() {
        match GRAMMAR.iter().find(|(symbol, _)| *symbol == character) {
            Some((symbol, choices)) => {
                let may_recur = depth < 6 || matches!(symbol, 'V' | 'N');
                expand(choices[if may_recur { rng.usize(..choices.len()) } else { 0 }], depth + 1, rng, out);
            }
            None => out.push(character),
        }
    }
}

fn compiled(text: &str, binding: Binding) -> Verified {
    let source = Arc::new(Source::decode("test", text.as_bytes()));
    compile_logo(&source, binding).unwrap_or_else(|error| panic!("{error}\n{text}")).module
}

/// Calls `check` on each generated program that meets no limit, with its stepped run.
fn for_programs(mut check: impl FnMut(&str, &Verified, &Run)) {
    let mut finished = 0;
    for seed in 0..SEEDS {
        let mut text = String::new();
        expand("P", 0, &mut Rng::with_seed(seed), &mut text);
        let module = compiled(&text, Binding::Slots);
        let stepped = run(&module, STEPPED, SHORT);
        if !stepped.outcome.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            check(&text, &module, &stepped);
            finished += u64::from(stepped.outcome.result.is_ok());
        }
    }
    assert!(finished > SEEDS / 2, "only {finished} programs ran to their end");
}

fn assert_same(text: &str, a: &Run, b: &Run) {
    assert_eq!((&a.printed, a.error()), (&b.printed, b.error()), "{text}");
    assert!(a.events == b.events && a.outcome.pose == b.outcome.pose, "{text}");
}

#[test]
fn slots_do_what_dynamic_binding_does() {
    let bindings =
        |module: &Verified| module.code.iter().filter(|op| matches!(op, Op::Bind(_) | Op::Shadow(_))).count();
    let mut with_both = 0;
    for_programs(|text, module, stepped| {
        let dynamic = compiled(text, Binding::Dynamic);
        assert_same(text, stepped, &run(&dynamic, STEPPED, SHORT));
        with_both += u64::from((1..bindings(&dynamic)).contains(&bindings(module)));
    });
    assert!(with_both > SEEDS / 4, "only {with_both} programs had both kinds of variable");
}

#[test]
fn bytecode_runs_as_its_source_does() {
    for_programs(|text, module, stepped| {
        let loaded = Program::load("test.lbc", &module.to_bytes()).unwrap();
        assert_same(text, stepped, &run(&loaded.module, STEPPED, SHORT));
    });
}

#[test]
fn fusing_and_folding_change_only_rounding() {
    for_programs(|text, module, stepped| {
        assert_same(text, stepped, &run(module, Optimizations { fuse: false, ..STEPPED }, SHORT));
        // Folding takes steps of its own.
        let folded = run(module, Optimizations { fold: true, ..STEPPED }, EVERY);
        assert_eq!((&folded.printed, folded.error()), (&stepped.printed, stepped.error()), "{text}");
        assert!(alike(&folded.events.segments, &stepped.events.segments), "{text}");
    });
}

#[test]
fn each_primitives_example_prints_what_its_comment_says() {
    for primitive in GROUPS.iter().flat_map(|group| group.primitives) {
        let (code, printed) = primitive.example.split_once(" ; ").unwrap_or((primitive.example, ""));
        let ran = run(&compiled(primitive.example, Binding::Slots), STEPPED, EVERY);
        assert_eq!((ran.printed.trim_end(), ran.error()), (printed, None), "{code}");
        assert!(code.contains(primitive.name()) || primitive.help.starts_with("Ignored"), "{code}");
    }
}

/// Every primitive is called by each of its names, with values of each kind, written out and computed.
#[test]
fn no_input_makes_a_primitive_panic() {
    let values = ["0", "-2.5", "1e300", "\"", "\"x", "[]", "[1 2]", "[[x] [y]]", "{1}", "(list \"fd 1)", "(word 1 2)"];
    let mut rng = Rng::with_seed(0);
    for primitive in GROUPS.iter().flat_map(|group| group.primitives) {
        for name in primitive.names().cycle().take(60) {
            let signature = primitive.signature();
            let count =
                rng.usize(signature.required as usize..=signature.named() + 2 * usize::from(signature.has_rest));
            let inputs: Vec<_> = (0..count).map(|_| values[rng.usize(..values.len())]).collect();
            let text = format!("show runresult [({name} {})]", inputs.join(" "));
            let ran = run(&compiled(&text, Binding::Slots), STEPPED, SHORT);
            assert!(ran.outcome.result.err().is_none_or(|error| error.kind() != ErrorKind::File), "{text}");
        }
    }
}

fn table_of_primitives() -> String {
    let code = |text: &str| if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") };
    let mut table = String::new();
    for group in GROUPS {
        table += &format!("\n## {}\n\n| Primitive | Also | Meaning | Example |\n|---|---|---|---|\n", group.title);
        for primitive in group.primitives {
            let aliases: Vec<_> = primitive.names().skip(1).map(code).collect();
            let cells = [
                &code(&primitive.usage(primitive.name())),
                &aliases.join(" "),
                primitive.help,
                &code(primitive.example),
            ];
            table +=
                &format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")).replace("|  |", "| |");
        }
    }
    table
}

/// With `UPDATE_MANUAL` set, this writes the table afresh.
#[test]
fn the_manual_has_the_same_table() {
    const PAGE: &str = "docs/languages/logo-primitives.md";
    let page = std::fs::read_to_string(PAGE).unwrap();
    let wanted = page.split("\n## ").next().unwrap().to_owned() + &table_of_primitives();
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        std::fs::write(PAGE, &wanted).unwrap();
    } else {
        assert!(page == wanted, "{PAGE} is out of date; run this test with UPDATE_MANUAL=1");
    }
}
