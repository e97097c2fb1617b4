//! The parser's place among the tokens of one list.

use super::split::{Piece, Token};

/// The next token is the last.
pub(super) struct Cursor(Vec<Token>);

impl Cursor {
    pub fn new(mut tokens: Vec<Token>) -> Self {
        tokens.reverse();
        Self(tokens)
    }

    pub fn peek(&self) -> Option<&Piece> {
        self.0.last().map(|token| &token.piece)
    }

    pub fn take(&mut self) -> Option<Token> {
        self.0.pop()
    }

    pub fn take_if(&mut self, is_wanted: impl Fn(&Piece) -> bool) -> Option<Token> {
        self.0.pop_if(|token| is_wanted(&token.piece))
    }

    pub fn put_back(&mut self, token: Token) {
        self.0.push(token);
    }

    pub fn skip_to_end(&mut self) {
        self.0.clear();
    }

    /// Whether an input can start here.
    pub fn has_input(&self) -> bool {
        !matches!(self.peek(), None | Some(Piece::Close))
    }

    /// The index of the list's member that starts here, unless this is in the middle of a word.
    pub fn member(&self) -> Option<usize> {
        self.0.last()?.member.map(|member| member as usize)
    }
}
