//! Error repair: builds a tree from a text with syntax errors, for an editor. Where the parser stops, the tokens that
//! it expects are inserted. If that does not help, the unexpected token is deleted. So an unfinished line keeps its
//! names, and the blocks around it keep their shape.

use std::sync::Arc;

use super::syntax::{ParseError, Syntax};
use super::token::{Role, TokenKind};
use super::token_stream::TokenStream;
use crate::compile::{Names, Tree};
use crate::source::{Source, Span};

/// How many tokens may be inserted in one place, not counting those that close something.
const MAX_INSERTED: usize = 8;

/// The parser may read each token this many times on average, and [`SPARE_FUEL`] tokens more.
const MAX_READINGS: usize = 12;
const SPARE_FUEL: usize = 200_000;

/// A parsed text, and the tokens that it was parsed from. An inserted token has an empty span.
pub(super) struct Repaired {
    pub tree: Tree,
    pub tokens: Vec<(TokenKind, Span)>,
}

/// Where a parse stopped.
struct Stop {
    /// The index of the unexpected token, or the number of tokens if the text ends too soon.
    index: usize,
    /// The terminals that would fit, with their quotes if they have any.
    expected: Vec<String>,
}

impl Stop {
    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }
}

struct Repairer<'a> {
    syntax: &'a Syntax,
    source: &'a Arc<Source>,
    tokens: Vec<(TokenKind, Span)>,
    /// Where trial parses start. The tokens before it are whole top-level statements.
    start: usize,
    /// How many more blocks the tokens close than they open.
    unmatched_closers: isize,
    /// How many more tokens the parser may read.
    fuel: usize,
}

/// `None` if the text is so far from a program that repairing it would take too long.
pub(super) fn repair(syntax: &Syntax, source: &Arc<Source>, mut tokens: Vec<(TokenKind, Span)>) -> Option<Repaired> {
    tokens.retain(|&(token, _)| token.role != Role::Junk);
    let fuel = MAX_READINGS * tokens.len() + SPARE_FUEL;
    let mut repairer = Repairer { syntax, source, tokens, start: 0, unmatched_closers: 0, fuel };
    // Trial parses skip the statements that have parsed already. That can mislead, so in the end the whole text is
    // parsed again, and repaired without skipping if it still fails.
    let mut may_skip = true;
    while repairer.fuel > 0 {
        match repairer.parse(repairer.tokens.len()) {
            Ok(tree) if repairer.start == 0 => return Some(Repaired { tree, tokens: repairer.tokens }),
            Ok(_) => {
                repairer.start = 0;
                may_skip = false;
            }
            Err(stop) => {
                if repairer.start == 0 {
                    repairer.count_unmatched_closers();
                }
                if may_skip {
                    repairer.skip_whole_statements(stop.index);
                }
                repairer.repair_at(stop)?;
            }
        }
    }
    None
}

impl Repairer<'_> {
    fn role(&self, index: usize) -> Option<Role> {
        self.tokens.get(index).map(|&(token, _)| token.role)
    }

    /// Parses the tokens from the start up to `end`.
    fn parse(&mut self, end: usize) -> Result<Tree, Stop> {
        let mut tree = Tree::new(Arc::clone(self.source));
        tree.bound_names = Some(Names::default());
        let mut next = self.start;
        let tokens = self.tokens[self.start..end].iter().copied().inspect(|_| next += 1);
        let mut stream = TokenStream::new(&self.source.text, Box::new(tokens), usize::MAX);
        let outcome = (self.syntax.parse)(&mut tree, &mut stream);
        drop(stream);
        // The last term pays for the insertion or deletion before this parse, which shifted the rest of the list.
        self.fuel = self.fuel.saturating_sub(1 + next - self.start + self.tokens.len() / 256);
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

    fn count_unmatched_closers(&mut self) {
        let mut open = Vec::new();
        self.unmatched_closers = 0;
        for &(token, _) in &self.tokens {
            match token.role {
                role @ (Role::OpenBlock | Role::OpenBracket) => open.push(role),
                Role::Close if open.pop().is_none() => self.unmatched_closers += 1,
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
            let starts_statement = match token.role {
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
    fn repair_at(&mut self, stop: Stop) -> Option<()> {
        let index = stop.index;
        let mut inserted = 0;
        if self.try_joining(&stop) || self.try_inserting(stop, &mut inserted) {
            return Some(());
        }
        self.tokens.drain(index..index + inserted);
        // At the end of the text, it is the last token that must go.
        let dropped = index.min(self.tokens.len().checked_sub(1)?);
        self.tokens.remove(dropped);
        self.start = self.start.min(dropped);
        Some(())
    }

    /// Tries the operator that joins two values which stand side by side.
    fn try_joining(&mut self, stop: &Stop) -> bool {
        let Some((_, joiner)) = self.syntax.joiner.filter(|(terminal, _)| stop.expects(terminal)) else { return false };
        self.insert(stop.index, joiner);
        let fits = self.stop_at(stop.index + 1).is_none();
        if !fits {
            self.tokens.remove(stop.index);
        }
        fits
    }

    /// Inserts tokens, and counts them, until the one that the parser stopped at fits.
    fn try_inserting(&mut self, mut stop: Stop, inserted: &mut usize) -> bool {
        let ends_blocks = matches!(self.role(stop.index), None | Some(Role::Define | Role::Word));
        let mut room = MAX_INSERTED;
        // Whether a block was inserted that the text will not close.
        let mut must_close = false;
        while room > 0 && self.fuel > 0 {
            let Some(&(_, token)) = self.syntax.insertable.iter().find(|(terminal, _)| stop.expects(terminal)) else {
                break;
            };
            let role = token.role;
            if role == Role::Close && self.is_between_statements(&stop) && !ends_blocks && !must_close {
                break;
            }
            match role {
                Role::Close => must_close = false,
                Role::OpenBlock if self.unmatched_closers > 0 => self.unmatched_closers -= 1,
                Role::OpenBlock => must_close = true,
                _ => room -= 1,
            }
            self.insert(stop.index, token);
            *inserted += 1;
            let unexpected = stop.index + 1;
            stop = match self.stop_at(unexpected) {
                _ if must_close => Stop { index: unexpected, expected: self.block_closers() },
                Some(next) if next.index == unexpected => next,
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

    fn insert(&mut self, index: usize, token: TokenKind) {
        let offset = self.tokens.get(index).map_or(self.source.text.len() as u32, |(_, span)| span.start);
        self.tokens.insert(index, (token, Span { start: offset, end: offset }));
    }

    /// A language's first phrase stands for the terminals that start a statement.
    fn is_between_statements(&self, stop: &Stop) -> bool {
        self.syntax.phrases[0].1.split(' ').next().is_some_and(|terminal| stop.expects(terminal))
    }

    /// The terminal that closes a block, which is the last closer among the insertable terminals.
    fn block_closers(&self) -> Vec<String> {
        let closer = self.syntax.insertable.iter().rfind(|&&(_, token)| token.role == Role::Close);
        closer.map(|&(terminal, _)| terminal.to_owned()).into_iter().collect()
    }
}
