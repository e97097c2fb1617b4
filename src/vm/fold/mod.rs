//! Loop folding. A block of constant moves and turns is a rigid motion plus a change of pen, so a loop over it is a
//! power of that motion, and costs what can be seen of it and not what it walks. `docs/folding.md` has the method.
//!
//! `candidates` finds the loops that may fold. When one is entered, `trace` turns it into a `graph`, whose nodes know
//! their `effect` on the pen and the counts. If `folder` finds it worth it, `geometry` and `bounds` give the result
//! in closed form, and `player` sends the sink whatever the `lens` says can be seen.

mod bounds;
mod candidates;
mod capsule;
mod cycles;
mod effect;
mod folder;
mod geometry;
mod graph;
mod hull;
mod lens;
mod memo;
mod motion;
mod patience;
mod player;
mod trace;

pub(super) use candidates::candidates;
pub(super) use folder::Folder;
