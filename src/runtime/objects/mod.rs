//! Strings and objects.

mod classes;
pub(crate) mod heap;
mod slow_path;
