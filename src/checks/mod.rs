//! All test-only code that is not one module's own unit tests: seeded property tests that hold the layers against each
//! other, and the fuzz targets. A failure prints the program.

pub mod fuzz;

#[cfg(test)]
mod analysis;
#[cfg(test)]
mod curves;
#[cfg(test)]
mod dense;
#[cfg(test)]
mod equivalence;
#[cfg(test)]
mod folding;
#[cfg(test)]
mod folding_manual;
#[cfg(test)]
mod generate;
#[cfg(test)]
mod harness;
#[cfg(test)]
mod logo;
#[cfg(test)]
mod logo_folding;
#[cfg(test)]
mod pictures;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod sequences;
#[cfg(test)]
mod trees;
#[cfg(test)]
mod walkthrough;
