//! What values other than numbers mean. A runtime owns a VM, resumes it, and answers its requests for the slow path.
//!
//! A module's header says which of the two it needs: `logo` has words, lists and dynamic scope, and `objects` has strings
//! and objects. A language of numbers alone uses the second, and never allocates.

mod backtrace;
mod interface;
mod logo;
mod objects;

pub(crate) use interface::{Runtime, TurtleSettings};
pub(crate) use logo::{LogoRuntime, first_unknown_primitive, literal_values};
pub(crate) use objects::{MAX_TEXT_BYTES, ObjectRuntime};
