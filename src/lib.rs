//! A turtle-graphics toolchain.

mod bytecode;
mod diagnostic;
mod geometry;
mod source;
