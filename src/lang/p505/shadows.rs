//! A `let` may shadow a keyword such as `turn` or `scale`, so the lexer tracks each `let`'s scope.

use std::collections::HashMap;

use super::token::Token::{self, *};
use crate::lang::errors::MAX_NESTING;

enum Open<'a> {
    Bracket,
    /// A `let` that has not reached its end, and the keyword that it shadows, if any.
    Binding(Option<&'a str>),
    /// A keyword that is shadowed, in the expression after its `let`.
    Shadowed(&'a str),
}

#[derive(Default)]
pub(super) struct Shadows<'a> {
    open: Vec<Open<'a>>,
    /// How many `let`s in scope shadow each keyword.
    shadowed: HashMap<&'a str, usize>,
    after_let: bool,
    /// The `for`s within one move. They nest without brackets, as the `bindings` do.
    loops: usize,
    /// The `let`s that have not reached their end.
    bindings: usize,
}

impl<'a> Shadows<'a> {
    /// The token as the parser should see it: a name for a shadowed keyword, and junk if it nests too deep.
    pub fn refine(&mut self, token: Token, word: &'a str) -> Token {
        let after_let = std::mem::replace(&mut self.after_let, token == Let);
        if matches!(token, In | Finish | Semicolon | Comma | CloseParen | CloseBracket) {
            self.end_expression();
        }
        let is_word = matches!(token, Home | Forward | Turn | For | MakePoly | Scale);
        if is_word && after_let {
            self.open.pop();
            self.open.push(Open::Binding(Some(word)));
            return Name;
        }
        if is_word && self.shadowed.get(word).is_some_and(|&count| count > 0) {
            return Name;
        }
        match token {
            Let => self.open.push(Open::Binding(None)),
            OpenParen | OpenBracket => self.open.push(Open::Bracket),
            In | Finish | CloseParen | CloseBracket => self.close(),
            _ => {}
        }
        self.limit_nesting(token)
    }

    /// Ends the shadowing that lasts until the end of this expression.
    fn end_expression(&mut self) {
        while let Some(Open::Shadowed(word)) = self.open.pop_if(|open| matches!(open, Open::Shadowed(_))) {
            self.shadowed.entry(word).and_modify(|count| *count -= 1);
        }
    }

    fn close(&mut self) {
        if let Some(Open::Binding(Some(word))) = self.open.pop() {
            *self.shadowed.entry(word).or_default() += 1;
            self.open.push(Open::Shadowed(word));
        }
    }

    fn limit_nesting(&mut self, token: Token) -> Token {
        match token {
            For => self.loops += 1,
            Let => self.bindings += 1,
            In | Finish => {
                self.loops = 0;
                self.bindings = self.bindings.saturating_sub(1);
            }
            Cons | Append | Semicolon => self.loops = 0,
            _ => {}
        }
        if self.loops.max(self.bindings) > MAX_NESTING { TooDeep } else { token }
    }
}
