//! Composes the final image from the bands, on all cores.

use fearless_simd::Level;
use image::RgbaImage;

use super::band::Band;
use super::overlay::{draw_grid, grid, opaque};
use super::tile::BAND_HEIGHT;
use crate::diagnostic::Error;
use crate::geometry::Stage;
use crate::threads::{Check, for_each_in_parallel};

/// The image is composed in slabs of about this many pixels, and can be cancelled between two slabs.
const SLAB_PIXELS: usize = 1 << 23;
/// A smaller image is not worth starting a thread for.
const PARALLEL_PIXELS: usize = 1 << 17;

/// What happens to a band after it has been copied into the image.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Afterwards {
    Keep,
    /// The bands are freed as the image grows, so a huge one is never in memory twice.
    Free,
}

/// Paints the bands' queued shapes, and blends the bands over the background.
pub(super) fn compose(
    bands: &mut [&mut Band],
    stage: &Stage,
    level: Level,
    afterwards: Afterwards,
    check: Check<'_>,
) -> Result<RgbaImage, Error> {
    let width = stage.view.width as usize;
    let all_pixels = width * stage.view.height as usize;
    let band_pixels = width * BAND_HEIGHT;
    let background = stage.background.map_or([u8::MAX, u8::MAX, u8::MAX, 0], |color| opaque(color).0);
    let grid = grid(stage);
    let compose_band = |(band, rows, top): (&mut &mut Band, &mut [[u8; 4]], usize)| {
        rows.fill(background);
        draw_grid(rows.as_flattened_mut(), stage.view.width, top as i32, &grid);
        // Freeing a band lets the next band reuse its memory. That only costs time if all bands are allocated already.
        let is_worth_freeing = band.is_blank() || all_pixels > SLAB_PIXELS;
        match afterwards {
            Afterwards::Keep => band.paint_batch(level),
            Afterwards::Free => band.paint_queue(level),
        }
        band.blend_over(level, rows, 0, width);
        if afterwards == Afterwards::Free && is_worth_freeing {
            band.erase();
        }
    };
    let mut pixels: Vec<[u8; 4]> = Vec::new();
    for slab in bands.chunks_mut(SLAB_PIXELS.div_ceil(band_pixels)) {
        let start = pixels.len();
        let end = all_pixels.min(start + slab.len() * band_pixels);
        if start == 0 {
            pixels = vec![[0; 4]; end];
        } else {
            check()?;
            pixels.reserve_exact(end - start);
            pixels.resize(end, background);
        }
        let tops = (start / width..).step_by(BAND_HEIGHT);
        let rows = pixels[start..].chunks_mut(band_pixels);
        let tasks = slab.iter_mut().zip(rows).zip(tops).map(|((band, rows), top)| (band, rows, top));
        if all_pixels < PARALLEL_PIXELS {
            tasks.for_each(compose_band);
        } else {
            for_each_in_parallel(tasks, compose_band);
        }
    }
    let image = RgbaImage::from_raw(stage.view.width, stage.view.height, pixels.into_flattened());
    Ok(image.expect("the bands fill the view"))
}
