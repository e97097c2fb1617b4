//! Parses a list as code. That takes knowing how many inputs each procedure has, so no grammar can do it.
//!
//! This is a recursive descent. Its state and its loop over instructions are here; `expressions`, `calls` and `forms`
//! have the rest of its methods. It never fails: what is wrong becomes a node that fails when it is reached.
//!
//! An instruction is *deferred* if it calls a name that gets its meaning only while the program runs. It is then kept as
//! a list, and compiled when it is reached.

use std::collections::HashMap;
use std::mem::take;

use super::assumptions::{Assumptions, Fact};
use super::cursor::Cursor;
use super::items::Items;
use super::node::{At, Kind, Node};
use super::resolver::Resolver;
use super::split::{Piece, is_classic_delimiter, tokens};
use crate::bytecode::{Callee, Literal, LiteralId, Workspace};
use crate::diagnostic::Diagnostic;
use crate::lang::errors::MAX_NESTING;
use crate::source::Span;

/// What a name of one of the program's procedures means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// Always the procedure with this index.
    Fixed(usize, Callee),
    /// It is looked up at each call.
    Named(Callee),
    /// Even its number of inputs is known only when the call is reached.
    Deferred,
}

/// What the code at hand is part of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    TopLevel,
    Procedure,
    /// A computed list. It has no scope of its own, but belongs to whatever runs it.
    Inline,
}

pub(super) struct Parser<'a> {
    pub items: Items,
    pub resolver: Resolver,
    pub assumptions: Assumptions,
    pub context: Context,
    /// A file's procedures, by name.
    pub targets: HashMap<Box<str>, Target>,
    /// The running program, if this is a list that it has made.
    pub workspace: Option<&'a dyn Workspace>,
    /// Whether the instruction at hand has a name whose number of inputs cannot be known yet.
    pub is_deferred: bool,
    /// The first name in the instruction at hand that means nothing so far.
    pub unknown_name: Option<Box<str>>,
    pub warnings: Vec<Diagnostic>,
    /// How many unknown names have been given advice.
    pub advised: usize,
    /// Where code was first nested too deep.
    pub too_deep: Option<Span>,
    depth: usize,
}

/// How deep calls and parentheses may nest, with the lists that they run.
pub(super) const MAX_DEPTH: usize = MAX_NESTING;

impl<'a> Parser<'a> {
    pub fn new(items: Items, procedures: usize, workspace: Option<&'a dyn Workspace>) -> Self {
        Self {
            items,
            resolver: Resolver::new(procedures),
            assumptions: Assumptions::default(),
            context: Context::TopLevel,
            targets: HashMap::new(),
            workspace,
            is_deferred: false,
            unknown_name: None,
            warnings: Vec::new(),
            advised: 0,
            too_deep: None,
            depth: 0,
        }
    }

    /// Forgets the last parse, but for what it has taught.
    pub fn restart(&mut self) {
        let fresh = Self::new(take(&mut self.items), self.resolver.procedures.len(), self.workspace);
        *self = Self { assumptions: take(&mut self.assumptions), ..fresh };
    }

    pub fn is_run_time(&self) -> bool {
        self.workspace.is_some()
    }

    /// Whether the program is taken to do something. A list that is compiled at run time cannot see the rest of the
    /// program, so it must expect everything.
    pub fn assumes(&self, fact: Fact) -> bool {
        self.is_run_time() || self.assumptions.holds(fact)
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.workspace.is_some_and(|workspace| workspace.has_variable(name))
            || self.assumptions.holds(Fact::HasVariable(name.into()))
    }

    pub fn target(&self, name: &str) -> Option<Target> {
        match self.workspace {
            Some(workspace) => workspace.procedure(name).map(Target::Named),
            None => self.targets.get(name).copied(),
        }
    }

    pub fn cursor(&self, members: &[LiteralId], span: Span) -> Cursor {
        let is_name = |word: &str| match word.strip_prefix(':') {
            Some(name) => !name.contains(is_classic_delimiter) && self.has_variable(name),
            None => self.target(word).is_some() || (!word.contains(is_classic_delimiter) && self.has_variable(word)),
        };
        Cursor::new(tokens(&self.items, members, span, &is_name))
    }

    /// Some members of a list as instructions. The last may give a value.
    pub fn block(&mut self, members: &[LiteralId], span: Span) -> Node {
        let scope = self.resolver.open();
        let block = self.instructions(members, span, false);
        self.resolver.close(scope);
        block
    }

    /// If `is_about_to_run`, the first instruction is about to run, so nothing can be gained by deferring it.
    pub fn instructions(&mut self, members: &[LiteralId], span: Span, is_about_to_run: bool) -> Node {
        let mut cursor = self.cursor(members, span);
        let outer = (take(&mut self.is_deferred), take(&mut self.unknown_name));
        let mut nodes = Vec::new();
        while cursor.peek().is_some() {
            let start = cursor.member().filter(|&start| start > 0 || !is_about_to_run);
            nodes.push(self.instruction(members, start, &mut cursor, span));
        }
        (self.is_deferred, self.unknown_name) = outer;
        At(span).sequence(nodes)
    }

    /// `start` is the index of the instruction's first member, if it can be deferred.
    fn instruction(&mut self, members: &[LiteralId], start: Option<usize>, cursor: &mut Cursor, span: Span) -> Node {
        let ran_computed_code = self.resolver.usage.runs_computed_code;
        let node = self.expression(cursor);
        let (is_deferred, unknown_name) = (take(&mut self.is_deferred), take(&mut self.unknown_name));
        match (start, unknown_name) {
            (Some(start), _) if is_deferred => self.defer(members, start, cursor, span),
            (Some(start), Some(name)) if self.assumes(Fact::RunsComputedCode) => {
                // That code may have given the name a meaning by the time that this is reached.
                let at = At(node.span);
                let questions = ["definedp", "namep"].map(|question| at.primitive(question, [at.word(&name)]));
                let deferred = self.defer(members, start, cursor, span);
                at.if_else(at.node(Kind::Logic(true, questions.into())), deferred, node)
            }
            (_, Some(_)) => {
                // The instruction fails, so it does not matter that its inputs were misread as code to run.
                self.resolver.usage.runs_computed_code = ran_computed_code;
                node
            }
            (_, None) => node,
        }
    }

    /// Leaves the members from `start` on to be compiled when they are reached. They end where a later line starts with
    /// a command, so that errors keep their lines.
    fn defer(&mut self, members: &[LiteralId], start: usize, cursor: &mut Cursor, span: Span) -> Node {
        let mut open = 0;
        while let Some(piece) = cursor.peek() {
            let starts_line = cursor.member().is_some_and(|member| self.items.starts_line(members[member]));
            match piece {
                Piece::Name(name) if starts_line && open == 0 && self.starts_instruction(name) => break,
                Piece::Open => open += 1,
                Piece::Close => open = 0.max(open - 1),
                _ => {}
            }
            cursor.take();
        }
        let end = cursor.member().unwrap_or(members.len());
        let at = At(self.items.span(members[start]).unwrap_or(span));
        let list = self.items.add(Literal::List(members[start..end].to_vec()));
        self.run(at, at.node(Kind::Literal(list)))
    }

    /// Parses one level further down, unless that is too deep.
    pub fn deeper(&mut self, span: Span, parse: impl FnOnce(&mut Self) -> Node) -> Option<Node> {
        if self.depth > MAX_DEPTH {
            self.too_deep.get_or_insert(span);
            return None;
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        Some(node)
    }
}
