//! Turtle: two-letter commands, expressions, globals and recursive procedures.

mod front_end;
mod grammar;
mod lower;
mod token;
mod words;

pub(super) use front_end::FRONT_END;
