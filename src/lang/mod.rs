//! The front ends. Each language is a folder, with a grammar under `grammar/`. The files here are what they share:
//!
//! - `language`, `front_end`, `syntax`, `words`: how a language is described.
//! - `pipeline`, `parse`, `token`, `token_stream`: compiling a text.
//! - `errors`, `expected`, `hints`, `typography`, `suggest`, `pasted`, `causes`, `swapped`, `encoding`,
//!   `never_called`: its errors and warnings.
//! - `detect`, `likeness`, `mistaken`: guessing its language.
//! - `tolerant`, `repair`, `computed_names`, `highlight`: reading an unfinished text for an editor.

mod hogo;
mod leona;
mod logo;
mod p505;
mod tkom;
mod turtle;

mod causes;
mod computed_names;
mod detect;
mod encoding;
mod errors;
mod expected;
mod front_end;
mod highlight;
mod hints;
mod language;
mod likeness;
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod mistaken;
mod never_called;
mod parse;
mod pasted;
mod pipeline;
mod repair;
mod suggest;
mod swapped;
mod syntax;
mod token;
mod token_stream;
mod tolerant;
mod typography;
mod words;

pub(crate) use computed_names::ComputedNames;
pub(crate) use detect::{detect, guess_note};
pub(crate) use front_end::{ColorNotation, NameRule};
pub use language::Language;
pub(crate) use logo::COMPILER;
#[cfg_attr(not(feature = "programs"), allow(unused_imports))]
pub(crate) use mistaken::meant_instead_of;
pub(crate) use pipeline::{Compiled, compile, compile_for_kattis};
pub(crate) use token::{Lexeme, Role};
pub(crate) use tolerant::TolerantParse;
pub(crate) use words::{Word, WordKind};
#[cfg(test)]
pub(crate) use {logo::Binding, pipeline::compile_logo, pipeline::parsed};
