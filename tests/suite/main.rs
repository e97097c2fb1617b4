//! Tests that drive the built programs as their users do.

mod bytecode;
mod encodings;
mod files;
mod flags;
mod folding;
mod grader;
mod grading;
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
