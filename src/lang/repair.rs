//! Makes a tree of a text that has syntax errors, for an editor. Where the parser stops, the tokens that it lacks are
//! supplied, and if that does not help, the token that it stopped at is dropped. So an unfinished line keeps its names,
//! and the blocks around it keep their shape.

use std::sync::Arc;

use lalrpop_util::ParseError;

use super::syntax::{Role, Syntax};
use crate::compile::{Names, Tree};
use crate::source::{Source, Span};

/// How many tokens may be supplied in one place, not counting those that close something.
const MAX_SUPPLIED: usize = 8;

/// The parser may read each token this many times on average, and [`SPARE_WORK`] tokens more.
const MAX_READINGS: usize = 12;
const SPARE_WORK: usize = 200_000;

/// A parsed text, and the tokens that it was parsed from. A supplied token has an empty span.
pub(super) struct Repaired<T> {
    pub tree: Tree,
    pub tokens: Vec<(T, Span)>,
}

/// Where a parse stopped.
struct Stop {
    /// The token that does not fit, or the number of tokens if the text ends too soon.
    index: usize,
    /// The terminals that would fit, with their quotes if they have any.
    expected: Vec<String>,
}

impl Stop {
    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }
}

struct Repairer<'a, S: Syntax> {
    source: &'a Arc<Source>,
    tokens: Vec<(S::Token, Span)>,
    /// Where trial parses start. The tokens before it are whole top-level statements.
    start: usize,
    /// How many more blocks the tokens close than they open.
    spare_closers: isize,
    /// How many more tokens the parser may read.
    work: usize,
}

/// `None` if the text is so far from a program that mending it would take too long.
pub(super) fn repair<S: Syntax>(source: &Arc<Source>, mut tokens: Vec<(S::Token, Span)>) -> Option<Repaired<S::Token>> {
    tokens.retain(|&(token, _)| S::role(token) != Role::Junk);
    let work = MAX_READINGS * tokens.len() + SPARE_WORK;
    let mut repairer = Repairer::<S> { source, tokens, start: 0, spare_closers: 0, work };
    // Skipping what has parsed can mislead, so the whole is parsed again, and mended without skipping if need be.
    let mut may_skip = true;
    while repairer.work > 0 {
        match repairer.parse(repairer.tokens.len()) {
            Ok(tree) if repairer.start == 0 => return Some(Repaired { tree, tokens: repairer.tokens }),
            Ok(_) => {
                repairer.start = 0;
                may_skip = false;
            }
            Err(stop) => {
                if repairer.start == 0 {
                    repairer.count_spare_closers();
                }
                if may_skip {
                    repairer.skip_whole_statements(stop.index);
                }
                repairer.mend(stop)?;
            }
        }
    }
    None
}

impl<S: Syntax> Repairer<'_, S> {
    fn role(&self, index: usize) -> Option<Role> {
        self.tokens.get(index).map(|&(token, _)| S::role(token))
    }

    /// Parses the tokens from the start up to `end`.
    fn parse(&mut self, end: usize) -> Result<Tree, Stop> {
        let mut tree = Tree::new(Arc::clone(self.source));
        tree.bound_names = Some(Names::default());
        let mut next = self.start;
        let fed = self.tokens[self.start..end].iter().map(|&(token, span)| {
            next += 1;
            Ok((span.start, token, span.end))
        });
        let outcome = S::parse(&mut tree, fed);
        // Each parse follows a change to the list of tokens, which moves its tail.
        self.work = self.work.saturating_sub(1 + next - self.start + self.tokens.len() / 256);
        match outcome {
            Ok(top) => {
                tree.top = top;
                Ok(tree)
            }
            Err(ParseError::UnrecognizedEof { expected, .. }) => Err(Stop { index: end, expected }),
            Err(ParseError::UnrecognizedToken { expected, .. }) => Err(Stop { index: next - 1, expected }),
            Err(ParseError::User { error }) => {
                let refused = self.tokens.partition_point(|(_, span)| span.start < error.span().start);
                Err(Stop { index: refused.clamp(self.start, next - 1), expected: Vec::new() })
            }
            Err(ParseError::ExtraToken { .. } | ParseError::InvalidToken { .. }) => {
                Err(Stop { index: next - 1, expected: Vec::new() })
            }
        }
    }

    fn count_spare_closers(&mut self) {
        let mut open = Vec::new();
        self.spare_closers = 0;
        for &(token, _) in &self.tokens {
            match S::role(token) {
                role @ (Role::OpenBlock | Role::OpenBracket) => open.push(role),
                Role::Close if open.pop().is_none() => self.spare_closers += 1,
                _ => {}
            }
        }
    }

    /// Moves the start up to the last line before `index` that seems to begin a top-level statement.
    fn skip_whole_statements(&mut self, index: usize) {
        let mut depth = 0usize;
        for candidate in self.start..index {
            let (token, span) = self.tokens[candidate];
            let previous = candidate.checked_sub(1).and_then(|previous| self.role(previous));
            let starts_statement = match S::role(token) {
                Role::Command | Role::Define => true,
                Role::Name => matches!(previous, Some(Role::End | Role::Close)),
                Role::Word => matches!(previous, Some(Role::Separator | Role::Word)),
                Role::OpenBlock | Role::OpenBracket => {
                    depth += 1;
                    false
                }
                Role::Close => {
                    depth = depth.saturating_sub(1);
                    false
                }
                _ => false,
            };
            if starts_statement && depth == 0 && self.source.text[..span.start as usize].ends_with('\n') {
                self.start = candidate;
            }
        }
    }

    /// Gets the parser past the place where it stopped. `None` if it cannot be done.
    fn mend(&mut self, stop: Stop) -> Option<()> {
        let index = stop.index;
        let mut supplied = 0;
        if self.try_joining(&stop) || self.try_filling(stop, &mut supplied) {
            return Some(());
        }
        self.tokens.drain(index..index + supplied);
        // At the end of the text, it is the last token that must go.
        let dropped = index.min(self.tokens.len().checked_sub(1)?);
        self.tokens.remove(dropped);
        self.start = self.start.min(dropped);
        Some(())
    }

    /// Tries the operator that joins two values which stand side by side.
    fn try_joining(&mut self, stop: &Stop) -> bool {
        let Some((_, joiner)) = S::JOINER.filter(|(terminal, _)| stop.expects(terminal)) else { return false };
        self.supply(stop.index, joiner);
        let fits = self.stop_at(stop.index + 1).is_none();
        if !fits {
            self.tokens.remove(stop.index);
        }
        fits
    }

    /// Supplies tokens, and counts them, until the one that the parser stopped at fits.
    fn try_filling(&mut self, mut stop: Stop, supplied: &mut usize) -> bool {
        let ends_blocks = matches!(self.role(stop.index), None | Some(Role::Define | Role::Word));
        let mut room = MAX_SUPPLIED;
        // Whether a block was supplied that the text will not close.
        let mut must_close = false;
        while room > 0 && self.work > 0 {
            let Some(&(_, filler)) = S::FILLERS.iter().find(|(terminal, _)| stop.expects(terminal)) else { break };
            let role = S::role(filler);
            if role == Role::Close && Self::is_between_statements(&stop) && !ends_blocks && !must_close {
                break;
            }
            match role {
                Role::Close => must_close = false,
                Role::OpenBlock if self.spare_closers > 0 => self.spare_closers -= 1,
                Role::OpenBlock => must_close = true,
                _ => room -= 1,
            }
            self.supply(stop.index, filler);
            *supplied += 1;
            let culprit = stop.index + 1;
            stop = match self.stop_at(culprit) {
                _ if must_close => Stop { index: culprit, expected: Self::block_closers() },
                Some(next) if next.index == culprit => next,
                Some(_) => break,
                None => return true,
            };
        }
        false
    }

    /// Parses again, and tells where that stops unless it gets past the token at `index`.
    fn stop_at(&mut self, index: usize) -> Option<Stop> {
        // What follows that token does not matter yet.
        self.parse(self.tokens.len().min(index + 1)).err().filter(|stop| stop.index <= index)
    }

    fn supply(&mut self, index: usize, token: S::Token) {
        let offset = self.tokens.get(index).map_or(self.source.text.len() as u32, |(_, span)| span.start);
        self.tokens.insert(index, (token, Span { start: offset, end: offset }));
    }

    /// A language's first phrase stands for the terminals that start a statement.
    fn is_between_statements(stop: &Stop) -> bool {
        S::PHRASES[0].1.split(' ').next().is_some_and(|terminal| stop.expects(terminal))
    }

    /// The terminal that closes a block, which is the last of the fillers that close anything.
    fn block_closers() -> Vec<String> {
        let closer = S::FILLERS.iter().rfind(|&&(_, token)| S::role(token) == Role::Close);
        closer.map(|&(terminal, _)| terminal.to_owned()).into_iter().collect()
    }
}
