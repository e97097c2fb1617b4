//! The rasterizer. A turtle draws only capsules, so a pixel's coverage follows from its distance to a segment, and
//! sixteen pixels are done at a time in whatever vector instructions the processor has.
//!
//! Strokes are queued and sorted into horizontal bands, which threads paint independently. Each band takes its
//! strokes in order, so the picture does not depend on the number of threads.

mod band;
mod blend;
mod canvas;
mod chain;
mod coverage;
mod crew;
mod queue;
#[cfg(test)]
mod tests;

pub(crate) use canvas::Canvas;
