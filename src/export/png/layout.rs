//! Chooses a PNG's pixel format: the one with the fewest bytes per pixel that loses nothing.

use std::io::Write;

use png::ColorType;

pub(super) type Pixel = [u8; 4];

const MAX_COLORS: usize = 256;
/// The palette's hash table is so sparse that nearly every colour is in its first slot.
const SLOT_BITS: u32 = 12;
const SLOTS: usize = 1 << SLOT_BITS;
/// Pixels are handled in runs of this length, with a fast path for a run of one colour.
const RUN: usize = 16;
/// The byte that starts a row, and says that it is not filtered.
const NO_FILTER: u8 = 0;

pub(super) enum Layout {
    Indexed(Palette),
    Rgb,
    Rgba,
}

impl Layout {
    pub fn best_for(pixels: &[Pixel]) -> Self {
        if let Some(palette) = Palette::of(pixels) {
            return Self::Indexed(palette);
        }
        let common_bits = pixels.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel));
        if common_bits >> 24 == 0xFF { Self::Rgb } else { Self::Rgba }
    }

    pub fn describe(&self, encoder: &mut png::Encoder<'_, impl Write>) {
        match self {
            Self::Rgb => encoder.set_color(ColorType::Rgb),
            Self::Rgba => encoder.set_color(ColorType::Rgba),
            Self::Indexed(Palette { colors, .. }) => {
                encoder.set_color(ColorType::Indexed);
                encoder.set_palette(colors.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>());
                if colors.iter().any(|color| color[3] != u8::MAX) {
                    encoder.set_trns(colors.iter().map(|color| color[3]).collect::<Vec<_>>());
                }
            }
        }
    }

    /// Encodes whole rows, ready to be compressed.
    pub fn encode(&self, pixels: &[Pixel], width: usize) -> Vec<u8> {
        let pixel_bytes = match self {
            Self::Indexed(_) => 1,
            Self::Rgb => 3,
            Self::Rgba => 4,
        };
        let row_bytes = 1 + width * pixel_bytes;
        let mut bytes = vec![NO_FILTER; pixels.len() / width * row_bytes];
        for (row, out) in pixels.chunks(width).zip(bytes.chunks_mut(row_bytes)) {
            let out = &mut out[1..];
            match self {
                Self::Indexed(palette) => palette.encode(row, out),
                Self::Rgb => {
                    for (&[r, g, b, _], out) in row.iter().zip(out.as_chunks_mut().0) {
                        *out = [r, g, b];
                    }
                }
                Self::Rgba => out.copy_from_slice(row.as_flattened()),
            }
        }
        bytes
    }
}

pub(super) struct Palette {
    colors: Vec<Pixel>,
    /// A hash table of the colours with their indices.
    slots: Box<[Option<(Pixel, u8)>; SLOTS]>,
}

impl Palette {
    /// `None` if there are too many colours.
    fn of(pixels: &[Pixel]) -> Option<Self> {
        let mut palette = Self { colors: Vec::new(), slots: Box::new([None; SLOTS]) };
        for run in pixels.chunks(RUN) {
            let distinct = if is_uniform(run) { &run[..1] } else { run };
            for &pixel in distinct {
                let Err(slot) = palette.find(pixel) else { continue };
                if palette.colors.len() == MAX_COLORS {
                    return None;
                }
                palette.slots[slot] = Some((pixel, palette.colors.len() as u8));
                palette.colors.push(pixel);
            }
        }
        Some(palette)
    }

    /// A colour's index, or else the free slot for it.
    #[inline]
    fn find(&self, pixel: Pixel) -> Result<u8, usize> {
        let mut slot = (u32::from_le_bytes(pixel).wrapping_mul(0x9E37_79B1) >> (32 - SLOT_BITS)) as usize;
        loop {
            match self.slots[slot] {
                Some((color, index)) if color == pixel => return Ok(index),
                Some(_) => slot = (slot + 1) % SLOTS,
                None => return Err(slot),
            }
        }
    }

    fn encode(&self, row: &[Pixel], indices: &mut [u8]) {
        let index = |pixel| self.find(pixel).expect("the palette has every colour");
        for (run, indices) in row.chunks(RUN).zip(indices.chunks_mut(RUN)) {
            if is_uniform(run) {
                indices.fill(index(run[0]));
            } else {
                for (out, &pixel) in indices.iter_mut().zip(run) {
                    *out = index(pixel);
                }
            }
        }
    }
}

#[inline]
fn is_uniform(run: &[Pixel]) -> bool {
    let first = u32::from_le_bytes(run[0]);
    run.iter().fold(0, |differing, &pixel| differing | (u32::from_le_bytes(pixel) ^ first)) == 0
}
