//! A horizontal band of the picture, kept as tiles of 4 by 4 pixels: one vector each.
//!
//! A tile holds the coverage of its latest ink, as the maximum over that ink's strokes, so joints show no beads and
//! going over a line again does not fatten it. Only when another ink arrives is the old one blended down.

use fearless_simd::{Simd, f32x16, i32x16, prelude::*, u8x16, u16x16};

use super::blend::{Ink, Pixels};
use super::coverage::{Capsules, giant_coverage};
use super::queue::{LANES, Queue};
use crate::draw::stroke::Stroke;

pub(super) const BAND_HEIGHT: usize = 64;
const TILE: usize = 4;

type Coverage = [u8; TILE * TILE];

const EMPTY: Coverage = [0; TILE * TILE];
const FULL: Coverage = [u8::MAX; TILE * TILE];

/// What a tile needs besides its coverage once a band has several inks.
#[derive(Clone, Copy)]
struct Layers {
    ink: Ink,
    /// What lies under that ink, as RGBA.
    under: [u32; TILE * TILE],
}

pub(super) struct Band {
    top: usize,
    width: usize,
    /// The size in tiles.
    columns: usize,
    rows: usize,
    /// The strokes that are still to be painted.
    pub queue: Queue,
    /// Empty until the band is first painted.
    coverage: Vec<Coverage>,
    /// The ink of all the coverage, as long as there are no layers.
    first_ink: Ink,
    layers: Vec<Layers>,
}

impl Band {
    pub fn new(top: usize, width: usize, height: usize) -> Self {
        let (columns, rows) = (width.div_ceil(TILE), height.div_ceil(TILE));
        let (queue, coverage, first_ink, layers) = Default::default();
        Self { top, width, columns, rows, queue, coverage, first_ink, layers }
    }

    pub fn erase(&mut self) {
        self.queue.clear();
        self.coverage.clear();
        self.layers.clear();
    }

    /// Makes room for some inks beforehand, because a call among the vector code would spill its registers.
    fn prepare(&mut self, first: Ink, is_only_ink: bool) {
        if self.coverage.is_empty() {
            self.coverage.resize(self.columns * self.rows, EMPTY);
            self.first_ink = first;
        }
        if !is_only_ink || first != self.first_ink {
            self.layers.resize(self.coverage.len(), Layers { ink: self.first_ink, under: Default::default() });
        }
    }

    /// Paints the strokes that are waiting.
    #[inline(always)]
    pub fn paint<S: Simd>(&mut self, simd: S) {
        let Some(first) = self.queue.groups().next().map(|(strokes, _)| strokes.inks[0]) else { return };
        let is_only_ink =
            self.queue.groups().all(|(strokes, used)| strokes.inks[..used].iter().all(|&ink| ink == first));
        self.prepare(first, is_only_ink);
        match self.layers.is_empty() {
            true => self.paint_queue::<S, false>(simd),
            false => self.paint_queue::<S, true>(simd),
        }
        self.queue.clear();
    }

    #[inline(always)]
    fn paint_queue<S: Simd, const LAYERED: bool>(&mut self, simd: S) {
        let columns = self.columns;
        let (coverage, layers) = (&mut self.coverage[..], &mut self.layers[..]);
        for (strokes, used) in self.queue.groups() {
            let capsules = Capsules::new(simd, strokes, self.top, self.rows, columns);
            for lane in 0..used.min(LANES) {
                let (brush, ink) = (capsules.brush(simd, lane), strokes.inks[lane]);
                for row in capsules.rows(lane) {
                    for column in capsules.columns(lane, row) {
                        let tile = row as usize * columns + column as usize;
                        let coverage = &mut coverage[tile];
                        if LAYERED && layers[tile].ink != ink {
                            layers[tile].change_ink(simd, coverage, bytes(brush.coverage(row, column)), ink);
                        } else if *coverage != FULL {
                            // In a dense drawing, most tiles are soon full.
                            merge(simd, coverage, bytes(brush.coverage(row, column)));
                        }
                    }
                }
            }
        }
    }

    /// Paints a stroke that is too wide for the queue.
    #[inline(always)]
    pub fn paint_giant<S: Simd>(&mut self, simd: S, stroke: &Stroke, ink: Ink) {
        self.prepare(ink, true);
        for (tile, coverage) in self.coverage.iter_mut().enumerate() {
            let (left, top) = (tile % self.columns * TILE, self.top + tile / self.columns * TILE);
            let Some(levels) = giant_coverage(stroke, left, top) else { continue };
            let new = bytes(f32x16::load_array(simd, levels));
            match self.layers.get_mut(tile).filter(|layers| layers.ink != ink) {
                Some(layers) => layers.change_ink(simd, coverage, new, ink),
                None => merge(simd, coverage, new),
            }
        }
    }

    /// Lays the band over its rows of an RGBA image.
    #[inline(always)]
    pub fn lay_over<S: Simd>(&self, simd: S, image: &mut [[u8; 4]]) {
        for (row, lines) in image.chunks_mut(self.width * TILE).enumerate() {
            for column in 0..self.columns {
                let (tile, left) = (row * self.columns + column, column * TILE);
                let Some(&coverage) = self.coverage.get(tile).filter(|&&coverage| coverage != EMPTY) else { continue };
                let layers =
                    self.layers.get(tile).copied().unwrap_or(Layers { ink: self.first_ink, under: Default::default() });
                let mut paper = [[[0; 4]; TILE]; TILE];
                for (line, paper) in lines.chunks_exact(self.width).zip(&mut paper) {
                    copy_row(paper, &line[left..]);
                }
                let below = std::array::from_fn(|pixel| u32::from_le_bytes(paper[pixel / TILE][pixel % TILE]));
                let result = layers
                    .blended(simd, coverage)
                    .over(simd, Pixels::unpack(simd, below))
                    .packed()
                    .map(u32::to_le_bytes);
                for (line, result) in lines.chunks_exact_mut(self.width).zip(result.as_chunks::<TILE>().0) {
                    copy_row(&mut line[left..], result);
                }
            }
        }
    }
}

impl Layers {
    /// All that has been drawn on the tile.
    #[inline(always)]
    fn blended<S: Simd>(&self, simd: S, coverage: Coverage) -> Pixels<S> {
        Pixels::unpack(simd, self.under).inked(simd, coverage, self.ink)
    }

    #[inline(always)]
    fn change_ink<S: Simd>(&mut self, simd: S, coverage: &mut Coverage, new: u8x16<S>, ink: Ink) {
        if new.to_array() != EMPTY {
            *self = Self { ink, under: self.blended(simd, *coverage).packed() };
            *coverage = new.to_array();
        }
    }
}

#[inline(always)]
fn merge<S: Simd>(simd: S, coverage: &mut Coverage, new: u8x16<S>) {
    new.max(u8x16::load_array_ref(simd, coverage)).store_array(coverage);
}

/// Truncates levels of 0 to 255.
#[inline(always)]
fn bytes<S: Simd>(levels: f32x16<S>) -> u8x16<S> {
    let (low, high) = levels.to_int::<i32x16<S>>().split();
    let (low, high) = low.saturating_narrow(high).bitcast::<u16x16<S>>().split();
    low.relaxed_narrow(high)
}

/// Copies one row of a tile, or as much of it as lies inside the image.
#[inline(always)]
fn copy_row(to: &mut [[u8; 4]], from: &[[u8; 4]]) {
    match (to.first_chunk_mut::<TILE>(), from.first_chunk()) {
        (Some(to), Some(from)) => *to = *from,
        _ => to.iter_mut().zip(from).for_each(|(to, from)| *to = *from),
    }
}
