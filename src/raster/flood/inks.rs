//! The set of colours that have been painted with. Every other colour in the picture is a mix of them.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use crate::geometry::Rgb;

/// The most colours in the list. Searching a longer list would cost more than it helps.
const LISTED: usize = 4096;
const WORDS: usize = (1 << 24) / 64;

pub(crate) struct Inks {
    /// One bit for each RGB colour. The operating system allocates only the pages that are touched.
    bits: Vec<u64>,
    /// The first [`LISTED`] of them.
    list: Vec<Packed>,
    /// The colours of flood fills. They are listed only if they have filled a thin line.
    flooded: HashSet<Rgb, FixedState>,
}

/// A colour as `0xBBGGRR`. Unlike three bytes, several of these can be examined at once.
pub(super) type Packed = u32;

fn packed(color: Rgb) -> Packed {
    u32::from_le_bytes([color.r, color.g, color.b, 0])
}

/// The word and the bit that stand for a colour.
fn place(color: Packed) -> (usize, u64) {
    (color as usize / 64, 1 << (color % 64))
}

impl Inks {
    pub fn on(background: Option<Rgb>) -> Self {
        let mut inks = Self { bits: vec![0; WORDS], list: Vec::new(), flooded: HashSet::default() };
        inks.reset(background);
        inks
    }

    pub fn reset(&mut self, background: Option<Rgb>) {
        if self.list.len() == LISTED {
            self.bits.fill(0);
        }
        for color in self.list.drain(..) {
            self.bits[place(color).0] = 0;
        }
        self.flooded.clear();
        self.extend(background);
    }

    pub fn extend(&mut self, color: Option<Rgb>) {
        if let Some(color) = color {
            self.add(color);
        }
    }

    #[inline]
    pub fn add(&mut self, color: Rgb) {
        if !self.is_drawn_with(color) {
            let (word, bit) = place(packed(color));
            self.bits[word] |= bit;
            if self.list.len() < LISTED {
                self.list.push(packed(color));
            }
        }
    }

    pub fn add_flooded(&mut self, color: Option<Rgb>) {
        self.flooded.extend(color);
    }

    pub fn contains(&self, color: Rgb) -> bool {
        self.is_drawn_with(color) || self.flooded.contains(&color)
    }

    #[inline]
    fn is_drawn_with(&self, color: Rgb) -> bool {
        let (word, bit) = place(packed(color));
        self.bits[word] & bit != 0
    }

    pub(super) fn list(&self) -> &[Packed] {
        &self.list
    }
}
