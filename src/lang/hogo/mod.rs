//! Hogo: a small Logo with one command to a line, prefix arithmetic and a palette.

mod words;

use logos::Logos;

use super::syntax::{ColorNotation, Fed, NameRule, Parsed, Role, Spot, Syntax, lex};
use super::words::Word;
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Name, Rules, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/hogo.rs"
);

#[rustfmt::skip]
const PALETTE: &[Rgb] = &[
    Rgb::hex(0xFF0000), Rgb::hex(0x00FF00), Rgb::hex(0x0000FF), Rgb::hex(0xFFFF00), Rgb::hex(0x00FFFF),
    Rgb::hex(0xFF00FF), Rgb::hex(0xFF0080), Rgb::hex(0x8000FF), Rgb::hex(0x0080FF), Rgb::hex(0x00FF80),
    Rgb::hex(0x80FF00), Rgb::hex(0xFF8000), Rgb::hex(0x000000),
];

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s&&[^\n]]+", skip(r";[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(super) enum Token {
    #[token("forward", ignore(case))] Forward,
    #[token("back", ignore(case))] Back,
    #[token("left", ignore(case))] Left,
    #[token("right", ignore(case))] Right,
    #[token("home", ignore(case))] Home,
    #[token("penup", ignore(case))] PenUp,
    #[token("pendown", ignore(case))] PenDown,
    #[token("clearscreen", ignore(case))] ClearScreen,
    #[token("setwidth", ignore(case))] SetWidth,
    #[token("setcolor", ignore(case))] SetColor,
    #[token("make", ignore(case))] Make,
    #[token("repeat", ignore(case))] Repeat,
    #[token("for", ignore(case))] For,
    #[token("to", ignore(case))] To,
    #[token("end", ignore(case))] End,
    #[token("sum", ignore(case))] Sum,
    #[token("difference", ignore(case))] Difference,
    #[token("multiply", ignore(case))] Multiply,
    #[token("divide", ignore(case))] #[token("div", ignore(case))] Divide,
    #[token("[")] Open,
    #[token("]")] Close,
    #[token("\n")] #[token(",")] LineEnd,
    #[regex(r"-?[0-9]+(\.[0-9]+)?")] Number,
    #[regex(r"\p{L}[\p{L}0-9]*", priority = 1)] Name,
    #[regex(r":[\p{L}0-9]+")] Variable,
    #[regex(r#""[\p{L}0-9]+"#)] QuotedName,
    #[regex(r"-?([0-9]+\.|\.[0-9]+)")] BadNumber,
    Junk,
}

/// A name without its `:` or `"`, and in lower case, as Hogo ignores case.
fn name(tree: &mut Tree, span: Span) -> Name {
    let text = tree.text(span).trim_start_matches([':', '"']).to_lowercase();
    tree.spelt(&text, span)
}

pub(super) struct Hogo;

impl Syntax for Hogo {
    type Token = Token;

    const TITLE: &str = "Hogo";
    const COMMENT: &str = "; …";
    const RULES: Rules = Rules {
        palette: PALETTE,
        ..Rules::starting(Start {
            heading: 90,
            pen_down: true,
            color: Rgb::BLACK,
            width: Some(5.0),
            background: Rgb::hex(0xE6E6E6),
            text_output: TextOutput::Segments,
        })
    };
    const WORDS: &[Word] = words::WORDS;
    const INTRODUCTION: &str =
        "The turtle starts facing north, with its pen down. A command ends at a line end, a comma or `]`.";
    const NAMES: NameRule = NameRule { holds: "letters and digits", also: "", ignores_case: true, has_sigils: true };
    const COLORS: Option<ColorNotation> = Some(ColorNotation::PaletteIndex("setcolor"));
    const FILLERS: &[(&str, Token)] = &[
        ("end", Token::End),
        ("]", Token::Close),
        ("LineEnd", Token::LineEnd),
        ("[", Token::Open),
        ("Number", Token::Number),
        ("Name", Token::Name),
        ("QuotedName", Token::QuotedName),
    ];
    const PHRASES: &[(&str, &str)] = &[
        (
            "a command",
            "forward back left right home penup pendown clearscreen setwidth setcolor make repeat for to Name LineEnd",
        ),
        ("a value", "Number Variable sum difference multiply divide"),
        ("the end of the line", "LineEnd"),
        ("a name", "Name"),
        ("a parameter such as `:size`", "Variable"),
        ("a name such as `\"size`", "QuotedName"),
    ];

    /// A run of line ends counts as one, and as none before `[` or between `]` and `end`.
    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        let mut tokens = lex(text, Token::Junk).peekable();
        let mut last = Token::Junk;
        std::iter::from_fn(move || {
            let mut next = tokens.next()?;
            if next.0 == Token::LineEnd {
                while tokens.next_if(|&(token, _)| token == Token::LineEnd).is_some() {}
                let goes_on = |token| token == Token::Open || (last == Token::Close && token == Token::End);
                next = tokens.next_if(|&(token, _)| goes_on(token)).unwrap_or(next);
            }
            last = next.0;
            Some(next)
        })
    }

    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            Forward | Back | Left | Right | Home | PenUp | PenDown | ClearScreen => Role::Command,
            SetWidth | SetColor | Make | Repeat | For => Role::Command,
            To => Role::Define,
            Sum | Difference | Multiply | Divide | End => Role::Word,
            Open => Role::OpenBlock,
            Close => Role::Close,
            LineEnd => Role::End,
            Number => Role::Number,
            Name => Role::Name,
            Variable | QuotedName => Role::Variable,
            BadNumber | Junk => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(tree, tokens)
    }

    fn explain(token: Token, Spot { before, previous, word, .. }: Spot<'_>, report: Diagnostic) -> Diagnostic {
        let expects = |what: &str| report.message.split(" after ").next().is_some_and(|wanted| wanted.contains(what));
        let help = match token {
            _ if report.help.is_some() => return report,
            Token::BadNumber => "a number has digits on both sides of its point",
            Token::Junk if word.starts_with(['+', '-', '*', '/']) => {
                "arithmetic is written `sum a b`, `difference a b`, `multiply a b` or `divide a b`"
            }
            Token::Name | Token::QuotedName | Token::Open | Token::Junk
                if previous.eq_ignore_ascii_case("setcolor") =>
            {
                "a colour is a number: 0 is red, and 12 is black"
            }
            Token::Number if before.lines().next_back().is_some_and(|line| line.contains("setcolor")) => {
                "a colour is one number: 0 is red, and 12 is black"
            }
            Token::Number if previous.eq_ignore_ascii_case("to") => "a name starts with a letter",
            Token::Name | Token::QuotedName if expects("a value") => "a variable is read with a colon, as in `:size`",
            _ if expects("`[`") => "a body stands in square brackets",
            _ if expects("the end of the line") && Self::role(token) == Role::Command => {
                let help = "put a comma between two commands on one line";
                let end = before.trim_end().len();
                return report.help(help).fix(Span::new(end..end), ",");
            }
            _ => return report,
        };
        report.help(help)
    }
}
