//! Describes Leona to the rest of the crate: its starting state, its parser, and the help for its syntax errors.

use super::token::{Dialect, MAX_DEPTH, Token, tokens};
use super::{grammar, words};
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Block, Rules, Scoping, Tree};
use crate::diagnostic::{Diagnostic, quoted};
use crate::geometry::Rgb;
use crate::lang::errors::{MAX_NESTING, syntax_error, too_deep};
use crate::lang::front_end::{ColorNotation, FrontEnd, NameRule, Parser};
use crate::lang::suggest::Vocabulary;
use crate::lang::syntax::{ParseError, Surroundings, Syntax};
use crate::lang::token::TokenKind;
use crate::lang::token_stream::TokenStream;

const NEEDS_VARIABLES: &str =
    "arithmetic belongs to Leona's dialect with variables, which a file enters by assigning one, as in `size = 10.`";

pub(in crate::lang) const FRONT_END: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "Leona", words: || words::WORDS },
    rules: Rules {
        scoping: Scoping::Global,
        ..Rules::starting(Start {
            heading: 0,
            pen_down: false,
            color: Rgb::hex(0x0000FF),
            width: None,
            background: Rgb::WHITE,
            text_output: TextOutput::Segments,
        })
    },
    comment: "% …",
    introduction: "The turtle starts facing east, with a blue pen that is up. Numbers are whole, and at least 1.",
    names: NameRule { holds: "letters, digits and `_`", also: "_", ignores_case: true, has_sigils: false },
    colors: Some(ColorNotation::Hexadecimal),
    parser: Parser::Shared(SYNTAX),
};

/// Leona as the Kattis online judge expects it, where `=` is an error.
pub(in crate::lang) const WITHOUT_VARIABLES: FrontEnd =
    FrontEnd { parser: Parser::Shared(Syntax { tokens: |text| tokens(text, Dialect::Plain), ..SYNTAX }), ..FRONT_END };

const SYNTAX: Syntax = Syntax {
    tokens: |text| tokens(text, Dialect::of(text)),
    parse,
    explain,
    phrases: &[
        ("an instruction", "FORW BACK LEFT RIGHT DOWN UP COLOR REP Name"),
        ("a number", "Number Whole Name - ("),
        ("a colour", "Color"),
        ("`\"`", "OpenQuote"),
        ("`\"`", "CloseQuote"),
        ("", "+ - * /"),
    ],
    terminator: Some((".", "period")),
    max_open: MAX_DEPTH + MAX_NESTING,
    insertable: &[
        (")", Token::CloseParen.kind()),
        ("CloseQuote", Token::CloseQuote.kind()),
        (".", Token::Period.kind()),
        ("=", Token::Equal.kind()),
        ("Number", Token::Number.kind()),
        ("Color", Token::Hex.kind()),
        ("UP", Token::Up.kind()),
    ],
    joiner: None,
    binds_names: false,
};

fn parse(tree: &mut Tree, tokens: &mut TokenStream<'_>) -> Result<Block, ParseError> {
    let parsed = grammar::ProgramParser::new().parse(tree, tokens.convert(Token::of_kind));
    parsed.map_err(|error| error.map_token(Token::kind))
}

fn explain(kind: TokenKind, around: Surroundings<'_>, report: Diagnostic) -> Diagnostic {
    let token = Token::of_kind(kind);
    let span = report.span();
    match token {
        Token::TooManyReps => too_deep("`REP`s", MAX_DEPTH, span),
        Token::TooManyBrackets => too_deep("brackets", MAX_NESTING, span),
        Token::MissingSpace => {
            let error = syntax_error(format!("expected a space after {}", quoted(around.word)), span);
            let is_count = around.word.starts_with(|first: char| first.is_ascii_digit());
            if is_count && around.from[around.word.len()..].starts_with(['+', '-', '*', '/']) {
                return error.help(NEEDS_VARIABLES);
            }
            error.fix(span.after(), " ")
        }
        Token::Period if around.previous == "\"" => {
            report.help("no period follows a `REP`'s closing quote").fix(span, "")
        }
        _ => {
            let help = help(token, around, report.help.is_some());
            report.maybe_help(help.map(str::to_owned))
        }
    }
}

fn help(
    token: Token,
    Surroundings { before, previous, word, from }: Surroundings<'_>,
    has_help: bool,
) -> Option<&'static str> {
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
