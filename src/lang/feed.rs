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
        let (context, supplied) = Default::default();
        Self { text, tokens, current: None, replay: None, context, supplied, saw_keyword: false }
    }

    fn accept(&mut self, token: S::Token, span: Span) {
        let (seen, context) = (Seen { role: S::role(token), span }, &mut self.context);
        match seen.role {
            Role::Command | Role::Define => (context.head, self.saw_keyword) = (Some(seen), true),
            Role::End | Role::Separator => context.head = None,
            Role::Word => (context.head, self.saw_keyword) = (context.head.or(Some(seen)), true),
            Role::OpenBlock | Role::OpenBracket => {
                context.head = context.head.filter(|_| seen.role == Role::OpenBracket);
                context.openers.push(seen);
            }
            Role::Close => {
                let bracket = context.openers.pop().filter(|opener| opener.role == Role::OpenBracket);
                context.head =
                    bracket.map(|it| context.head.filter(|head| head.span.start < it.span.start).unwrap_or(it));
            }
            _ => context.head = context.head.or(Some(seen)),
        }
        if span.start == span.end && self.supplied.len() < MAX_REPORTS {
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
            in_brackets = role == Role::OpenBracket || in_brackets && role != Role::Close;
            (previous, is_culprit) = (Some(Seen { role, span }), false);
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
