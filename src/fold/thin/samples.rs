//! The points at which coverage is tested. They come in square cells of 64, so a cell is one word with a bit for each.

use super::stroke::CompactStroke;

pub(super) const CELL_SAMPLES: usize = 64;
/// A cell whose samples are all covered.
pub(super) const FULL: u64 = u64::MAX;
/// The distance between neighbouring samples, in cells.
pub(super) const SPACING: f32 = 1.0 / 8.0;
/// No point lies further from its nearest sample than this, in spacings.
pub(super) const COVERING_RADIUS: f64 = 0.65;
/// In pixels.
const LEAST_TOLERANCE: f64 = 1.0 / 128.0;

/// The `x` and the `y` of each sample, in cells from the middle of its cell.
///
/// They are a lattice that is nearly hexagonal, which leaves the smallest gaps. No two share a row or a column, so even
/// a horizontal line covers as many as its width says.
pub(super) static SAMPLES: [[f32; CELL_SAMPLES]; 2] = {
    let mut samples = [[0.0; CELL_SAMPLES]; 2];
    let mut index = 0;
    while index < CELL_SAMPLES {
        samples[0][index] = (index as f32 + 0.5) / 64.0 - 0.5;
        samples[1][index] = ((27 * index % 64) as f32 + 0.5) / 64.0 - 0.5;
        index += 1;
    }
    samples
};

/// How far apart the samples lie, and how much of a stroke counts as covering them.
///
/// A stroke covers only the samples in its *core*, which is narrower than the stroke by a margin. With a margin of
/// [`COVERING_RADIUS`], the stroke that covers a sample also inks all that lies between it and the next samples. Without
/// one, strokes that just cover the samples would leave pinholes between them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Sampling {
    pub cells_per_pixel: f32,
    /// How far a stroke may stick out of the others and still be dropped, in cells.
    pub tolerance: f32,
    /// The radius of the thinnest stroke and that of its core, in pixels. They stand apart because a core can be far
    /// smaller than the rounding error of a radius.
    thinnest: f32,
    thinnest_core: f32,
}

impl Sampling {
    pub fn new(spacing: f64, thinnest: f64, thinnest_core: f64) -> Self {
        let cells_per_pixel = SPACING / spacing as f32;
        // Two dots that are one spacing apart leave a dent this deep, and a smaller one falls between the samples.
        let dent = spacing * spacing / (8.0 * thinnest);
        let tolerance = dent.max(LEAST_TOLERANCE) as f32 * cells_per_pixel;
        Self { cells_per_pixel, tolerance, thinnest: thinnest as f32, thinnest_core: thinnest_core as f32 }
    }

    /// The distance between neighbouring samples, in pixels.
    pub fn spacing(&self) -> f64 {
        f64::from(SPACING / self.cells_per_pixel)
    }

    /// In pixels.
    pub fn margin(&self) -> f64 {
        f64::from(self.thinnest - self.thinnest_core)
    }

    /// How much wider the margin would have to be to close the gaps between the samples, in pixels.
    pub fn missing_margin(&self) -> f64 {
        (COVERING_RADIUS * self.spacing() - self.margin()).max(0.0)
    }

    pub fn without_margin(self) -> Self {
        Self { thinnest_core: self.thinnest, ..self }
    }

    /// The radius of a stroke's core, in cells.
    #[inline(always)]
    pub fn core_radius(&self, stroke: &CompactStroke) -> f32 {
        (stroke.radius - self.thinnest + self.thinnest_core).max(0.0) * self.cells_per_pixel
    }
}
