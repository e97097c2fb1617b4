//! Hands tokens to a parser, and remembers enough of them to explain an error and to go on after it.

use super::syntax::{Fed, Role, Syntax, too_deep};
use crate::diagnostic::MAX_REPORTS;
use crate::source::Span;

/// A token as the driver sees it.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub role: Role,
    pub span: Span,
}

/// The surroundings of the token that the parser is looking at.
#[derive(Default)]
pub(super) struct Context {
    /// The token before it.
    pub previous: Option<Seen>,
    /// The last token before it that is no line end.
    pub last_code: Span,
    /// The first token of the statement in progress.
    pub head: Option<Seen>,
    /// The blocks and brackets that are open.
    pub openers: Vec<Seen>,
}

impl Context {
    /// A block ends its statement. After a bracket the statement goes on, and starts no later than that bracket.
    fn close(&mut self) {
        self.head = match (self.openers.pop(), self.head) {
            (Some(opener), _) if opener.role == Role::OpenBlock => None,
            (Some(bracket), Some(head)) if head.span.start < bracket.span.start => Some(head),
            (bracket, _) => bracket,
        };
    }
}

pub(super) struct Feed<'a, S: Syntax, I> {
    text: &'a str,
    tokens: I,
    /// The token last handed out. It joins the context when the parser asks for more, which shows that it fits.
    current: Option<(S::Token, Span)>,
    /// A token to hand out before any other.
    replay: Option<(S::Token, Span)>,
    pub context: Context,
    /// Where the lexer supplied a terminator.
    pub supplied: Vec<Span>,
    pub saw_keyword: bool,
}

impl<'a, S: Syntax, I: Iterator<Item = (S::Token, Span)>> Feed<'a, S, I> {
    pub fn new(text: &'a str, tokens: I) -> Self {
        Self {
            text,
            tokens,
            current: None,
            replay: None,
            context: Context::default(),
            supplied: Vec::new(),
            saw_keyword: false,
        }
    }

    /// Adds a token that the parser has taken to the context.
    fn accept(&mut self, token: S::Token, span: Span) {
        let seen = Seen { role: S::role(token), span };
        let context = &mut self.context;
        self.saw_keyword |= matches!(seen.role, Role::Command | Role::Define | Role::Word);
        match seen.role {
            Role::Command | Role::Define => context.head = Some(seen),
            Role::End | Role::Separator => context.head = None,
            Role::OpenBracket => context.openers.push(seen),
            Role::OpenBlock => {
                context.head = None;
                context.openers.push(seen);
            }
            Role::Close => context.close(),
            _ => context.head = context.head.or(Some(seen)),
        }
        if span.is_empty() && self.supplied.len() < MAX_REPORTS {
            self.supplied.push(span);
        }
        if self.text.as_bytes().get(span.start as usize) != Some(&b'\n') {
            context.last_code = span;
        }
        context.previous = Some(seen);
    }

    /// Skips from a token that does not fit to where a statement seems to start, and forgets the context. False if
    /// the text ends first.
    pub fn skip_to_statement(&mut self) -> bool {
        let mut in_brackets = self.context.openers.last().is_some_and(|opener| opener.role == Role::OpenBracket);
        let mut previous = std::mem::take(&mut self.context).previous;
        let mut is_culprit = true;
        while let Some((token, span)) = self.current.take().or_else(|| self.tokens.next()) {
            let role = S::role(token);
            let starts_line = |previous: Seen| self.text[previous.span.to(span).range()].contains('\n');
            let starts_statement = previous.is_some_and(|previous| match role {
                // A keyword right after another is most likely meant as its operand or its name.
                Role::Command | Role::Define => {
                    !is_culprit || !matches!(previous.role, Role::Command | Role::Define) || starts_line(previous)
                }
                _ if is_culprit => false,
                Role::Junk => previous.role == Role::End && starts_line(previous),
                Role::Name if matches!(previous.role, Role::End | Role::OpenBlock) => true,
                Role::Name => !in_brackets && starts_line(previous),
                _ => false,
            });
            if starts_statement {
                self.replay = Some((token, span));
                return true;
            }
            match role {
                Role::OpenBracket => in_brackets = true,
                Role::Close => in_brackets = false,
                _ => {}
            }
            previous = Some(Seen { role, span });
            is_culprit = false;
        }
        false
    }
}

impl<S: Syntax, I: Iterator<Item = (S::Token, Span)>> Iterator for Feed<'_, S, I> {
    type Item = Fed<S::Token>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some((token, span)) = self.current.take() {
            self.accept(token, span);
            if self.context.openers.len() > S::MAX_OPEN {
                return Some(Err(too_deep("blocks or brackets", S::MAX_OPEN, span).into()));
            }
        }
        self.current = self.replay.take().or_else(|| self.tokens.next());
        self.current.map(|(token, span)| Ok((span.start, token, span.end)))
    }
}
