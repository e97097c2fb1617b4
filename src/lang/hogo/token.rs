//! Hogo's tokens.

use crate::lang::token::{Role, lex_with_unicode_names, token_enum};
use crate::source::Span;

token_enum! {
    #[logos(skip r"[\s&&[^\n]]+", skip(r";[^\n]*", allow_greedy = true))]
    enum Token {
        #[token("forward", ignore(case))] Forward,
        #[token("back", ignore(case))] Back,
        #[token("left", ignore(case))] Left,
        #[token("right", ignore(case))] Right,
        #[token("home", ignore(case))] Home,
        #[token("penup", ignore(case))] PenUp,
        #[token("pendown", ignore(case))] PenDown,
        #[token("clearscreen", ignore(case))] ClearScreen,
        #[token("setwidth", ignore(case))] SetWidth,
        #[token("setcolor", ignore(case))] SetColor,
        #[token("make", ignore(case))] Make,
        #[token("repeat", ignore(case))] Repeat,
        #[token("for", ignore(case))] For,
        #[token("to", ignore(case))] To,
        #[token("end", ignore(case))] End,
        #[token("sum", ignore(case))] Sum,
        #[token("difference", ignore(case))] Difference,
        #[token("multiply", ignore(case))] Multiply,
        #[token("divide", ignore(case))] #[token("div", ignore(case))] Divide,
        #[token("[")] Open,
        #[token("]")] Close,
        #[token("\n")] #[token(",")] LineEnd,
        #[regex(r"-?[0-9]+(\.[0-9]+)?")] Number,
        #[regex("[a-zA-Z][a-zA-Z0-9]*", priority = 1)] Name,
        #[regex(r":[a-zA-Z0-9]+")] Variable,
        #[regex(r#""[a-zA-Z0-9]+"#)] QuotedName,
        #[regex(r"-?([0-9]+\.|\.[0-9]+)")] BadNumber,
        Junk,
    }
}

impl Token {
    const fn role(self) -> Role {
        use Token::*;
        match self {
            Forward | Back | Left | Right | Home | PenUp | PenDown | ClearScreen => Role::Command,
            SetWidth | SetColor | Make | Repeat | For => Role::Command,
            To => Role::Define,
            Sum | Difference | Multiply | Divide | End => Role::Word,
            Open => Role::OpenBlock,
            Close => Role::Close,
            LineEnd => Role::End,
            Number => Role::Number,
            Name => Role::Name,
            Variable | QuotedName => Role::Variable,
            BadNumber | Junk => Role::Junk,
        }
    }
}

/// A run of line ends counts as one, and as none before `[` or between `]` and `end`.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut tokens = lex_with_unicode_names(text, Token::Junk, name_at).peekable();
    let mut last = Token::Junk;
    std::iter::from_fn(move || {
        let mut next = tokens.next()?;
        if next.0 == Token::LineEnd {
            while tokens.next_if(|&(token, _)| token == Token::LineEnd).is_some() {}
            let goes_on = |token| token == Token::Open || (last == Token::Close && token == Token::End);
            next = tokens.next_if(|&(token, _)| goes_on(token)).unwrap_or(next);
        }
        last = next.0;
        Some(next)
    })
}

/// The token and the length of the name that starts a text, in any script.
fn name_at(text: &str) -> Option<(Token, usize)> {
    let (token, name) = match text.chars().next()? {
        ':' => (Token::Variable, &text[1..]),
        '"' => (Token::QuotedName, &text[1..]),
        first if first.is_alphabetic() => (Token::Name, text),
        _ => return None,
    };
    let rest = name.trim_start_matches(|next: char| next.is_alphabetic() || next.is_ascii_digit());
    (rest.len() < name.len()).then_some((token, text.len() - rest.len()))
}
