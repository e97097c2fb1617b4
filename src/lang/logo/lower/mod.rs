//! Lowers nodes to the tree that all languages share, from which the shared code generator makes a module.
//!
//! Logo resolves its own names. So the tree that it builds holds finished instructions, and the pools and frame sizes
//! that they refer to are added to the module afterwards.

mod commands;
mod debug_names;
mod expressions;
mod module;
mod pools;
mod state;
mod statements;

pub(super) use module::{Parsed, lower};
