//! Syntax highlighting from the tokens alone. It is quick, and needs no parse.

use super::front_end::{FrontEnd, Parser};
use super::logo;
use super::token::Role;
use crate::source::Span;

/// The pieces of a text to colour, in order, each with the name of its class.
pub(super) fn highlight(front_end: &FrontEnd, text: &str) -> Vec<(Span, &'static str)> {
    let Parser::Shared(syntax) = &front_end.parser else { return logo::highlight(text) };
    let mut pieces = Vec::new();
    let mut end = 0;
    let tokens = (syntax.tokens)(text).map(|(kind, span)| (span, class(kind.role)));
    for (span, class) in tokens.chain([(Span::new(text.len()..text.len()), None)]) {
        // The lexers skip only blanks and comments.
        let gap = Span { start: end, end: span.start };
        if !text[gap.range()].trim().is_empty() {
            pieces.push((gap, "comment"));
        }
        if let Some(class) = class {
            pieces.push((span, class));
        }
        end = span.end;
    }
    pieces
}

fn class(role: Role) -> Option<&'static str> {
    match role {
        Role::Command | Role::Define | Role::Word => Some("keyword"),
        Role::Name | Role::Variable => Some("name"),
        Role::Number => Some("number"),
        Role::Text => Some("string"),
        Role::Junk => Some("junk"),
        Role::Symbol | Role::End | Role::Separator | Role::OpenBlock | Role::OpenBracket | Role::Close => None,
    }
}
