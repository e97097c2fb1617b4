//! Cuts a text into pieces to colour. Every word is split as code is, inside lists too.

use super::calls::built_in;
use super::lexer::{Lexeme, Lexer};
use super::split::{Piece, is_as_written, part_of, pieces};
use crate::source::Span;

pub(in crate::lang) fn highlight(text: &str) -> Vec<(Span, &'static str)> {
    let mut classes = Vec::new();
    let mut end = 0;
    let add_gap = |classes: &mut Vec<_>, gap: Span| {
        if !text[gap.range()].trim().is_empty() {
            classes.push((gap, "comment"));
        }
    };
    for (start, lexeme, past) in Lexer::new(text) {
        let span = start.to(past);
        add_gap(&mut classes, Span { start: end, end: span.start });
        end = span.end;
        let Lexeme::Word(word) = lexeme else { continue };
        let mut coloured = pieces(&word, &|_| false).filter_map(|(piece, bytes)| Some((bytes, class(&piece)?)));
        if is_as_written(&word, span) {
            classes.extend(coloured.map(|(bytes, class)| (part_of(span, bytes), class)));
        } else {
            classes.extend(coloured.next().map(|(_, class)| (span, class)));
        }
    }
    add_gap(&mut classes, Span::new(end as usize..text.len()));
    classes
}

fn class(piece: &Piece) -> Option<&'static str> {
    match piece {
        Piece::Number(_) => Some("number"),
        Piece::Quoted(_) => Some("string"),
        Piece::Name(name) if matches!(&**name, "to" | "end" | ".macro") || built_in(name).is_some() => Some("keyword"),
        Piece::Name(_) | Piece::Variable(_) => Some("name"),
        Piece::Literal(_) | Piece::Varying(_) | Piece::Open | Piece::Close | Piece::Operator(_) | Piece::Sign => None,
    }
}
