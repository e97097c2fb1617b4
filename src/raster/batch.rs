//! Decides when enough shapes are waiting to paint them.
//!
//! Short rounds keep the workers busy and the queues in the cache. But colours are exact only within a round, so a
//! drawing with several inks gets long ones.

use super::blend::Ink;

/// How many entries the queues take in one round.
const SHORT_ROUND: usize = 1 << 14;
const LONG_ROUND: usize = 1 << 18;
/// How many pixels an entry may cover on average. That bounds the time between two looks at the clock.
const PIXELS_PER_ENTRY: f64 = 1000.0;
/// How many times as long a translucent pixel takes to paint.
const TRANSLUCENT_COST: f64 = 4.0;

pub(super) struct Round {
    entries: usize,
    pixels: f64,
    max_entries: usize,
    /// The length of a round until a second ink is met.
    first_max_entries: usize,
    first_ink: Option<Ink>,
}

impl Round {
    /// If the bands keep no samples, every round loses a little, and all are long.
    pub fn new(keeps_samples: bool) -> Self {
        let max_entries = if keeps_samples { SHORT_ROUND } else { LONG_ROUND };
        Self { entries: 0, pixels: 0.0, max_entries, first_max_entries: max_entries, first_ink: None }
    }

    #[inline(always)]
    pub fn add(&mut self, entries: usize, pixels: f64, ink: Ink) {
        self.entries += entries;
        self.pixels += if ink.is_opaque() { pixels } else { TRANSLUCENT_COST * pixels };
        if *self.first_ink.get_or_insert(ink) != ink {
            self.max_entries = LONG_ROUND;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries == 0
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.entries >= self.max_entries || self.pixels >= LONG_ROUND as f64 * PIXELS_PER_ENTRY
    }

    /// Begins the next round.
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
