//! P505's lexer: the written tokens, adjusted for the layout rule and for keywords that a `let` shadows.

use super::layout::Layout;
use super::shadows::Shadows;
use super::token::Token;
use crate::lang::token::lex;
use crate::source::Span;

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut written = lex(text, Token::Junk).peekable();
    let mut layout = Layout::new(text);
    let mut shadows = Shadows::default();
    std::iter::from_fn(move || {
        let &(next, next_span) = written.peek()?;
        let (token, span) = layout.ending_before(next, next_span).or_else(|| written.next())?;
        let token = shadows.refine(token, &text[span.range()]);
        layout.follow(token, span);
        Some((token, span))
    })
}
