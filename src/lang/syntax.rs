//! What a language tells the shared parser driver about its lexer and its grammar.

use super::errors::GrammarError;
use super::token::{TokenKind, Tokens};
use super::token_stream::TokenStream;
use crate::compile::{Block, Tree};
use crate::diagnostic::Diagnostic;

/// Why a parser stopped.
pub(super) type ParseError = lalrpop_util::ParseError<u32, TokenKind, GrammarError>;

pub(super) struct Syntax {
    /// The lexer. It never fails: characters that form no token come as `Role::Junk`. A token with an empty span is
    /// a terminator that the text lacks and the lexer has inserted, which earns a warning.
    pub tokens: fn(&str) -> Tokens<'_>,
    /// The parser. It adds nodes to the tree, and returns the top-level statements.
    pub parse: fn(&mut Tree, &mut TokenStream<'_>) -> Result<Block, ParseError>,
    /// Makes the general report on an unexpected token more helpful, or replaces it.
    pub explain: fn(TokenKind, Surroundings<'_>, Diagnostic) -> Diagnostic,
    /// How messages sum up sets of terminals. Each row is a phrase and the terminals that it stands for, with spaces
    /// between. A phrase is used when its first terminal is expected; an empty phrase hides its terminals. The first
    /// row lists the terminals that start a statement.
    pub phrases: &'static [(&'static str, &'static str)],
    /// The terminal that ends a statement, and what messages call it.
    pub terminator: Option<(&'static str, &'static str)>,
    /// How many blocks and brackets may be open at once.
    pub max_open: usize,
    /// The terminals that error repair may insert to finish a statement, each with its token. The first one that the
    /// parser expects is taken. So list closers before openers, and a block's closer last among the closers.
    pub insertable: &'static [(&'static str, TokenKind)],
    /// An operator that error repair may insert between two values, where ending the first would end the program.
    pub joiner: Option<(&'static str, TokenKind)>,
    /// Whether the grammar's actions resolve names by themselves, and record them in the tree.
    pub binds_names: bool,
}

/// The text around a token.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    /// All the text before the token.
    pub before: &'a str,
    /// The previous token.
    pub previous: &'a str,
    /// The token itself.
    pub word: &'a str,
    /// All the text from the token's start on.
    pub from: &'a str,
}
