//! The storage of lists. A runtime owns and collects it, and lends it to the dispatch loop.
//!
//! A list starts out as a chain of `pairs`, which is the quickest to take apart and to extend at the front. Once a long
//! one is counted, indexed or used at its back, it is flattened into one of the `vectors`, for which all that is quick.
//! A pair's rest may be in either form.

mod pairs;
mod store;
mod trie;
mod vectors;

pub(crate) use pairs::Pair;
pub(crate) use store::Lists;
pub(crate) use trie::{End, Vector};
