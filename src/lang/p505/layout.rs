//! The layout rule. Finds the end of a `let` that has no `in` and no `;;`. Its value must be complete, and be followed by another `let`,
//! as in OCaml, or by a line that is indented no further than the `let`'s own, as in F#.

use super::token::Token::{self, *};
use crate::source::Span;

pub(super) struct Layout<'a> {
    text: &'a str,
    last: (Token, Span),
    /// Where the last `let` outside brackets starts, and the indentation of its line.
    last_let: Option<(usize, usize)>,
    open_brackets: usize,
    /// The indentation of each `let` outside brackets that has not ended.
    open_lets: Vec<usize>,
    /// How many arguments the last move outside brackets still needs.
    missing_arguments: u8,
}

impl<'a> Layout<'a> {
    pub fn new(text: &'a str) -> Self {
        let start = (Finish, Span::default());
        Self { text, last: start, last_let: None, open_brackets: 0, open_lets: Vec::new(), missing_arguments: 0 }
    }

    /// The token to supply before this one, if a `let` ends here. Without it, the program would be wrong.
    #[inline]
    pub fn ending_before(&self, token: Token, span: Span) -> Option<(Token, Span)> {
        let &let_indent = self.open_lets.last()?;
        let (last, last_span) = self.last;
        let ends_value = matches!(last, Number | Name | Home | CloseParen | CloseBracket);
        if !ends_value || self.open_brackets > 0 || self.missing_arguments > 0 {
            return None;
        }
        let indent = self.indent_of(span);
        let is_followed = match token {
            Let => true,
            Name | Home | Forward | Turn | For | MakePoly | Scale | OpenParen | OpenBracket => {
                indent.is_some_and(|indent| indent <= let_indent)
            }
            _ => false,
        };
        let ending = if self.open_lets.len() == 1 { Finish } else { In };
        is_followed.then_some((ending, last_span.after()))
    }

    /// Takes note of a token that goes to the parser.
    #[inline]
    pub fn follow(&mut self, token: Token, span: Span) {
        match token {
            OpenParen | OpenBracket => self.open_brackets += 1,
            CloseParen | CloseBracket => self.open_brackets = self.open_brackets.saturating_sub(1),
            // The bracket of `For (count, body)` stands for both arguments.
            Comma if self.open_brackets == 1 => self.missing_arguments = 1,
            _ => {}
        }
        self.last = (token, span);
        if self.open_brackets > 0 {
            return;
        }
        match token {
            Let => self.open_let(span.start as usize),
            In | Finish => _ = self.open_lets.pop(),
            Forward | Turn => self.missing_arguments = 1,
            For | MakePoly | Scale => self.missing_arguments = 2,
            Number | Name | Home | CloseParen | CloseBracket => {
                self.missing_arguments = self.missing_arguments.saturating_sub(1);
            }
            _ => {}
        }
    }

    /// Looks back no further than the last `let`, so that many on one line take linear time.
    fn open_let(&mut self, start: usize) {
        let since = self.last_let.map_or(0, |(since, _)| since);
        let indent = match (self.text[since..start].rsplit_once('\n'), self.last_let) {
            (Some((_, line)), _) => indentation(line),
            (None, Some((_, indent))) => indent,
            (None, None) => indentation(&self.text[..start]),
        };
        self.last_let = Some((start, indent));
        self.open_lets.push(indent);
    }

    /// The indentation of a token's line, if the last token is on an earlier one.
    fn indent_of(&self, span: Span) -> Option<usize> {
        let last_end = self.last.1.end as usize;
        let gap = &self.text[last_end..span.start as usize];
        gap.rsplit_once('\n').map(|(_, line)| indentation(line))
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}
