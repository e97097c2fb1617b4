//! Tests that drive the built `leonac` and `leonavm` as their users do.

mod bytecode;
mod encodings;
mod files;
mod flags;
mod folding;
mod hints;
mod limits;
mod logo;
mod logo_pictures;
mod manual;
mod messages;
mod mistakes;
mod outputs;
mod pages;
mod pictures;
#[cfg(unix)]
mod pipes;
mod plots;
mod programs;
mod support;
#[cfg(unix)]
mod terminal;
mod viewers;
