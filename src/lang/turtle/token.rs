//! Turtle's tokens.

use crate::lang::token::{Role, lex, token_enum};
use crate::source::Span;

token_enum! {
    #[logos(skip r"\s+", skip(r"#[^\n]*", allow_greedy = true))]
    enum Token {
        #[token("pu")] Pu, #[token("pd")] Pd, #[token("pw")] Pw, #[token("fd")] Fd, #[token("tr")] Tr, #[token("tl")] Tl,
        #[token("bc")] Bc, #[token("fc")] Fc, #[token("if")] If, #[token("rp")] Rp, #[token("rt")] Rt, #[token("rs")] Rs,
        #[token("dp")] Dp,
        #[token("=")] Equal, #[token("<")] Less, #[token(">")] Greater,
        #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
        #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
        #[token(",")] Comma,
        #[regex(r"(0|[1-9][0-9]*)(\.[0-9]+)?")] Number,
        #[regex("[a-zA-Z][a-zA-Z0-9]*")] Name,
        #[regex(r"0[0-9]+(\.[0-9]*)?|(0|[1-9][0-9]*)\.|\.[0-9]+")] BadNumber,
        Junk,
    }
}

impl Token {
    const fn role(self) -> Role {
        use Token::*;
        match self {
            Pu | Pd | Pw | Fd | Tr | Tl | Bc | Fc | If | Rp | Rt | Rs => Role::Command,
            Dp => Role::Define,
            Equal | Less | Greater | Plus | Minus | Star | Slash | Comma => Role::Symbol,
            OpenParen => Role::OpenBracket,
            OpenBrace => Role::OpenBlock,
            CloseParen | CloseBrace => Role::Close,
            Number => Role::Number,
            Name => Role::Name,
            BadNumber | Junk => Role::Junk,
        }
    }
}

/// `tl` and `rp` are keywords, unless the file uses them as names of its own.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let names = redefined(text);
    lex(text, Token::Junk).map(move |(token, span)| (if names.contains(&token) { Token::Name } else { token }, span))
}

/// Which of `tl` and `rp` the file defines as a procedure, a parameter or a variable.
fn redefined(text: &str) -> Vec<Token> {
    let mut found = Vec::new();
    if !text.contains("tl") && !text.contains("rp") {
        return found;
    }
    let mut in_header = false;
    let mut previous = Token::Junk;
    for (token, _) in lex(text, Token::Junk) {
        let is_assignment = token == Token::Equal;
        let word = if is_assignment { previous } else { token };
        if (is_assignment || in_header) && matches!(word, Token::Tl | Token::Rp) && !found.contains(&word) {
            found.push(word);
        }
        match token {
            Token::Dp => in_header = true,
            Token::CloseParen | Token::OpenBrace => in_header = false,
            _ => {}
        }
        previous = token;
    }
    found
}
