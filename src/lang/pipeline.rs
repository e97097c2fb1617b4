//! From a source in a known language to verified bytecode.

use std::sync::Arc;

use super::front_end::{FrontEnd, Reader};
use super::language::Language;
use super::leona::PlainLeona;
use super::logo::{self, Binding};
use super::parse::Reading;
use super::suggest::Adviser;
use crate::bytecode::Verified;
use crate::compile::{Tree, fold_constants, generate};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Phase};
use crate::source::{Source, Span};

pub(crate) struct Compiled {
    pub module: Verified,
    pub warnings: Vec<Diagnostic>,
}

pub(super) struct Rejected {
    pub error: Error,
    /// How far the language made sense of the text: an offset, or more than its length if all of it parsed.
    pub reach: u32,
}

pub(crate) fn compile(language: Language, source: &Arc<Source>) -> Result<Compiled, Error> {
    attempt(language.front_end(), source).map_err(|rejected| rejected.error)
}

/// Compiles Leona as the lab's judge reads it, which is without variables.
pub(crate) fn compile_for_judge(source: &Arc<Source>) -> Result<Compiled, Error> {
    attempt(&FrontEnd::of::<PlainLeona>(), source).map_err(|rejected| rejected.error)
}

fn with_adviser<T>(front_end: &FrontEnd, work: impl FnOnce(&Adviser<'_>) -> T) -> T {
    let all: Vec<_> = Language::ALL.iter().map(|other| other.front_end().vocabulary).collect();
    work(&Adviser { own: front_end.vocabulary, all: &all })
}

/// The tree, unless the language makes its own.
fn read(front_end: &FrontEnd, source: &Arc<Source>) -> Option<(Tree, Reading)> {
    let Reader::Shared(parse) = front_end.reader else { return None };
    let mut tree = Tree::new(Arc::clone(source));
    let reading = with_adviser(front_end, |adviser| parse(&mut tree, adviser));
    Some((tree, reading))
}

/// Compiles Logo, and tells whether it foresees an error.
pub(crate) fn compile_logo(source: &Arc<Source>, binding: Binding) -> Result<(Compiled, bool), Error> {
    // Logo would take nearly any bytes for names.
    if source.foreign_format().is_some() {
        return Err(rejection(source, vec![Diagnostic::error(ErrorKind::Syntax, "")]));
    }
    let reject = |error: Diagnostic| {
        // Such a code holds a bracket, which is the only way in which Logo can stumble over it.
        let has_color_code = source.text.contains("\u{1B}[");
        let help = "the file holds a terminal's colour codes; save the program as plain text";
        rejection(source, vec![if has_color_code { error.help(help) } else { error }])
    };
    let program = logo::compile(source, binding).map_err(reject)?;
    let warnings = guessed_encoding(&FrontEnd::LOGO, source).into_iter().chain(program.warnings);
    let warnings = warnings.map(|warning| warning.in_source(source)).collect();
    Ok((Compiled { module: program.module, warnings }, program.foresees_error))
}

pub(super) fn attempt(front_end: &FrontEnd, source: &Arc<Source>) -> Result<Compiled, Rejected> {
    let Some((mut tree, reading)) = read(front_end, source) else {
        let compiled = compile_logo(source, Binding::Slots).map(|(compiled, _)| compiled);
        return compiled.map_err(|error| Rejected { reach: error.diagnostics[0].span().start, error });
    };
    if let Some(reach) = reading.stopped_at {
        return Err(Rejected { error: rejection(source, reading.errors), reach });
    }
    fold_constants(&mut tree);
    let module = generate(&tree, &front_end.rules).map_err(|errors| {
        // Any row of words parses as calls in some languages, so without a keyword that proves little.
        let reach = if reading.saw_keyword { u32::MAX } else { errors[0].span().start };
        Rejected { error: rejection(source, advise_on_names(front_end, source, errors)), reach }
    })?;
    let warnings = guessed_encoding(front_end, source).into_iter().chain(std::mem::take(&mut tree.warnings));
    let warnings = warnings.map(|warning| warning.in_source(source)).collect();
    drop(tree);
    Ok(Compiled { module: Verified::new(module).expect("the code generator emits valid bytecode"), warnings })
}

fn advise_on_names(front_end: &FrontEnd, source: &Source, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    with_adviser(front_end, |adviser| {
        let advise = |error: Diagnostic| {
            if error.kind() != Some(ErrorKind::Name) || error.help.is_some() {
                return error;
            }
            let span = error.span();
            match adviser.on_word(&source.text[span.range()]) {
                Some(advice) => advice.add_to(error, span),
                None => error,
            }
        };
        errors.into_iter().map(advise).collect()
    })
}

pub(super) fn rejection(source: &Source, errors: Vec<Diagnostic>) -> Error {
    let diagnostics = match source.foreign_format() {
        Some(format) => {
            let error = Diagnostic::error(ErrorKind::Syntax, format!("this file is not text: it looks like {format}"));
            let position = source.position(errors[0].span().start);
            vec![error.help("save the program as plain text").in_file(&source.name, Some(position))]
        }
        None => errors.into_iter().map(|error| error.in_source(source)).collect(),
    };
    Error { phase: Phase::Compile, diagnostics, cause: None }
}

/// A guess at the code page matters only to a string with accented letters, whose text will be printed.
fn guessed_encoding(front_end: &FrontEnd, source: &Source) -> Option<Diagnostic> {
    let page = source.guessed_encoding?;
    let is_affected = |&(span, class): &(Span, &str)| class == "string" && !source.text[span.range()].is_ascii();
    let (span, _) = (front_end.highlight)(&source.text).into_iter().find(is_affected)?;
    let warning = Diagnostic::warning(format!("the file is not Unicode, so this string was read as {page}"));
    Some(warning.at(span).help("save the file as UTF-8"))
}

/// The tree of a valid program, with its constants not folded, and its language's rules.
#[cfg(test)]
pub(crate) fn parsed(language: Language, text: &str) -> (Tree, &'static crate::compile::Rules) {
    let (tree, reading) = read(language.front_end(), &Arc::new(Source::decode("test", text.as_bytes()))).unwrap();
    assert!(reading.errors.is_empty(), "{}\n{text}", reading.errors[0].message);
    (tree, &language.front_end().rules)
}
