//! Scanline filling. It finds the samples covered by an area, or by a stroke that is too wide to be a
//! [`Capsule`](super::capsule::Capsule).
//!
//! The points where a line of samples enters and leaves the shape are computed in `f64`. Each such crossing flips all
//! samples to its right, so the tiles between two crossings are filled a whole vector at a time.

use fearless_simd::Simd;

use super::tile::{
    BAND_HEIGHT, BAND_ROWS, CoverageSink, FOUR_SUBLINES, LINE_DEPTHS, LINE_SAMPLES, LINE_SHIFTS, Rows, SIDE_SAMPLES,
    TILE_HEIGHT, Tile,
};
use crate::event::Stroke;
use crate::geometry::Point;

/// The time to follow one edge through a row of pixels, relative to the time to paint one pixel of a stroke.
const EDGE_COST: f64 = 400.0;

/// The part of a shape that one band needs, in pixels.
pub(super) enum ScanlineShape {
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
    /// Returns `None` for a horizontal edge, which crosses no line of samples.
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

/// One row of tiles. Each holds the samples that differ from those of the tile to its left.
struct Flips {
    /// Two tiles longer than the row, for crossings at its right end.
    tiles: Vec<Tile>,
    /// The range of tiles that hold a flip.
    first: usize,
    end: usize,
}

impl Flips {
    #[inline(never)]
    fn new(columns: usize) -> Self {
        Self { tiles: vec![Tile::EMPTY; columns + 2], first: usize::MAX, end: 0 }
    }

    fn flip_from(&mut self, x: f64, line: usize, subline_samples: u32) {
        let last_sample = ((self.tiles.len() - 2) * LINE_SAMPLES) as f64;
        let sample = (x * SIDE_SAMPLES as f64 + 1.0 - f64::from(LINE_SHIFTS[line])).clamp(0.0, last_sample) as usize;
        let column = sample / LINE_SAMPLES;
        let to_the_right = u32::MAX << (sample % LINE_SAMPLES);
        self.tiles[column].0[line] ^= to_the_right & subline_samples;
        self.tiles[column + 1].0[line] ^= !to_the_right & subline_samples;
        self.first = self.first.min(column);
        self.end = self.end.max(column + 2);
    }
}

impl ScanlineShape {
    /// Covers the part that lies in the band starting at `band_top`. Returns the number of tiles visited.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, band_top: f64, target: &mut impl CoverageSink) -> usize {
        let columns = target.solid().columns();
        let solid = target.solid().rows_of(0..columns);
        if solid == Rows::MAX {
            return 0;
        }
        let mut flips = Flips::new(columns);
        let mut tiles = 0;
        for row in (0..BAND_ROWS).filter(|row| solid & (1 << row) == 0) {
            self.find_crossings(band_top + (row * TILE_HEIGHT) as f64, &mut flips);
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

    /// The memory that the shape takes, in queue entries.
    pub fn size(&self) -> usize {
        match self {
            Self::Wide(_) => 2,
            Self::Area(edges) => edges.len(),
        }
    }

    /// An estimate of the time to paint the shape in a band, relative to the time to paint one pixel of a stroke.
    pub fn cost(&self, width: f64) -> f64 {
        BAND_HEIGHT as f64 * (width + EDGE_COST * self.size() as f64)
    }

    #[inline(never)]
    fn find_crossings(&self, top: f64, flips: &mut Flips) {
        let mut crossings = Vec::new();
        let mut near_edges = Vec::new();
        if let Self::Area(edges) = self {
            near_edges.extend(edges.iter().filter(|edge| edge.bottom.y > top && edge.top.y < top + TILE_HEIGHT as f64));
            if near_edges.is_empty() {
                return;
            }
        }
        for (line, line_depth) in LINE_DEPTHS.into_iter().enumerate() {
            for subline in FOUR_SUBLINES {
                let y = top + f64::from(line_depth + subline.depth);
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
                        flips.flip_from(crossing.x, line, subline.samples);
                    }
                }
            }
        }
    }
}

/// Where a horizontal line enters and leaves a stroke. If it misses the stroke, the two points are equal.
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
