//! The rasterizer. A pixel has 64 sample points, one bit each, and a shape sets the bits that it covers. So shapes that
//! touch make solid ink, and going over a line again changes nothing.
//!
//! The `canvas` turns events into shapes and puts them in the `queue` of each horizontal `band` that they cross. The
//! `workers` paint bands independently, so the picture does not depend on the number of threads. A `capsule` or a
//! `figure` finds the samples that it covers, `tile` by tile. They go into the band's top `layer`, which is blended
//! into its `ground` when another ink arrives.

mod band;
mod blend;
mod canvas;
mod capsule;
mod chain;
mod develop;
mod figure;
mod flood;
mod ground;
mod layer;
pub(crate) mod overlay;
mod pace;
mod painter;
mod polygon;
mod queue;
mod round;
mod sides;
mod stroke;
#[cfg(test)]
mod tests;
mod tile;
mod workers;

pub(crate) use canvas::Canvas;
pub(crate) use flood::{FloodLayers, FloodSurvey};
pub(crate) use pace::Pace;
pub(crate) use painter::Painter;
pub(crate) use stroke::Stroke;
