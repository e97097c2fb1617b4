//! Turtle: two-letter commands, expressions, globals and recursive procedures.

mod front_end;
mod lower;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/turtle.rs"
);

pub(super) use front_end::FRONT_END;
