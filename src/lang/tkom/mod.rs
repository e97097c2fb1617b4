//! TKOM: a small dynamically typed language in which turtles, pens, positions and colours are objects.

mod front_end;
mod grammar;
mod lower;
mod token;
mod words;

pub(super) use front_end::FRONT_END;
