//! What the code generator needs to know of a language, as data.

use crate::bytecode::{Op, Start};
use crate::geometry::Rgb;

pub(crate) struct Rules {
    pub start: Start,
    pub palette: &'static [Rgb],
    pub scoping: Scoping,
    pub builtins: &'static [Builtin],
    /// What the language calls a procedure.
    pub procedure: &'static str,
}

impl Rules {
    /// The rules of a language that has nothing special but its starting state.
    pub const fn starting(start: Start) -> Self {
        Self { start, palette: &[], scoping: Scoping::Isolated, builtins: &[], procedure: "procedure" }
    }
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scoping {
    /// Whatever is not a parameter is a global.
    Global,
    /// A variable belongs to the block that first assigns it, and a procedure sees only its own.
    Isolated,
    /// As `Isolated`, but a procedure can also read the top level's variables.
    ReadsGlobals,
}

/// A function that is one instruction.
pub(crate) struct Builtin {
    pub name: &'static str,
    /// The instruction, given the number of arguments.
    pub op: fn(u32) -> Op,
    pub arities: &'static [u32],
    /// Whether a program may define a function of the same name, which then wins.
    pub replaceable: bool,
}
