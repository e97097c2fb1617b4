//! Turtle: two-letter commands, expressions, globals and recursive procedures.

mod words;

use logos::Logos;

use super::syntax::{ColorNotation, Fed, NameRule, Parsed, Role, Spot, Syntax, lex};
use super::words::Word;
use crate::bytecode::{Binary, Start, TextOutput, Unary};
use crate::compile::{Expr, ExprId, Rules, Scoping, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/turtle.rs"
);

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r"#[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(super) enum Token {
    #[token("pu")] Pu, #[token("pd")] Pd, #[token("pw")] Pw, #[token("fd")] Fd, #[token("tr")] Tr, #[token("tl")] Tl,
    #[token("bc")] Bc, #[token("fc")] Fc, #[token("if")] If, #[token("rp")] Rp, #[token("rt")] Rt, #[token("rs")] Rs,
    #[token("dp")] Dp,
    #[token("=")] Equal, #[token("<")] Less, #[token(">")] Greater,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[regex(r"(0|[1-9][0-9]*)(\.[0-9]+)?")] Number,
    #[regex("[a-zA-Z][a-zA-Z0-9]*")] Name,
    #[regex(r"0[0-9]+(\.[0-9]*)?|(0|[1-9][0-9]*)\.|\.[0-9]+")] BadNumber,
    Junk,
}

/// Which of `tl` and `rp` the file defines as a procedure, a parameter or a variable.
fn redefined(text: &str) -> Vec<Token> {
    let mut found = Vec::new();
    if !text.contains("tl") && !text.contains("rp") {
        return found;
    }
    let mut in_header = false;
    let mut previous = Token::Junk;
    for (token, _) in lex(text, Token::Junk) {
        let is_assignment = token == Token::Equal;
        let word = if is_assignment { previous } else { token };
        if (is_assignment || in_header) && matches!(word, Token::Tl | Token::Rp) && !found.contains(&word) {
            found.push(word);
        }
        match token {
            Token::Dp => in_header = true,
            Token::CloseParen | Token::OpenBrace => in_header = false,
            _ => {}
        }
        previous = token;
    }
    found
}

/// Turtle has no booleans, so a comparison gives 1 or 0.
fn operate(tree: &mut Tree, operator: Binary, left: ExprId, right: ExprId, span: Span) -> ExprId {
    let result = tree.expr(Expr::Binary(operator, left, right), span);
    if operator.is_comparison() { tree.expr(Expr::Unary(Unary::Indicator, result), span) } else { result }
}

pub(super) struct Turtle;

impl Syntax for Turtle {
    type Token = Token;

    const TITLE: &str = "Turtle";
    const COMMENT: &str = "# …";
    const RULES: Rules = Rules {
        scoping: Scoping::Global,
        ..Rules::starting(Start {
            heading: 90,
            pen_down: true,
            color: Rgb::BLACK,
            width: Some(2.0),
            background: Rgb::hex(0xF2F2F2),
            text_output: TextOutput::Segments,
        })
    };
    const WORDS: &[Word] = words::WORDS;
    const INTRODUCTION: &str = "The turtle starts facing north, with a black pen that is down. Line ends mean nothing.";
    const NAMES: NameRule = NameRule { holds: "letters and digits", also: "", ignores_case: false, has_sigils: false };
    const COLORS: Option<ColorNotation> = Some(ColorNotation::Fractions(&["fc", "bc"]));
    const FILLERS: &[(&str, Token)] = &[
        (")", Token::CloseParen),
        ("}", Token::CloseBrace),
        ("{", Token::OpenBrace),
        ("Name", Token::Name),
        (",", Token::Comma),
        ("(", Token::OpenParen),
    ];
    const PHRASES: &[(&str, &str)] = &[
        ("a statement", "fd pu pd pw tr tl bc fc if rp rt rs dp Name"),
        ("an expression", "Number Name - ("),
        ("an operator", "* / + - = < >"),
        ("a name", "Name"),
    ];

    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        let names = redefined(text);
        lex(text, Token::Junk)
            .map(move |(token, span)| (if names.contains(&token) { Token::Name } else { token }, span))
    }

    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            Pu | Pd | Pw | Fd | Tr | Tl | Bc | Fc | If | Rp | Rt | Rs => Role::Command,
            Dp => Role::Define,
            Equal | Less | Greater | Plus | Minus | Star | Slash | Comma => Role::Symbol,
            OpenParen => Role::OpenBracket,
            OpenBrace => Role::OpenBlock,
            CloseParen | CloseBrace => Role::Close,
            Number => Role::Number,
            Name => Role::Name,
            BadNumber | Junk => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(tree, tokens)
    }

    fn explain(token: Token, Spot { previous, word, .. }: Spot<'_>, report: Diagnostic) -> Diagnostic {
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
}
