//! The runtime for Logo: words and lists, dynamic scope, primitives, and code that is made while the program runs.
//!
//! `state` holds it all, and `slow_path` is the way in from the VM.

mod bindings;
mod cache;
mod calls;
mod cleanup;
mod compare;
mod deoptimize;
mod drawing;
mod errors;
mod eval;
mod flat_code;
mod heap;
mod inputs;
mod interface;
mod lists;
mod primitives;
mod procedures;
mod screen;
mod shapes;
mod show;
mod slice;
mod slow_path;
mod state;
mod travel;
mod unread_input;
mod word;
mod words;

pub(crate) use heap::literal_values;
pub(crate) use primitives::first_unknown as first_unknown_primitive;
pub(crate) use state::LogoRuntime;
