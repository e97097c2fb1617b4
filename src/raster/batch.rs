//! Decides when enough shapes are queued to paint them as one batch.
//!
//! Small batches keep the workers busy and the queues in the cache. But colours are exact only within a batch, so a
//! drawing with several inks gets large batches.

use super::blend::Ink;

/// The number of queue entries in one batch.
const SMALL_BATCH: usize = 1 << 14;
const LARGE_BATCH: usize = 1 << 18;
/// The pixels that an entry may cover on average. This bounds the time between two checks for cancellation.
const PIXELS_PER_ENTRY: f64 = 1000.0;
/// How many times slower a translucent pixel is to paint than an opaque one.
const TRANSLUCENT_COST: f64 = 4.0;

pub(super) struct Batch {
    entries: usize,
    pixels: f64,
    max_entries: usize,
    /// The size of a batch while the drawing has only one ink.
    first_max_entries: usize,
    first_ink: Option<Ink>,
}

impl Batch {
    /// If the bands keep no samples, each batch loses a little precision, so all batches are large.
    pub fn new(keeps_samples: bool) -> Self {
        let max_entries = if keeps_samples { SMALL_BATCH } else { LARGE_BATCH };
        Self { entries: 0, pixels: 0.0, max_entries, first_max_entries: max_entries, first_ink: None }
    }

    #[inline(always)]
    pub fn add(&mut self, entries: usize, pixels: f64, ink: Ink) {
        self.entries += entries;
        self.pixels += if ink.is_opaque() { pixels } else { TRANSLUCENT_COST * pixels };
        if *self.first_ink.get_or_insert(ink) != ink {
            self.max_entries = LARGE_BATCH;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries == 0
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.entries >= self.max_entries || self.pixels >= LARGE_BATCH as f64 * PIXELS_PER_ENTRY
    }

    /// Begins the next batch.
    pub fn reset(&mut self) {
        self.entries = 0;
        self.pixels = 0.0;
    }

    /// Begins a new drawing.
    pub fn restart(&mut self) {
        self.reset();
        self.max_entries = self.first_max_entries;
        self.first_ink = None;
    }
}
