//! Special forms: the primitives that are compiled to something other than a call. They are the control structures,
//! the templates, variables whose names are written out, arithmetic, and the turtle commands that have opcodes.

mod arithmetic;
mod arrays;
mod backquote;
mod call;
mod control;
mod dispatch;
mod inputs;
mod loops;
mod stand_ins;
mod templates;
mod turtle;
mod variables;

pub(super) use call::Call;
