//! Describes P505 to the rest of the crate: its starting state, its parser, and the help for its syntax errors.

use super::lower::Lowering;
use super::token::Token;
use super::{grammar, lexer, words};
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Block, Rules, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::lang::errors::{MAX_NESTING, syntax_error, too_deep};
use crate::lang::front_end::{FrontEnd, NameRule, Parser};
use crate::lang::suggest::Vocabulary;
use crate::lang::syntax::{ParseError, Surroundings, Syntax};
use crate::lang::token::{TokenKind, boxed};
use crate::lang::token_stream::TokenStream;
use crate::source::Span;

pub(in crate::lang) const FRONT_END: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "P505", words: || words::WORDS },
    rules: Rules::starting(Start {
        heading: 0,
        pen_down: true,
        color: Rgb::BLACK,
        width: None,
        background: Rgb::WHITE,
        text_output: TextOutput::Places,
    }),
    comment: "(* … *)",
    introduction: "A program is a list of moves. The turtle starts facing east, and its pen is always down.",
    names: NameRule { holds: "letters, digits, `_` and `'`", also: "_'", ignores_case: false, has_sigils: false },
    colors: None,
    parser: Parser::Shared(SYNTAX),
};

const SYNTAX: Syntax = Syntax {
    tokens: |text| boxed(lexer::tokens(text), Token::kind),
    parse,
    explain,
    phrases: &[
        ("a move, a list or a number", "forward turn for home makePoly scale let Number Name ( [ -"),
        ("a value", "Number Name home ( [ -"),
        ("an operator", "* / + - :: @ ;;"),
        ("a name", "Name"),
    ],
    terminator: None,
    max_open: MAX_NESTING,
    insertable: &[
        (")", Token::CloseParen.kind()),
        ("]", Token::CloseBracket.kind()),
        (";;", Token::Finish.kind()),
        ("in", Token::In.kind()),
        ("=", Token::Equal.kind()),
        ("Name", Token::Name.kind()),
    ],
    joiner: Some(("@", Token::Append.kind())),
    binds_names: true,
};

fn parse(tree: &mut Tree, tokens: &mut TokenStream<'_>) -> Result<Block, ParseError> {
    let parsed = grammar::ProgramParser::new().parse(&mut Lowering::new(tree), tokens.convert(Token::of_kind));
    parsed.map_err(|error| error.map_token(Token::kind))
}

fn explain(kind: TokenKind, _: Surroundings<'_>, report: Diagnostic) -> Diagnostic {
    let token = Token::of_kind(kind);
    match token {
        Token::OpenComment => {
            let opener = Span { end: report.span().start + 2, ..report.span() };
            syntax_error("this comment is never closed", opener).help("end it with `*)`; comments nest")
        }
        Token::TooDeep => too_deep("loops or `let`s", MAX_NESTING, report.span()),
        Token::Comma if report.help.is_none() => report.help("the items of a list are separated by `;`"),
        Token::Name if report.message.starts_with("expected `=`") => {
            report.help("`let` binds a number, a move or a list, and no function; `scale` resizes a list")
        }
        _ => report,
    }
}
