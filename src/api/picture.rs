//! A finished picture.

use std::io::{self, Write};

use image::RgbaImage;

/// A rendered drawing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture(pub(super) RgbaImage);

impl Picture {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.0.height()
    }

    /// The pixels row by row from the top, each as red, green, blue and alpha, not premultiplied.
    pub fn rgba(&self) -> &[u8] {
        self.0.as_raw()
    }

    /// Writes the picture as a PNG file.
    pub fn write_png(&self, mut out: impl Write) -> io::Result<()> {
        crate::export::write_png(&self.0, &mut out, || Ok(()))
    }
}
