//! Reads a text into words, lists and definitions. Brackets that do not match, and a `to` without its `end`, are found
//! here, between the lexer and the grammar.

use lalrpop_util::ParseError;

use super::grammar::ProgramParser;
use super::items::{Items, Section};
use super::lexer::{Lexeme, Lexer, Place};
use super::split::is_delimiter;
use crate::bytecode::Literal;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped, quoted};
use crate::lang::errors::{GrammarError, syntax_error};
use crate::source::Span;

/// How many words and brackets a text may have. A word counts once more for each operator or parenthesis in it.
const MAX_WORDS: usize = 5_000_000;

type Spanned = (Place, Lexeme, Place);

/// The lexemes as the grammar gets them: with `to` and `end` told from other words, and with every bracket matched.
struct TokenStream<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    has_definitions: bool,
    /// Each open bracket, and the character that closes it.
    openers: Vec<(Span, char)>,
    /// The keyword of the definition that is open.
    definition: Option<Span>,
    /// The first `to` or `end` that starts a line inside the brackets that are open. A `]` is likely missing before it.
    swallowed: Option<Span>,
    last: Span,
    words: usize,
}

impl TokenStream<'_> {
    fn check(&mut self, (start, lexeme, end): Spanned) -> Result<Spanned, Diagnostic> {
        let span = start.to(end);
        self.last = span;
        self.words += 1 + if let Lexeme::Word(word) = &lexeme { word.matches(is_delimiter).count() } else { 0 };
        if self.words > MAX_WORDS {
            let message = format!("a Logo program has at most {} words, brackets and operators", grouped(MAX_WORDS));
            return Err(Diagnostic::error(ErrorKind::Limit, message).at(span));
        }
        let lexeme = match lexeme {
            Lexeme::Word(_) if self.has_definitions => self.keyword(span, start.starts_line)?.unwrap_or(lexeme),
            Lexeme::OpenList | Lexeme::OpenArray => {
                self.openers.push((span, if lexeme == Lexeme::OpenList { ']' } else { '}' }));
                lexeme
            }
            Lexeme::CloseList | Lexeme::CloseArray(_) => {
                self.close(span, if lexeme == Lexeme::CloseList { ']' } else { '}' })?;
                lexeme
            }
            _ => lexeme,
        };
        Ok((start, lexeme, end))
    }

    /// The keyword that the word at `span` is, if it is one here.
    fn keyword(&mut self, span: Span, starts_line: bool) -> Result<Option<Lexeme>, Diagnostic> {
        let is = |keyword: &str| self.text[span.range()].eq_ignore_ascii_case(keyword);
        let is_start = is("to") || is(".macro");
        if !self.openers.is_empty() {
            if starts_line && (is_start || is("end")) {
                self.swallowed.get_or_insert(span);
            }
            return Ok(None);
        }
        match self.definition {
            None if is_start => {
                self.definition = Some(span);
                Ok(Some(Lexeme::To { is_macro: is(".macro") }))
            }
            Some(_) if is("end") => {
                self.definition = None;
                Ok(Some(Lexeme::End))
            }
            Some(open) if is_start && starts_line => {
                let error = syntax_error("expected `end` before the next definition", span);
                Err(error.label(open, "this one is still open").fix(Span { end: span.start, ..span }, "end\n"))
            }
            _ => Ok(None),
        }
    }

    fn close(&mut self, span: Span, found: char) -> Result<(), Diagnostic> {
        match self.openers.pop() {
            Some((_, expected)) if expected == found => {}
            Some((opener, expected)) => {
                let error = syntax_error(format!("expected `{expected}`, found `{found}`"), span);
                return Err(error.label(opener, "opened here"));
            }
            None => {
                let error = syntax_error(format!("this `{found}` closes nothing"), span);
                return Err(error.help("remove it, or look for a missing bracket before it").fix(span, ""));
            }
        }
        if self.openers.is_empty() {
            self.swallowed = None;
        }
        Ok(())
    }

    fn unclosed(&mut self) -> Option<Diagnostic> {
        let at_end =
            |missing: &str| syntax_error(format!("expected `{missing}`, found the end of the text"), self.last);
        if let Some((opener, closer)) = self.openers.pop() {
            let error = at_end(&closer.to_string()).label(opener, "this is never closed");
            return Some(
                match self.swallowed.filter(|&keyword| keyword.start > opener.start && keyword != self.last) {
                    Some(keyword) => error.label(
                        keyword,
                        format!("it may be missing before this {}", quoted(&self.text[keyword.range()])),
                    ),
                    None => error,
                },
            );
        }
        let error = at_end("end").label(self.definition.take()?, "this definition is never ended");
        Some(error.fix(self.last.after(), "\nend"))
    }
}

impl Iterator for TokenStream<'_> {
    type Item = Result<Spanned, GrammarError>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.lexer.next() {
            Some(spanned) => Some(self.check(spanned).map_err(Box::new)),
            None => self.unclosed().map(|error| Err(Box::new(error))),
        }
    }
}

fn read(text: &str, has_definitions: bool) -> Result<(Items, Vec<Section>), Diagnostic> {
    let tokens = TokenStream {
        text,
        lexer: Lexer::new(text),
        has_definitions,
        openers: Vec::new(),
        definition: None,
        swallowed: None,
        last: Span::default(),
        words: 0,
    };
    let mut items = Items::default();
    match ProgramParser::new().parse(&mut items, tokens) {
        Ok(sections) => Ok((items, sections)),
        Err(ParseError::User { error }) => Err(*error),
        Err(_) => unreachable!("the stream of tokens refuses all that the grammar would"),
    }
}

pub(super) fn read_program(text: &str) -> Result<(Items, Vec<Section>), Diagnostic> {
    read(text, true)
}

/// Reads a text as one list, which is the last of the literals. An error has no place, as the text is in no file.
pub(super) fn read_list(text: &str) -> Result<Vec<Literal>, Diagnostic> {
    let (mut items, sections) = read(text, false).map_err(|error| {
        Diagnostic::error(ErrorKind::Syntax, format!("{} cannot be read: {}", quoted(text), error.message))
    })?;
    let members = sections.into_iter().filter_map(|it| if let Section::Code(id) = it { Some(id) } else { None });
    items.add(Literal::List(members.collect()));
    Ok(items.literals)
}
