//! The shapes that wait for one band.

use fearless_simd::Simd;

use super::blend::Ink;
use super::capsule::Capsule;
use super::figure::Figure;
use super::tile::Target;

#[derive(Clone, Copy)]
enum Shape {
    Capsule(Capsule),
    /// An index into [`Queue::figures`].
    Figure(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    shape: Shape,
    pub ink: Ink,
}

#[derive(Default)]
pub(super) struct Queue {
    pub entries: Vec<Entry>,
    figures: Vec<Figure>,
}

impl Queue {
    #[inline(always)]
    pub fn push_capsule(&mut self, capsule: Capsule, ink: Ink) {
        self.entries.push(Entry { shape: Shape::Capsule(capsule), ink });
    }

    pub fn push_figure(&mut self, figure: Figure, ink: Ink) {
        self.entries.push(Entry { shape: Shape::Figure(self.figures.len() as u32), ink });
        self.figures.push(figure);
    }

    /// Keeps about the room that was last needed, so that the queues together stay near the size of one round.
    pub fn clear(&mut self) {
        let needed = self.entries.len();
        self.entries.clear();
        if self.entries.capacity() > 4 * needed + 1024 {
            self.entries.shrink_to(needed);
        }
        self.figures.clear();
    }

    /// Covers an entry's samples in the band that starts at `band_top`. Returns the number of tiles that it took.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, entry: &Entry, band_top: u32, target: &mut impl Target) -> usize {
        match &entry.shape {
            Shape::Capsule(capsule) => capsule.cover(simd, band_top as f32, target),
            Shape::Figure(index) => self.figures[*index as usize].cover(simd, band_top.into(), target),
        }
    }
}
