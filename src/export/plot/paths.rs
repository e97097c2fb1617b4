//! Joins a pen's lines end to end, into as few paths as there can be.
//!
//! The lines are the edges of a graph. A path must end wherever an odd number of them meet, and nowhere else: all such
//! vertices are joined to one extra vertex, the hub, and an Euler circuit is cut wherever it passes that.

use super::collect::Line;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Pace;

/// Ends in one square of this many millimetres are one vertex. It is the precision of the file.
const CELL: f64 = 1e-4;
/// The squares are shifted by this much of their side, so that no round coordinate lies on a border between two.
const CELL_SHIFT: f64 = 0.513_747_1;
/// At a junction the pen takes the straightest of so many ways on.
const CHOICES: usize = 8;

/// A dot has one point. A closed path has its first point at its end too.
pub(super) type Path = Vec<Point>;

pub(super) fn is_closed(path: &[Point]) -> bool {
    path.len() > 2 && path.first() == path.last()
}

pub(super) fn join(lines: Vec<Line>, pace: &mut Pace<'_>) -> Result<Vec<Path>, Error> {
    let (points, edges) = weld(lines, pace)?;
    let mut graph = Graph::new(points, edges, pace)?;
    let hub = graph.hub();
    let mut paths = Vec::new();
    for start in std::iter::once(hub).chain(0..hub) {
        if start != hub && graph.is_isolated(start) {
            paths.push(vec![graph.points[start as usize]]);
            continue;
        }
        let circuit = graph.circuit(start, pace)?;
        for trail in circuit.split(|&vertex| vertex == hub).filter(|trail| trail.len() > 1) {
            paths.push(trail.iter().map(|&vertex| graph.points[vertex as usize]).collect());
        }
    }
    Ok(paths)
}

/// Numbers the distinct ends. Returns their points, and the two numbers of each line that has any length.
fn weld(lines: Vec<Line>, pace: &mut Pace<'_>) -> Result<(Vec<Point>, Vec<[u32; 2]>), Error> {
    let cell = |coordinate: f64| (coordinate / CELL + CELL_SHIFT) as u64;
    let ends = lines.as_flattened();
    let mut cells: Vec<(u64, u32)> = ends.iter().map(|end| cell(end.x) << 32 | cell(end.y)).zip(0..).collect();
    pace.sort_by(&mut cells, &|a, b| a.0.cmp(&b.0))?;
    let mut points = Vec::new();
    let mut edges = vec![[0; 2]; lines.len()];
    for together in cells.chunk_by(|a, b| a.0 == b.0) {
        pace.spend(together.len())?;
        for &(_, end) in together {
            edges.as_flattened_mut()[end as usize] = points.len() as u32;
        }
        points.push(ends[together[0].1 as usize]);
    }
    edges.retain(|[from, to]| from != to);
    Ok((points, edges))
}

/// An edge, as seen from one of its vertices.
#[derive(Clone, Copy, Default)]
struct Way {
    edge: u32,
    to: u32,
}

struct Graph {
    points: Vec<Point>,
    /// The ways from vertex v are `ways[starts[v]..starts[v + 1]]`.
    ways: Vec<Way>,
    starts: Vec<u32>,
    /// For each vertex, where its ways begin that may still be unwalked.
    cursors: Vec<u32>,
    is_walked: Vec<bool>,
}

impl Graph {
    fn new(points: Vec<Point>, mut edges: Vec<[u32; 2]>, pace: &mut Pace<'_>) -> Result<Self, Error> {
        let hub = points.len();
        let mut degrees = vec![0u32; hub + 1];
        for &vertex in edges.as_flattened() {
            degrees[vertex as usize] += 1;
        }
        for vertex in 0..hub {
            if degrees[vertex] % 2 == 1 {
                edges.push([vertex as u32, hub as u32]);
                degrees[vertex] += 1;
                degrees[hub] += 1;
            }
        }
        let mut starts = vec![0];
        for (vertex, degree) in degrees.into_iter().enumerate() {
            starts.push(starts[vertex] + degree);
        }
        let mut ways = vec![Way::default(); 2 * edges.len()];
        let mut free = starts.clone();
        for (edge, &[a, b]) in (0..).zip(&edges) {
            pace.tick()?;
            for (from, to) in [(a, b), (b, a)] {
                ways[free[from as usize] as usize] = Way { edge, to };
                free[from as usize] += 1;
            }
        }
        Ok(Self { points, ways, cursors: starts.clone(), starts, is_walked: vec![false; edges.len()] })
    }

    fn hub(&self) -> u32 {
        self.points.len() as u32
    }

    fn is_isolated(&self, vertex: u32) -> bool {
        self.starts[vertex as usize] == self.starts[vertex as usize + 1]
    }

    /// Walks every edge that can still be reached from a vertex, by Hierholzer's method.
    fn circuit(&mut self, start: u32, pace: &mut Pace<'_>) -> Result<Vec<u32>, Error> {
        let mut circuit = Vec::new();
        let mut trail = vec![start];
        while let Some(&vertex) = trail.last() {
            pace.tick()?;
            let previous = trail[trail.len().saturating_sub(2)];
            match self.way_on(previous, vertex) {
                Some(way) => {
                    self.is_walked[way.edge as usize] = true;
                    trail.push(way.to);
                }
                None => circuit.extend(trail.pop()),
            }
        }
        Ok(circuit)
    }

    /// The straightest unwalked way from `vertex`, for a pen that comes from `previous`.
    fn way_on(&mut self, previous: u32, vertex: u32) -> Option<Way> {
        let end = self.starts[vertex as usize + 1] as usize;
        let cursor = &mut self.cursors[vertex as usize];
        let is_walked = |way: &&Way| self.is_walked[way.edge as usize];
        *cursor += self.ways[*cursor as usize..end].iter().take_while(is_walked).count() as u32;
        let ways = &self.ways[*cursor as usize..end];
        if ways.len() < 2 {
            return ways.first().copied();
        }
        let point = |vertex: u32| self.points.get(vertex as usize).copied();
        let straightness = |way: &Way| {
            let onward = point(way.to)? - point(vertex)?;
            Some((point(vertex)? - point(previous)?).dot(onward) / onward.length())
        };
        let choices = ways.iter().take(CHOICES).filter(|way| !is_walked(way));
        let rated = choices.map(|way| (straightness(way).unwrap_or(0.0), *way));
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, way)| way)
    }
}
