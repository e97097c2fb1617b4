//! A data-flow graph, to find which data a program may run as code or use as a name.
//!
//! A node stands for the values of an expression, of a variable or of a procedure's output. An edge leads back to where
//! those values come from. The order of statements is ignored, and variables of one name share a node, so the answer
//! may hold more data than a run could use, but never less.

use std::collections::HashMap;
use std::ops::Range;

use super::primitives::{change, is_reflective, is_special_variable};
use super::tokens::{Sigil, Token};
use crate::bytecode::primitives::{Kind, Primitive};
use crate::lang::computed_names::{Change, ComputedNames, NameSources};
use crate::lang::logo::calls::built_in;
use crate::lang::token::Role;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct NodeId(usize);

/// Numbers and truths, which hold no name.
pub(super) const NO_WORDS: NodeId = NodeId(0);
/// All values that are run, or used as the name of a procedure.
pub(super) const RUN: NodeId = NodeId(1);
/// All values that are used as the name of a variable.
pub(super) const VARIABLE_NAMES: NodeId = NodeId(2);
/// All values that are kept in an array or a property list, thrown, or given to a template.
pub(super) const STORED: NodeId = NodeId(3);
/// The values of all variables, which is what `thing` gives for a computed name.
pub(super) const ANY_VARIABLE: NodeId = NodeId(4);
/// The values that are assigned to a computed name, and so may be in any variable.
pub(super) const ASSIGNED_ANYWHERE: NodeId = NodeId(5);
const FIXED_NODES: usize = 6;

#[derive(Default)]
struct Node {
    sources: Vec<NodeId>,
    /// For a word or a list that is written out, its tokens.
    literal: Range<usize>,
    /// For a call of a primitive, what it does to words, and its place.
    change: (Change, Span),
}

pub(super) struct Flow {
    nodes: Vec<Node>,
    variables: HashMap<Box<str>, NodeId>,
    outputs: HashMap<Box<str>, NodeId>,
    reflection: Option<Span>,
}

impl Flow {
    pub fn new() -> Self {
        let nodes = (0..FIXED_NODES).map(|_| Node::default()).collect();
        let mut flow = Self { nodes, variables: HashMap::new(), outputs: HashMap::new(), reflection: None };
        // Code can name variables, and Logo runs `:startup` by itself.
        flow.connect(RUN, VARIABLE_NAMES);
        let startup = flow.variable("startup");
        flow.connect(startup, RUN);
        flow
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    /// A node that only passes values on.
    pub fn node(&mut self) -> NodeId {
        self.add(Node::default())
    }

    pub fn literal(&mut self, tokens: Range<usize>) -> NodeId {
        self.add(Node { literal: tokens, ..Node::default() })
    }

    pub fn connect(&mut self, from: NodeId, to: NodeId) {
        if from != NO_WORDS && to != NO_WORDS {
            self.nodes[to.0].sources.push(from);
        }
    }

    pub fn variable(&mut self, name: &str) -> NodeId {
        if let Some(&node) = self.variables.get(name) {
            return node;
        }
        let node = self.node();
        self.variables.insert(name.into(), node);
        self.connect(ASSIGNED_ANYWHERE, node);
        self.connect(node, ANY_VARIABLE);
        node
    }

    /// Adds the node for a procedure's outputs.
    pub fn output_of(&mut self, procedure: &str) -> NodeId {
        let node = self.node();
        self.outputs.insert(procedure.into(), node);
        node
    }

    /// The output of a call of a primitive. The caller connects its inputs.
    pub fn primitive(&mut self, name: &str, span: Span) -> NodeId {
        let may_give_words = |primitive: &&Primitive| primitive.kind != Kind::Command && !primitive.is_predicate();
        let Some(primitive) = built_in(name).filter(may_give_words) else { return NO_WORDS };
        if is_reflective(primitive.name()) {
            self.reflection.get_or_insert(span);
        }
        let Some(change) = change(primitive.name()) else { return NO_WORDS };
        let sources = if change == Change::None { Vec::new() } else { vec![STORED] };
        self.add(Node { sources, change: (change, span), ..Node::default() })
    }

    /// Assumes that any value may be run. It is the fallback for a program whose calls cannot be parsed with certainty.
    pub fn run_everything(&mut self) {
        self.nodes[RUN.0].sources = (0..self.nodes.len()).map(NodeId).collect();
    }

    /// Finds the names that the program may compute. Data that is never run or used as a name becomes plain text.
    pub fn finish(mut self, tokens: &mut [Token]) -> ComputedNames {
        let mut is_reached = Vec::new();
        let mut sources = NameSources::default();
        self.trace_back(RUN, tokens, &mut is_reached, &mut sources);
        let procedures = sources.clone();
        let is_run = is_reached.clone();
        self.trace_back(VARIABLE_NAMES, tokens, &mut is_reached, &mut sources);

        for (node, _) in self.nodes.iter().zip(is_run).filter(|&(_, is_run)| !is_run) {
            for token in &mut tokens[node.literal.clone()] {
                if !matches!(token.role, Role::OpenBlock | Role::Close | Role::Number) {
                    token.role = Role::Text;
                }
            }
        }
        ComputedNames {
            procedures,
            variables: sources,
            reflection: self.reflection,
            is_special_variable: Some(is_special_variable),
        }
    }

    /// Adds all that flows into `sink` to `found`, but for the nodes that have been reached before.
    fn trace_back(&mut self, sink: NodeId, tokens: &[Token], is_reached: &mut Vec<bool>, found: &mut NameSources) {
        let is_word = |token: &Token| !matches!(&*token.name, "" | "true" | "false");
        let mut pending = vec![sink];
        while let Some(NodeId(index)) = pending.pop() {
            is_reached.resize(self.nodes.len(), false);
            if std::mem::replace(&mut is_reached[index], true) {
                continue;
            }
            let node = &self.nodes[index];
            pending.extend(&node.sources);
            if node.change.0 > found.change {
                (found.change, found.changed_at) = node.change;
            }
            for token in tokens[node.literal.clone()].iter().filter(|token| is_word(token)) {
                found.words.push((token.name.clone(), token.span));
                if sink == RUN {
                    self.values_used_by(token, &mut pending);
                }
            }
        }
    }

    /// Data that is run may read a variable or make a call, and then run that value in turn.
    fn values_used_by(&mut self, token: &Token, pending: &mut Vec<NodeId>) {
        // A quoted word may be a whole line of code, as in `run "|fd :size|`.
        let is_separator = |character: char| character.is_whitespace() || "[]():\"".contains(character);
        for name in token.name.split(is_separator) {
            pending.extend(self.variables.get(name));
            if token.sigil == Sigil::Colon {
                continue;
            }
            pending.extend(self.outputs.get(name));
            match built_in(name) {
                Some(primitive) if primitive.name() == "thing" => pending.push(ANY_VARIABLE),
                Some(_) => pending.push(self.primitive(name, token.span)),
                None if name.starts_with('?') => pending.push(self.primitive("?", token.span)),
                None => {}
            }
        }
    }
}
