//! A program's text, and places in it.

mod decode;
mod polish;
mod span;
mod text;

pub(crate) use span::{Position, Span};
pub(crate) use text::{MAX_FILE_SIZE, Source};
