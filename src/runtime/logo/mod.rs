//! Words and lists.

pub(crate) mod bindings;
pub(crate) mod cache;
pub(crate) mod calls;
pub(crate) mod cleanup;
pub(crate) mod compare;
pub(crate) mod drawing;
pub(crate) mod errors;
pub(crate) mod eval;
pub(crate) mod heap;
pub(crate) mod inputs;
pub(crate) mod primitives;
pub(crate) mod procedures;
pub(crate) mod show;
pub(crate) mod slow_path;
pub(crate) mod state;
pub(crate) mod travel;
pub(crate) mod word;
