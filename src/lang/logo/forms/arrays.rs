//! An array that is written out is copied each time that it is evaluated. One that is only read need not be.

use super::call::Call;
use crate::lang::logo::node::{Kind, Node, Operation};
use crate::lang::logo::parser::Parser;

/// The literal, if a node is an array that is written out.
fn array_literal(node: &Node) -> Option<&Node> {
    match &node.kind {
        Kind::Apply(Operation::Primitive(primitive), inputs) if primitive.name() == "%copy" => inputs.first(),
        _ => None,
    }
}

/// Makes an input that is an array, written out, a constant like any other literal.
pub(super) fn skip_copy(input: &mut Node) {
    if let Some(literal) = array_literal(input) {
        *input = literal.duplicate();
    }
}

impl Parser<'_> {
    /// `item`, `pick` and `count`. If their array holds only words, nothing that they output can change it.
    pub(super) fn look_into_array(&self, mut call: Call<'_>) -> Node {
        if let Some(input) = call.inputs.last_mut()
            && let Some(Node { kind: Kind::Literal(array), .. }) = array_literal(input)
            && self.items.get(*array).members().iter().all(|&member| self.items.text(member).is_some())
            // At run time the compiler is not shown an array's members.
            && !self.is_run_time()
        {
            skip_copy(input);
        }
        call.plain()
    }
}
