//! Tells a program's language from its text, for a file whose name does not say.

use std::sync::Arc;

use super::language::Language;
use super::likeness::SplitText;
use super::logo::Binding;
use super::pipeline::{Compiled, Failure, compile_logo, try_compile};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Phase, alternatives, quoted};
use crate::source::Source;

/// Added to a language's score if the whole text parses and only its names are wrong.
const PARSES_WHOLE: i64 = 2;

/// Compiles a text in the one language that accepts it. If none does, the errors are those of the language that it
/// looks most like. Logo accepts almost any text, so it is the last resort, and only if its compiler predicts no
/// error and no other language scores higher.
pub(crate) fn detect(source: &Arc<Source>) -> (Option<Language>, Result<Compiled, Error>) {
    let mut accepted = Vec::new();
    let mut rejected = Vec::new();
    for &language in Language::ALL.iter().filter(|&&language| language != Language::Logo) {
        match try_compile(language.front_end(), source) {
            Ok(compiled) => accepted.push((language, compiled)),
            Err(failure) => rejected.push((language, failure)),
        }
    }
    // A lone `forward 10` or `home` is valid in both, and is a line of Hogo far more often than a move of P505.
    if accepted.iter().any(|(language, _)| *language == Language::Hogo) {
        accepted.retain(|(language, _)| *language != Language::P505);
    }
    // A tie does not matter if the program does nothing in any of the languages.
    if accepted.len() > 1 && accepted.iter().any(|(_, compiled)| compiled.module.has_effects()) {
        return (None, Err(tie(source, &accepted, "it is valid in").in_file(&source.name, None).into()));
    }
    if let Some((language, compiled)) = accepted.into_iter().next() {
        return (Some(language), Ok(compiled));
    }
    let in_logo = match compile_logo(source, Binding::Slots) {
        Ok(compiled) if compiled.warnings.iter().any(|warning| warning.predicts.is_some()) => {
            Some(predicted_errors(&compiled.warnings))
        }
        Ok(compiled) if looks_most_like_logo(source) => return (Some(Language::Logo), Ok(compiled)),
        Ok(_) => None,
        Err(error) => Some(error),
    };
    if let Some(error) = in_logo {
        rejected.push((Language::Logo, Failure { error, parsed_until: 0 }));
    }
    let (language, error) = likeliest_errors(source, rejected);
    (language, Err(error))
}

fn looks_most_like_logo(source: &Source) -> bool {
    let split_text = SplitText::new(&source.text);
    let for_logo = split_text.score(Language::Logo.front_end());
    Language::ALL.iter().all(|language| split_text.score(language.front_end()) <= for_logo)
}

/// The note that follows errors in a language that was guessed.
pub(crate) fn guess_note(language: Language, file: &str) -> Diagnostic {
    let message = format!("the language was guessed from the text, which was read as {language}");
    let mut help = "if it is another, name it with `--lang`".to_owned();
    if language == Language::Logo {
        help += "; with `--lang logo`, it runs until it reaches a mistake";
    }
    Diagnostic::note(message).help(help).in_file(file, None)
}

/// Refuses a text that Logo would run only as far as a mistake.
fn predicted_errors(warnings: &[Diagnostic]) -> Error {
    let diagnostics = warnings.iter().filter_map(Diagnostic::predicted_error).collect();
    Error { phase: Phase::Compile, diagnostics, cause: None }
}

fn likeliest_errors(source: &Source, rejected: Vec<(Language, Failure)>) -> (Option<Language>, Error) {
    let candidates = likeliest(source, rejected);
    let (language, Failure { error, .. }) = &candidates[0];
    if candidates.iter().any(|(_, other)| other.error.message() != error.message()) {
        let report = tie(source, &candidates, "it goes wrong at the same place in").at(error.diagnostics[0].span());
        return (None, report.in_source(source).into());
    }
    let mut error = error.clone();
    if source.foreign_format().is_none() {
        error.diagnostics.push(guess_note(*language, &source.name));
    }
    (Some(*language), error)
}

/// The languages with the highest score, and of those the ones that read furthest.
fn likeliest(source: &Source, rejected: Vec<(Language, Failure)>) -> Vec<(Language, Failure)> {
    let split_text = SplitText::new(&source.text);
    let rank = |(language, failure): &(Language, Failure)| {
        let bonus = if failure.parsed_until == u32::MAX { PARSES_WHOLE } else { 0 };
        // The others lose a point for each line that they cannot lex. Logo lexes any, so it loses one for each report.
        let penalty = if *language == Language::Logo { failure.error.diagnostics.len() as i64 } else { 0 };
        // Logo has most of the words of Hogo and Turtle, so it loses every tie.
        (split_text.score(language.front_end()) + bonus - penalty, *language != Language::Logo, failure.parsed_until)
    };
    let ranks: Vec<_> = rejected.iter().map(rank).collect();
    let best = ranks.iter().max();
    rejected.into_iter().zip(&ranks).filter(|&(_, rank)| Some(rank) == best).map(|(candidate, _)| candidate).collect()
}

fn tie<T>(source: &Source, candidates: &[(Language, T)], why: &str) -> Diagnostic {
    let titles: Vec<_> = candidates.iter().map(|(language, _)| language.to_string()).collect();
    let flags: Vec<_> = candidates.iter().map(|(language, _)| format!("`--lang {}`", language.name())).collect();
    let name = quoted(&source.name);
    Diagnostic::error(ErrorKind::Usage, format!("cannot tell the language of {name}: {why} {}", titles.join(", ")))
        .help(format!("say which it is with {}", alternatives(&flags)))
}
