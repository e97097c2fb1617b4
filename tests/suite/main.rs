//! Tests that drive the built `leonac` and `leonavm` as their users do.

mod bytecode;
mod encodings;
mod files;
mod flags;
mod folding;
mod hints;
mod limits;
mod manual;
mod messages;
mod outputs;
mod pictures;
#[cfg(unix)]
mod pipes;
mod programs;
mod support;
#[cfg(unix)]
mod terminal;
