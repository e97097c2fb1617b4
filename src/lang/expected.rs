//! Phrases a syntax error as "expected X after Y, found Z".

use super::errors::syntax_error;
use super::front_end::FrontEnd;
use super::syntax::Syntax;
use super::token::{Lexeme, Role};
use super::token_stream::Context;
use crate::diagnostic::{Diagnostic, alternatives, quoted};
use crate::source::Span;

/// A statement longer than this is not repeated in a message; its last token is.
const LONGEST_QUOTED: usize = 32;

/// The report for an unexpected token, or for the end of the file if `found` is `None`.
pub(super) fn unexpected(
    front_end: &FrontEnd,
    syntax: &Syntax,
    text: &str,
    context: &Context,
    found: Option<Lexeme>,
    expected: &[String],
) -> Diagnostic {
    let terminals: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let found_text = match found.map(|token| &text[token.span.range()]) {
        None => "the end of the file".to_owned(),
        Some("" | "\n") => "the end of the line".to_owned(),
        Some(token) => quoted(token),
    };
    let after = statement_so_far(text, context).map(|code| format!(" after {}", quoted(code))).unwrap_or_default();
    let message = format!("expected {}{after}, found {found_text}", describe(syntax, terminals.clone()));
    let mut report = syntax_error(message, found.map_or(context.last_code.after(), |token| token.span));
    if let Some((terminal, noun)) = syntax.terminator
        && terminals.contains(&terminal)
        && context.head.is_some()
    {
        let place = context.last_code.after();
        report = report.label(place, format!("the {noun} goes here"));
        // If junk follows, the missing terminator is not the real mistake, so no fix is offered.
        if found.is_none_or(|token| token.role != Role::Junk) {
            report = report.fix(place, terminal);
        }
    }
    match (found.map(|token| token.role), context.openers.last()) {
        (None, Some(opener)) => report.label(opener.span, "this is never closed"),
        (Some(Role::Define), Some(opener)) => report
            .label(opener.span, "this is still open")
            .help(format!("a {} is defined at the top level, outside any block", front_end.rules.procedure)),
        (Some(Role::Close | Role::OpenBlock | Role::End), Some(opener)) if opener.role == Role::OpenBracket => {
            report.label(opener.span, "this is still open")
        }
        (Some(Role::Close), None) => report.help("nothing is open here, so there is nothing to close"),
        _ => report,
    }
}

/// The statement so far, if one is in progress.
fn statement_so_far<'a>(text: &'a str, context: &Context) -> Option<&'a str> {
    let head = context.head?.span;
    let last = context.last_code;
    let statement = Span { start: head.start.min(last.start), end: last.end };
    let fits = statement.range().len() <= LONGEST_QUOTED && !text[statement.range()].contains('\n');
    let shown = if fits { statement } else { last };
    (!shown.is_empty()).then(|| &text[shown.range()])
}

/// Sums up a set of terminals in the language's phrases.
fn describe(syntax: &Syntax, mut terminals: Vec<&str>) -> String {
    let mut phrases = Vec::new();
    for (phrase, members) in syntax.phrases {
        if members.split(' ').next().is_some_and(|first| terminals.contains(&first)) {
            terminals.retain(|terminal| !members.split(' ').any(|member| member == *terminal));
            if !phrase.is_empty() {
                phrases.push((*phrase).to_owned());
            }
        }
    }
    phrases.extend(terminals.into_iter().map(quoted));
    if phrases.is_empty() { "the end of the file".to_owned() } else { alternatives(&phrases) }
}
