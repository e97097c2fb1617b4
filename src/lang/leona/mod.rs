//! Leona: moves, turns, colours and `REP`. A file that has `=` also has variables and arithmetic.

mod front_end;
mod lower;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/leona.rs"
);

pub(super) use front_end::{FRONT_END, WITHOUT_VARIABLES};
