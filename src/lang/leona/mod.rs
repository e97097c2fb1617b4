//! Leona: moves, turns, colours and `REP`. A file that has `=` also has variables and arithmetic.

mod lower;
mod token;
mod words;

use self::token::{Dialect, MAX_DEPTH, Token, Tokens};
use super::syntax::{ColorNotation, Fed, MAX_NESTING, NameRule, Parsed, Role, Spot, Syntax, syntax_error, too_deep};
use super::words::Word;
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Rules, Scoping, Tree};
use crate::diagnostic::{Diagnostic, quoted};
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/leona.rs"
);

const NEEDS_VARIABLES: &str =
    "arithmetic belongs to Leona's dialect with variables, which a file enters by assigning one, as in `size = 10.`";

pub(super) type Leona = LeonaSyntax<true>;

/// Leona as the lab's judge reads it, where `=` is an error.
pub(super) type PlainLeona = LeonaSyntax<false>;

pub(super) struct LeonaSyntax<const ALLOWS_VARIABLES: bool>;

impl<const ALLOWS_VARIABLES: bool> Syntax for LeonaSyntax<ALLOWS_VARIABLES> {
    type Token = Token;

    const TITLE: &'static str = "Leona";
    const COMMENT: &'static str = "% …";
    const RULES: Rules = Rules {
        scoping: Scoping::Global,
        ..Rules::starting(Start {
            heading: 0,
            pen_down: false,
            color: Rgb::hex(0x0000FF),
            width: None,
            background: Rgb::WHITE,
            text_output: TextOutput::Segments,
        })
    };
    const WORDS: &'static [Word] = words::WORDS;
    const INTRODUCTION: &'static str =
        "The turtle starts facing east, with a blue pen that is up. Numbers are whole, and at least 1.";
    const NAMES: NameRule =
        NameRule { holds: "letters, digits and `_`", also: "_", ignores_case: true, has_sigils: false };
    const COLORS: Option<ColorNotation> = Some(ColorNotation::Hexadecimal);
    const FILLERS: &'static [(&'static str, Token)] = &[
        (")", Token::CloseParen),
        ("CloseQuote", Token::CloseQuote),
        (".", Token::Period),
        ("=", Token::Equal),
        ("Number", Token::Number),
        ("Color", Token::Hex),
        ("UP", Token::Up),
    ];
    const PHRASES: &'static [(&'static str, &'static str)] = &[
        ("an instruction", "FORW BACK LEFT RIGHT DOWN UP COLOR REP Name"),
        ("a number", "Number Whole Name - ("),
        ("a colour", "Color"),
        ("`\"`", "OpenQuote"),
        ("`\"`", "CloseQuote"),
        ("", "+ - * /"),
    ];
    const TERMINATOR: Option<(&'static str, &'static str)> = Some((".", "period"));
    const MAX_OPEN: usize = MAX_DEPTH + MAX_NESTING;

    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        Tokens::new(text, if ALLOWS_VARIABLES { Dialect::of(text) } else { Dialect::Plain })
    }

    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            Forw | Back | Left | Right | Down | Up | Color | Rep => Role::Command,
            Whole | Number => Role::Number,
            Name => Role::Name,
            Hex => Role::Text,
            Equal | Plus | Minus | Star | Slash => Role::Symbol,
            Period => Role::End,
            OpenQuote => Role::OpenBlock,
            OpenParen => Role::OpenBracket,
            CloseQuote | CloseParen => Role::Close,
            Junk | BadNumber | BadHex | Cramped | TooManyReps | TooManyBrackets => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(tree, tokens)
    }

    fn explain(token: Token, spot: Spot<'_>, report: Diagnostic) -> Diagnostic {
        let span = report.span();
        match token {
            Token::TooManyReps => too_deep("`REP`s", MAX_DEPTH, span),
            Token::TooManyBrackets => too_deep("brackets", MAX_NESTING, span),
            Token::Cramped => {
                let error = syntax_error(format!("expected a space after {}", quoted(spot.word)), span);
                let is_count = spot.word.starts_with(|first: char| first.is_ascii_digit());
                if is_count && spot.from[spot.word.len()..].starts_with(['+', '-', '*', '/']) {
                    return error.help(NEEDS_VARIABLES);
                }
                error.fix(span.after(), " ")
            }
            Token::Period if spot.previous == "\"" => {
                report.help("no period follows a `REP`'s closing quote").fix(span, "")
            }
            _ => {
                let help = help(token, spot, report.help.is_some());
                report.maybe_help(help.map(str::to_owned))
            }
        }
    }
}

fn help(token: Token, Spot { before, previous, word, from }: Spot<'_>, has_help: bool) -> Option<&'static str> {
    let is_digit = |character: char| character.is_ascii_digit();
    let follows_point = before.strip_suffix('.').is_some_and(|rest| rest.ends_with(is_digit));
    let is_decimal_comma = from.strip_prefix(',').is_some_and(|rest| rest.starts_with(is_digit));
    let follows_number = previous.starts_with(is_digit);
    let takes_amount = ["forw", "back", "left", "right", "rep"].iter().any(|it| previous.eq_ignore_ascii_case(it));
    let is_comment = from.starts_with("//") || from.starts_with("/*");
    let is_arithmetic = matches!(word, "+" | "-" | "*" | "/") || (word == "(" && takes_amount);
    Some(match token {
        _ if previous.eq_ignore_ascii_case("color") => "a colour is `#` and six hexadecimal digits, as in `#FFA500`",
        Token::Number if follows_point => "a number is whole; write a fraction as a division, as in `3 / 2`",
        Token::Whole | Token::BadNumber if follows_point => "Leona has only whole numbers",
        Token::BadNumber => "a number is 1 to 9223372036854775807, with no leading zero",
        Token::Junk if is_decimal_comma => "this looks like a decimal comma, but Leona has only whole numbers",
        Token::Junk if word == "-" && !follows_number => {
            "a number has no sign, except in the dialect with variables; `BACK` and `RIGHT` go the other way"
        }
        Token::Junk if is_arithmetic && !is_comment => NEEDS_VARIABLES,
        Token::Junk if word.starts_with(['[', '{', '(', '\'']) => "a `REP`'s instructions stand in double quotes",
        Token::CloseQuote if previous.eq_ignore_ascii_case("rep") => "say how many times, as in `REP 4`",
        Token::CloseQuote if previous == "\"" && !has_help => "a `REP` needs at least one instruction",
        Token::Equal if takes_amount => "a keyword cannot be a variable's name",
        _ => return None,
    })
}
