//! Runs a language's parser over a whole file. After an error it starts afresh at the next statement, so that one
//! run finds several errors and none of them merely follows from another.

use lalrpop_util::ParseError;

use super::expected::unexpected;
use super::hints::on_characters;
use super::suggest::Adviser;
use super::syntax::{Role, Spot, Syntax};
use super::token_stream::{Context, Feed, Seen};
use crate::compile::Tree;
use crate::diagnostic::{Diagnostic, ErrorKind, MAX_REPORTS};
use crate::source::Span;

/// How often the parser starts afresh, counting the errors that are not reported.
const MAX_ATTEMPTS: usize = 50 * MAX_REPORTS;

/// What a parse found, besides the tree.
pub(super) struct Reading {
    pub errors: Vec<Diagnostic>,
    /// Whether the text has any keyword before its first error.
    pub saw_keyword: bool,
    /// The offset at which the parser first gave up.
    pub stopped_at: Option<u32>,
}

pub(super) fn parse<S: Syntax>(tree: &mut Tree, adviser: &Adviser<'_>) -> Reading {
    let source = tree.source.clone();
    let text = source.text.as_str();
    let mut feed = Feed::<S, _>::new(text, S::tokens(text));
    let mut reading = Reading { errors: Vec::new(), saw_keyword: false, stopped_at: None };
    for _ in 0..MAX_ATTEMPTS {
        let outcome = S::parse(tree, &mut feed);
        let context = &feed.context;
        let is_first = reading.errors.is_empty();
        reading.saw_keyword |= is_first && feed.saw_keyword;
        let (report, found) = match outcome {
            Ok(block) => {
                tree.top = block;
                break;
            }
            Err(ParseError::User { error }) => (*error, None),
            Err(ParseError::UnrecognizedEof { expected, .. }) => {
                (unexpected::<S>(text, context, None, &expected), None)
            }
            Err(ParseError::UnrecognizedToken { token, expected }) => misfit::<S>(text, context, token, &expected),
            Err(ParseError::ExtraToken { token }) => misfit::<S>(text, context, token, &[]),
            Err(ParseError::InvalidToken { .. }) => unreachable!("only LALRPOP's own lexer raises this"),
        };
        reading.stopped_at.get_or_insert(report.span().start);
        let is_limit = report.kind() == Some(ErrorKind::Limit);
        if is_first || !found.is_some_and(|found| is_follow_up(text, context, found)) {
            reading.errors.push(advise(text, context, found, adviser, report));
        }
        if is_limit || reading.errors.len() == MAX_REPORTS || !feed.skip_to_statement() {
            break;
        }
    }
    if let Some((terminal, noun)) = S::TERMINATOR {
        for span in feed.supplied {
            let warning = Diagnostic::warning(format!("missing `{terminal}`"));
            tree.report(warning.label(span, format!("the {noun} goes here")).fix(span, terminal));
        }
    }
    reading
}

/// Whether a token only ends or continues something whose start an earlier error has swallowed.
fn is_follow_up(text: &str, context: &Context, found: Seen) -> bool {
    match found.role {
        Role::Close => context.openers.is_empty(),
        Role::Word => context.head.is_none(),
        Role::Junk => text[found.span.range()].starts_with([')', ']', '}', '”', '’', '\'', '»']),
        _ => false,
    }
}

/// The report for a token that does not fit, and that token.
fn misfit<S: Syntax>(
    text: &str,
    context: &Context,
    (start, token, end): (u32, S::Token, u32),
    expected: &[String],
) -> (Diagnostic, Option<Seen>) {
    let found = Seen { role: S::role(token), span: Span { start, end } };
    let report = unexpected::<S>(text, context, Some(found), expected);
    let (before, from) = text.split_at(start as usize);
    let spot = Spot { before, previous: &text[context.last_code.range()], word: &text[found.span.range()], from };
    let report = on_characters::<S>(spot, found.role, report);
    (S::explain(token, spot, report), Some(found))
}

/// A strange word may be what was found, or an earlier one that was taken for a name.
fn advise(text: &str, context: &Context, found: Option<Seen>, adviser: &Adviser<'_>, report: Diagnostic) -> Diagnostic {
    if report.help.is_some() || report.kind() != Some(ErrorKind::Syntax) {
        return report;
    }
    let culprit = found.unwrap_or(Seen { role: Role::Name, span: report.span() });
    for suspect in [context.head, context.previous, Some(culprit)].into_iter().flatten() {
        if matches!(suspect.role, Role::Name | Role::Variable | Role::Junk)
            && let Some(advice) = adviser.on_word(&text[suspect.span.range()])
        {
            return advice.add_to(report, suspect.span);
        }
    }
    report
}
