//! Classic Logo.
//!
//! ```text
//! text ─reader→ items ─parser, forms→ nodes ─lower→ shared tree → bytecode
//!                         └→ resolver → escape analysis ─┘
//! ```
//!
//! The grammar reads only words, lists and `to … end`. What a list means as code depends on how many inputs each
//! procedure takes, so a second parser does that, by recursive descent. `program` runs these passes over a file, and
//! `eval` over a list that a running program has made.

mod advice;
mod calls;
mod definition;
mod escape;
mod eval;
mod forms;
mod highlight;
mod items;
mod left_out;
mod lexer;
mod lower;
mod mentions;
mod node;
mod parser;
mod procedure;
mod program;
mod reader;
mod resolver;
mod rules;
mod split;
mod stack;
mod tolerant;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/logo.rs"
);

pub(crate) use eval::COMPILER;
pub(super) use highlight::highlight;
pub(crate) use program::Binding;
pub(super) use program::compile;
pub(super) use rules::RULES;
pub(super) use tolerant::parse_tolerantly;
pub(super) use words::words;
