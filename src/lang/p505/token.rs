//! P505's tokens. A `let` may take a word such as `turn` or `scale` for a name, so the lexer follows its scope.

use std::collections::HashMap;

use logos::{FilterResult, Lexer, Logos};

use crate::lang::syntax::{MAX_NESTING, lex};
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
    let (rest, mut depth, mut length) = (lexer.remainder().as_bytes(), 1, 0);
    while depth > 0 && length < rest.len() {
        match rest[length..] {
            [b'(', b'*', ..] => (depth, length) = (depth + 1, length + 2),
            [b'*', b')', ..] => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    lexer.bump(length);
    if depth == 0 { FilterResult::Skip } else { FilterResult::Emit(()) }
}

/// What a `let`'s scope ends with.
enum Open<'a> {
    Bracket,
    /// A `let` that has not reached its `in`, and the word that it takes over, if any.
    Binding(Option<&'a str>),
    Taken(&'a str),
}

#[derive(Default)]
struct Shadows<'a> {
    open: Vec<Open<'a>>,
    /// How many `let`s in scope have taken each word.
    taken: HashMap<&'a str, usize>,
    after_let: bool,
    /// The `for`s within one move, and the `let`s that have not reached their `in`. They nest without brackets.
    loops: usize,
    bindings: usize,
}

impl<'a> Shadows<'a> {
    fn refine(&mut self, token: Token, word: &'a str) -> Token {
        use Token::*;
        let after_let = std::mem::replace(&mut self.after_let, token == Let);
        if matches!(token, In | Semicolon | Comma | CloseParen | CloseBracket) {
            while let Some(Open::Taken(word)) = self.open.pop_if(|open| matches!(open, Open::Taken(_))) {
                self.taken.entry(word).and_modify(|count| *count -= 1);
            }
        }
        match token {
            Home | Forward | Turn | For | MakePoly | Scale if after_let => {
                self.open.pop();
                self.open.push(Open::Binding(Some(word)));
                return Name;
            }
            Home | Forward | Turn | For | MakePoly | Scale if self.taken.get(word).is_some_and(|&n| n > 0) => {
                return Name;
            }
            Let => self.open.push(Open::Binding(None)),
            OpenParen | OpenBracket => self.open.push(Open::Bracket),
            In | CloseParen | CloseBracket => {
                if let Some(Open::Binding(Some(word))) = self.open.pop() {
                    *self.taken.entry(word).or_default() += 1;
                    self.open.push(Open::Taken(word));
                }
            }
            _ => {}
        }
        self.count(token)
    }

    fn count(&mut self, token: Token) -> Token {
        match token {
            Token::For => self.loops += 1,
            Token::Let => self.bindings += 1,
            Token::In => (self.loops, self.bindings) = (0, self.bindings.saturating_sub(1)),
            Token::Cons | Token::Append | Token::Semicolon => self.loops = 0,
            _ => {}
        }
        if self.loops.max(self.bindings) > MAX_NESTING { Token::TooDeep } else { token }
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut shadows = Shadows::default();
    lex(text, Token::Junk).map(move |(token, span)| (shadows.refine(token, &text[span.range()]), span))
}
