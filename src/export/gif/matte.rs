//! A GIF's pixel is either opaque or transparent. This converts a translucent picture without losing its faint lines.

use image::RgbaImage;

use crate::diagnostic::Error;
use crate::raster::Poller;

/// The highest alpha around a pixel is taken as the opacity of its ink. The pixel is kept if that ink covers at least
/// half of it, and it gets the colour that the ink has on white.
pub(super) fn flatten(image: &mut RgbaImage, poller: &mut Poller<'_>) -> Result<(), Error> {
    let width = image.width() as usize;
    let mut rows = image.as_chunks_mut::<4>().0.chunks_mut(width).peekable();
    let mut alphas_above = vec![0; width];
    let mut strongest_in_column = vec![0; width];
    while let Some(row) = rows.next() {
        poller.advance(width)?;
        let below = rows.peek();
        for (x, pixel) in row.iter().enumerate() {
            strongest_in_column[x] = pixel[3].max(alphas_above[x]).max(below.map_or(0, |below| below[x][3]));
            alphas_above[x] = pixel[3];
        }
        for (x, pixel) in row.iter_mut().enumerate().filter(|(_, pixel)| pixel[3] > 0) {
            let around = &strongest_in_column[x.saturating_sub(1)..width.min(x + 2)];
            *pixel = flattened(*pixel, around.iter().copied().fold(0, u8::max));
        }
    }
    Ok(())
}

fn flattened([r, g, b, alpha]: [u8; 4], opacity: u8) -> [u8; 4] {
    if alpha < opacity.div_ceil(2) {
        return [0; 4];
    }
    let on_white = |level: u8| u8::MAX - ((u32::from(u8::MAX - level) * u32::from(opacity) + 127) / 255) as u8;
    [on_white(r), on_white(g), on_white(b), u8::MAX]
}
