//! TKOM: a small dynamically typed language in which turtles, pens, positions and colours are objects.

mod front_end;
mod lower;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/tkom.rs"
);

pub(super) use front_end::FRONT_END;
