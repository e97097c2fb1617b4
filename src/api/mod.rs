//! The library's public types. Everything here is a promise, so there is little of it.

mod picture;
mod program;
mod sink;

pub use picture::Picture;
pub use program::Program;
pub use sink::Sink;
