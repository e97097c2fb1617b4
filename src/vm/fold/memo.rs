//! Finds blocks that are drawn again, just as before, by a different path through the loops, as happens when nested
//! loops walk a lattice. Only the last time can be seen.
//!
//! A scout goes through the drawing backwards, and notes the path by which it first meets each block.

use std::collections::HashMap;

use super::graph::NodeId;
use crate::draw::View;
use crate::vm::turtle::Turtle;

/// The most blocks to remember.
const CAPACITY: usize = 900_000;
/// By this many, the scout must have met some of them twice, or it is wasting its time.
const TRIAL: usize = 1 << 14;
/// Blocks that start within the same one of so many parts of a pixel are the same.
const SUBPIXELS: f64 = 64.0;

/// Adds a word to a hash.
#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word.rotate_left(23) ^ 0x2545_F491_4F6C_DD1D) * 0x9E37_79B9_7F4A_7C15;
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93)
}

#[derive(Default)]
pub(super) struct Memo {
    /// The path to the last time that each block is drawn.
    last: HashMap<u64, u64>,
    repeats: usize,
}

impl Memo {
    pub fn key(node: NodeId, Turtle { pose, pen }: &Turtle, view: &View) -> u64 {
        // The cells are shifted, so that round coordinates do not lie on their borders.
        let cell = |offset: f64| ((offset * view.scale * SUBPIXELS + 0.382).floor() + 0.0).to_bits();
        let (offset, [r, g, b]) = (pose.position - view.center, pen.style.color.channels());
        let ink = u32::from_le_bytes([r, g, b, pen.down.into()]).into();
        let width = pen.style.width.unwrap_or(f64::NAN).to_bits();
        [cell(offset.x), cell(offset.y), pose.heading.units(), ink, width].into_iter().fold(mix(0, node as u64), mix)
    }

    /// Whether the scout meets a block for the first time.
    pub fn note(&mut self, key: u64, path: u64) -> bool {
        let is_new = *self.last.entry(key).or_insert(path) == path;
        self.repeats += usize::from(!is_new);
        is_new
    }

    pub fn is_worth_more(&self) -> bool {
        self.last.len() < CAPACITY && (self.last.len() < TRIAL || self.repeats * 16 > self.last.len())
    }

    pub fn is_drawn_later(&self, key: impl FnOnce() -> u64, path: u64) -> bool {
        self.repeats > 0 && self.last.get(&key()).is_some_and(|&last| last != path)
    }
}
