//! Writes a PNG. A drawing's pixels repeat exactly, so no filter is used. Strips of rows are compressed on all cores.

use std::io::{self, Write};

use image::RgbaImage;
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params as compressor_flags,
};
use png::chunk::IDAT;
use simd_adler32::Adler32;

use super::layout::{Layout, Pixel};
use crate::threads::for_each_in_parallel;

/// Strips of about this many pixels are compressed independently. The output does not depend on the number of cores.
const STRIP_PIXELS: usize = 1 << 17;
/// This many strips are in memory at once.
const STRIPS_PER_CHUNK: usize = 32;
/// Says that the stream is deflated, with a window of 32 KiB.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// A last block with nothing in it.
const END_OF_STREAM: [u8; 2] = [0x03, 0x00];
/// A strip that the quickest level shrinks by this factor is simple, so a higher level costs little on it.
const SIMPLE_RATIO: usize = 16;
const QUICK_LEVEL: i32 = 1;
const THOROUGH_LEVEL: i32 = 5;

#[derive(Default)]
struct Strip {
    raw: Vec<u8>,
    deflated: Vec<u8>,
}

/// `check` is called regularly, and can cancel the writing.
pub(crate) fn write_png<E: From<io::Error>>(
    image: &RgbaImage,
    out: &mut dyn Write,
    check: impl Fn() -> Result<(), E>,
) -> Result<(), E> {
    let mut checked = Ok(());
    write_until(image, out, &mut || {
        checked = check();
        checked.is_err()
    })?;
    checked
}

/// The part of [`write_png`] that is not generic, and so is compiled once.
fn write_until(image: &RgbaImage, out: &mut dyn Write, is_cancelled: &mut dyn FnMut() -> bool) -> io::Result<()> {
    let width = image.width() as usize;
    let pixels: &[Pixel] = image.as_raw().as_chunks().0;
    let layout = Layout::best_for(pixels);
    let mut encoder = png::Encoder::new(out, image.width(), image.height());
    layout.describe(&mut encoder);
    let mut writer = encoder.write_header().map_err(to_io_error)?;

    let strip_pixels = STRIP_PIXELS.div_ceil(width) * width;
    let mut checksum = Adler32::new();
    let mut data = ZLIB_HEADER.to_vec();
    let mut chunks = pixels.chunks(strip_pixels * STRIPS_PER_CHUNK).peekable();
    while let Some(chunk) = chunks.next() {
        if is_cancelled() {
            return Ok(());
        }
        let mut strips: Vec<Strip> = chunk.chunks(strip_pixels).map(|_| Strip::default()).collect();
        for_each_in_parallel(strips.iter_mut().zip(chunk.chunks(strip_pixels)), |(strip, pixels)| {
            strip.raw = layout.encode(pixels, width);
            strip.deflated = deflate_well(&strip.raw, pixels.len());
        });
        for strip in &strips {
            checksum.write(&strip.raw);
            data.extend(&strip.deflated);
        }
        if chunks.peek().is_none() {
            data.extend(END_OF_STREAM);
            data.extend(checksum.finish().to_be_bytes());
        }
        writer.write_chunk(IDAT, &data).map_err(to_io_error)?;
        data.clear();
    }
    writer.finish().map_err(to_io_error)
}

/// A higher level is slow on a detailed strip and gains little there, so only simple strips get it.
fn deflate_well(raw: &[u8], pixels: usize) -> Vec<u8> {
    let quick = deflate(raw, QUICK_LEVEL);
    if quick.len() * SIMPLE_RATIO < pixels { deflate(raw, THOROUGH_LEVEL) } else { quick }
}

/// Compresses into deflate blocks that end on a byte boundary, so that more blocks can follow.
fn deflate(raw: &[u8], level: i32) -> Vec<u8> {
    let no_header = -15;
    let mut compressor = CompressorOxide::new(compressor_flags(level, no_header, 0));
    let mut deflated = Vec::new();
    compress_to_output(&mut compressor, raw, TDEFLFlush::Sync, |bytes| {
        deflated.extend_from_slice(bytes);
        true
    });
    deflated
}

fn to_io_error(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(image: &RgbaImage) -> Vec<u8> {
        let mut bytes = Vec::new();
        write_png(image, &mut bytes, || io::Result::Ok(())).unwrap();
        assert!(image::load_from_memory(&bytes).unwrap().into_rgba8() == *image);
        bytes
    }

    #[test]
    fn every_layout_reads_back_the_same() {
        let color_type = |colors: u32, alpha: u8, (width, height): (u32, u32)| {
            let pixel = |x: u32, y: u32| {
                let [r, g, b, _] = u32::to_le_bytes((y * width + x) % colors * 251);
                image::Rgba([r, g, b, if r == 0 { alpha } else { 255 }])
            };
            round_trip(&RgbaImage::from_fn(width, height, pixel))[25]
        };
        for size in [(301, 7), (1, 999), (2050, 2100)] {
            assert_eq!(color_type(256, 255, size), png::ColorType::Indexed as u8);
            assert_eq!(color_type(256, 7, size), png::ColorType::Indexed as u8);
            assert_eq!(color_type(257, 255, size), png::ColorType::Rgb as u8);
            assert_eq!(color_type(257, 0, size), png::ColorType::Rgba as u8);
        }
    }
}
