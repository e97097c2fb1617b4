//! An array that is written out is copied each time that it is evaluated. A table that is only looked into need not be.

use super::call::Call;
use crate::lang::logo::node::{Kind, Node, Operation};
use crate::lang::logo::parser::Parser;

impl Parser<'_> {
    /// `item`, `pick` and `count`. If their array holds only words, nothing that they output can change it.
    pub(super) fn look_into_array(&self, mut call: Call<'_>) -> Node {
        if let Some(input) = call.inputs.last_mut()
            && let Kind::Apply(Operation::Primitive(primitive), copied) = &input.kind
            && let ("%copy", [literal @ Node { kind: Kind::Literal(array), .. }]) = (primitive.name(), &copied[..])
            && self.items.get(*array).members().iter().all(|&member| self.items.text(member).is_some())
            // At run time the compiler is not shown an array's members.
            && !self.is_run_time()
        {
            *input = literal.duplicate();
        }
        call.plain()
    }
}
