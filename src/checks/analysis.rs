//! What the editor's analysis says of names and words agrees with what the compiler makes of them.

use super::generate::{Grammar, grammar, program};
use super::harness::{EVERY, run};
use crate::Program;
use crate::analysis::Analysis;
use crate::driver::Optimizations;
use crate::lang::Language;

const SEEDS: u64 = 60;

/// All that a run shows, but for the words of its error, which hold names.
fn behaviour(language: Language, text: &str) -> Option<impl PartialEq + use<>> {
    let program = Program::compile(language, "test", text).ok()?;
    let run = run(&program.module, Optimizations { fold: false, fuse: true }, EVERY);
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

/// Logo in which a few names stand as code, as data, and as data that is run. Procedures call only earlier ones.
const NAMES_IN_LOGO: Grammar = &[
    ('P', &["to f :$V\n$B\nop $E\nend\nto g :$V [:$V $E]\n$B $F\nend\nmake \"a 1 make \"b 2 make \"ab 3\n$B $G $F $G"]),
    ('B', &["$S", "$S\n$S"]),
    ('V', &["a", "b", "ab"]),
    ('W', &["a", "b", "ab", "f", "g"]),
    ('E', &["1", ":$V", ":$V", ":$V + 1", "thing \"$V", "(ifelse :$V > 1 [:$V] [2])", "count $D", "(run [:$V])"]),
    ('D', &["[$W :$V]", "\"$W", "se [$W] \"$W", "(ifelse :$V > 1 [[$W]] [\"$W])", "{$W}", "map [word ? \"$W] [$W]"]),
    ('F', &["print f $E", "print cascade 2 \"f 1", "show map \"f [1 2]", "ignore f2", "print f $E", "print $Q"]),
    ('G', &["g $E", "(g $E $E)", "foreach [1] \"g", "(foreach [1] [2] \"g)", "g $E", "repeat 2 [g $E]", "$S"]),
    ('Q', &["$E", "$E", "run [f 1]", "run list \"f $E", "run first [[f 1]]", "invoke first [f] 1", "run \"|f 1|"]),
    (
        'S',
        &[
            "print $E",
            "show $D",
            "make \"$V $E",
            "name $E \"$V",
            "localmake \"$V $E",
            "local [$V] make \"$V 4",
            "if :$V > 1 [localmake \"$V 5]",
            "repeat 2 [$S localmake \"$V 6]",
            "for [$V 1 :$V] [print :$V]",
            "foreach [1 2] [[$V] print :$V + :$V]",
            "case \"$W [[[$W] $S] [else $S]]",
            "cond [[[:$V > 1] $S] [else $S]]",
            "if :$V > 1 [$S] [$S]",
            "print namep \"$V",
            "print definedp \"$W",
            "$C",
        ],
    ),
    (
        'C',
        &[
            "print :$V",
            "make \"c [print :$V] run :c",
            "make \"c [:$V > 1] if :c [print 7]",
            "make \"c \"$V print thing :c",
            "make word \"a \"b 8",
            "print thing butfirst \"x$V",
            "foreach [$V] [make ? 9]",
            "pprop 1 2 [print :$V] run gprop 1 2",
            "show ` [$W ,[:$V]]",
        ],
    ),
];

#[test]
fn a_rename_in_logo_is_refused_or_changes_nothing_that_the_program_does() {
    let (mut renamings, mut refusals) = (0, 0);
    for text in (0..3 * SEEDS).map(|seed| program(NAMES_IN_LOGO, seed)) {
        let before = behaviour(Language::Logo, &text).unwrap();
        let analysis = Analysis::new(Language::Logo, &text);
        for token in analysis.semantic_tokens().iter().filter(|token| token.is_declaration) {
            for new_name in ["fresh", "b"] {
                let Ok(renaming) = analysis.rename(token.span.end, new_name) else {
                    refusals += u32::from(new_name == "fresh");
                    continue;
                };
                let mut renamed = text.clone();
                for span in renaming.spans.iter().rev() {
                    renamed.replace_range(span.range(), &renaming.name);
                }
                assert!(behaviour(Language::Logo, &renamed).unwrap() == before, "{text}\n\n{renamed}");
                renamings += u32::from(new_name == "fresh");
            }
        }
    }
    assert!(refusals > 0 && renamings > 2 * refusals, "{renamings} renamings and {refusals} refusals");
}

#[test]
fn every_words_example_uses_it_and_runs_without_a_report() {
    for &language in Language::ALL {
        for word in language.words() {
            let example = word.example;
            let program = Program::compile(language, "example", example).unwrap_or_else(|error| panic!("{error}"));
            assert!(program.warnings.is_empty() || word.help.contains("with a warning"), "{example}");
            let run = run(&program.module, Optimizations { fold: true, fuse: true }, EVERY);
            assert!(run.outcome.result.is_ok(), "{example}");
            assert!(word.name.is_empty() || word.spellings().any(|spelling| example.contains(spelling)), "{example}");
        }
    }
}
