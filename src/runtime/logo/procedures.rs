//! What a name means when it is called while the program runs.

use crate::bytecode::{Callee, Export, ProcId};
use crate::vm::Value;

#[derive(Clone, Copy)]
pub(crate) enum Body {
    Compiled(ProcId),
    /// A list of inputs and lines, which is compiled when it is called.
    Text(Value),
    /// Another name for the primitive that this word names.
    Primitive(Value),
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub body: Body,
    pub callee: Callee,
    /// Whether compiled code calls it directly, so that it cannot be replaced.
    pub is_fixed: bool,
    pub text: Option<Value>,
}

impl Definition {
    /// `literals` are the values of the module's.
    pub fn of_export(export: &Export, literals: &[Value]) -> Self {
        Self {
            body: Body::Compiled(export.procedure),
            callee: Callee { signature: export.signature, is_macro: export.is_macro },
            is_fixed: export.is_fixed,
            text: export.text.map(|text| literals[text.index()]),
        }
    }

    pub(super) fn root(&self) -> Option<Value> {
        match self.body {
            Body::Compiled(_) => None,
            Body::Text(value) | Body::Primitive(value) => Some(value),
        }
    }
}
