//! The interface by which a running program calls a compiler. The host provides one, so the runtime can run a list as
//! code without importing a front end.

use super::symbols::{Literal, Signature};
use super::verify::Verified;
use crate::diagnostic::Diagnostic;

pub(crate) struct Compiler {
    /// Reads a text as a list, which is the last of the literals.
    pub read: fn(&str) -> Result<Vec<Literal>, Diagnostic>,
    /// Splits one word of a list as code is split.
    pub split: fn(&str) -> Vec<String>,
    /// Makes a module whose one export is the code. Its literals start with those of the request, its variables are
    /// matched to the program's by name, and it moves the turtle only through primitives.
    pub compile: fn(Request<'_>) -> Result<Verified, Diagnostic>,
    /// As `compile`, but the module serves whatever numbers and quoted words stand at the literals that are marked as
    /// varying. There is none if the compiler needs one of their values.
    pub compile_shape: fn(Request<'_>, Vec<bool>) -> Option<Verified>,
}

pub(crate) struct Request<'a> {
    /// The last is what is to be compiled.
    pub literals: Vec<Literal>,
    pub purpose: Purpose,
    pub workspace: &'a dyn Workspace,
}

/// The running program's procedures and variables, as things stand. Names are canonical.
pub(crate) trait Workspace: Sync {
    fn procedure(&self, name: &str) -> Option<Callee>;

    fn has_variable(&self, name: &str) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// A list of instructions.
    Run,
    /// A template, which is given so many inputs.
    Template(u32),
    /// The name of a primitive, which is given so many inputs, whatever procedure may now have that name.
    Primitive(u32),
    /// A procedure's inputs and lines.
    Procedure,
}

/// What a compiler must know of a procedure to read a call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Callee {
    pub signature: Signature,
    pub is_macro: bool,
}
