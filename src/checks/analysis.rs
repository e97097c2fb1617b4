//! What the editor's analysis says of names and words agrees with what the compiler makes of them.

use super::generate::{grammar, program};
use super::harness::{EVERY, run};
use crate::Program;
use crate::analysis::Analysis;
use crate::driver::Tuning;
use crate::lang::Language;

const SEEDS: u64 = 60;

/// All that a run shows, but for the words of its error, which hold names.
fn behaviour(language: Language, text: &str) -> Option<impl PartialEq + use<>> {
    let program = Program::compile(language, "test", text).ok()?;
    let run = run(&program.module, Tuning { fold: false, fuse: true }, EVERY);
    Some((run.outcome.result.as_ref().err().map(|error| error.kind()), run.events, run.printed))
}

#[test]
fn renaming_any_name_of_a_random_program_changes_nothing_that_it_does() {
    let mut renamings = 0;
    for &language in Language::ALL.iter().filter(|&&language| language != Language::Logo) {
        for text in (0..SEEDS).map(|seed| program(grammar(language), seed)) {
            let Some(before) = behaviour(language, &text) else { continue };
            let analysis = Analysis::new(language, &text);
            for piece in analysis.semantic_tokens().iter().filter(|piece| piece.is_declaration) {
                let renaming = analysis.rename(piece.span.end, "fresh").unwrap_or_else(|why| panic!("{why}:\n{text}"));
                let mut renamed = text.clone();
                for span in renaming.spans.iter().rev() {
                    renamed.replace_range(span.range(), &renaming.name);
                }
                assert!(behaviour(language, &renamed).is_some_and(|after| after == before), "{text}\n{renamed}");
                renamings += 1;
            }
        }
    }
    assert!(renamings > 5 * SEEDS, "{renamings}");
}

#[test]
fn every_words_example_uses_it_and_runs_without_a_report() {
    for &language in Language::ALL {
        for word in language.words() {
            let example = word.example;
            let program = Program::compile(language, "example", example).unwrap_or_else(|error| panic!("{error}"));
            assert!(program.warnings.is_empty() || word.help.contains("with a warning"), "{example}");
            let run = run(&program.module, Tuning { fold: true, fuse: true }, EVERY);
            assert!(run.outcome.result.is_ok(), "{example}");
            assert!(word.name.is_empty() || word.spellings().any(|spelling| example.contains(spelling)), "{example}");
        }
    }
}
