//! Error-tolerant parsing of Logo, for editors. The compiler's reader stops at an unclosed bracket, so this has a small
//! parser of its own.
//!
//! In Logo only the receiver of a list decides whether it is code or data: `repeat` runs `[house]`, and `print` shows
//! it. So the parser counts each call's inputs, and `primitives` says what each input is used as. Data can also be run
//! later, as in `run :code`. `flow` finds which data that may be.

mod flow;
mod parser;
mod primitives;
mod procedures;
mod resolver;
mod tokens;
mod variables;

pub(in crate::lang) use parser::parse_tolerantly;
