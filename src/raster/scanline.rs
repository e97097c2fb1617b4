//! Finds the samples that an area covers, or a stroke too wide to be a [`Capsule`](super::capsule::Capsule).
//!
//! Each line of samples is cut where it enters and leaves the figure, in 64 bits. A cut flips all the samples to its
//! right, so the tiles between two cuts are filled by whole vectors.

use fearless_simd::Simd;

use super::tile::{
    BAND_HEIGHT, BAND_ROWS, FOUR_PHASES, LINE_DEPTHS, LINE_SAMPLES, LINE_SHIFTS, Rows, SIDE_SAMPLES, TILE_HEIGHT,
    Target, Tile,
};
use crate::event::Stroke;
use crate::geometry::Point;

/// How long it takes to follow an edge through a row of pixels, in the time that one pixel of a stroke takes.
const CUT_COST: f64 = 400.0;

/// The part of a figure that one band needs, in pixels.
pub(super) enum Figure {
    Wide(Stroke),
    /// Filled by the non-zero rule.
    Area(Vec<Edge>),
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub top: Point,
    pub bottom: Point,
    /// 1 if it was drawn downwards, and else -1.
    pub winding: i32,
}

impl Edge {
    /// A level edge crosses no line, and is left out.
    pub fn between(from: Point, to: Point) -> Option<Self> {
        if from.y < to.y {
            Some(Self { top: from, bottom: to, winding: 1 })
        } else {
            (from.y > to.y).then_some(Self { top: to, bottom: from, winding: -1 })
        }
    }

    fn crossing(&self, y: f64) -> Option<Crossing> {
        if y < self.top.y || y >= self.bottom.y {
            return None;
        }
        let along = (y - self.top.y) / (self.bottom.y - self.top.y);
        Some(Crossing { x: self.top.x + along * (self.bottom.x - self.top.x), winding: self.winding })
    }
}

#[derive(Clone, Copy)]
struct Crossing {
    x: f64,
    winding: i32,
}

/// One row of tiles, as the samples that differ from those of the tile to the left.
struct Flips {
    /// Two longer than the row, for cuts at its very end.
    tiles: Vec<Tile>,
    /// The tiles that hold any flip.
    first: usize,
    end: usize,
}

impl Flips {
    fn cut(&mut self, x: f64, line: usize, phase_samples: u32) {
        let last_sample = ((self.tiles.len() - 2) * LINE_SAMPLES) as f64;
        let sample = (x * SIDE_SAMPLES as f64 + 1.0 - f64::from(LINE_SHIFTS[line])).clamp(0.0, last_sample) as usize;
        let column = sample / LINE_SAMPLES;
        let to_the_right = u32::MAX << (sample % LINE_SAMPLES);
        self.tiles[column].0[line] ^= to_the_right & phase_samples;
        self.tiles[column + 1].0[line] ^= !to_the_right & phase_samples;
        self.first = self.first.min(column);
        self.end = self.end.max(column + 2);
    }
}

impl Figure {
    /// Covers the part that lies in the band that starts at `band_top`. Returns the number of tiles that it took.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, band_top: f64, target: &mut impl Target) -> usize {
        let columns = target.solid().columns();
        let solid = target.solid().rows_of(0..columns);
        if solid == Rows::MAX {
            return 0;
        }
        let mut flips = Flips { tiles: vec![Tile::EMPTY; columns + 2], first: usize::MAX, end: 0 };
        let mut tiles = 0;
        for row in (0..BAND_ROWS).filter(|row| solid & (1 << row) == 0) {
            self.cut_row(band_top + (row * TILE_HEIGHT) as f64, &mut flips);
            let mut inside = Tile::EMPTY.load(simd);
            for column in flips.first..flips.end {
                inside ^= std::mem::replace(&mut flips.tiles[column], Tile::EMPTY).load(simd);
                if column < columns {
                    target.cover(simd, row, column, inside);
                    tiles += 1;
                }
            }
            flips.first = usize::MAX;
            flips.end = 0;
        }
        tiles
    }

    /// The room that it takes, in entries of a queue.
    pub fn size(&self) -> usize {
        match self {
            Self::Wide(_) => 2,
            Self::Area(edges) => edges.len(),
        }
    }

    /// About how long it takes in a band of some width, in the time that one pixel of a stroke takes.
    pub fn cost(&self, width: f64) -> f64 {
        BAND_HEIGHT as f64 * (width + CUT_COST * self.size() as f64)
    }

    #[inline(never)]
    fn cut_row(&self, top: f64, flips: &mut Flips) {
        let mut crossings = Vec::new();
        let mut near_edges = Vec::new();
        if let Self::Area(edges) = self {
            near_edges.extend(edges.iter().filter(|edge| edge.bottom.y > top && edge.top.y < top + TILE_HEIGHT as f64));
            if near_edges.is_empty() {
                return;
            }
        }
        for (line, line_depth) in LINE_DEPTHS.into_iter().enumerate() {
            for phase in FOUR_PHASES {
                let y = top + f64::from(line_depth + phase.depth);
                crossings.clear();
                match self {
                    Self::Wide(stroke) => crossings.extend(stroke_crossings(stroke, y)),
                    Self::Area(_) => crossings.extend(near_edges.iter().filter_map(|edge: &&Edge| edge.crossing(y))),
                }
                crossings.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
                let mut winding = 0;
                for crossing in &crossings {
                    let was_outside = winding == 0;
                    winding += crossing.winding;
                    if was_outside || winding == 0 {
                        flips.cut(crossing.x, line, phase.samples);
                    }
                }
            }
        }
    }
}

/// Where a level line enters and leaves a stroke. If it misses, the two are the same.
fn stroke_crossings(stroke: &Stroke, y: f64) -> [Crossing; 2] {
    let (top, bottom) = if stroke.from.y <= stroke.to.y { (stroke.from, stroke.to) } else { (stroke.to, stroke.from) };
    let step = bottom - top;
    let touch = stroke.radius * (step.x / step.length().max(f64::MIN_POSITIVE));
    [-1, 1].map(|side| {
        let along = ((y - top.y + f64::from(side) * touch) / step.y.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let center = top + step * along;
        let rise = y - center.y;
        let half_chord = ((stroke.radius + rise) * (stroke.radius - rise)).max(0.0).sqrt();
        Crossing { x: center.x + f64::from(side) * half_chord, winding: -side }
    })
}
