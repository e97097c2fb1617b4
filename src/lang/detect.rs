//! Tells a program's language from its text, for a file whose name does not say.

use std::sync::Arc;

use super::language::Language;
use super::likeness::Evidence;
use super::logo::Binding;
use super::pipeline::{Compiled, Rejected, attempt, compile_logo};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Phase, alternatives, quoted};
use crate::source::Source;

/// What it counts for, beside the [`Evidence`], that the whole text parses and only its names are wrong.
const PARSES_WHOLE: i64 = 2;

/// Compiles a text in the one language that accepts it. If none does, the errors are those of the language that it
/// looks most like. Logo accepts almost any text, so it is the last resort, and only if it foresees no error and
/// no other language has more evidence.
pub(crate) fn detect(source: &Arc<Source>) -> (Option<Language>, Result<Compiled, Error>) {
    let mut accepted = Vec::new();
    let mut rejected = Vec::new();
    for &language in Language::ALL.iter().filter(|&&language| language != Language::Logo) {
        match attempt(language.front_end(), source) {
            Ok(compiled) => accepted.push((language, compiled)),
            Err(rejection) => rejected.push((language, rejection)),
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
        Ok((compiled, false)) if looks_most_like_logo(source) => return (Some(Language::Logo), Ok(compiled)),
        Ok((_, false)) => None,
        Ok((compiled, true)) => Some(foreseen_errors(source, compiled.warnings)),
        Err(error) => Some(error),
    };
    if let Some(error) = in_logo {
        rejected.push((Language::Logo, Rejected { error, reach: 0 }));
    }
    let (language, error) = likeliest_errors(source, rejected);
    (language, Err(error))
}

fn looks_most_like_logo(source: &Source) -> bool {
    let evidence = Evidence::gather(&source.text);
    let for_logo = evidence.weigh(Language::Logo.front_end());
    Language::ALL.iter().all(|language| evidence.weigh(language.front_end()) <= for_logo)
}

/// The note that follows errors in a language which nobody named.
pub(crate) fn guess_note(language: Language, file: &str) -> Diagnostic {
    let message = format!("the language was guessed from the text, which was read as {language}");
    Diagnostic::note(message).help("if it is another, name it with `--lang`").in_file(file, None)
}

/// Refuses a text that Logo would run only as far as a mistake, and shows the mistakes.
fn foreseen_errors(source: &Source, warnings: Vec<Diagnostic>) -> Error {
    let place = warnings.first().and_then(Diagnostic::position);
    let refusal = Diagnostic::error(ErrorKind::Syntax, "this looks like Logo, but has mistakes")
        .help("mend them, or run it as it is with `--lang logo`")
        .in_file(&source.name, place);
    let mut diagnostics = vec![refusal];
    diagnostics.extend(warnings);
    Error { phase: Phase::Compile, diagnostics, cause: None }
}

fn likeliest_errors(source: &Source, rejected: Vec<(Language, Rejected)>) -> (Option<Language>, Error) {
    let rivals = likeliest(source, rejected);
    let (language, Rejected { error, .. }) = &rivals[0];
    if rivals.iter().any(|(_, other)| other.error.message() != error.message()) {
        let report = tie(source, &rivals, "it goes wrong at the same place in").at(error.diagnostics[0].span());
        return (None, report.in_source(source).into());
    }
    let mut error = error.clone();
    if source.foreign_format().is_none() {
        error.diagnostics.push(guess_note(*language, &source.name));
    }
    (Some(*language), error)
}

/// The languages with the most evidence, and of those the ones that read furthest.
fn likeliest(source: &Source, rejected: Vec<(Language, Rejected)>) -> Vec<(Language, Rejected)> {
    let evidence = Evidence::gather(&source.text);
    let rank = |(language, rejection): &(Language, Rejected)| {
        let bonus = if rejection.reach == u32::MAX { PARSES_WHOLE } else { 0 };
        // The others pay for each line that they cannot split into tokens. Logo splits any, so it pays for its reports.
        let penalty = if *language == Language::Logo { rejection.error.diagnostics.len() as i64 } else { 0 };
        // Logo has most of the words of Hogo and Turtle, so it loses every tie.
        (evidence.weigh(language.front_end()) + bonus - penalty, *language != Language::Logo, rejection.reach)
    };
    let ranks: Vec<_> = rejected.iter().map(rank).collect();
    let best = ranks.iter().max();
    rejected.into_iter().zip(&ranks).filter(|&(_, rank)| Some(rank) == best).map(|(rival, _)| rival).collect()
}

fn tie<T>(source: &Source, rivals: &[(Language, T)], why: &str) -> Diagnostic {
    let titles: Vec<_> = rivals.iter().map(|(language, _)| language.to_string()).collect();
    let flags: Vec<_> = rivals.iter().map(|(language, _)| format!("`--lang {}`", language.name())).collect();
    let name = quoted(&source.name);
    Diagnostic::error(ErrorKind::Usage, format!("cannot tell the language of {name}: {why} {}", titles.join(", ")))
        .help(format!("say which it is with {}", alternatives(&flags)))
}
