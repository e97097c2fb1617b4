//! A call of a primitive, as each special form receives it.

use crate::bytecode::primitives::Primitive;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::lang::logo::node::{At, Kind, Node, Operation, primitive};

/// A call of a primitive, with as many inputs as it allows.
pub(in crate::lang::logo) struct Call<'a> {
    pub primitive: &'static Primitive,
    /// The name that it is called by.
    pub name: &'a str,
    pub at: At,
    pub inputs: Vec<Node>,
}

impl Call<'_> {
    pub(super) fn of(name: &'static str, at: At, inputs: Vec<Node>) -> Self {
        Self { primitive: primitive(name), name, at, inputs }
    }

    /// The call as it stands.
    pub(super) fn plain(self) -> Node {
        self.at.node(Kind::Apply(Operation::Primitive(self.primitive), self.inputs))
    }

    /// The inputs of a primitive that takes just so many.
    pub(super) fn take<const N: usize>(self) -> [Node; N] {
        self.inputs.try_into().ok().expect("the inputs have been counted")
    }

    pub(super) fn only(self) -> Node {
        let [input] = self.take();
        input
    }

    /// The error for an input that is written out, and is not of the right form.
    pub(super) fn malformed(&self) -> Node {
        let error = Diagnostic::error(ErrorKind::Type, format!("the inputs of `{}` have the wrong form", self.name));
        let example = self.primitive.example.split(" ; ").next().unwrap_or_default();
        self.at.fail(Vec::new(), error.help(format!("it is written as in `{example}`")))
    }
}
