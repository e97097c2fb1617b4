//! Describes TKOM to the rest of the crate: its starting state, its parser, and the help for its syntax errors.

use super::token::Token;
use super::{grammar, token, words};
use crate::bytecode::{Class, Op, Start, TextOutput};
use crate::compile::{Block, Builtin, Rules, Scoping, Tree};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::lang::errors::{MAX_NESTING, syntax_error};
use crate::lang::front_end::{ColorNotation, FrontEnd, NameRule, Parser};
use crate::lang::suggest::Vocabulary;
use crate::lang::syntax::{ParseError, Surroundings, Syntax};
use crate::lang::token::{TokenKind, boxed};
use crate::lang::token_stream::TokenStream;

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

pub(in crate::lang) const FRONT_END: FrontEnd = FrontEnd {
    vocabulary: Vocabulary { title: "TKOM", words: || words::WORDS },
    rules: Rules {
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
    },
    comment: "# …",
    introduction: "A program makes its own turtles. Each starts facing east with its pen down, and y points down.",
    names: NameRule { holds: "letters, digits and `_`", also: "_", ignores_case: false, has_sigils: false },
    colors: Some(ColorNotation::Constructor("Color")),
    parser: Parser::Shared(SYNTAX),
};

const SYNTAX: Syntax = Syntax {
    tokens: |text| boxed(token::tokens(text), Token::kind),
    parse,
    explain,
    phrases: &[
        ("a statement", "return fun if unless for while break continue ; Number Text Name true false null ( - !"),
        ("an expression", "Number Text Name true false null ( - !"),
        ("", ". ( = ++ --"),
        ("an operator", "|| && == != < <= > >= + - * / // % ^"),
        ("a name", "Name"),
    ],
    terminator: Some((";", "semicolon")),
    max_open: MAX_NESTING,
    insertable: &[
        (")", Token::CloseParen.kind()),
        ("}", Token::CloseBrace.kind()),
        (";", Token::Semicolon.kind()),
        ("{", Token::OpenBrace.kind()),
        ("Name", Token::Name.kind()),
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
    use Token::*;
    let token = Token::of_kind(kind);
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
