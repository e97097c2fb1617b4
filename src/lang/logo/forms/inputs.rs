//! What the special forms do with their inputs: compile a list in place, or evaluate an input once to use it many times.

use super::call::Call;
use crate::bytecode::LiteralId;
use crate::lang::logo::node::{At, Kind, Node};
use crate::lang::logo::parser::Parser;

impl Parser<'_> {
    /// The members of a list that is written out.
    pub(in crate::lang::logo) fn list_in(&self, node: &Node) -> Option<&[LiteralId]> {
        if let Kind::Literal(id) = node.kind { self.items.members(id) } else { None }
    }

    /// As [`Self::list_in`], for a list that will not be needed as data.
    pub(super) fn consume(&mut self, node: &Node) -> Option<Vec<LiteralId>> {
        let members = self.list_in(node)?.to_vec();
        if let Kind::Literal(id) = node.kind {
            self.consumed.insert(id);
        }
        Some(members)
    }

    /// The code that an input stands for. A list that is written out is compiled in place.
    pub(super) fn code(&mut self, at: At, input: Node) -> Node {
        match self.consume(&input) {
            Some(members) => self.block(&members, input.span),
            None => self.run(at, input),
        }
    }

    /// Runs a value as code.
    pub(in crate::lang::logo) fn run(&mut self, at: At, code: Node) -> Node {
        self.resolver.runs_unknown_code();
        at.primitive("run", [code])
    }

    /// Evaluates inputs once and in order, and builds a node from what can read them again and again.
    pub(super) fn with_temporaries(
        &mut self,
        at: At,
        inputs: Vec<Node>,
        build: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Node {
        let mut held = Vec::new();
        let hold = |input: Node| {
            if input.is_constant() {
                return input;
            }
            let temporary = self.resolver.temporary();
            let span = input.span;
            held.push((temporary, input));
            At(span).read(temporary)
        };
        let inputs = inputs.into_iter().map(hold).collect();
        let body = build(self, inputs);
        if held.is_empty() { body } else { at.let_in(held, body) }
    }

    /// As [`Self::with_temporaries`], for inputs of which all but the first are code. If that is written out, nothing is held.
    pub(super) fn with_code(&mut self, call: Call<'_>, build: impl FnOnce(&mut Self, Node, Vec<Node>) -> Node) -> Node {
        let build = |this: &mut Self, mut inputs: Vec<Node>| {
            let first = inputs.remove(0);
            build(this, first, inputs)
        };
        if call.inputs[1..].iter().all(Node::is_constant) {
            build(self, call.inputs)
        } else {
            self.with_temporaries(call.at, call.inputs, build)
        }
    }

    /// Puts a call together as a list and runs that, because it cannot be compiled without an input that is computed.
    pub(super) fn compile_at_run_time(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let quoted = call.inputs.into_iter().map(|input| at.primitive("quoted", [input]));
        let words: Vec<Node> = std::iter::once(at.word(call.primitive.name())).chain(quoted).collect();
        self.run(at, at.primitive("list", words))
    }
}
