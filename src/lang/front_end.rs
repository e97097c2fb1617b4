//! A front end: all that the rest of the crate knows of one language, as plain data.

use super::logo;
use super::suggest::Vocabulary;
use super::syntax::Syntax;
use crate::bytecode::primitives::color_named;
use crate::compile::Rules;
use crate::geometry::Rgb;

pub(super) struct FrontEnd {
    /// The language's name in messages, and its words in the order of its reference card. Of two words with one
    /// meaning, suggestions use the first.
    pub vocabulary: Vocabulary,
    pub rules: Rules,
    /// How a comment is written, with `…` for its text.
    pub comment: &'static str,
    /// The opening of the reference card: how the turtle starts, and what is peculiar to the language.
    pub introduction: &'static str,
    pub names: NameRule,
    pub colors: Option<ColorNotation>,
    pub parser: Parser,
}

/// How a text becomes a tree.
pub(super) enum Parser {
    /// The shared parser driver builds the tree, and the code generator resolves its names.
    Shared(Syntax),
    /// Logo can be parsed only once its names are resolved, so it does both by itself.
    Logo,
}

/// How names are written.
#[derive(Clone, Copy)]
pub(crate) struct NameRule {
    /// What a name may hold, as messages say it.
    pub holds: &'static str,
    /// The allowed characters other than letters and digits.
    pub also: &'static str,
    pub ignores_case: bool,
    /// Whether a variable is written `:name`, and `"name` where it is set.
    pub has_sigils: bool,
}

/// How a language writes a constant colour.
#[derive(Clone, Copy)]
pub(crate) enum ColorNotation {
    /// `#RRGGBB`.
    Hexadecimal,
    /// `(r, g, b)` from 0 to 1, after one of these commands.
    Fractions(&'static [&'static str]),
    /// A call of this function, with an opacity up to 100 and three levels up to 255.
    Constructor(&'static str),
    /// An entry of the palette, after this command.
    PaletteIndex(&'static str),
    /// An entry of the palette, `[r g b]` up to 255, or a quoted word that this function knows, after any command whose
    /// first input is a colour.
    Logo(fn(&str) -> Option<Rgb>),
}

pub(super) const LOGO: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "Logo", words: logo::words },
    rules: logo::RULES,
    comment: "; …",
    introduction: "The turtle starts facing north, with its pen down. A word starts with `\"`, a variable's value with `:`, and a list stands in brackets.",
    names: NameRule { holds: "letters, digits and `_ . ?`", also: "_.?", ignores_case: true, has_sigils: true },
    colors: Some(ColorNotation::Logo(color_named)),
    parser: Parser::Logo,
};
