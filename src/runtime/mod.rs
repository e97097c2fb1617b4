//! What values other than numbers mean.

pub(crate) mod logo;
pub(crate) mod objects;

pub(crate) use logo::heap::Store;
pub(crate) use logo::primitives::{Primitive, cosine, sine};
pub(crate) use logo::state::Symbolic;
pub(crate) use objects::heap::{Heap, MAX_TEXT_BYTES};
