//! Runs a language's parser over a whole file. After an error it starts afresh at the next statement, so that one
//! run finds several errors and none of them is an echo of another.

use lalrpop_util::ParseError;

use super::expected::unexpected;
use super::feed::{Context, Feed, Seen};
use super::hints::{Adviser, on_characters};
use super::syntax::{Role, Syntax};
use crate::compile::Tree;
use crate::diagnostic::{Diagnostic, ErrorKind, MAX_REPORTS};
use crate::source::Span;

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
    loop {
        let outcome = S::parse(tree, &mut feed);
        let (context, is_first) = (&feed.context, reading.errors.is_empty());
        reading.saw_keyword |= is_first && feed.saw_keyword;
        let (report, found) = match outcome {
            Ok(block) => break tree.top = block,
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
        // What an earlier error left open, this run never saw opened.
        if is_first || !(context.openers.is_empty() && found.is_some_and(|token| token.role == Role::Close)) {
            reading.errors.push(advise(text, context, found, adviser, report));
        }
        if is_limit || reading.errors.len() == MAX_REPORTS || !feed.skip_to_statement() {
            break;
        }
    }
    if let Some((terminal, noun)) = S::TERMINATOR {
        let missing =
            |span| Diagnostic::warning(format!("missing `{terminal}`")).label(span, format!("the {noun} goes here"));
        feed.supplied.into_iter().for_each(|span| tree.report(missing(span)));
    }
    reading
}

fn misfit<S: Syntax>(
    text: &str,
    context: &Context,
    (start, token, end): (u32, S::Token, u32),
    expected: &[String],
) -> (Diagnostic, Option<Seen>) {
    let found = Seen { role: S::role(token), span: Span { start, end } };
    let report = unexpected::<S>(text, context, Some(found), expected);
    let report = report.maybe_help(on_characters(text, found.span));
    (S::explain(token, text, report), Some(found))
}

/// A strange word may be what was found, or an earlier one that was taken for a name.
fn advise(text: &str, context: &Context, found: Option<Seen>, adviser: &Adviser<'_>, report: Diagnostic) -> Diagnostic {
    let suspects = [context.head, context.previous, found].into_iter().flatten();
    let mut words = suspects.filter(|token| matches!(token.role, Role::Name | Role::Variable | Role::Junk));
    let advice = report.help.is_none().then(|| words.find_map(|token| adviser.on_word(&text[token.span.range()])));
    report.maybe_help(advice.flatten())
}
