//! Compiles a source in a known language to verified bytecode.

use std::sync::Arc;

use super::causes::one_per_cause;
use super::encoding::guessed_encoding;
use super::errors::syntax_error;
use super::front_end::{FrontEnd, LOGO, Parser};
use super::language::Language;
use super::leona::WITHOUT_VARIABLES;
use super::logo::{self, Binding};
use super::parse::{Driver, ParseOutcome};
use super::suggest::Suggester;
use super::swapped::swapped_tokens;
use crate::bytecode::Verified;
use crate::compile::{Tree, evaluate_constants, generate};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Phase};
use crate::source::{Source, Span};

pub(crate) struct Compiled {
    pub module: Verified,
    pub warnings: Vec<Diagnostic>,
}

pub(super) struct Failure {
    pub error: Error,
    /// The offset up to which the text parsed, or `u32::MAX` if all of it did.
    pub parsed_until: u32,
}

pub(crate) fn compile(language: Language, source: &Arc<Source>) -> Result<Compiled, Error> {
    try_compile(language.front_end(), source).map_err(|failure| failure.error)
}

/// Compiles Leona as the Kattis online judge expects it, which is without variables.
pub(crate) fn compile_for_kattis(source: &Arc<Source>) -> Result<Compiled, Error> {
    try_compile(&WITHOUT_VARIABLES, source).map_err(|failure| failure.error)
}

fn suggester(front_end: &FrontEnd) -> Suggester {
    let all = Language::ALL.iter().map(|other| other.front_end().vocabulary).collect();
    Suggester { own: front_end.vocabulary, all }
}

/// Runs the shared parser driver. `None` for Logo, which does not use it.
fn parse(front_end: &FrontEnd, source: &Arc<Source>) -> Option<(Tree, ParseOutcome)> {
    let Parser::Shared(syntax) = &front_end.parser else { return None };
    let mut tree = Tree::new(Arc::clone(source));
    let outcome = Driver { front_end, syntax, suggester: &suggester(front_end), text: &source.text }.parse(&mut tree);
    Some((tree, outcome))
}

pub(crate) fn compile_logo(source: &Arc<Source>, binding: Binding) -> Result<Compiled, Error> {
    // Logo would take nearly any bytes for names.
    if source.foreign_format().is_some() {
        return Err(compile_error(&LOGO, source, vec![Diagnostic::error(ErrorKind::Syntax, "")]));
    }
    let reject = |error: Diagnostic| {
        // A terminal's colour code holds a `[`, so in Logo it shows up as an unclosed bracket.
        let color_code = source.text.find("\u{1B}[").map(|start| {
            let error = syntax_error("the file holds a terminal's colour codes", Span::new(start..start + 2));
            error.help("save the program as plain text")
        });
        compile_error(&LOGO, source, vec![color_code.unwrap_or(error)])
    };
    let program = logo::compile(source, binding).map_err(reject)?;
    let warnings = guessed_encoding(&LOGO, source).into_iter().chain(one_per_cause(&LOGO, source, &program.warnings));
    let warnings = warnings.map(|warning| warning.in_source(source)).collect();
    Ok(Compiled { module: program.module, warnings })
}

pub(super) fn try_compile(front_end: &FrontEnd, source: &Arc<Source>) -> Result<Compiled, Failure> {
    let Some((mut tree, outcome)) = parse(front_end, source) else {
        let compiled = compile_logo(source, Binding::Slots);
        return compiled.map_err(|error| Failure { parsed_until: error.diagnostics[0].span().start, error });
    };
    if let Some(parsed_until) = outcome.stopped_at {
        return Err(Failure { error: compile_error(front_end, source, outcome.errors), parsed_until });
    }
    evaluate_constants(&mut tree);
    let module = generate(&tree, &front_end.rules).map_err(|errors| {
        // In some languages any row of words parses as calls, so a parse without a keyword proves little.
        let parsed_until = if outcome.saw_keyword { u32::MAX } else { errors[0].span().start };
        Failure { error: compile_error(front_end, source, suggest_names(front_end, source, errors)), parsed_until }
    })?;
    let warnings = guessed_encoding(front_end, source).into_iter().chain(std::mem::take(&mut tree.warnings));
    let warnings = warnings.map(|warning| warning.in_source(source)).collect();
    drop(tree);
    Ok(Compiled { module: Verified::new(module).expect("the code generator emits valid bytecode"), warnings })
}

fn compiles(front_end: &FrontEnd, text: &str) -> bool {
    parse(front_end, &Arc::new(Source::decode("", text.as_bytes()))).is_some_and(|(mut tree, outcome)| {
        outcome.stopped_at.is_none() && {
            evaluate_constants(&mut tree);
            generate(&tree, &front_end.rules).is_ok()
        }
    })
}

/// Adds a suggestion to each error about an unknown name that has no help yet.
fn suggest_names(front_end: &FrontEnd, source: &Source, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let suggester = suggester(front_end);
    let suggest = |error: Diagnostic| {
        if error.kind() != Some(ErrorKind::Name) || error.help.is_some() {
            return error;
        }
        let span = error.span();
        match suggester.for_word(&source.text[span.range()]) {
            Some(suggestion) => suggestion.add_to(error, span),
            None => error,
        }
    };
    errors.into_iter().map(suggest).collect()
}

fn compile_error(front_end: &FrontEnd, source: &Source, errors: Vec<Diagnostic>) -> Error {
    let diagnostics = match source.foreign_format() {
        Some(format) => {
            let error = Diagnostic::error(ErrorKind::Syntax, format!("this file is not text: it looks like {format}"));
            let position = source.position(errors[0].span().start);
            vec![error.help("save the program as plain text").in_file(&source.name, Some(position))]
        }
        None => {
            let mut reports = one_per_cause(front_end, source, &errors);
            if let (Parser::Shared(syntax), [first, _, ..]) = (&front_end.parser, &reports[..])
                && let Some(cause) = swapped_tokens(syntax, &source.text, first, &|text| compiles(front_end, text))
            {
                reports = vec![cause];
            }
            // A wrong guess at the encoding may be the cause of an error that nothing else explains.
            if reports.iter().any(|error| error.help.is_none() && !source.text[error.span().range()].is_ascii()) {
                reports.extend(guessed_encoding(front_end, source));
            }
            reports.into_iter().map(|report| report.in_source(source)).collect()
        }
    };
    Error { phase: Phase::Compile, diagnostics, cause: None }
}

/// The tree of a valid program, before constants are evaluated, and its language's rules.
#[cfg(test)]
pub(crate) fn parsed(language: Language, text: &str) -> (Tree, &'static crate::compile::Rules) {
    let (tree, outcome) = parse(language.front_end(), &Arc::new(Source::decode("test", text.as_bytes()))).unwrap();
    assert!(outcome.errors.is_empty(), "{}\n{text}", outcome.errors[0].message);
    (tree, &language.front_end().rules)
}
