//! Classic Logo.
//!
//! ```text
//! text → reader → items → parser and forms → nodes → analysis → lowering → shared tree → bytecode
//! ```
//!
//! The grammar reads only words, lists and `to … end`. What a list means as code depends on how many inputs each
//! procedure takes, so a second parser does that, for a file and for a list that a running program has made.

mod advice;
mod analysis;
mod calls;
mod facts;
mod forms;
mod highlight;
mod items;
mod late;
mod lexer;
mod lower;
mod mentions;
mod node;
mod parser;
mod procedure;
mod program;
mod reader;
mod rules;
mod split;
mod title;
mod tolerant;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/logo.rs"
);

pub(super) use highlight::highlight;
pub(crate) use late::COMPILER;
pub(crate) use program::Binding;
pub(super) use program::compile;
pub(super) use rules::RULES;
pub(super) use tolerant::parse_tolerantly;
pub(super) use words::words;
