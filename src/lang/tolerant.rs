//! Error-tolerant parsing, for editors: finds a text's tokens and names whether or not it is a valid program.

use std::sync::Arc;

use super::computed_names::ComputedNames;
use super::repair::{Repaired, repair};
use super::syntax::Syntax;
use super::token::{Lexeme, Role, TokenKind};
use crate::compile::{BlockLayout, Names, Scoping, resolve};
use crate::source::{Source, Span};

pub(crate) struct TolerantParse {
    /// In order. Between them lie only blanks and comments.
    pub lexemes: Vec<Lexeme>,
    /// A name's span has its `:` or `"`, and is empty if an unfinished line lacks the name.
    pub names: Names,
    pub computed: ComputedNames,
}

pub(super) fn parse_tolerantly(syntax: &Syntax, scoping: Scoping, source: &Arc<Source>) -> TolerantParse {
    let tokens: Vec<_> = (syntax.tokens)(&source.text).collect();
    let mut lexemes = to_lexemes(&tokens);
    lexemes.retain(|lexeme| !lexeme.span.is_empty());
    let has_names = lexemes.iter().any(|lexeme| matches!(lexeme.role, Role::Name | Role::Variable));
    let repaired = if has_names { repair(syntax, source, tokens) } else { None };
    let names = match repaired {
        Some(Repaired { tree, .. }) if syntax.binds_names => tree.bound_names.unwrap_or_default(),
        Some(Repaired { tree, tokens }) => resolve(&tree, scoping, &Blocks::new(to_lexemes(&tokens))),
        None => Names::default(),
    };
    TolerantParse { lexemes, names, computed: ComputedNames::default() }
}

fn to_lexemes(tokens: &[(TokenKind, Span)]) -> Vec<Lexeme> {
    tokens.iter().map(|&(kind, span)| Lexeme { role: kind.role, span }).collect()
}

/// The blocks of a text whose brackets all match.
struct Blocks {
    lexemes: Vec<Lexeme>,
    /// From each opener to its closer, in the order of the openers.
    blocks: Vec<Span>,
    /// For each lexeme, the innermost of the blocks that is open there.
    innermost: Vec<Option<usize>>,
}

impl Blocks {
    fn new(lexemes: Vec<Lexeme>) -> Self {
        let mut blocks: Vec<Span> = Vec::new();
        let mut innermost = Vec::with_capacity(lexemes.len());
        let mut current = None;
        // For each open bracket or block, the block that was innermost before it.
        let mut outer = Vec::new();
        for lexeme in &lexemes {
            innermost.push(current);
            match lexeme.role {
                Role::OpenBracket => outer.push(current),
                Role::OpenBlock => {
                    outer.push(current.replace(blocks.len()));
                    blocks.push(lexeme.span);
                }
                Role::Close => {
                    let before = outer.pop().flatten();
                    if let Some(closed) = current.filter(|_| current != before) {
                        blocks[closed].end = lexeme.span.start;
                    }
                    current = before;
                }
                _ => {}
            }
        }
        Self { lexemes, blocks, innermost }
    }

    /// The first lexeme that ends after a place.
    fn index_at(&self, offset: u32) -> usize {
        self.lexemes.partition_point(|lexeme| lexeme.span.end <= offset)
    }
}

impl BlockLayout for Blocks {
    fn block_around(&self, offset: u32) -> Option<Span> {
        let block = (*self.innermost.get(self.index_at(offset))?)?;
        Some(self.blocks[block])
    }

    fn block_after(&self, offset: u32) -> Span {
        let index = self.blocks.partition_point(|block| block.start < offset);
        self.blocks.get(index).copied().unwrap_or(Span { start: offset, end: offset })
    }

    fn definition(&self, name: Span) -> Span {
        let before = self.lexemes[..self.index_at(name.start)].last();
        let first = before.filter(|keyword| keyword.role == Role::Define).map_or(name, |keyword| keyword.span);
        let body = self.block_after(name.end);
        // The closer, and a word such as `end` after it.
        let mut last = body.after();
        let mut rest = self.lexemes[self.index_at(body.end)..].iter().peekable();
        if let Some(closer) = rest.next_if(|next| next.role == Role::Close && next.span.start == body.end) {
            last = rest.next_if(|next| next.role == Role::Word).unwrap_or(closer).span;
        }
        first.to(last)
    }

    fn counter(&self, header: Span) -> Span {
        let mut inside = self.lexemes[self.index_at(header.start)..].iter();
        inside.find(|lexeme| lexeme.role == Role::Name).map_or(header.after(), |name| name.span)
    }
}
