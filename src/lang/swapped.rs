//! Recognises two tokens that have changed places. They upset a parser twice, but are one mistake.

use super::syntax::Syntax;
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::Span;

/// A longer text is not tried, since each try compiles all of it.
const MAX_BYTES: usize = 1 << 16;
/// The pair starts at most this many tokens before the first error.
const REACH: usize = 3;

/// If the text compiles once two tokens near its first error are swapped, that error with help that says so.
pub(super) fn swapped_tokens(
    syntax: &Syntax,
    text: &str,
    first: &Diagnostic,
    compiles: &dyn Fn(&str) -> bool,
) -> Option<Diagnostic> {
    if text.len() > MAX_BYTES {
        return None;
    }
    let tokens = (syntax.tokens)(text).map(|(_, span)| span);
    let spans: Vec<Span> = tokens.filter(|span| !text[span.range()].trim().is_empty()).collect();
    let at = spans.partition_point(|span| span.start < first.span().start);
    spans[at.saturating_sub(REACH)..spans.len().min(at + 2)].windows(2).rev().find_map(|pair| {
        let both = pair[0].to(pair[1]);
        let (left, right) = (&text[pair[0].range()], &text[pair[1].range()]);
        let between = &text[pair[0].end as usize..pair[1].start as usize];
        let mended = format!("{right}{}{left}", if between.is_empty() { " " } else { between });
        let (before, after) = (&text[..both.start as usize], &text[both.end as usize..]);
        // The blanks keep the two from running into their neighbours.
        compiles(&format!("{before} {mended} {after}")).then(|| {
            let help = format!("{} and {} seem to have changed places", quoted(left), quoted(right));
            let mut error = first.clone().help(help);
            error.fix = None;
            error
        })
    })
}
