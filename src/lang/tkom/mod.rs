//! TKOM: a small dynamically typed language in which turtles, pens, positions and colours are objects.

mod lower;
mod token;
mod words;

use self::token::Token;
use super::syntax::{ColorNotation, Fed, NameRule, Parsed, Role, Spot, Syntax, syntax_error};
use super::words::Word;
use crate::bytecode::{Class, Op, Start, TextOutput};
use crate::compile::{Builtin, Rules, Scoping, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/tkom.rs"
);

const fn builtin(name: &'static str, op: fn(u32) -> Op, arities: &'static [u32]) -> Builtin {
    Builtin { name, op, arities, replaceable: false }
}

const BUILTINS: &[Builtin] = &[
    builtin("print", |_| Op::Print, &[1]),
    builtin("input", |_| Op::Input, &[1]),
    builtin("Turtle", |n| Op::New(Class::Turtle, n), Class::Turtle.arities()),
    builtin("Pen", |n| Op::New(Class::Pen, n), Class::Pen.arities()),
    builtin("Position", |n| Op::New(Class::Position, n), Class::Position.arities()),
    builtin("TurtlePosition", |n| Op::New(Class::Position, n), Class::Position.arities()),
    builtin("Color", |n| Op::New(Class::Color, n), Class::Color.arities()),
    // The original has neither, so its programs may use these names.
    Builtin { replaceable: true, ..builtin("num", |_| Op::ParseNumber, &[1]) },
    Builtin { replaceable: true, ..builtin("str", |_| Op::ToText, &[1]) },
];

pub(super) struct Tkom;

impl Syntax for Tkom {
    type Token = Token;

    const TITLE: &str = "TKOM";
    const COMMENT: &str = "# …";
    const RULES: Rules = Rules {
        scoping: Scoping::ReadsGlobals,
        builtins: BUILTINS,
        procedure: "function",
        ..Rules::starting(Start {
            heading: 0,
            pen_down: true,
            color: Rgb::BLACK,
            width: None,
            background: Rgb::WHITE,
            text_output: TextOutput::Prints,
        })
    };
    const WORDS: &[Word] = words::WORDS;
    const INTRODUCTION: &str =
        "A program makes its own turtles. Each starts facing east with its pen down, and y points down.";
    const NAMES: NameRule =
        NameRule { holds: "letters, digits and `_`", also: "_", ignores_case: false, has_sigils: false };
    const COLORS: Option<ColorNotation> = Some(ColorNotation::Constructor("Color"));
    const FILLERS: &[(&str, Token)] = &[
        (")", Token::CloseParen),
        ("}", Token::CloseBrace),
        (";", Token::Semicolon),
        ("{", Token::OpenBrace),
        ("Name", Token::Name),
        ("(", Token::OpenParen),
    ];
    const PHRASES: &[(&str, &str)] = &[
        ("a statement", "return fun if unless for while break continue ; Number Text Name true false null ( - !"),
        ("an expression", "Number Text Name true false null ( - !"),
        ("", ". ( = ++ --"),
        ("an operator", "|| && == != < <= > >= + - * / // % ^"),
        ("a name", "Name"),
    ];
    const TERMINATOR: Option<(&str, &str)> = Some((";", "semicolon"));

    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        token::tokens(text)
    }

    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            If | Unless | For | While | Break | Continue | Return => Role::Command,
            Fun | Func => Role::Define,
            Else | True | False | Null => Role::Word,
            Or | And | Not | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => Role::Symbol,
            Plus | Minus | Star | Slash | Slashes | Percent | Caret => Role::Symbol,
            Increment | Decrement | Assign | Dot | Comma => Role::Symbol,
            Semicolon => Role::End,
            OpenParen => Role::OpenBracket,
            OpenBrace => Role::OpenBlock,
            CloseParen | CloseBrace => Role::Close,
            Number => Role::Number,
            Text => Role::Text,
            Name => Role::Name,
            OpenText | Junk => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(tree, tokens)
    }

    fn explain(token: Token, Spot { previous, word, .. }: Spot<'_>, report: Diagnostic) -> Diagnostic {
        use Token::*;
        let help = match (token, previous) {
            (Assign, _) if report.help.is_some() => return report,
            (OpenText, _) => {
                return syntax_error("this string is never closed", report.span())
                    .help("end it with `\"` on the same line");
            }
            (Assign, "+" | "-" | "*" | "/") => "write `x = x + 1`; there is no `+=` or its like",
            (Assign, _) => "`=` assigns, and is a statement of its own; `==` compares",
            (Increment | Decrement, _) => "`x++` and `x--` are statements of their own, with the variable first",
            (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, _)
                if report.message.contains("an operator") =>
            {
                "comparisons do not chain; join them with `&&`"
            }
            (Name, "var" | "let" | "const" | "int" | "float") => "a variable needs no declaration; just assign it",
            (Junk, _) if word == "'" => "a string stands in double quotes",
            _ => return report,
        };
        report.help(help)
    }
}
