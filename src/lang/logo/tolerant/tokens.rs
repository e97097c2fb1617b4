//! A Logo text as a flat row of tokens, in which `to` and `end` are found even if a bracket is never closed.

use std::collections::HashSet;

use crate::bytecode::spelling::canonical;
use crate::lang::logo::lexer::{Lexeme, Lexer};
use crate::lang::logo::split::{Piece, is_as_written, part_of, pieces};
use crate::lang::token::Role;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sigil {
    None,
    Colon,
    Quote,
}

pub(super) struct Token {
    pub role: Role,
    pub span: Span,
    pub sigil: Sigil,
    /// In lower case, and without its sigil. It is empty unless the token is a name or a quoted word.
    pub name: Box<str>,
    pub starts_line: bool,
    pub is_infix: bool,
    /// For an opening bracket, the index of the token that ends its list, or the number of tokens if none does.
    pub closer: usize,
}

impl Token {
    fn plain(role: Role, span: Span) -> Self {
        Self { role, span, sigil: Sigil::None, name: "".into(), starts_line: false, is_infix: false, closer: 0 }
    }

    fn of_piece(piece: Piece, span: Span) -> Self {
        let named = |role, sigil, name| Self { sigil, name, ..Self::plain(role, span) };
        match piece {
            Piece::Name(name) => named(Role::Name, Sigil::None, name),
            Piece::Variable(name) => named(Role::Variable, Sigil::Colon, name),
            Piece::Quoted(word) => named(Role::Text, Sigil::Quote, canonical(&word).into()),
            Piece::Number(_) => Self::plain(Role::Number, span),
            Piece::Open => Self::plain(Role::OpenBracket, span),
            Piece::Close => Self::plain(Role::Separator, span),
            Piece::Operator(_) => Self { is_infix: true, ..Self::plain(Role::Symbol, span) },
            Piece::Sign | Piece::Literal(_) => Self::plain(Role::Symbol, span),
        }
    }

    /// Whether it is a call of one of these.
    pub fn calls(&self, names: &[&str]) -> bool {
        self.role == Role::Name && names.contains(&&*self.name)
    }
}

pub(super) fn read(text: &str) -> Vec<Token> {
    let mut tokens = split(text);
    find_structure(&mut tokens);
    tokens
}

fn split(text: &str) -> Vec<Token> {
    let lexemes: Vec<_> = Lexer::new(text).collect();
    // A procedure's name is not split at its hyphen.
    let mut procedures = HashSet::new();
    for pair in lexemes.windows(2) {
        if let [(_, Lexeme::Word(keyword), _), (_, Lexeme::Word(name), _)] = pair
            && keyword.eq_ignore_ascii_case("to")
        {
            procedures.insert(canonical(name).to_string());
        }
    }
    let is_procedure = |name: &str| procedures.contains(name);

    let mut tokens = Vec::with_capacity(lexemes.len());
    for (start, lexeme, end) in &lexemes {
        let span = start.to(*end);
        let first = tokens.len();
        match lexeme {
            Lexeme::Word(word) if is_as_written(word, span) => {
                tokens.extend(
                    pieces(word, &is_procedure).map(|(piece, bytes)| Token::of_piece(piece, part_of(span, bytes))),
                );
            }
            // With escapes in a word, its pieces have no places of their own.
            Lexeme::Word(word) => match &pieces(word, &is_procedure).collect::<Vec<_>>()[..] {
                [(only, _)] => tokens.push(Token::of_piece(only.clone(), span)),
                _ => tokens.push(Token { name: canonical(word).into(), ..Token::plain(Role::Text, span) }),
            },
            Lexeme::OpenList | Lexeme::OpenArray => tokens.push(Token::plain(Role::OpenBlock, span)),
            _ => tokens.push(Token::plain(Role::Close, span)),
        }
        if let Some(token) = tokens.get_mut(first) {
            token.starts_line = start.starts_line;
        }
    }
    tokens
}

/// Matches the brackets, and gives `to` and `end` their roles. Inside brackets they are plain words, unless some
/// bracket lacks its closer and they start a line.
fn find_structure(tokens: &mut [Token]) {
    let count = |role| tokens.iter().filter(|token| token.role == role).count();
    let lacks_closers = count(Role::OpenBlock) > count(Role::Close);
    let mut open: Vec<usize> = Vec::new();
    for position in 0..tokens.len() {
        let token = &mut tokens[position];
        let is_outside = open.is_empty() || (lacks_closers && token.starts_line);
        let is_start = token.calls(&["to", ".macro"]);
        if is_outside && (is_start || token.calls(&["end"])) {
            token.role = if is_start { Role::Define } else { Role::Word };
            for opener in open.drain(..) {
                tokens[opener].closer = position;
            }
        } else if token.role == Role::OpenBlock {
            open.push(position);
        } else if token.role == Role::Close
            && let Some(opener) = open.pop()
        {
            tokens[opener].closer = position;
        }
    }
    for opener in open {
        tokens[opener].closer = tokens.len();
    }
}

/// The index past a token, or past the whole list that it opens.
pub(super) fn after(tokens: &[Token], index: usize) -> usize {
    let token = &tokens[index];
    if token.role != Role::OpenBlock {
        return index + 1;
    }
    let is_closed = tokens.get(token.closer).is_some_and(|closer| closer.role == Role::Close);
    token.closer + usize::from(is_closed)
}
