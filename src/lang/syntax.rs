//! What a language tells the shared parser driver about its tokens and its grammar.

use logos::Logos;

use super::words::Word;
use crate::compile::{Block, Rules, Tree};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::geometry::Rgb;
use crate::source::Span;

/// How many blocks or brackets may be open at once.
pub(super) const MAX_NESTING: usize = 1000;

/// An error that a grammar's action or the token feed raises. It ends the parse.
pub(super) type Refusal = Box<Diagnostic>;

/// A token with its offsets, as LALRPOP takes it.
pub(super) type Fed<T> = Result<(u32, T, u32), Refusal>;

pub(super) type Parsed<T> = Result<Block, lalrpop_util::ParseError<u32, T, Refusal>>;

pub(super) trait Syntax {
    type Token: Copy + 'static;

    /// The name in messages.
    const TITLE: &str;
    /// How a comment is written, with `…` for its text.
    const COMMENT: &str;
    const RULES: Rules;
    /// The language's words, in the order of its reference card. Of two with one meaning, hints suggest the first.
    const WORDS: &[Word];
    /// What to know before the words: how the turtle starts, and what is peculiar.
    const INTRODUCTION: &str;
    const NAMES: NameRule;
    const COLORS: Option<ColorNotation> = None;
    /// How messages sum up sets of terminals: a phrase, and the terminals that it stands for, with spaces between. A
    /// phrase is used when the first of them is expected; an empty one leaves them unsaid.
    const PHRASES: &[(&str, &str)];
    /// The terminal that ends a statement, and what to call it.
    const TERMINATOR: Option<(&str, &str)> = None;
    const MAX_OPEN: usize = MAX_NESTING;
    /// The terminals that may be supplied to finish a statement for an editor, each with its token. The first that the
    /// parser expects is taken, so what closes comes before what opens, and a block's closer is the last closer.
    const FILLERS: &[(&str, Self::Token)];
    /// An operator that may be supplied between two values, where ending the first would end the program.
    const JOINER: Option<(&str, Self::Token)> = None;
    /// Whether the grammar's actions bind names by themselves, and record them in the tree.
    const BINDS_NAMES: bool = false;

    /// Never fails: what is no token comes as one whose role is [`Role::Junk`]. A token with an empty span is a
    /// terminator that the text lacks, which earns a warning.
    fn tokens(text: &str) -> impl Iterator<Item = (Self::Token, Span)>;

    fn role(token: Self::Token) -> Role;

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Self::Token>>) -> Parsed<Self::Token>;

    /// Makes the general report on a token that does not fit more helpful, or replaces it.
    fn explain(_token: Self::Token, _spot: Spot<'_>, report: Diagnostic) -> Diagnostic {
        report
    }
}

/// The text around a token.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub before: &'a str,
    /// The token before it, without the comments between.
    pub previous: &'a str,
    pub word: &'a str,
    /// The text from the token on.
    pub from: &'a str,
}

/// The part that a token plays: enough to colour it, to match brackets, and to find the next statement after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A keyword that starts a statement.
    Command,
    /// The keyword that starts a definition.
    Define,
    /// Any other keyword.
    Word,
    /// A name, which may start a statement.
    Name,
    Variable,
    Number,
    Text,
    Symbol,
    /// The end of a statement.
    End,
    /// What stands between the items of a list.
    Separator,
    OpenBlock,
    OpenBracket,
    Close,
    Junk,
}

/// How names are written.
#[derive(Clone, Copy)]
pub(crate) struct NameRule {
    /// What a name may hold, as messages say it.
    pub holds: &'static str,
    /// The characters other than letters and digits.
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

/// The tokens of a `logos` lexer, with `junk` for whatever it does not know.
pub(super) fn lex<'a, T>(text: &'a str, junk: T) -> impl Iterator<Item = (T, Span)>
where
    T: Logos<'a, Source = str, Extras = ()> + Copy + 'a,
{
    T::lexer(text).spanned().map(move |(token, range)| (token.unwrap_or(junk), Span::new(range)))
}

pub(super) fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(ErrorKind::Syntax, message).at(span)
}

pub(super) fn too_deep(what: &str, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(ErrorKind::Limit, format!("{what} are nested more than {} deep", grouped(limit))).at(span)
}
