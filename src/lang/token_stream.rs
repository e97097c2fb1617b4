//! Hands tokens to a parser, and remembers enough of them to explain a syntax error and to recover from it.

use super::errors::{GrammarError, too_deep};
use super::token::{Lexeme, Role, TokenKind, Tokens};
use crate::diagnostic::MAX_REPORTS;
use crate::source::Span;

/// What comes before the parser's lookahead token.
#[derive(Default)]
pub(super) struct Context {
    /// The previous token.
    pub previous: Option<Lexeme>,
    /// The last token that is not a line end.
    pub last_code: Span,
    /// The first token of the statement in progress.
    pub head: Option<Lexeme>,
    /// The blocks and brackets that are open.
    pub openers: Vec<Lexeme>,
}

impl Context {
    /// Closing a block ends its statement. After a closing bracket, the statement that holds the bracket goes on.
    fn close(&mut self) {
        self.head = match (self.openers.pop(), self.head) {
            (Some(opener), _) if opener.role == Role::OpenBlock => None,
            (Some(bracket), Some(head)) if head.span.start < bracket.span.start => Some(head),
            (bracket, _) => bracket,
        };
    }
}

pub(super) struct TokenStream<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    /// How many blocks and brackets may be open at once.
    max_open: usize,
    /// The token last handed out. It joins the context when the parser asks for the next, which shows that it fits.
    current: Option<(TokenKind, Span)>,
    /// A token that was put back, to be handed out next.
    put_back: Option<(TokenKind, Span)>,
    pub context: Context,
    /// Where the lexer has inserted a missing terminator.
    pub inserted: Vec<Span>,
    pub saw_keyword: bool,
}

impl<'a> TokenStream<'a> {
    pub fn new(text: &'a str, tokens: Tokens<'a>, max_open: usize) -> Self {
        Self {
            text,
            tokens,
            max_open,
            current: None,
            put_back: None,
            context: Context::default(),
            inserted: Vec::new(),
            saw_keyword: false,
        }
    }

    /// The remaining tokens, as the parser that LALRPOP has generated for one language takes them.
    pub fn convert<T>(
        &mut self,
        token: impl Fn(TokenKind) -> T,
    ) -> impl Iterator<Item = Result<(u32, T, u32), GrammarError>> {
        std::iter::from_fn(move || {
            if let Err(error) = self.advance() {
                return Some(Err(error));
            }
            self.current.map(|(kind, span)| Ok((span.start, token(kind), span.end)))
        })
    }

    #[inline]
    fn advance(&mut self) -> Result<(), GrammarError> {
        if let Some((kind, span)) = self.current.take() {
            self.accept(Lexeme { role: kind.role, span });
            if self.context.openers.len() > self.max_open {
                return Err(too_deep("blocks or brackets", self.max_open, span).into());
            }
        }
        self.current = self.put_back.take().or_else(|| self.tokens.next());
        Ok(())
    }

    /// Adds a token that the parser has accepted to the context.
    #[inline]
    fn accept(&mut self, lexeme: Lexeme) {
        let span = lexeme.span;
        let context = &mut self.context;
        self.saw_keyword |= matches!(lexeme.role, Role::Command | Role::Define | Role::Word);
        match lexeme.role {
            Role::Command | Role::Define => context.head = Some(lexeme),
            Role::End | Role::Separator => context.head = None,
            Role::OpenBracket => context.openers.push(lexeme),
            Role::OpenBlock => {
                context.head = None;
                context.openers.push(lexeme);
            }
            Role::Close => context.close(),
            _ => context.head = context.head.or(Some(lexeme)),
        }
        if span.is_empty() && self.inserted.len() < MAX_REPORTS {
            self.inserted.push(span);
        }
        if self.text.as_bytes().get(span.start as usize) != Some(&b'\n') {
            context.last_code = span;
        }
        context.previous = Some(lexeme);
    }

    /// Panic-mode recovery: skips from an unexpected token to where a statement seems to start, and forgets the
    /// context. Returns false if the text ends first.
    pub fn synchronize(&mut self) -> bool {
        let mut in_brackets = self.context.openers.last().is_some_and(|opener| opener.role == Role::OpenBracket);
        let mut previous = std::mem::take(&mut self.context).previous;
        let mut is_unexpected_token = true;
        while let Some((token, span)) = self.current.take().or_else(|| self.tokens.next()) {
            let role = token.role;
            let starts_line = |previous: Lexeme| self.text[previous.span.to(span).range()].contains('\n');
            let starts_statement = previous.is_some_and(|previous| match role {
                // A keyword right after another is most likely meant as its operand or its name.
                Role::Command | Role::Define => {
                    !is_unexpected_token
                        || !matches!(previous.role, Role::Command | Role::Define)
                        || starts_line(previous)
                }
                _ if is_unexpected_token => false,
                Role::Junk => previous.role == Role::End && starts_line(previous),
                Role::Name if matches!(previous.role, Role::End | Role::OpenBlock) => true,
                Role::Name => !in_brackets && starts_line(previous),
                _ => false,
            });
            if starts_statement {
                self.put_back = Some((token, span));
                return true;
            }
            match role {
                Role::OpenBracket => in_brackets = true,
                Role::Close => in_brackets = false,
                _ => {}
            }
            previous = Some(Lexeme { role, span });
            is_unexpected_token = false;
        }
        false
    }
}
