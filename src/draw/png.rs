//! PNG.

use std::io::{self, Write};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageError, RgbaImage};

pub(crate) fn write_png(image: &RgbaImage, out: &mut dyn Write) -> io::Result<()> {
    image.write_with_encoder(PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Up)).map_err(
        |error| match error {
            ImageError::IoError(error) => error,
            other => io::Error::other(other),
        },
    )
}
