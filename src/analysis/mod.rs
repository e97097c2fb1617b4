//! What an editor asks about a program: its errors, completions, help, definitions, uses, outline and colours.
//!
//! It does no I/O and never runs the program. A place is a byte offset in the text as it was given, and every answer
//! works on a text with errors in it.

mod completion;
mod hover;
mod index;
mod navigation;
mod rename;
mod semantic_tokens;
mod snapshot;
mod swatches;

pub(crate) use completion::{Completion, CompletionKind};
pub(crate) use hover::Hover;
pub(crate) use navigation::OutlineItem;
pub(crate) use semantic_tokens::Class;
pub(crate) use snapshot::Analysis;
pub(crate) use swatches::Color;
