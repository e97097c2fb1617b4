//! Folding. A block of moves and turns that always does the same is a rigid motion plus a change of pen, so it is
//! worked out once, however often it runs. `docs/folding.md` describes each step under the name that it has here.
//!
//! 1. `find` lists, before the run, the loops and calls that may fold. A `gate` in front of each decides when to try.
//! 2. `read` runs one on the interpreter, each distinct block once, and gives a `graph` of blocks with their `effect`.
//! 3. `jump` works out where the graph leaves the turtle, and its bounds.
//! 4. `list` sends a sink all its segments, or `picture` those that can be seen.
//!
//! The `folder` takes a loop or call through these steps.

mod effect;
mod find;
mod folder;
mod gate;
mod graph;
mod jump;
mod list;
mod picture;
mod prefix;
mod read;

pub(crate) use crate::vm::{Detail, Fidelity};
pub(crate) use find::{Candidates, Offer};
pub(crate) use folder::Folder;
pub(crate) use gate::Gate;

/// A table whose keys come from a program that is metered anyway, so a quick hash will do.
type QuickMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
