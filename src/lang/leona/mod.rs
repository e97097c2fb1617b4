//! Leona: moves, turns, colours and `REP`, all with constants.

mod words;

use logos::Logos;

use super::syntax::{Fed, Parsed, Role, Spot, Syntax, lex, syntax_error, too_deep};
use super::words::Word;
use crate::bytecode::{Start, TextOutput};
use crate::compile::{Rules, Tree};
use crate::diagnostic::{Diagnostic, quoted};
use crate::geometry::Rgb;
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/leona.rs"
);

/// How many `REP`s may be open at once.
const MAX_DEPTH: usize = 1_000_000;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r"%[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(super) enum Token {
    #[token("forw", ignore(case))] Forw,
    #[token("back", ignore(case))] Back,
    #[token("left", ignore(case))] Left,
    #[token("right", ignore(case))] Right,
    #[token("down", ignore(case))] Down,
    #[token("up", ignore(case))] Up,
    #[token("color", ignore(case))] Color,
    #[token("rep", ignore(case))] Rep,
    #[token(".")] Period,
    #[token("\"")] CloseQuote,
    #[regex("[0-9]+")] Number,
    #[regex("#[0-9a-zA-Z]*")] Hex,
    #[regex("[a-zA-Z]+", priority = 1)] Junk,
    OpenQuote,
    BadNumber,
    BadHex,
    /// A word or a count that lacks the whitespace which must follow it.
    Cramped,
    TooDeep,
}

fn whole(digits: &str) -> Option<u64> {
    digits.parse::<i64>().ok().filter(|_| !digits.starts_with('0')).map(i64::cast_unsigned)
}

fn color(text: &str) -> Rgb {
    Rgb::parse(text).unwrap_or_default()
}

/// What the lexer must remember to tell the two quotes apart and to count the open `REP`s.
#[derive(Default)]
struct Nest {
    /// Whether the token before last, and the last one, were `REP`.
    after_rep: [bool; 2],
    depth: usize,
    /// The depth inside each open quote.
    quoted: Vec<usize>,
}

impl Nest {
    fn refine(&mut self, token: Token, text: &str, span: Span) -> Token {
        let is_cramped = || text[span.end as usize..].starts_with(|next: char| !next.is_whitespace() && next != '%');
        let [is_body, is_count] = self.after_rep;
        self.after_rep = [is_count, token == Token::Rep];
        match token {
            Token::Rep => self.depth += 1,
            Token::CloseQuote if is_body => {
                self.quoted.push(self.depth);
                return Token::OpenQuote;
            }
            Token::CloseQuote | Token::Period => {
                self.quoted.pop_if(|_| token == Token::CloseQuote);
                self.depth = self.quoted.last().copied().unwrap_or(0);
            }
            _ => {}
        }
        match token {
            Token::Rep if self.depth > MAX_DEPTH => Token::TooDeep,
            Token::Forw | Token::Back | Token::Left | Token::Right | Token::Color | Token::Rep if is_cramped() => {
                Token::Cramped
            }
            Token::Number if whole(&text[span.range()]).is_none() => Token::BadNumber,
            Token::Number if is_count && is_cramped() => Token::Cramped,
            Token::Hex if Rgb::parse(&text[span.range()]).is_none() => Token::BadHex,
            _ => token,
        }
    }
}

pub(super) struct Leona;

impl Syntax for Leona {
    type Token = Token;

    const TITLE: &str = "Leona";
    const COMMENT: &str = "% …";
    const RULES: Rules = Rules::starting(Start {
        heading: 0,
        pen_down: false,
        color: Rgb::hex(0x0000FF),
        width: None,
        background: Rgb::WHITE,
        text_output: TextOutput::Segments,
    });
    const WORDS: &[Word] = words::WORDS;
    const PHRASES: &[(&str, &str)] = &[
        ("an instruction", "FORW BACK LEFT RIGHT DOWN UP COLOR REP"),
        ("a number", "Number"),
        ("a colour", "Color"),
        ("`\"`", "OpenQuote"),
        ("`\"`", "CloseQuote"),
    ];
    const TERMINATOR: Option<(&str, &str)> = Some((".", "period"));
    const MAX_OPEN: usize = MAX_DEPTH;

    fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
        let mut nest = Nest::default();
        lex(text, Token::Junk).map(move |(token, span)| (nest.refine(token, text, span), span))
    }

    fn role(token: Token) -> Role {
        use Token::*;
        match token {
            Forw | Back | Left | Right | Down | Up | Color | Rep => Role::Command,
            Number => Role::Number,
            Hex => Role::Text,
            Period => Role::End,
            OpenQuote => Role::OpenBlock,
            CloseQuote => Role::Close,
            Junk | BadNumber | BadHex | Cramped | TooDeep => Role::Junk,
        }
    }

    fn parse(tree: &mut Tree, tokens: impl Iterator<Item = Fed<Token>>) -> Parsed<Token> {
        grammar::ProgramParser::new().parse(tree, tokens)
    }

    fn explain(token: Token, Spot { before, previous, word, from }: Spot<'_>, report: Diagnostic) -> Diagnostic {
        let (span, is_digit) = (report.span(), |character: char| character.is_ascii_digit());
        let follows_point = before.strip_suffix('.').is_some_and(|rest| rest.ends_with(is_digit));
        let has_comma = from.strip_prefix(',').is_some_and(|rest| rest.starts_with(is_digit));
        let help = match token {
            Token::TooDeep => return too_deep("`REP`s", MAX_DEPTH, span),
            Token::Cramped => return syntax_error(format!("expected a space after {}", quoted(word)), span),
            _ if previous.eq_ignore_ascii_case("color") => {
                "a colour is `#` and six hexadecimal digits, as in `#FFA500`"
            }
            Token::Number | Token::BadNumber if follows_point => "Leona has only whole numbers",
            Token::BadNumber => "a number is 1 to 9223372036854775807, with no leading zero",
            Token::Junk if has_comma => "this looks like a decimal comma, but Leona has only whole numbers",
            Token::Junk if word == "-" => "a number has no sign; `BACK` and `RIGHT` go the other way",
            Token::Junk if word.starts_with(['[', '{', '(', '\'']) => "a `REP`'s instructions stand in double quotes",
            Token::CloseQuote if previous.eq_ignore_ascii_case("rep") => "say how many times, as in `REP 4`",
            Token::CloseQuote if previous == "\"" && report.help.is_none() => "a `REP` needs at least one instruction",
            Token::Period if previous == "\"" => "no period follows a `REP`'s closing quote",
            _ => return report,
        };
        report.help(help)
    }
}
