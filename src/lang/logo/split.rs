//! Splits the words of a list that is code, at parentheses and infix operators.

use std::ops::Range;

use super::items::Items;
use crate::bytecode::spelling::{canonical, read_number, unescaped};
use crate::bytecode::{Binary, Literal, LiteralId};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece {
    Number(f64),
    /// `"word`, without the quote.
    Quoted(Box<str>),
    /// `:name`, without the colon, in its canonical form.
    Variable(Box<str>),
    /// In its canonical form.
    Name(Box<str>),
    /// A list or an array.
    Literal(LiteralId),
    /// A number or a quoted word whose value is not known until the code runs.
    Varying(LiteralId),
    Open,
    Close,
    Operator(Binary),
    /// A minus that cannot subtract, as it has a space before it and none after.
    Sign,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub piece: Piece,
    pub span: Span,
    /// The index of the list's member that it starts, unless it is in the middle of a word.
    pub member: Option<u32>,
}

const OPERATORS: [(&str, Binary); 12] = [
    ("<=", Binary::LessOrEqual),
    (">=", Binary::GreaterOrEqual),
    ("<>", Binary::NotEqual),
    ("<", Binary::Less),
    (">", Binary::Greater),
    ("=", Binary::Equal),
    ("+", Binary::Add),
    ("-", Binary::Subtract),
    ("*", Binary::Multiply),
    ("/", Binary::Divide),
    ("^", Binary::Power),
    ("%", Binary::Remainder),
];

/// How an operator is written in Logo.
pub(super) fn spelling(operator: Binary) -> &'static str {
    OPERATORS.iter().find(|&&(_, it)| it == operator).map_or("", |&(spelling, _)| spelling)
}

/// Whether every Logo splits code at the character.
pub(super) fn is_classic_delimiter(character: char) -> bool {
    matches!(character, '(' | ')' | '+' | '-' | '*' | '/' | '=' | '<' | '>')
}

/// `^` and `%` are operators in jslogo, but letters in UCBLogo.
pub(super) fn is_delimiter(character: char) -> bool {
    is_classic_delimiter(character) || matches!(character, '^' | '%')
}

/// The length of the name or the number at the start of a text. The sign of an exponent does not end a number.
fn atom_length(text: &str) -> usize {
    let end = text.find(is_delimiter).unwrap_or(text.len());
    let (mantissa, rest) = text.split_at(end);
    if mantissa.ends_with(['e', 'E']) && rest.starts_with(['+', '-']) {
        let longer = end + 1 + rest[1..].find(is_delimiter).unwrap_or(rest.len() - 1);
        if read_number(&text[..longer]).is_some() {
            return longer;
        }
    }
    end
}

/// The pieces of a word, each with its bytes. A name that `is_name` knows is not split at operators; it is
/// asked of a variable's name with the colon.
pub(super) fn pieces<'a>(
    word: &'a str,
    is_name: &'a dyn Fn(&str) -> bool,
) -> impl Iterator<Item = (Piece, Range<usize>)> + 'a {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = Some(&word[start..]).filter(|rest| !rest.is_empty())?;
        let (piece, length) = next_piece(rest, &word[..start], is_name);
        start += length;
        Some((piece, start - length..start))
    })
}

fn next_piece(rest: &str, before: &str, is_name: &dyn Fn(&str) -> bool) -> (Piece, usize) {
    let to_parenthesis = || &rest[..rest.find(['(', ')']).unwrap_or(rest.len())];
    match rest.as_bytes()[0] {
        b'(' => return (Piece::Open, 1),
        b')' => return (Piece::Close, 1),
        b'"' => return (Piece::Quoted(to_parenthesis()[1..].into()), to_parenthesis().len()),
        _ => {}
    }
    let starts_word = before.is_empty() || before.ends_with(['(', ')']);
    let to_classic_delimiter = || &rest[..rest.find(is_classic_delimiter).unwrap_or(rest.len())];
    let candidates = [
        starts_word.then(to_parenthesis),
        (before.is_empty() || before.ends_with(is_classic_delimiter)).then(to_classic_delimiter),
    ];
    for whole in candidates.into_iter().flatten() {
        if whole.len() > 1 && whole.contains(is_delimiter) && is_name(&canonical(whole)) {
            return (name_piece(whole), whole.len());
        }
    }
    if before.is_empty() && rest.len() > 1 && rest.starts_with('-') {
        return (Piece::Sign, 1);
    }
    if let Some(&(spelling, operator)) = OPERATORS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
        return (Piece::Operator(operator), spelling.len());
    }
    let atom = &rest[..atom_length(rest)];
    (read_number(atom).map_or_else(|| name_piece(atom), Piece::Number), atom.len())
}

fn name_piece(text: &str) -> Piece {
    match text.strip_prefix(':') {
        Some(name) => Piece::Variable(canonical(name).into()),
        None => Piece::Name(canonical(text).into()),
    }
}

/// The tokens of some members of a list. Those that come from no text get the span `fallback`.
pub(super) fn tokens(
    items: &Items,
    members: &[LiteralId],
    fallback: Span,
    is_name: &dyn Fn(&str) -> bool,
) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(members.len());
    for (&id, index) in members.iter().zip(0..) {
        let span = items.span(id).unwrap_or(fallback);
        if items.varies(id) {
            tokens.push(Token { piece: Piece::Varying(id), span, member: Some(index) });
            continue;
        }
        let piece = match items.get(id) {
            Literal::Word(word) if word.is_empty() => Piece::Name("".into()),
            Literal::Word(word) => {
                let is_exact = items.span(id).is_some() && is_as_written(word, span);
                tokens.extend(pieces(word, is_name).map(|(piece, bytes)| Token {
                    piece,
                    member: (bytes.start == 0).then_some(index),
                    span: if is_exact { part_of(span, bytes) } else { span },
                }));
                continue;
            }
            Literal::Number(number) => Piece::Number(*number),
            Literal::List(_) | Literal::Array { .. } => Piece::Literal(id),
        };
        tokens.push(Token { piece, span, member: Some(index) });
    }
    tokens
}

/// Whether a word had no escapes, so that its bytes are those at `span`.
pub(super) fn is_as_written(word: &str, span: Span) -> bool {
    word.len() == span.range().len() && unescaped(word) == word
}

pub(super) fn part_of(span: Span, bytes: Range<usize>) -> Span {
    Span { start: span.start + bytes.start as u32, end: span.start + bytes.end as u32 }
}

/// The words that `runparse` makes of one. A sign stays with its number.
pub(super) fn split_word(word: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut follows_sign = false;
    for (piece, bytes) in pieces(word, &|_| false) {
        match words.last_mut() {
            Some(sign) if follows_sign && matches!(piece, Piece::Number(_)) => sign.push_str(&word[bytes]),
            _ => words.push(word[bytes].to_owned()),
        }
        follows_sign = piece == Piece::Sign;
    }
    words
}
