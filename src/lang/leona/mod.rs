//! Leona: moves, turns, colours and `REP`. A file that has `=` also has variables and arithmetic.

mod front_end;
mod grammar;
mod lower;
mod token;
mod words;

pub(super) use front_end::{FRONT_END, WITHOUT_VARIABLES};
