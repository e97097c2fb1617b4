//! Describes Turtle to the rest of the crate: its starting state, its parser, and the help for its syntax errors.

use super::token::Token;
use super::{grammar, token, words};
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Block, Rules, Scoping, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::lang::errors::MAX_NESTING;
use crate::lang::front_end::{ColorNotation, FrontEnd, NameRule, Parser};
use crate::lang::suggest::Vocabulary;
use crate::lang::syntax::{ParseError, Surroundings, Syntax};
use crate::lang::token::{TokenKind, boxed};
use crate::lang::token_stream::TokenStream;

pub(in crate::lang) const FRONT_END: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "Turtle", words: || words::WORDS },
    rules: Rules {
        scoping: Scoping::Global,
        ..Rules::starting(Start {
            heading: 90,
            pen_down: true,
            color: Rgb::BLACK,
            width: Some(2.0),
            background: Rgb::hex(0xF2F2F2),
            text_output: TextOutput::Segments,
        })
    },
    comment: "# …",
    introduction: "The turtle starts facing north, with a black pen that is down. Line ends mean nothing.",
    names: NameRule { holds: "letters and digits", also: "", ignores_case: false, has_sigils: false },
    colors: Some(ColorNotation::Fractions(&["fc", "bc"])),
    parser: Parser::Shared(SYNTAX),
};

const SYNTAX: Syntax = Syntax {
    tokens: |text| boxed(token::tokens(text), Token::kind),
    parse,
    explain,
    phrases: &[
        ("a statement", "fd pu pd pw tr tl bc fc if rp rt rs dp Name"),
        ("an expression", "Number Name - ("),
        ("an operator", "* / + - = < >"),
        ("a name", "Name"),
    ],
    terminator: None,
    max_open: MAX_NESTING,
    insertable: &[
        (")", Token::CloseParen.kind()),
        ("}", Token::CloseBrace.kind()),
        ("{", Token::OpenBrace.kind()),
        ("Name", Token::Name.kind()),
        (",", Token::Comma.kind()),
        ("(", Token::OpenParen.kind()),
    ],
    joiner: None,
    binds_names: false,
};

fn parse(tree: &mut Tree, tokens: &mut TokenStream<'_>) -> Result<Block, ParseError> {
    let parsed = grammar::ProgramParser::new().parse(tree, tokens.convert(Token::of_kind));
    parsed.map_err(|error| error.map_token(Token::kind))
}

fn explain(kind: TokenKind, Surroundings { previous, word, .. }: Surroundings<'_>, report: Diagnostic) -> Diagnostic {
    let token = Token::of_kind(kind);
    let help = match (token, previous, word) {
        (Token::BadNumber, ..) => "a number has digits on both sides of its point, and no leading zero",
        (Token::Equal, "=" | "<" | ">", _) => "Turtle compares with `=`, `<` and `>` only",
        (Token::OpenBrace, "else", _) => "Turtle's `if` has no `else`",
        (Token::Number, "rt", _) => "`rt` returns from a procedure; `tr` turns right",
        (Token::Junk, _, ";") => "nothing stands between statements, and a comment starts with `#`",
        _ => return report,
    };
    report.help(help)
}
