//! Leona's tokens, and what depends on their neighbours: which quotes open a block, where whitespace must follow, and
//! how many `REP`s are open.

use logos::{Lexer, Logos};

use crate::geometry::Rgb;
use crate::lang::errors::MAX_NESTING;
use crate::lang::token::{Role, Tokens, boxed, token_enum};
use crate::source::Span;

/// How many `REP`s may be open at once.
pub(super) const MAX_DEPTH: usize = 1_000_000;

token_enum! {
    #[logos(skip r"\s+", skip(r"%[^\n]*", allow_greedy = true))]
    enum Token {
        #[token("forw", ignore(case))] Forw,
        #[token("back", ignore(case))] Back,
        #[token("left", ignore(case))] Left,
        #[token("right", ignore(case))] Right,
        #[token("down", ignore(case))] Down,
        #[token("up", ignore(case))] Up,
        #[token("color", ignore(case))] Color,
        #[token("rep", ignore(case))] Rep,
        #[token(".")] Period,
        #[token("\"")] CloseQuote,
        /// A number in a plain file.
        #[regex("[0-9]+")] Whole,
        #[regex("#[0-9a-zA-Z]*")] Hex,
        #[regex("[a-zA-Z]+", priority = 1)] Junk,
        #[token("=")] Equal,
        #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
        #[token("(")] OpenParen, #[token(")")] CloseParen,
        /// A number in a file with variables, where it may be 0 and part of an expression.
        Number,
        Name,
        OpenQuote,
        BadNumber,
        BadHex,
        /// A word or a count that lacks the whitespace which must follow it.
        MissingSpace,
        TooManyReps,
        TooManyBrackets,
    }
}

impl Token {
    const fn role(self) -> Role {
        match self {
            Forw | Back | Left | Right | Down | Up | Color | Rep => Role::Command,
            Whole | Number => Role::Number,
            Name => Role::Name,
            Hex => Role::Text,
            Equal | Plus | Minus | Star | Slash => Role::Symbol,
            Period => Role::End,
            OpenQuote => Role::OpenBlock,
            OpenParen => Role::OpenBracket,
            CloseQuote | CloseParen => Role::Close,
            Junk | BadNumber | BadHex | MissingSpace | TooManyReps | TooManyBrackets => Role::Junk,
        }
    }
}

use Token::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Plain,
    Variables,
}

impl Dialect {
    /// A file has variables if it has `=` outside its comments.
    pub fn of(text: &str) -> Self {
        let assigns = |line: &str| line.split('%').next().is_some_and(|code| code.contains('='));
        if text.contains('=') && text.lines().any(assigns) { Self::Variables } else { Self::Plain }
    }
}

pub(super) fn tokens(text: &str, dialect: Dialect) -> Tokens<'_> {
    boxed(Scanner::new(text, dialect), Token::kind)
}

struct Scanner<'a> {
    lexer: Lexer<'a, Token>,
    dialect: Dialect,
    /// Whether the tokens since the last `REP` can all be part of its count.
    in_count: bool,
    /// Whether the last token was a `REP` itself.
    after_rep: bool,
    open_reps: usize,
    /// The number of open `REP`s inside each open quote.
    quoted: Vec<usize>,
    open_brackets: usize,
}

impl Iterator for Scanner<'_> {
    type Item = (Token, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.lexer.next()?.unwrap_or(Junk);
        let token = match self.dialect {
            Dialect::Plain => self.in_plain_file(token),
            Dialect::Variables => self.with_variables(token),
        };
        let token = self.track_nesting(token);
        let checked = self.check(token);
        self.in_count = match token {
            Rep => true,
            Number | Name | Plus | Minus | Star | Slash | OpenParen | CloseParen => self.in_count,
            // Whatever follows `REP` is meant as its count.
            _ => self.after_rep && token != OpenQuote && token != CloseQuote,
        };
        self.after_rep = token == Rep;
        Some((checked, Span::new(self.lexer.span())))
    }
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            lexer: Token::lexer(text),
            dialect,
            in_count: false,
            after_rep: false,
            open_reps: 0,
            quoted: Vec::new(),
            open_brackets: 0,
        }
    }

    fn in_plain_file(&self, token: Token) -> Token {
        match token {
            Equal | Plus | Minus | Star | Slash | OpenParen | CloseParen => Junk,
            Whole if !is_number(self.lexer.slice()) => BadNumber,
            _ => token,
        }
    }

    /// A word takes all the letters, digits and underscores after it, so `left2` is a name.
    fn with_variables(&mut self, token: Token) -> Token {
        let word = self.lexer.slice();
        if token == Whole {
            return if word == "0" || is_number(word) { Number } else { BadNumber };
        }
        if !word.starts_with(char::is_alphabetic) {
            return token;
        }
        let rest = self.lexer.remainder();
        let more = rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len());
        self.lexer.bump(more);
        if more > 0 || token == Junk { Name } else { token }
    }

    fn track_nesting(&mut self, token: Token) -> Token {
        match token {
            Rep => self.open_reps += 1,
            CloseQuote if self.in_count && !self.after_rep => {
                self.quoted.push(self.open_reps);
                return OpenQuote;
            }
            CloseQuote => {
                self.quoted.pop();
                self.end_instruction();
            }
            Period => self.end_instruction(),
            OpenParen => self.open_brackets += 1,
            CloseParen => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        token
    }

    /// Closes the `REP`s that have no quotes.
    fn end_instruction(&mut self) {
        self.open_reps = self.quoted.last().copied().unwrap_or(0);
        self.open_brackets = 0;
    }

    /// Turns a token into junk if it breaks a limit or the rule on whitespace.
    fn check(&self, token: Token) -> Token {
        let rest = self.lexer.remainder();
        let lacks_space = || rest.starts_with(|next: char| !next.is_whitespace() && next != '%');
        let touches_body = || rest.starts_with(|next: char| next == '"' || next.is_alphabetic());
        match token {
            Rep if self.open_reps > MAX_DEPTH => TooManyReps,
            OpenParen if self.open_brackets > MAX_NESTING => TooManyBrackets,
            Forw | Back | Left | Right | Color | Rep if lacks_space() => MissingSpace,
            Whole if self.after_rep && lacks_space() => MissingSpace,
            Number | Name | CloseParen if self.in_count && touches_body() => MissingSpace,
            Hex if Rgb::parse(self.lexer.slice()).is_none() => BadHex,
            _ => token,
        }
    }
}

/// From 1 to 2^63 - 1, with no leading zero.
fn is_number(digits: &str) -> bool {
    !digits.starts_with('0') && digits.parse::<i64>().is_ok()
}
