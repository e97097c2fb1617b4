//! Turtle: two-letter commands, expressions, globals and recursive procedures.

mod token;
mod words;

use self::token::Token;
use super::errors::MAX_NESTING;
use super::front_end::{ColorNotation, FrontEnd, NameRule, Parser};
use super::suggest::Vocabulary;
use super::syntax::{ParseError, Surroundings, Syntax};
use super::token::{TokenKind, boxed};
use super::token_stream::TokenStream;
use crate::bytecode::{Binary, Start, TextOutput, Unary};
use crate::compile::{Block, Expr, ExprId, Rules, Scoping, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/turtle.rs"
);

/// Turtle has no booleans, so a comparison gives 1 or 0.
fn operate(tree: &mut Tree, operator: Binary, left: ExprId, right: ExprId, span: Span) -> ExprId {
    let result = tree.expr(Expr::Binary(operator, left, right), span);
    if operator.is_comparison() { tree.expr(Expr::Unary(Unary::Indicator, result), span) } else { result }
}

pub(super) const FRONT_END: FrontEnd = FrontEnd {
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
