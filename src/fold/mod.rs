//! Folding. A block of moves and turns that always does the same is a rigid motion plus a change of pen, so it is
//! worked out once, however often it runs. `docs/folding.md` describes each step under the name that it has here.
//!
//! 1. `find` lists, before the run, the loops and calls that may fold. Each gets a breakpoint, which `backoff` sets.
//! 2. `trace` runs one on the VM, each distinct block once, and gives a `graph` of blocks with their `effect`.
//! 3. `jump` works out where the graph leaves the turtle, and its bounds.
//! 4. `list` sends a sink all its segments, or `picture` those that can be seen.
//!
//! The `folder` takes a loop or call through these steps.

mod backoff;
mod detail;
mod effect;
mod find;
mod folder;
mod graph;
mod jump;
mod list;
mod meter;
mod picture;
mod prefix;
mod quick_map;
mod trace;

pub(crate) use detail::{Detail, Fidelity};
pub(crate) use find::{FoldSite, fold_sites};
pub(crate) use folder::Folder;
