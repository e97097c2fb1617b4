//! Tells a program's language from its text, for a file whose name does not say.

use std::sync::Arc;

use super::language::Language;
use super::pipeline::{Compiled, Rejected, attempt};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, alternatives, quoted};
use crate::source::Source;

/// Compiles a text in the one language that accepts it. If none does, the errors are those of the language that reads
/// furthest; of two that read as far, one that met a keyword of its own.
pub(crate) fn detect(source: &Arc<Source>) -> (Option<Language>, Result<Compiled, Error>) {
    let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
    for &language in Language::ALL {
        match attempt(language, source) {
            Ok(compiled) => accepted.push((language, compiled)),
            Err(rejection) => rejected.push((language, rejection)),
        }
    }
    // A tie does not matter if the program does nothing in any of the languages.
    if accepted.len() > 1 && accepted.iter().any(|(_, compiled)| compiled.module.has_effects()) {
        return (None, Err(tie(source, &accepted, "it is valid in").in_file(&source.name, None).into()));
    }
    if let Some((language, compiled)) = accepted.into_iter().next() {
        return (Some(language), Ok(compiled));
    }
    let rank = |(_, rejection): &(_, Rejected)| (rejection.reach, rejection.saw_keyword);
    let best = rejected.iter().map(rank).max();
    rejected.retain(|rival| Some(rank(rival)) == best);
    let (language, Rejected { error, .. }) = &rejected[0];
    let says_the_same = |(_, other): &(_, Rejected)| other.error.message() == error.message();
    if rejected.iter().all(says_the_same) {
        return (Some(*language), Err(error.clone()));
    }
    let report = tie(source, &rejected, "it goes wrong at the same place in").at(error.diagnostics[0].span());
    (None, Err(report.in_source(source).into()))
}

fn tie<T>(source: &Source, rivals: &[(Language, T)], why: &str) -> Diagnostic {
    let titles: Vec<_> = rivals.iter().map(|(language, _)| language.to_string()).collect();
    let flags: Vec<_> = rivals.iter().map(|(language, _)| format!("`--lang {}`", language.name())).collect();
    let name = quoted(&source.name);
    Diagnostic::error(ErrorKind::Usage, format!("cannot tell the language of {name}: {why} {}", titles.join(", ")))
        .help(format!("say which it is with {}", alternatives(&flags)))
}
