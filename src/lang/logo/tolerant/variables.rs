//! Ties Logo's variables to their declarations. Scope is dynamic: a name that a procedure does not bind itself means a
//! local of whoever called it, or else the global. All that such a name may mean are linked, and so are renamed together.

use std::collections::{HashMap, HashSet};

use super::tokens::Token;
use crate::compile::{Declaration, DeclarationId, NameKind, Names};
use crate::source::Span;

/// Stands in place of a procedure's index, for the code outside all procedures.
pub(super) const TOP_LEVEL: usize = usize::MAX;
/// Likewise, for all the data that the program runs.
pub(super) const COMPUTED_CODE: usize = usize::MAX - 1;

/// How many calls are followed in all, to find whose locals a procedure can see. Past that, it may see anyone's.
const MAX_CALLS_FOLLOWED: usize = 1_000_000;

/// An input, a local or a loop's counter.
struct Local {
    declaration: DeclarationId,
    scope: Span,
}

/// An occurrence of a name that no local in its own procedure has.
struct Free {
    procedure: usize,
    span: Span,
    is_write: bool,
}

#[derive(Default)]
struct Variable {
    /// Each with its procedure, in the order of the text.
    locals: Vec<(usize, DeclarationId)>,
    /// The locals of the current procedure whose scopes may not have ended, the innermost last.
    open: Vec<Local>,
    free: Vec<Free>,
}

/// It is told of the names in the order of the text.
#[derive(Default)]
pub(super) struct Variables {
    by_name: HashMap<Box<str>, Variable>,
    /// The occurrences of locals, and whether each writes.
    bound: Vec<(Span, DeclarationId, bool)>,
    callers: HashMap<usize, HashSet<usize>>,
}

impl Variables {
    pub fn call(&mut self, caller: usize, callee: usize) {
        self.callers.entry(callee).or_default().insert(caller);
    }

    pub fn bind(&mut self, procedure: usize, token: &Token, declaration: DeclarationId, scope: Span) {
        let variable = self.by_name.entry(token.name.clone()).or_default();
        variable.locals.push((procedure, declaration));
        variable.open.push(Local { declaration, scope });
    }

    pub fn is_bound(&mut self, token: &Token) -> bool {
        self.by_name.get_mut(&token.name).is_some_and(|variable| variable.local_at(token.span).is_some())
    }

    pub fn read(&mut self, procedure: usize, token: &Token) {
        self.add_occurrence(procedure, token, false);
    }

    pub fn write(&mut self, procedure: usize, token: &Token) {
        self.add_occurrence(procedure, token, true);
    }

    fn add_occurrence(&mut self, procedure: usize, token: &Token, is_write: bool) {
        let variable = self.by_name.entry(token.name.clone()).or_default();
        match variable.local_at(token.span) {
            Some(local) => self.bound.push((token.span, local, is_write)),
            None => variable.free.push(Free { procedure, span: token.span, is_write }),
        }
    }

    /// Adds an occurrence that may mean a caller's local or the global.
    pub fn add_free(&mut self, procedure: usize, token: &Token, is_write: bool) {
        self.by_name.entry(token.name.clone()).or_default().free.push(Free { procedure, span: token.span, is_write });
    }

    /// Declares the globals, and adds every occurrence.
    pub fn resolve(&self, names: &mut Names, whole_file: Span) {
        for &(span, declaration, is_write) in &self.bound {
            names.add_occurrence(span, declaration, is_write);
        }
        let mut variables: Vec<_> = self.by_name.values().filter(|variable| !variable.free.is_empty()).collect();
        variables.sort_by_key(|variable| variable.free[0].span.start);
        let mut work = MAX_CALLS_FOLLOWED;
        for variable in variables {
            let seen = self.locals_seen(variable, &mut work);
            let mut writes = variable.free.iter().filter(|free| free.is_write);
            // Where a caller's local is in sight, a procedure's `make` is taken to set that.
            let first_write = writes.find(|free| seen.is_empty() || free.procedure == TOP_LEVEL);
            let global =
                first_write.map(|free| names.declare(Declaration::new(NameKind::Variable, free.span, whole_file)));
            let Some(meant) = global.or(seen.first().copied()) else { continue };
            for local in seen {
                names.link(local, meant);
            }
            for free in &variable.free {
                names.add_occurrence(free.span, meant, free.is_write);
            }
        }
    }

    /// The locals of every procedure that can be in progress where the variable is free.
    fn locals_seen(&self, variable: &Variable, work: &mut usize) -> Vec<DeclarationId> {
        if variable.locals.is_empty() {
            return Vec::new();
        }
        let mut pending: Vec<_> = variable.free.iter().map(|free| free.procedure).collect();
        pending.dedup();
        let mut reached = HashSet::new();
        while let Some(callee) = pending.pop().filter(|_| *work > 0) {
            for &caller in self.callers.get(&callee).into_iter().flatten() {
                *work = work.saturating_sub(1);
                if reached.insert(caller) {
                    pending.push(caller);
                }
            }
        }
        let is_seen = |(procedure, _): &&(usize, DeclarationId)| *work == 0 || reached.contains(procedure);
        variable.locals.iter().filter(is_seen).map(|&(_, declaration)| declaration).collect()
    }
}

impl Variable {
    fn local_at(&mut self, span: Span) -> Option<DeclarationId> {
        while self.open.pop_if(|local| local.scope.end < span.start).is_some() {}
        // A counter's scope starts after its bounds, so the one before it may be meant.
        let mut innermost = self.open.iter().rev().take(2);
        innermost.find(|local| local.scope.touches(span.start)).map(|local| local.declaration)
    }
}
