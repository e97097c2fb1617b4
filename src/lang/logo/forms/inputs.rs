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

    /// As [`Self::list_in`], but free of the borrow, so that the members can be parsed.
    pub(super) fn members_in(&self, node: &Node) -> Option<Vec<LiteralId>> {
        self.list_in(node).map(<[_]>::to_vec)
    }

    /// The code that an input stands for. A list that is written out is compiled in place.
    pub(super) fn code(&mut self, at: At, input: Node) -> Node {
        match self.members_in(&input) {
            Some(members) => self.block(&members, input.span),
            None => self.run(at, input),
        }
    }

    /// Runs a value as code.
    pub(in crate::lang::logo) fn run(&mut self, at: At, code: Node) -> Node {
        self.resolver.runs_computed_code();
        at.primitive("run", [code])
    }

    /// Evaluates inputs once and in order, into temporaries. `build` gets nodes that read those, and may duplicate them.
    pub(super) fn with_temporaries(
        &mut self,
        at: At,
        inputs: Vec<Node>,
        build: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Node {
        let mut temporaries = Vec::new();
        let hold = |input: Node| {
            if input.is_constant() {
                return input;
            }
            let temporary = self.resolver.temporary();
            let span = input.span;
            temporaries.push((temporary, input));
            At(span).read(temporary)
        };
        let inputs = inputs.into_iter().map(hold).collect();
        let body = build(self, inputs);
        if temporaries.is_empty() { body } else { at.let_in(temporaries, body) }
    }

    /// As [`Self::with_temporaries`], for inputs of which all but the first are code. Code that is written out needs none.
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
        // If the input is a literal that varies, its value is needed after all. Else this would go on without end.
        self.items.has_read_varying.set(true);
        let at = call.at;
        let quoted = call.inputs.into_iter().map(|input| at.primitive("quoted", [input]));
        let words: Vec<Node> = std::iter::once(at.word(call.primitive.name())).chain(quoted).collect();
        self.run(at, at.primitive("list", words))
    }
}
