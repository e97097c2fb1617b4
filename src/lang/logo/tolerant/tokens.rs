//! A Logo text as a flat row of tokens, in which `to` and `end` are found even if a bracket is never closed.

use std::collections::HashSet;

use crate::bytecode::spelling::canonical;
use crate::lang::logo::lexer::{Lexeme, Lexer, Place};
use crate::lang::logo::split::{Piece, is_as_written, is_classic_delimiter, part_of, pieces};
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
            Piece::Sign | Piece::Literal(_) | Piece::Varying(_) => Self::plain(Role::Symbol, span),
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

/// The names that are not split at operators: procedures such as `my-box`, and variables such as `rate%`.
#[derive(Default)]
struct KnownNames {
    procedures: HashSet<String>,
    variables: HashSet<String>,
}

impl KnownNames {
    /// A variable is known by a quoted word, or by its place on a procedure's first line.
    fn of(lexemes: &[(Place, Lexeme, Place)]) -> Self {
        let mut known = Self::default();
        let mut follows_keyword = false;
        let mut is_in_title = false;
        for (start, lexeme, _) in lexemes {
            is_in_title &= !start.starts_line;
            let Lexeme::Word(word) = lexeme else { continue };
            let name = canonical(word.trim_start_matches([':', '"']).trim_end_matches(')'));
            is_in_title = follows_keyword || (is_in_title && word.starts_with(':'));
            if follows_keyword {
                known.procedures.insert(name.into_owned());
            } else if (is_in_title || word.starts_with('"')) && !name.contains(is_classic_delimiter) {
                known.variables.insert(name.into_owned());
            }
            follows_keyword = word.eq_ignore_ascii_case("to") || word.eq_ignore_ascii_case(".macro");
        }
        known
    }

    fn contains(&self, word: &str) -> bool {
        self.procedures.contains(word) || self.variables.contains(word.trim_start_matches(':'))
    }
}

fn split(text: &str) -> Vec<Token> {
    let lexemes: Vec<_> = Lexer::new(text).collect();
    let known = KnownNames::of(&lexemes);
    let is_name = |word: &str| known.contains(word);

    let mut tokens = Vec::with_capacity(lexemes.len());
    for (start, lexeme, end) in &lexemes {
        let span = start.to(*end);
        let first = tokens.len();
        match lexeme {
            Lexeme::Word(word) if is_as_written(word, span) => {
                tokens
                    .extend(pieces(word, &is_name).map(|(piece, bytes)| Token::of_piece(piece, part_of(span, bytes))));
            }
            // With escapes in a word, its pieces have no places of their own.
            Lexeme::Word(word) => match &pieces(word, &is_name).collect::<Vec<_>>()[..] {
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
