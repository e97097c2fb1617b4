//! Hogo: a small Logo with one command to a line, prefix arithmetic and a palette.

mod front_end;
mod lower;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/hogo.rs"
);

pub(super) use front_end::FRONT_END;
