//! The rasterizer. A pixel has 64 sample points, one bit each, and a shape sets the bits that it covers. So shapes that
//! touch make solid ink, and going over a line again changes nothing.
//!
//! The `canvas` turns events into shapes and puts them in the `queue` of each horizontal `band` that they cross. The
//! `workers` paint bands independently, so the picture does not depend on the number of threads. A `capsule` or a
//! `figure` finds the samples that it covers, `tile` by tile. They go into the band's top `layer`, which is blended
//! into its `ground` when another ink arrives.

mod backdrop;
mod band;
mod batch;
mod blend;
mod canvas;
mod capsule;
mod compose;
mod flood;
mod flood_layers;
mod layer;
mod merge;
pub(crate) mod overlay;
mod painter;
mod poller;
mod polygon;
mod queue;
mod scanline;
mod spans;
#[cfg(test)]
mod tests;
mod tile;
mod workers;

pub(crate) use canvas::Canvas;
pub(crate) use flood_layers::{FloodLayers, FloodSurvey};
pub(crate) use painter::Painter;
pub(crate) use poller::Pace;
