//! Joins a pen's lines end to end, into as few paths as possible.
//!
//! The lines are the edges of a graph. A path must end at each vertex of odd degree, and nowhere else. All such
//! vertices are connected to one extra vertex, the hub, and an Euler circuit is split wherever it passes through the
//! hub.

use super::components::{Components, Edge};
use super::line::Line;
use super::rims::detach_rims;
use crate::diagnostic::Error;
use crate::geometry::Point;
use crate::raster::Poller;

/// Ends in the same grid cell of this many millimetres are one vertex. This is the precision of the file.
const CELL: f64 = 1e-4;
/// The grid is shifted by this fraction of a cell, so that no round coordinate lies on a border between cells.
const CELL_SHIFT: f64 = 0.513_747_1;
/// At a junction, the pen takes the straightest of up to this many edges.
const CHOICES: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Path {
    /// A dot has one point. A closed path has its first point at its end too.
    pub points: Vec<Point>,
    /// If the lines that it is connected to have a loop, a number that all their paths share.
    pub figure: Option<u32>,
}

impl Path {
    pub fn is_closed(&self) -> bool {
        self.points.len() > 2 && self.start() == self.end()
    }

    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn length(&self) -> f64 {
        length(&self.points)
    }
}

pub(super) fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum()
}

pub(super) fn join(lines: Vec<Line>, poller: &mut Poller<'_>) -> Result<Vec<Path>, Error> {
    let (mut points, mut edges) = merge_vertices(lines, poller)?;
    detach_rims(&mut points, &mut edges, poller)?;
    let mut components = Components::new(points.len(), &edges, poller)?;
    let mut graph = Graph::new(points, edges, poller)?;
    let hub = graph.hub();
    let mut paths = Vec::new();
    for start in std::iter::once(hub).chain(0..hub) {
        if start != hub && graph.is_isolated(start) {
            paths.push(Path { points: vec![graph.points[start as usize]], figure: None });
            continue;
        }
        let circuit = graph.circuit(start, poller)?;
        for trail in circuit.split(|&vertex| vertex == hub).filter(|trail| trail.len() > 1) {
            let points = trail.iter().map(|&vertex| graph.points[vertex as usize]).collect();
            paths.push(Path { points, figure: components.figure(trail[0]) });
        }
    }
    Ok(paths)
}

/// Merges ends that coincide. Returns the vertices, and the two vertex numbers of each line that has any length.
fn merge_vertices(lines: Vec<Line>, poller: &mut Poller<'_>) -> Result<(Vec<Point>, Vec<Edge>), Error> {
    let cell = |coordinate: f64| (coordinate / CELL + CELL_SHIFT) as u64;
    let ends = lines.as_flattened();
    let mut cells: Vec<(u64, u32)> = ends.iter().map(|end| cell(end.x) << 32 | cell(end.y)).zip(0..).collect();
    poller.sort_by(&mut cells, &|a, b| a.0.cmp(&b.0))?;
    let mut points = Vec::new();
    let mut edges = vec![[0; 2]; lines.len()];
    for together in cells.chunk_by(|a, b| a.0 == b.0) {
        poller.advance(together.len())?;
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
struct HalfEdge {
    edge: u32,
    to: u32,
}

struct Graph {
    points: Vec<Point>,
    /// The edges from vertex v are `half_edges[starts[v]..starts[v + 1]]`.
    half_edges: Vec<HalfEdge>,
    starts: Vec<u32>,
    /// For each vertex, the index of its first edge that may be unwalked.
    cursors: Vec<u32>,
    is_walked: Vec<bool>,
}

impl Graph {
    fn new(points: Vec<Point>, mut edges: Vec<Edge>, poller: &mut Poller<'_>) -> Result<Self, Error> {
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
        let mut half_edges = vec![HalfEdge::default(); 2 * edges.len()];
        let mut free = starts.clone();
        for (edge, &[a, b]) in (0..).zip(&edges) {
            poller.tick()?;
            for (from, to) in [(a, b), (b, a)] {
                half_edges[free[from as usize] as usize] = HalfEdge { edge, to };
                free[from as usize] += 1;
            }
        }
        Ok(Self { points, half_edges, cursors: starts.clone(), starts, is_walked: vec![false; edges.len()] })
    }

    fn hub(&self) -> u32 {
        self.points.len() as u32
    }

    fn is_isolated(&self, vertex: u32) -> bool {
        self.starts[vertex as usize] == self.starts[vertex as usize + 1]
    }

    /// Walks every edge that can still be reached from a vertex, by Hierholzer's method.
    fn circuit(&mut self, start: u32, poller: &mut Poller<'_>) -> Result<Vec<u32>, Error> {
        let mut circuit = Vec::new();
        let mut trail = vec![start];
        while let Some(&vertex) = trail.last() {
            poller.tick()?;
            let previous = trail[trail.len().saturating_sub(2)];
            match self.next_edge(previous, vertex) {
                Some(half_edge) => {
                    self.is_walked[half_edge.edge as usize] = true;
                    trail.push(half_edge.to);
                }
                None => circuit.extend(trail.pop()),
            }
        }
        Ok(circuit)
    }

    /// The straightest unwalked edge from `vertex`, for a pen that comes from `previous`.
    fn next_edge(&mut self, previous: u32, vertex: u32) -> Option<HalfEdge> {
        let end = self.starts[vertex as usize + 1] as usize;
        let cursor = &mut self.cursors[vertex as usize];
        let is_walked = |half_edge: &&HalfEdge| self.is_walked[half_edge.edge as usize];
        *cursor += self.half_edges[*cursor as usize..end].iter().take_while(is_walked).count() as u32;
        let half_edges = &self.half_edges[*cursor as usize..end];
        if half_edges.len() < 2 {
            return half_edges.first().copied();
        }
        let point = |vertex: u32| self.points.get(vertex as usize).copied();
        let straightness = |half_edge: &HalfEdge| {
            let onward = point(half_edge.to)? - point(vertex)?;
            Some((point(vertex)? - point(previous)?).dot(onward) / onward.length())
        };
        let choices = half_edges.iter().take(CHOICES).filter(|half_edge| !is_walked(half_edge));
        let rated = choices.map(|half_edge| (straightness(half_edge).unwrap_or(0.0), *half_edge));
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, half_edge)| half_edge)
    }
}
