//! Describes Hogo to the rest of the crate: its starting state, its parser, and the help for its syntax errors.

use super::token::Token;
use super::{grammar, token, words};
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Block, Rules, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::lang::errors::MAX_NESTING;
use crate::lang::front_end::{ColorNotation, FrontEnd, NameRule, Parser};
use crate::lang::suggest::Vocabulary;
use crate::lang::syntax::{ParseError, Surroundings, Syntax};
use crate::lang::token::{Role, TokenKind, boxed};
use crate::lang::token_stream::TokenStream;
use crate::source::Span;

#[rustfmt::skip]
const PALETTE: &[Rgb] = &[
    Rgb::hex(0xFF0000), Rgb::hex(0x00FF00), Rgb::hex(0x0000FF), Rgb::hex(0xFFFF00), Rgb::hex(0x00FFFF),
    Rgb::hex(0xFF00FF), Rgb::hex(0xFF0080), Rgb::hex(0x8000FF), Rgb::hex(0x0080FF), Rgb::hex(0x00FF80),
    Rgb::hex(0x80FF00), Rgb::hex(0xFF8000), Rgb::hex(0x000000),
];

pub(in crate::lang) const FRONT_END: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "Hogo", words: || words::WORDS },
    rules: Rules {
        palette: PALETTE,
        ..Rules::starting(Start {
            heading: 90,
            pen_down: true,
            color: Rgb::BLACK,
            width: Some(5.0),
            background: Rgb::hex(0xE6E6E6),
            text_output: TextOutput::Segments,
        })
    },
    comment: "; …",
    introduction: "The turtle starts facing north, with its pen down. A command ends at a line end, a comma or `]`.",
    names: NameRule { holds: "letters and digits", also: "", ignores_case: true, has_sigils: true },
    colors: Some(ColorNotation::PaletteIndex("setcolor")),
    parser: Parser::Shared(SYNTAX),
};

const SYNTAX: Syntax = Syntax {
    tokens: |text| boxed(token::tokens(text), Token::kind),
    parse,
    explain,
    phrases: &[
        (
            "a command",
            "forward back left right home penup pendown clearscreen setwidth setcolor make repeat for to Name LineEnd",
        ),
        ("a value", "Number Variable sum difference multiply divide"),
        ("the end of the line", "LineEnd"),
        ("a name", "Name"),
        ("a parameter such as `:size`", "Variable"),
        ("a name such as `\"size`", "QuotedName"),
    ],
    terminator: None,
    max_open: MAX_NESTING,
    insertable: &[
        ("end", Token::End.kind()),
        ("]", Token::Close.kind()),
        ("LineEnd", Token::LineEnd.kind()),
        ("[", Token::Open.kind()),
        ("Number", Token::Number.kind()),
        ("Name", Token::Name.kind()),
        ("QuotedName", Token::QuotedName.kind()),
    ],
    joiner: None,
    binds_names: false,
};

fn parse(tree: &mut Tree, tokens: &mut TokenStream<'_>) -> Result<Block, ParseError> {
    let parsed = grammar::ProgramParser::new().parse(tree, tokens.convert(Token::of_kind));
    parsed.map_err(|error| error.map_token(Token::kind))
}

fn explain(
    kind: TokenKind,
    Surroundings { before, previous, word, .. }: Surroundings<'_>,
    report: Diagnostic,
) -> Diagnostic {
    let token = Token::of_kind(kind);
    let expects = |what: &str| report.message.split(" after ").next().is_some_and(|wanted| wanted.contains(what));
    let help = match token {
        _ if report.help.is_some() => return report,
        Token::BadNumber => "a number has digits on both sides of its point",
        Token::Junk if word.starts_with(['+', '-', '*', '/']) => {
            "arithmetic is written `sum a b`, `difference a b`, `multiply a b` or `divide a b`"
        }
        Token::Name | Token::QuotedName | Token::Open | Token::Junk if previous.eq_ignore_ascii_case("setcolor") => {
            "a colour is a number: 0 is red, and 12 is black"
        }
        Token::Number if before.lines().next_back().is_some_and(|line| line.contains("setcolor")) => {
            "a colour is one number: 0 is red, and 12 is black"
        }
        Token::Number if previous.eq_ignore_ascii_case("to") => "a name starts with a letter",
        Token::Name | Token::QuotedName if expects("a value") => "a variable is read with a colon, as in `:size`",
        _ if expects("`[`") => "a body stands in square brackets",
        _ if expects("the end of the line") && kind.role == Role::Command => {
            let help = "put a comma between two commands on one line";
            let end = before.trim_end().len();
            return report.help(help).fix(Span::new(end..end), ",");
        }
        _ => return report,
    };
    report.help(help)
}
