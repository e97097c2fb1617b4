//! The state that a program of words and lists keeps, beside the machine's stack and turtle. `runtime` and
//! `primitives` act on it.

mod cache;
mod compiler;
mod drawing;
mod frames;
mod pairs;
mod procedures;
mod state;
mod store;
mod variables;
mod word;

pub mod spelling;

pub(super) use cache::Unit;
pub(crate) use compiler::{Callee, Compiler, Purpose, Request};
pub(super) use drawing::{Corner, Edges, Held, Paint, PenMode, Shape};
pub(super) use frames::{Cleanup, Handler, Owner, UNWIND};
pub(super) use procedures::{Body, Definition};
pub(super) use state::{CallSite, Symbolic};
pub(super) use store::{MAX_BYTES, Store, too_much_memory};
pub(super) use word::Word;
