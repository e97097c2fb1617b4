//! P505's tokens.

use logos::{FilterResult, Lexer, Logos};

use super::layout::Layout;
use super::shadows::Shadows;
use crate::lang::syntax::lex;
use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[rustfmt::skip]
pub(in crate::lang) enum Token {
    #[token("home", ignore(case))] Home,
    #[token("forward", ignore(case))] Forward,
    #[token("turn", ignore(case))] Turn,
    #[token("for", ignore(case))] For,
    #[token("makePoly")] MakePoly, #[token("scale")] Scale, #[token("let")] Let, #[token("in")] In,
    #[regex(r"\+\.?")] Plus, #[regex(r"-\.?")] Minus, #[regex(r"\*\.?")] Star, #[regex(r"/\.?")] Slash,
    #[token("::")] Cons, #[token("@")] Append, #[token("=")] Equal, #[token(",")] Comma,
    #[token(";")] Semicolon, #[token(";;")] Finish,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*)?([eE][+-]?[0-9][0-9_]*)?")] Number,
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_']*", priority = 1)] Name,
    /// A comment that is never closed. Closed ones are skipped.
    #[token("(*", comment)] OpenComment,
    TooDeep,
    Junk,
}

fn comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut length = 0;
    while depth > 0 && length < rest.len() {
        match rest[length..] {
            [b'(', b'*', ..] => depth += 1,
            [b'*', b')', ..] => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
    lexer.bump(length);
    if depth == 0 { FilterResult::Skip } else { FilterResult::Emit(()) }
}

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
