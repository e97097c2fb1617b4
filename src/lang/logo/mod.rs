//! Classic Logo.
//!
//! ```text
//! text → reader → items → parser → nodes → escape analysis → lowering → shared tree → bytecode
//! ```
//!
//! The grammar reads only words, lists and `to … end`. What a list means as code depends on how many inputs each
//! procedure takes, so a second parser does that, by recursive descent. `passes` repeats it until its `assumptions`
//! about the whole program hold. `program` compiles a file, and `eval` a list that a running program has made.

mod advice;
mod assumptions;
mod calls;
mod conditions;
mod cursor;
mod definition;
mod escape;
mod eval;
mod expressions;
mod forms;
mod grammar;
mod highlight;
mod items;
mod left_out;
mod lexer;
mod lower;
mod never_called;
mod node;
mod parser;
mod passes;
mod procedure;
mod program;
mod reader;
mod resolver;
mod rules;
mod split;
mod stack;
mod tolerant;
mod usage;
mod words;

pub(crate) use eval::COMPILER;
pub(super) use highlight::highlight;
pub(crate) use program::Binding;
pub(super) use program::compile;
pub(super) use rules::RULES;
pub(super) use tolerant::parse_tolerantly;
pub(super) use words::words;
