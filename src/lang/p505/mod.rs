//! P505: a program is a list of moves, in the notation of its grammar or as OCaml and F# write it.

mod bindings;
mod chain;
mod layout;
mod lower;
mod shadows;
mod token;
mod value;
mod words;

use self::lower::Lowering;
use self::token::Token;
use super::syntax::{Fed, MAX_NESTING, NameRule, Parsed, Role, Spot, Syntax, syntax_error, too_deep};
use super::words::Word;
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Rules, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/p505.rs"
);

pub(super) struct P505;

impl Syntax for P505 {
    type Token = Token;

    const TITLE: &str = "P505";
    const COMMENT: &str = "(* … *)";
    const RULES: Rules = Rules::starting(Start {
        heading: 0,
        pen_down: true,
        color: Rgb::BLACK,
        width: None,
        background: Rgb::WHITE,
        text_output: TextOutput::Places,
    });
    const WORDS: &[Word] = words::WORDS;
    const INTRODUCTION: &str =
        "A program is a list of moves. The turtle starts facing east, and its pen is always down.";
    const NAMES: NameRule =
        NameRule { holds: "letters, digits, `_` and `'`", also: "_'", ignores_case: false, has_sigils: false };
    const FILLERS: &[(&str, Token)] = &[
        (")", Token::CloseParen),
        ("]", Token::CloseBracket),
        (";;", Token::Finish),
        ("in", Token::In),
        ("=", Token::Equal),
        ("Name", Token::Name),
    ];
    const JOINER: Option<(&str, Token)> = Some(("@", Token::Append));
    const BINDS_NAMES: bool = true;
    const PHRASES: &[(&str, &str)] = &[
        ("a move, a list or a number", "forward turn for home makePoly scale let Number Name ( [ -"),
        ("a value", "Number Name home ( [ -"),
        ("an operator", "* / + - :: @ ;;"),
        ("a name", "Name"),
    ];

    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        token::tokens(text)
    }

    /// A program is one expression, so no token starts a statement.
    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            Home | Forward | Turn | For | MakePoly | Scale | Let | In => Role::Word,
            Plus | Minus | Star | Slash | Append | Equal | Comma => Role::Symbol,
            Cons | Semicolon | Finish => Role::Separator,
            OpenParen | OpenBracket => Role::OpenBracket,
            CloseParen | CloseBracket => Role::Close,
            Number => Role::Number,
            Name => Role::Variable,
            OpenComment | TooDeep | Junk => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(&mut Lowering::new(tree), tokens)
    }

    fn explain(token: Token, _: Spot<'_>, report: Diagnostic) -> Diagnostic {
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
}
