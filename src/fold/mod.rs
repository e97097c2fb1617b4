//! Folding: running a loop or a recursion without walking it. A block of moves and turns that always does the same is a
//! rigid motion plus a change of pen, so it is worked out once, however often it runs. `docs/folding.md` follows two
//! programs through these steps. If it meets an `obstacle`, `explain` words that for the user.
//!
//! 1. `find` lists, before the run, the loops and calls that may fold. Each gets a breakpoint, which `backoff` sets.
//! 2. `trace` runs one on the VM, each distinct block once, and records a `graph` of blocks with their `effect`.
//! 3. `closed_form` works out where the graph leaves the turtle, and its bounds.
//! 4. For a listing, `list` sends every segment. For a `picture`, the graph becomes a `scene`, which is culled to the
//!    view. If too many lines are left, `thin` drops those that others hide, or `rough` picks a few in haste.
//!
//! The `folder` takes a loop or call through these steps, and the `meter` counts their work.

mod backoff;
mod closed_form;
mod costs;
#[cfg(test)]
mod describe;
mod detail;
mod effect;
mod explain;
mod find;
mod folder;
mod graph;
mod list;
mod meter;
mod obstacle;
mod picture;
mod prefix;
mod purity;
mod quick_map;
mod rough;
mod scene;
mod sender;
mod thin;
mod trace;

pub(crate) use backoff::first_breakpoints;
pub(crate) use costs::Policy;
pub(crate) use detail::{Detail, Fidelity};
pub(crate) use find::{can_fold, fold_sites};
pub(crate) use folder::Folder;
