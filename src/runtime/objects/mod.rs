//! The runtime for numbers, strings and objects.

mod classes;
mod heap;
mod interface;
mod slow_path;
mod state;

pub(crate) use heap::MAX_TEXT_BYTES;
pub(crate) use state::ObjectRuntime;
