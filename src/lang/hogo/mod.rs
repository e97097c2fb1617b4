//! Hogo: a small Logo with one command to a line, prefix arithmetic and a palette.

mod front_end;
mod grammar;
mod lower;
mod token;
mod words;

pub(super) use front_end::FRONT_END;
