//! Seeded property tests that hold the layers against each other. A failure prints the program.

mod analysis;
mod dense;
mod equivalence;
mod folding;
mod generate;
mod harness;
mod logo;
mod pictures;
mod reference;
