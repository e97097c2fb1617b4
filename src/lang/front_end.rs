//! A language as a value, so that the rest of the crate needs no generics to choose among them.

use std::sync::Arc;

use super::logo;
use super::parse::{Reading, parse};
use super::suggest::{Adviser, Vocabulary};
use super::survey::{Survey, survey};
use super::syntax::{ColorNotation, NameRule, Role, Syntax};
use crate::compile::{Rules, Tree};
use crate::runtime::logo::primitives::color_named;
use crate::source::{Source, Span};

pub(super) struct FrontEnd {
    pub vocabulary: Vocabulary,
    pub rules: Rules,
    /// How a comment is written, with `…` for its text.
    pub comment: &'static str,
    /// What ends a statement, if anything must.
    pub terminator: Option<&'static str>,
    pub introduction: &'static str,
    pub names: NameRule,
    pub colors: Option<ColorNotation>,
    pub survey: fn(&Arc<Source>) -> Survey,
    pub reader: Reader,
    /// Cuts a text into pieces to colour, each with the name of its class.
    pub highlight: fn(&str) -> Vec<(Span, &'static str)>,
}

/// How a text becomes code.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// The shared parser driver builds the tree, and the code generator resolves its names.
    Shared(fn(&mut Tree, &Adviser<'_>) -> Reading),
    /// Logo can be parsed only once its names are resolved, so it does both by itself.
    Logo,
}

impl FrontEnd {
    pub const LOGO: Self = Self {
        vocabulary: Vocabulary { title: "Logo", words: logo::words },
        rules: logo::RULES,
        comment: "; …",
        terminator: None,
        introduction: "The turtle starts facing north, with its pen down. A word starts with `\"`, a variable's value with `:`, and a list stands in brackets.",
        names: NameRule { holds: "letters, digits and `_ . ?`", also: "_.?", ignores_case: true, has_sigils: true },
        colors: Some(ColorNotation::Logo(color_named)),
        survey: logo::survey,
        reader: Reader::Logo,
        highlight: logo::highlight,
    };

    pub const fn of<S: Syntax>() -> Self {
        Self {
            vocabulary: Vocabulary { title: S::TITLE, words: || S::WORDS },
            rules: S::RULES,
            comment: S::COMMENT,
            terminator: match S::TERMINATOR {
                Some((terminal, _)) => Some(terminal),
                None => None,
            },
            introduction: S::INTRODUCTION,
            names: S::NAMES,
            colors: S::COLORS,
            survey: survey::<S>,
            reader: Reader::Shared(parse::<S>),
            highlight: highlight::<S>,
        }
    }
}

fn highlight<S: Syntax>(text: &str) -> Vec<(Span, &'static str)> {
    let mut pieces = Vec::new();
    let mut end = 0;
    let tokens = S::tokens(text).map(|(token, span)| (span, class(S::role(token))));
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
