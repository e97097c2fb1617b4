//! Runs a language's parser over a whole file. After an error it starts afresh at the next statement, so that one
//! run finds several errors and none of them merely follows from another.

use super::expected::unexpected;
use super::front_end::FrontEnd;
use super::hints::on_characters;
use super::suggest::Suggester;
use super::syntax::{ParseError, Surroundings, Syntax};
use super::token::{Lexeme, Role, TokenKind};
use super::token_stream::{Context, TokenStream};
use crate::compile::Tree;
use crate::diagnostic::{Diagnostic, ErrorKind, MAX_REPORTS};
use crate::source::Span;

/// How often the parser starts afresh, counting the errors that are not reported.
const MAX_ATTEMPTS: usize = 50 * MAX_REPORTS;

/// What a parse found, besides the tree.
pub(super) struct ParseOutcome {
    pub errors: Vec<Diagnostic>,
    /// Whether the text has any keyword before its first error.
    pub saw_keyword: bool,
    /// The offset of the first error.
    pub stopped_at: Option<u32>,
}

/// The parser driver for one language.
pub(super) struct Driver<'a> {
    pub front_end: &'a FrontEnd,
    pub syntax: &'a Syntax,
    pub suggester: &'a Suggester,
    pub text: &'a str,
}

impl Driver<'_> {
    pub fn parse(&self, tree: &mut Tree) -> ParseOutcome {
        let mut tokens = TokenStream::new(self.text, (self.syntax.tokens)(self.text), self.syntax.max_open);
        let mut outcome = ParseOutcome { errors: Vec::new(), saw_keyword: false, stopped_at: None };
        for _ in 0..MAX_ATTEMPTS {
            let result = (self.syntax.parse)(tree, &mut tokens);
            let context = &tokens.context;
            let is_first = outcome.errors.is_empty();
            outcome.saw_keyword |= is_first && tokens.saw_keyword;
            let (report, found) = match result {
                Ok(block) => {
                    tree.top = block;
                    break;
                }
                Err(error) => self.report(context, error),
            };
            outcome.stopped_at.get_or_insert(report.span().start);
            let is_limit = report.kind() == Some(ErrorKind::Limit);
            if is_first || !found.is_some_and(|found| self.is_cascaded(context, found)) {
                outcome.errors.push(self.add_suggestion(context, found, report));
            }
            if is_limit || outcome.errors.len() == MAX_REPORTS || !tokens.synchronize() {
                break;
            }
        }
        if let Some((terminal, noun)) = self.syntax.terminator {
            for span in tokens.inserted {
                let warning = Diagnostic::warning(format!("missing `{terminal}`"));
                tree.report(warning.label(span, format!("the {noun} goes here")).fix(span, terminal));
            }
        }
        outcome
    }

    /// The report for a parser's error, and the unexpected token if there is one.
    fn report(&self, context: &Context, error: ParseError) -> (Diagnostic, Option<Lexeme>) {
        match error {
            ParseError::User { error } => (*error, None),
            ParseError::UnrecognizedEof { expected, .. } => {
                (unexpected(self.front_end, self.syntax, self.text, context, None, &expected), None)
            }
            ParseError::UnrecognizedToken { token, expected } => self.report_token(context, token, &expected),
            ParseError::ExtraToken { token } => self.report_token(context, token, &[]),
            ParseError::InvalidToken { .. } => unreachable!("only LALRPOP's own lexer raises this"),
        }
    }

    fn report_token(
        &self,
        context: &Context,
        (start, kind, end): (u32, TokenKind, u32),
        expected: &[String],
    ) -> (Diagnostic, Option<Lexeme>) {
        let text = self.text;
        let found = Lexeme { role: kind.role, span: Span { start, end } };
        let report = unexpected(self.front_end, self.syntax, text, context, Some(found), expected);
        let (before, from) = text.split_at(start as usize);
        let previous = &text[context.last_code.range()];
        let around = Surroundings { before, previous, word: &text[found.span.range()], from };
        let report = on_characters(self.front_end, around, found.role, report);
        ((self.syntax.explain)(kind, around, report), Some(found))
    }

    /// Whether an unexpected token only ends or continues something whose start was skipped after an earlier error.
    fn is_cascaded(&self, context: &Context, found: Lexeme) -> bool {
        match found.role {
            Role::Close => context.openers.is_empty(),
            Role::Word => context.head.is_none(),
            Role::Junk => self.text[found.span.range()].starts_with([')', ']', '}', '”', '’', '\'', '»']),
            _ => false,
        }
    }

    /// The misspelt word may be the unexpected token, or an earlier one that the parser took for a name.
    fn add_suggestion(&self, context: &Context, found: Option<Lexeme>, report: Diagnostic) -> Diagnostic {
        if report.help.is_some() || report.kind() != Some(ErrorKind::Syntax) {
            return report;
        }
        let found = found.unwrap_or(Lexeme { role: Role::Name, span: report.span() });
        for suspect in [context.head, context.previous, Some(found)].into_iter().flatten() {
            if matches!(suspect.role, Role::Name | Role::Variable | Role::Junk)
                && let Some(suggestion) = self.suggester.for_word(&self.text[suspect.span.range()])
            {
                return suggestion.add_to(report, suspect.span);
            }
        }
        report
    }
}
