//! The sample points, and the tiles that hold them.
//!
//! A pixel has 8 lines of 8 samples. A tile is 4 pixels wide and 2 high: 16 lines of 32 bits, which is one vector. Byte
//! `n` of a line belongs to the tile's pixel column `n`, and a lower bit lies further left.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u8x16, u8x64, u16x8, u32x8, u32x16};

/// Samples per pixel along one side.
pub(super) const SIDE_SAMPLES: usize = 8;
pub(super) const PIXEL_SAMPLES: usize = SIDE_SAMPLES * SIDE_SAMPLES;
pub(super) const TILE_WIDTH: usize = 4;
pub(super) const TILE_HEIGHT: usize = 2;
pub(super) const TILE_PIXELS: usize = TILE_WIDTH * TILE_HEIGHT;
pub(super) const LINES: usize = TILE_HEIGHT * SIDE_SAMPLES;
pub(super) const LINE_SAMPLES: usize = TILE_WIDTH * SIDE_SAMPLES;

/// A set of a band's rows of tiles, one bit each.
pub(super) type Rows = u16;
pub(super) const BAND_ROWS: usize = Rows::BITS as usize;
pub(super) const BAND_HEIGHT: usize = BAND_ROWS * TILE_HEIGHT;

/// How far each line lies below the top of its tile, in pixels.
pub(super) const LINE_DEPTHS: [f32; LINES] = {
    let mut depths = [0.0; LINES];
    let mut line = 0;
    while line < LINES {
        depths[line] = (line as f32 + 0.5) / SIDE_SAMPLES as f32;
        line += 1;
    }
    depths
};

/// How far each line's samples are shifted to the right, in samples. Every line of a pixel has a different shift, so a
/// vertical edge has 64 levels of coverage. Of all such permutations, this one aligns least with edges of other slopes.
pub(super) const LINE_SHIFTS: [f32; LINES] = {
    const ORDER: [u8; SIDE_SAMPLES] = [0, 3, 5, 6, 2, 1, 7, 4];
    let mut shifts = [0.0; LINES];
    let mut line = 0;
    while line < LINES {
        shifts[line] = (ORDER[line % SIDE_SAMPLES] as f32 + 0.5) / SIDE_SAMPLES as f32;
        line += 1;
    }
    shifts
};

/// A subset of a line's samples, and how far below the line they lie, in pixels.
///
/// The samples of a line lie at four heights, so that a horizontal edge has 32 levels of coverage and not 8. For a
/// steep edge the difference is negligible, so it treats the whole line as one subline.
#[derive(Clone, Copy)]
pub(super) struct Subline {
    pub samples: u32,
    pub depth: f32,
}

pub(super) const ONE_SUBLINE: &[Subline] = &[Subline { samples: u32::MAX, depth: 0.0 }];
pub(super) const TWO_SUBLINES: &[Subline] =
    &[Subline { samples: 0x5555_5555, depth: -2.0 / 64.0 }, Subline { samples: 0xAAAA_AAAA, depth: 2.0 / 64.0 }];
pub(super) const FOUR_SUBLINES: &[Subline] = &[
    Subline { samples: 0x1111_1111, depth: -3.0 / 64.0 },
    Subline { samples: 0x4444_4444, depth: -1.0 / 64.0 },
    Subline { samples: 0x2222_2222, depth: 1.0 / 64.0 },
    Subline { samples: 0x8888_8888, depth: 3.0 / 64.0 },
];

#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(super) struct Tile(pub [u32; LINES]);

impl Tile {
    pub const EMPTY: Self = Self([0; LINES]);
    pub const FULL: Self = Self([u32::MAX; LINES]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }
}

/// A tile's index in its band. Tiles are stored column by column, which keeps a short stroke's tiles close in memory.
#[inline(always)]
pub(super) fn tile_index(row: usize, column: usize) -> usize {
    column * BAND_ROWS + row
}

/// The tiles whose samples are all covered, which later shapes can skip. Some solid tiles may not be listed yet.
pub(super) struct SolidTiles {
    /// The solid rows of each column, followed by padding.
    rows: Vec<Rows>,
}

impl SolidTiles {
    /// The number of columns that fit in one `u64`.
    const WORD: usize = 4;

    pub fn new(columns: usize) -> Self {
        Self { rows: vec![0; columns + Self::WORD] }
    }

    pub fn columns(&self) -> usize {
        self.rows.len() - Self::WORD
    }

    #[inline(always)]
    pub fn of_column(&mut self, column: usize) -> &mut Rows {
        &mut self.rows[column]
    }

    /// The rows that are solid in every one of these columns.
    #[inline(always)]
    pub fn rows_of(&self, columns: Range<usize>) -> Rows {
        if columns.len() > Self::WORD {
            return self.rows[columns].iter().fold(Rows::MAX, |all, column| all & column);
        }
        let near = &self.rows[columns.start..][..Self::WORD];
        let word = near.iter().rev().fold(0, |word, &rows| word << Rows::BITS | u64::from(rows));
        let word = word | u64::MAX.unbounded_shl(columns.len() as u32 * Rows::BITS);
        let pairs = word & word >> 32;
        (pairs & pairs >> 16) as Rows
    }
}

/// Takes the samples that a shape covers.
pub(super) trait CoverageSink {
    fn solid(&self) -> &SolidTiles;

    fn cover<S: Simd>(&mut self, simd: S, row: usize, column: usize, samples: u32x16<S>);
}

/// Whether an instruction set is SSE, which can neither shift each lane by its own count nor count bits. As a constant,
/// it keeps the code for one instruction set out of the copies for the others.
const fn is_sse<S: Simd>() -> bool {
    cfg!(any(target_arch = "x86", target_arch = "x86_64")) && S::u32s::LEN == 4
}

/// A zero that the compiler cannot see. If it can, it no longer recognises the shift in [`samples_from`] as one
/// instruction, and makes three.
#[derive(Clone, Copy)]
pub(super) struct Zero(i32);

impl Zero {
    #[inline(always)]
    pub fn hidden() -> Self {
        Self(std::hint::black_box(0))
    }
}

/// For each line, the samples from index `first` on. The index may lie outside the tile.
#[inline(always)]
pub(super) fn samples_from<S: Simd>(simd: S, first: i32x16<S>, zero: Zero) -> u32x16<S> {
    // With AVX2, a shift by 32 or more gives zero. Other processors take the count modulo 32.
    if const { cfg!(target_arch = "x86_64") && !is_sse::<S>() } {
        return u32x16::splat(simd, u32::MAX) << first.max(zero.0).bitcast::<u32x16<S>>();
    }
    if cfg!(target_family = "wasm") {
        return samples_by_table(simd, first);
    }
    let shift = first.max(0).bitcast::<u32x16<S>>();
    let samples = if const { is_sse::<S>() } {
        // These bits are the integer -2^shift. Adding to the exponent of -1.0 gives it as a float.
        ((shift << 23) + (-1.0f32).to_bits()).bitcast::<f32x16<S>>().to_int::<i32x16<S>>().bitcast()
    } else {
        u32x16::splat(simd, u32::MAX) << shift
    };
    first.simd_lt(LINE_SAMPLES as i32).select(samples, u32x16::splat(simd, 0))
}

/// As [`samples_from`]. WebAssembly cannot shift each lane by its own count, so each pixel's byte is looked up.
#[inline(always)]
fn samples_by_table<S: Simd>(simd: S, first: i32x16<S>) -> u32x16<S> {
    const LOW_BYTES: [u8; 16] = [0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12];
    const PIXEL_STARTS: u32 = u32::from_le_bytes([0, 8, 16, 24]);
    const SHIFTED: [u8; 16] = [0xFF, 0xFE, 0xFC, 0xF8, 0xF0, 0xE0, 0xC0, 0x80, 0, 0, 0, 0, 0, 0, 0, 0];
    let in_each_block = |bytes| u8x64::block_splat(u8x16::load_array(simd, bytes));
    let first = first.max(0).min(LINE_SAMPLES as i32).bitcast::<u8x64<S>>();
    let in_each_byte = first.swizzle_dyn_within_blocks(in_each_block(LOW_BYTES));
    let in_pixel = in_each_byte.saturating_sub(u32x16::splat(simd, PIXEL_STARTS).bitcast::<u8x64<S>>());
    in_each_block(SHIFTED).swizzle_dyn_within_blocks(in_pixel.min(SIDE_SAMPLES as u8)).bitcast()
}

#[inline(always)]
pub(super) fn is_empty<S: Simd>(samples: u32x16<S>) -> bool {
    samples.simd_eq(0).all_true()
}

#[inline(always)]
pub(super) fn is_full<S: Simd>(samples: u32x16<S>) -> bool {
    samples.simd_eq(u32::MAX).all_true()
}

/// How many samples are set in each of a tile's pixels, row by row.
#[inline(always)]
pub(super) fn count_per_pixel<S: Simd>(samples: u32x16<S>) -> u16x8<S> {
    // Each byte is counted by itself, and the eight lines of a pixel row are then added. No sum passes 64.
    let (upper, lower): (u32x8<S>, u32x8<S>) = count_per_byte(samples).split();
    let (left, right) = (upper.zip_low(lower) + upper.zip_high(lower)).split();
    let pairs = left + right;
    let totals = pairs + pairs.rotate_elements_left::<2>();
    totals.bitcast::<u8x16<S>>().widen().0
}

#[inline(always)]
fn count_per_byte<S: Simd>(bits: u32x16<S>) -> u32x16<S> {
    if const { !is_sse::<S>() } {
        return bits.bitcast::<u8x64<S>>().count_ones().bitcast();
    }
    let pairs = bits - ((bits >> 1) & 0x5555_5555);
    let nibbles = (pairs & 0x3333_3333) + ((pairs >> 2) & 0x3333_3333);
    (nibbles + (nibbles >> 4)) & 0x0F0F_0F0F
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;

    use super::*;
    use crate::raster::simd::dispatch;

    #[inline(always)]
    fn check<S: Simd>(simd: S) {
        for first in (-40..300).chain([i32::MIN, i32::MAX]) {
            let wanted = u32::MAX.unbounded_shl(first.max(0) as u32);
            assert_eq!(
                samples_from(simd, i32x16::splat(simd, first), Zero::hidden()).to_array(),
                [wanted; LINES],
                "{first}"
            );
            assert_eq!(samples_by_table(simd, i32x16::splat(simd, first)).to_array(), [wanted; LINES], "{first}");
        }
        for byte in 0..=u8::MAX {
            let bytes = [byte, !byte, 0xFF, byte / 3];
            let counts = count_per_byte(u32x16::splat(simd, u32::from_le_bytes(bytes)));
            assert_eq!(counts[7].to_le_bytes(), bytes.map(|byte| byte.count_ones() as u8));
        }
    }

    #[test]
    fn each_instruction_set_agrees_with_plain_arithmetic() {
        for level in [Level::baseline(), Level::new()] {
            dispatch!(level, simd => check(simd));
        }
    }
}
