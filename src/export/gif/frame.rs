//! Encodes one frame of a GIF. It works row by row, so that even a huge frame can be cancelled promptly.

use std::io;
use std::ops::Range;

use gif::{DisposalMethod, Frame};
use image::RgbaImage;
use weezl::{BitOrder, encode::Encoder};

use super::palette::{Histogram, TRANSPARENT};
use crate::diagnostic::Error;
use crate::raster::Poller;

/// The bits of an index into the palette.
const CODE_SIZE: u8 = 8;

type Pixel = [u8; 4];

fn row_of(image: &RgbaImage, y: usize) -> &[Pixel] {
    let width = image.width() as usize;
    &image.as_chunks().0[y * width..][..width]
}

/// The smallest frame that turns `before` into `image`, already compressed. No pixel may be translucent.
pub(super) fn changes(
    image: &RgbaImage,
    before: Option<&RgbaImage>,
    poller: &mut Poller<'_>,
) -> Result<Frame<'static>, Error> {
    let (columns, rows) = changed_area(image, before, poller)?;
    // An unchanged pixel is made transparent, which compresses best.
    let mut pixels = Vec::new();
    let read_row = |y: usize, pixels: &mut Vec<Pixel>| {
        pixels.clear();
        pixels.extend_from_slice(&row_of(image, y)[columns.clone()]);
        if let Some(before) = before {
            for (pixel, old) in pixels.iter_mut().zip(&row_of(before, y)[columns.clone()]) {
                *pixel = if pixel == old { [0; 4] } else { *pixel };
            }
        }
    };

    let mut histogram = Histogram::default();
    for y in rows.clone() {
        poller.advance(columns.len())?;
        read_row(y, &mut pixels);
        histogram.count(&pixels);
    }
    let palette = histogram.palette(poller)?;

    let mut compressed = vec![CODE_SIZE];
    let mut encoder = Encoder::new(BitOrder::Lsb, CODE_SIZE);
    let mut indices = Vec::new();
    for y in rows.clone() {
        poller.advance(columns.len())?;
        read_row(y, &mut pixels);
        palette.look_up(&pixels, &mut indices);
        compress(&mut encoder, &indices, &mut compressed)?;
    }
    encoder.into_vec(&mut compressed).encode_all(&[]).status.map_err(io::Error::other)?;

    Ok(Frame {
        left: columns.start as u16,
        top: rows.start as u16,
        width: columns.len() as u16,
        height: rows.len() as u16,
        palette: Some(palette.table()),
        buffer: compressed.into(),
        transparent: Some(TRANSPARENT),
        dispose: DisposalMethod::Keep,
        ..Frame::default()
    })
}

/// Compresses part of a frame. `into_vec` cannot do this, because it returns only at the end of the stream.
fn compress(encoder: &mut Encoder, mut indices: &[u8], compressed: &mut Vec<u8>) -> io::Result<()> {
    let mut buffer = [0; 1024];
    while !indices.is_empty() {
        let progress = encoder.encode_bytes(indices, &mut buffer);
        progress.status.map_err(io::Error::other)?;
        compressed.extend_from_slice(&buffer[..progress.consumed_out]);
        indices = &indices[progress.consumed_in..];
    }
    Ok(())
}

/// The columns and the rows in which two pictures differ. A frame cannot be empty, so there is at least one of each.
fn changed_area(
    image: &RgbaImage,
    before: Option<&RgbaImage>,
    poller: &mut Poller<'_>,
) -> Result<(Range<usize>, Range<usize>), Error> {
    let width = image.width() as usize;
    let height = image.height() as usize;
    let Some(before) = before else { return Ok((0..width, 0..height)) };
    let mut area: Option<(Range<usize>, Range<usize>)> = None;
    for y in 0..height {
        poller.advance(width)?;
        if row_of(image, y) == row_of(before, y) {
            continue;
        }
        let differences = || row_of(image, y).iter().zip(row_of(before, y)).map(|(new, old)| new != old);
        let first = differences().position(|differs| differs).unwrap_or(0);
        let last = differences().rposition(|differs| differs).unwrap_or(0);
        let (columns, rows) = area.unwrap_or((first..last, y..y));
        area = Some((columns.start.min(first)..columns.end.max(last + 1), rows.start..y + 1));
    }
    Ok(area.unwrap_or((0..1, 0..1)))
}
