//! P505: a program is a list of moves, in the notation of its grammar or as OCaml and F# write it.

mod bindings;
mod chain;
mod front_end;
mod layout;
mod lexer;
mod lower;
mod shadows;
mod token;
mod value;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/p505.rs"
);

pub(super) use front_end::FRONT_END;
