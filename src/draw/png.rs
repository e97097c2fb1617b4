//! PNG.

use std::io::{self, Write};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageError, RgbaImage};

/// An opaque picture is written without its alpha channel, which is quicker and smaller.
pub(crate) fn write_png(image: RgbaImage, out: &mut dyn Write) -> io::Result<()> {
    let ((width, height), mut bytes) = (image.dimensions(), image.into_raw());
    let is_opaque =
        bytes.as_chunks().0.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 == 0xFF;
    if is_opaque {
        drop_alpha(&mut bytes);
    }
    let layout = if is_opaque { ExtendedColorType::Rgb8 } else { ExtendedColorType::Rgba8 };
    let encoder = PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Up);
    encoder.write_image(&bytes, width, height, layout).map_err(|error| match error {
        ImageError::IoError(error) => error,
        other => io::Error::other(other),
    })
}

/// Each pixel is moved as a whole word, and the next one overwrites its last byte.
fn drop_alpha(bytes: &mut Vec<u8>) {
    let pixels = bytes.len() / 4;
    (0..pixels).for_each(|pixel| bytes.copy_within(4 * pixel..4 * pixel + 4, 3 * pixel));
    bytes.truncate(3 * pixels);
}
