//! The rasterizer. Each pixel has 64 sample points, stored as one bit each, and a shape sets the bits of the samples
//! that it covers. Shapes that touch therefore leave no seam, and drawing a line twice changes nothing.
//!
//! 1. The `painter` takes a run's events and draws them on the `canvas`.
//! 2. The canvas puts each shape in the `queue` of every horizontal `band` that the shape crosses.
//! 3. When a `batch` of shapes is full, the `workers` paint the bands in parallel. Bands are independent, so the
//!    picture does not depend on the number of threads.
//! 4. `capsule` (for lines), `polygon` (for small areas) and `scanline` (for the rest) find the covered samples, one
//!    `tile` at a time.
//! 5. The samples go into the band's top `layer`, which is blended into its `backdrop` when another ink arrives.
//! 6. `compose` turns the bands into an image.

mod backdrop;
mod band;
mod batch;
mod blend;
mod canvas;
mod capsule;
mod compose;
mod flips;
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
mod simd;
mod spans;
#[cfg(test)]
mod tests;
mod tile;
mod workers;

#[cfg(test)]
pub(crate) use canvas::Canvas;
pub(crate) use flood_layers::{FloodLayers, FloodSurvey};
pub(crate) use painter::Painter;
pub(crate) use poller::Poller;
