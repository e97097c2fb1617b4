//! The manual's examples, and the example drawings, are tests.

use leona::Language;

use crate::support::{Desk, LEONAC, LEONAGRADE, LEONAVM, files_in, ink, name_of, run};

/// A block in a language is a program. A block marked `output` or `error` right after it is what it must give.
#[test]
fn the_examples_in_the_manual_do_what_it_says() {
    let mut count = 0;
    for page in files_in("docs").into_iter().chain(["README.md".into()]).filter(|path| name_of(path).ends_with(".md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks: Vec<_> =
            text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap_or((block, ""))).collect();
        for (index, &(language, source)) in
            blocks.iter().enumerate().filter(|(_, block)| block.0.parse::<Language>().is_ok())
        {
            let ran = run(language, source, "");
            let context = format!("{}:\n{source}", page.display());
            match blocks.get(index + 1) {
                Some(&("error", message)) => assert_eq!(ran.err.lines().next(), message.lines().next(), "{context}"),
                Some(&("output", output)) => {
                    assert_eq!((ran.status, ran.out.trim_end()), (0, output.trim_end()), "{context}")
                }
                _ => assert_eq!(ran.status, 0, "{context}"),
            }
            count += 1;
        }
    }
    assert!(count >= Language::ALL.len());
}

/// The page's other listings need the library's insides, so `src/checks/walkthrough.rs` has them.
#[test]
fn the_architecture_lists_the_segments_of_its_program() {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let block = |label| page.split(&format!("```{label}\n")).nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(run("leona", block("leona"), "").out, block("segments"));
}

#[test]
fn every_example_draws_without_a_word() {
    for path in files_in("examples") {
        let desk = Desk::with(name_of(&path), std::fs::read(&path).unwrap());
        let ran = desk.leonavm(&format!("{} --png a.png --size 120x120", name_of(&path)));
        assert_eq!((ran.status, &*ran.err), (0, ""), "{path:?}");
        assert!(ink(&desk.image("a.png")) > 500, "{path:?}");
    }
}

#[test]
fn the_programs_describe_themselves_and_the_manual_has_every_flag() {
    let desk = Desk::new();
    let manual = ["docs/cli.md", "docs/grading.md"].map(|page| std::fs::read_to_string(page).unwrap()).concat();
    for (program, name) in [(LEONAC, "leonac"), (LEONAVM, "leonavm"), (LEONAGRADE, "leonagrade")] {
        let ask = |flags| desk.feed(program, flags, "").ok();
        assert_eq!(ask("--version"), format!("{name} {}\n", env!("CARGO_PKG_VERSION")));
        assert!(ask("--help").contains("Examples:") && ask("--man").contains(&format!(".TH {name}")));
        for shell in ["--completions bash", "--completions zsh", "--completions fish"] {
            assert!(ask(shell).contains("message-format"));
        }
        for flag in ask("--help").split_whitespace().filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag.trim_end_matches([',', ':', ']'])), "{flag}");
        }
    }
}
