//! P505: a program is a list of moves, in the notation of its grammar or as OCaml and F# write it.

mod bindings;
mod chain;
mod front_end;
mod grammar;
mod layout;
mod lexer;
mod lower;
mod shadows;
mod token;
mod value;
mod words;

pub(super) use front_end::FRONT_END;
