//! Parts a rim from the lines that are joined to it on its inside, so that it can be cut after them.
//!
//! The edges at each vertex are sorted by angle. A walk that always takes the next edge to the left then goes round a
//! face of the graph. The loops of such a walk that turn the wrong way are the outer rims of figures. A rim that has an
//! edge on its inner side gets vertices of its own.

use super::components::{Components, Edge};
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point};
use crate::raster::Poller;

const NONE: u32 = u32::MAX;

/// Half-edge 2n runs along edge n, and half-edge 2n + 1 runs back.
struct Faces<'a> {
    points: &'a [Point],
    /// Where each half-edge starts.
    starts: &'a [u32],
    /// The half-edges, sorted by their starts and then by their angles.
    sorted: Vec<u32>,
    /// For each half-edge, the next one round its face.
    next: Vec<u32>,
}

pub(super) fn detach_rims(points: &mut Vec<Point>, edges: &mut [Edge], poller: &mut Poller<'_>) -> Result<(), Error> {
    let mut components = Components::new(points.len(), edges, poller)?;
    let mut degrees = vec![0u32; points.len()];
    edges.as_flattened().iter().for_each(|&vertex| degrees[vertex as usize] += 1);
    if !(0..).zip(degrees).any(|(vertex, degree)| degree > 2 && components.figure(vertex).is_some()) {
        return Ok(());
    }
    let faces = Faces::new(points, edges.as_flattened(), poller)?;
    let rim_of_edge = faces.rim_of_each_edge(&mut components, poller)?;
    let Faces { sorted, .. } = faces;

    // Each rim at a vertex gets a copy of it, and so does each sector between two rims' edges.
    let starts = edges.as_flattened().to_vec();
    let rim = |half_edge: u32| rim_of_edge[half_edge as usize / 2];
    for fan in sorted.chunk_by(|&a, &b| starts[a as usize] == starts[b as usize]) {
        poller.advance(fan.len())?;
        let Some(first) = fan.iter().position(|&half_edge| rim(half_edge) != NONE) else { continue };
        let mut sector = 0;
        let mut keyed = Vec::new();
        for &half_edge in fan[first..].iter().chain(&fan[..first]) {
            let is_on_rim = rim(half_edge) != NONE;
            sector += u32::from(is_on_rim);
            keyed.push(((rim(half_edge), if is_on_rim { 0 } else { sector }), half_edge));
        }
        keyed.sort_unstable();
        let point = points[starts[keyed[0].1 as usize] as usize];
        // The first keeps the vertex itself.
        for together in keyed.chunk_by(|a, b| a.0 == b.0).skip(1) {
            for &(_, half_edge) in together {
                edges.as_flattened_mut()[half_edge as usize] = points.len() as u32;
            }
            points.push(point);
        }
    }
    Ok(())
}

impl<'a> Faces<'a> {
    fn new(points: &'a [Point], starts: &'a [u32], poller: &mut Poller<'_>) -> Result<Self, Error> {
        let key = |half_edge: usize| {
            let step = points[starts[half_edge ^ 1] as usize] - points[starts[half_edge] as usize];
            (starts[half_edge], half_edge as u32, step.angle_rank())
        };
        let mut keyed: Vec<_> = (0..starts.len()).map(key).collect();
        poller.sort_by(&mut keyed, &|a, b| a.0.cmp(&b.0).then(a.2.total_cmp(&b.2)))?;
        let mut next = vec![NONE; starts.len()];
        for fan in keyed.chunk_by(|a, b| a.0 == b.0) {
            let mut before = fan[fan.len() - 1].1;
            for &(_, half_edge, _) in fan {
                next[half_edge as usize ^ 1] = std::mem::replace(&mut before, half_edge);
            }
        }
        Ok(Self { points, starts, sorted: keyed.into_iter().map(|(_, half_edge, _)| half_edge).collect(), next })
    }

    fn start(&self, half_edge: u32) -> Point {
        self.points[self.starts[half_edge as usize] as usize]
    }

    /// For each edge, the number of the rim that it is to be detached with, or [`NONE`].
    fn rim_of_each_edge(&self, components: &mut Components, poller: &mut Poller<'_>) -> Result<Vec<u32>, Error> {
        // For each component, its bounds, and twice its vertices minus its edges plus its faces.
        let mut bounds = vec![Bounds::EMPTY; self.points.len()];
        let mut euler = vec![0i32; self.points.len()];
        for (vertex, &point) in (0..).zip(self.points) {
            let root = components.root(vertex);
            bounds[root] = bounds[root].with(point);
            euler[root] += 2;
        }
        self.starts.iter().for_each(|&vertex| euler[components.root(vertex)] -= 1);
        let (rims, faces) = self.rims_and_faces(poller)?;
        faces.into_iter().for_each(|vertex| euler[components.root(vertex)] += 2);

        let mut rim_of_edge = vec![NONE; self.starts.len() / 2];
        for (number, rim) in (0..).zip(rims) {
            poller.advance(rim.len())?;
            // Where lines cross between their corners, Euler's formula fails, and the faces mean nothing. Then only a
            // loop that spans its whole figure is taken for a rim.
            let root = components.root(self.starts[rim[0] as usize]);
            let span = rim.iter().fold(Bounds::EMPTY, |span, &half_edge| span.with(self.start(half_edge)));
            let is_free = rim.iter().all(|&half_edge| rim_of_edge[half_edge as usize / 2] == NONE);
            if is_free && (euler[root] == 4 || span == bounds[root]) {
                rim.iter().for_each(|&half_edge| rim_of_edge[half_edge as usize / 2] = number);
            }
        }
        Ok(rim_of_edge)
    }

    /// The half-edges of each rim that has an edge on its inner side, and a vertex of each face.
    fn rims_and_faces(&self, poller: &mut Poller<'_>) -> Result<(Vec<Vec<u32>>, Vec<u32>), Error> {
        let mut rims = Vec::new();
        let mut faces = Vec::new();
        let mut is_walked = vec![false; self.starts.len()];
        // The walk so far without its finished loops, and where in it each vertex was left.
        let mut trail: Vec<u32> = Vec::new();
        let mut left_at = vec![NONE; self.points.len()];
        for mut half_edge in 0..self.starts.len() {
            faces.extend((!is_walked[half_edge]).then_some(self.starts[half_edge]));
            while !std::mem::replace(&mut is_walked[half_edge], true) {
                poller.tick()?;
                left_at[self.starts[half_edge] as usize] = trail.len() as u32;
                trail.push(half_edge as u32);
                let first = left_at[self.starts[half_edge ^ 1] as usize];
                if first != NONE {
                    let ring = trail.drain(first as usize..);
                    if self.is_rim_with_inner_edge(ring.as_slice()) {
                        rims.push(ring.as_slice().to_vec());
                    }
                    ring.for_each(|half_edge| left_at[self.starts[half_edge as usize] as usize] = NONE);
                }
                half_edge = self.next[half_edge] as usize;
            }
        }
        Ok((rims, faces))
    }

    fn is_rim_with_inner_edge(&self, ring: &[u32]) -> bool {
        let joints = || ring.iter().zip(ring.iter().cycle().skip(1));
        let origin = self.start(ring[0]);
        let area: f64 = joints().map(|(&from, &to)| (self.start(from) - origin).cross(self.start(to) - origin)).sum();
        // Without such an edge, the walk on the ring's other side follows it back.
        area < 0.0 && joints().any(|(&before, &after)| self.next[after as usize ^ 1] != before ^ 1)
    }
}
