//! Scanline filling. It finds the samples covered by an area, or by a stroke that is too wide to be a
//! [`Capsule`](super::capsule::Capsule).
//!
//! The points where a line of samples enters and leaves the shape are computed in `f64`. Each such crossing flips all
//! samples to its right, so the tiles between two crossings are filled a whole vector at a time.

use fearless_simd::Simd;

use super::flips::{Crossing, Flips};
use super::poller::Poller;
use super::tile::{BAND_HEIGHT, BAND_ROWS, CoverageSink, FOUR_SUBLINES, LINE_DEPTHS, Rows, TILE_HEIGHT, Tile};
use crate::diagnostic::Error;
use crate::event::Stroke;
use crate::geometry::Point;

/// The time to follow one edge through a row of pixels, relative to the time to paint one pixel of a stroke.
const EDGE_COST: f64 = 400.0;
/// The workers cannot be interrupted, so they are given at most this many edges of an area in one band.
const MAX_QUEUED_EDGES: usize = 4096;

/// The part of a shape that one band needs, in pixels.
pub(super) enum ScanlineShape {
    Wide(Stroke),
    /// Filled by the non-zero rule.
    Area(Vec<Edge>),
    /// The flips of each row of tiles. Unlike the edges that they come from, they take bounded memory and time.
    Scanned(Vec<Flips>),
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

impl ScanlineShape {
    /// The part of an area in the band that starts at `band_top`, given the edges that reach that band.
    pub fn area(edges: &[Edge], band_top: f64, columns: usize, poller: &mut Poller<'_>) -> Result<Self, Error> {
        if edges.len() <= MAX_QUEUED_EDGES {
            return Ok(Self::Area(edges.to_vec()));
        }
        let mut rows = vec![Flips::new(columns); BAND_ROWS];
        for (row, flips) in rows.iter_mut().enumerate() {
            scan_edges(edges, band_top + (row * TILE_HEIGHT) as f64, flips, poller)?;
        }
        Ok(Self::Scanned(rows))
    }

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
            self.scan(band_top, row, &mut flips);
            let mut inside = Tile::EMPTY.load(simd);
            for column in flips.take_columns() {
                inside ^= flips.take_tile(column).load(simd);
                if column < columns {
                    target.cover(simd, row, column, inside);
                    tiles += 1;
                }
            }
        }
        tiles
    }

    /// The memory that the shape takes, in queue entries.
    pub fn size(&self) -> usize {
        match self {
            Self::Wide(_) => 2,
            Self::Area(edges) => edges.len(),
            Self::Scanned(rows) => rows.iter().map(|flips| 2 * flips.columns()).sum(),
        }
    }

    /// An estimate of the time to paint the shape in a band, relative to the time to paint one pixel of a stroke.
    pub fn cost(&self, width: f64) -> f64 {
        let per_row = match self {
            Self::Scanned(_) => width,
            Self::Wide(_) | Self::Area(_) => width + EDGE_COST * self.size() as f64,
        };
        BAND_HEIGHT as f64 * per_row
    }

    /// Finds the flips in one row of a band's tiles.
    #[inline(never)]
    fn scan(&self, band_top: f64, row: usize, flips: &mut Flips) {
        let top = band_top + (row * TILE_HEIGHT) as f64;
        match self {
            Self::Wide(stroke) => {
                for (y, line, samples) in sublines(top) {
                    stroke_crossings(stroke, y).into_iter().for_each(|x| flips.flip_from(x, line, samples));
                }
            }
            Self::Area(edges) => _ = scan_edges(edges, top, flips, &mut Poller::new(&|| Ok(()))),
            Self::Scanned(rows) => flips.clone_from(&rows[row]),
        }
    }
}

/// The sublines of the row of tiles at `top`: each one's height, its line in the tiles, and its samples in that line.
fn sublines(top: f64) -> impl Iterator<Item = (f64, usize, u32)> {
    LINE_DEPTHS.into_iter().enumerate().flat_map(move |(line, depth)| {
        FOUR_SUBLINES.iter().map(move |subline| (top + f64::from(depth + subline.depth), line, subline.samples))
    })
}

fn scan_edges(edges: &[Edge], top: f64, flips: &mut Flips, poller: &mut Poller<'_>) -> Result<(), Error> {
    poller.advance(edges.len())?;
    let is_near = |edge: &&Edge| edge.bottom.y > top && edge.top.y < top + TILE_HEIGHT as f64;
    let near_edges: Vec<&Edge> = edges.iter().filter(is_near).collect();
    if near_edges.is_empty() {
        return Ok(());
    }
    let mut crossings = Vec::new();
    for (y, line, samples) in sublines(top) {
        poller.advance(near_edges.len())?;
        crossings.clear();
        crossings.extend(near_edges.iter().filter_map(|edge| edge.crossing(y)));
        flips.flip_non_zero(&mut crossings, line, samples);
    }
    Ok(())
}

/// Where a horizontal line enters and leaves a stroke. If it misses the stroke, the two points are equal.
fn stroke_crossings(stroke: &Stroke, y: f64) -> [f64; 2] {
    let (top, bottom) = if stroke.from.y <= stroke.to.y { (stroke.from, stroke.to) } else { (stroke.to, stroke.from) };
    let step = bottom - top;
    let touch = stroke.radius * (step.x / step.length().max(f64::MIN_POSITIVE));
    [-1, 1].map(|side| {
        let along = ((y - top.y + f64::from(side) * touch) / step.y.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let center = top + step * along;
        let rise = y - center.y;
        let half_chord = ((stroke.radius + rise) * (stroke.radius - rise)).max(0.0).sqrt();
        center.x + f64::from(side) * half_chord
    })
}
