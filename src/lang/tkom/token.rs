//! TKOM's tokens, and the three things that depend on their neighbours: whether `fun` and `func` are keywords,
//! whether `--` is a decrement, and where a `;` is missing.

use std::iter::Peekable;

use crate::lang::token::{Role, lex_with_unicode_names, token_enum};
use crate::source::Span;

token_enum! {
    #[logos(skip r"\s+", skip(r"#[^\n]*", allow_greedy = true))]
    enum Token {
        #[token("fun")] Fun, #[token("func")] Func, #[token("if")] If, #[token("unless")] Unless, #[token("else")] Else,
        #[token("for")] For, #[token("while")] While, #[token("break")] Break, #[token("continue")] Continue,
        #[token("return")] Return, #[token("null")] Null,
        #[token("true")] #[token("True")] True,
        #[token("false")] #[token("False")] False,
        #[token("||")] #[token("or")] Or,
        #[token("&&")] #[token("and")] And,
        #[token("!")] #[token("not")] Not,
        #[token("==")] Equal, #[token("!=")] NotEqual,
        #[token("<")] Less, #[token("<=")] LessOrEqual, #[token(">")] Greater, #[token(">=")] GreaterOrEqual,
        #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("//")] Slashes,
        #[token("%")] Percent, #[token("^")] Caret, #[token("++")] Increment, #[token("--")] Decrement,
        #[token("=")] Assign, #[token(".")] Dot, #[token(",")] Comma, #[token(";")] Semicolon,
        #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
        #[regex(r"[0-9]+(\.[0-9]*)?")] Number,
        #[regex(r#""([^"\\\n]|\\[^\n])*""#)] Text,
        #[regex(r#""([^"\\\n]|\\[^\n])*"#)] OpenText,
        #[regex("[a-zA-Z_][a-zA-Z0-9_]*", priority = 1)] Name,
        Junk,
    }
}

impl Token {
    const fn role(self) -> Role {
        match self {
            If | Unless | For | While | Break | Continue | Return => Role::Command,
            Fun | Func => Role::Define,
            Else | True | False | Null => Role::Word,
            Or | And | Not | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => Role::Symbol,
            Plus | Minus | Star | Slash | Slashes | Percent | Caret => Role::Symbol,
            Increment | Decrement | Assign | Dot | Comma => Role::Symbol,
            Semicolon => Role::End,
            OpenParen => Role::OpenBracket,
            OpenBrace => Role::OpenBlock,
            CloseParen | CloseBrace => Role::Close,
            Number => Role::Number,
            Text => Role::Text,
            Name => Role::Name,
            OpenText | Junk => Role::Junk,
        }
    }
}

use Token::*;

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    Semicolons {
        text,
        tokens: disambiguate(text).peekable(),
        last: (Junk, Span::default()),
        before_last: Junk,
        parens: Vec::new(),
        closed_header: false,
    }
}

/// The tokens as they are written.
pub(super) fn lex(text: &str) -> impl Iterator<Item = (Token, Span)> {
    lex_with_unicode_names(text, Junk, name_at)
}

/// The token and the length of the name that starts a text, in any script.
fn name_at(text: &str) -> Option<(Token, usize)> {
    // Unicode's identifiers may hold combining marks, but also a multiplication dot and two invisible joiners.
    let is_mark = |next: char| unicode_ident::is_xid_continue(next) && !matches!(next, '·' | '\u{200C}' | '\u{200D}');
    let after_first = text.strip_prefix(|first: char| first.is_alphabetic() || first == '_')?;
    let rest = after_first.trim_start_matches(|next: char| next.is_alphabetic() || is_mark(next));
    Some((Name, text.len() - rest.len()))
}

fn on_one_line(text: &str, first: Span, second: Span) -> bool {
    !text[first.end as usize..second.start as usize].contains('\n')
}

/// Decides what `fun`, `func` and `--` mean, by the token that follows.
fn disambiguate(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut previous = Junk;
    let follows_func = |(token, _)| matches!((std::mem::replace(&mut previous, token), token), (Func, Name | Fun));
    let uses_func = text.contains("func") && lex(text).any(follows_func);
    let mut tokens = lex(text).peekable();
    // The second half of a `--` that is two minus signs.
    let mut second_minus = None;
    std::iter::from_fn(move || {
        let (token, span) = second_minus.take().or_else(|| tokens.next())?;
        let mut next_in_line =
            || tokens.peek().filter(|&&(_, next)| on_one_line(text, span, next)).map(|&(next, _)| next);
        Some(match token {
            Func => (if uses_func { Fun } else { Name }, span),
            Fun if uses_func && next_in_line() != Some(Name) => (Name, span),
            Decrement if !matches!(next_in_line(), None | Some(Semicolon | CloseParen | CloseBrace)) => {
                second_minus = Some((Minus, Span { start: span.start + 1, ..span }));
                (Minus, Span { end: span.start + 1, ..span })
            }
            _ => (token, span),
        })
    })
}

/// Inserts a `;` at the end of a line or before `}`, but only where the program would be wrong without one.
struct Semicolons<'a, I: Iterator> {
    text: &'a str,
    tokens: Peekable<I>,
    last: (Token, Span),
    before_last: Token,
    /// For each open `(`, whether a block must follow its `)`.
    parens: Vec<bool>,
    /// Whether a block must follow the last `)`.
    closed_header: bool,
}

impl<I: Iterator<Item = (Token, Span)>> Semicolons<'_, I> {
    fn needs_semicolon(&mut self, last: Token, span: Span) -> bool {
        let ends_value =
            matches!(last, Name | Number | Text | True | False | Null) || (last == CloseParen && !self.closed_header);
        let is_complete = matches!(last, Increment | Decrement | Break | Continue);
        let may_end_statement = ends_value || is_complete || last == Return;
        let is_function_name = self.before_last == Fun;
        if !may_end_statement || is_function_name || !self.parens.is_empty() {
            return false;
        }
        let Some(&(next, next_span)) = self.tokens.peek().filter(|(next, _)| *next != CloseBrace) else { return true };
        let starts_statement = match next {
            Fun | If | Unless | For | While | Break | Continue | Return => true,
            Name | Number | Text | True | False | Null | Not => last != Return,
            OpenParen => last != Return && last != Name,
            Minus => is_complete,
            _ => false,
        };
        starts_statement && !on_one_line(self.text, span, next_span)
    }
}

impl<I: Iterator<Item = (Token, Span)>> Iterator for Semicolons<'_, I> {
    type Item = (Token, Span);

    fn next(&mut self) -> Option<Self::Item> {
        let (last, last_span) = self.last;
        let (token, span) =
            if self.needs_semicolon(last, last_span) { (Semicolon, last_span.after()) } else { self.tokens.next()? };
        match token {
            OpenParen => self.parens.push(matches!(last, If | Unless | For | While) || self.before_last == Fun),
            CloseParen => self.closed_header = self.parens.pop().unwrap_or(false),
            OpenBrace | CloseBrace => self.parens.clear(),
            _ => {}
        }
        self.before_last = last;
        self.last = (token, span);
        Some(self.last)
    }
}
