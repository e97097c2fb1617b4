//! The connected components of the graph that a pen's lines make.

use crate::diagnostic::Error;
use crate::raster::Poller;

/// The numbers of its two vertices.
pub(super) type Edge = [u32; 2];

/// A union-find forest.
pub(super) struct Components {
    parents: Vec<u32>,
    /// For each root, whether its component has a loop.
    has_loop: Vec<bool>,
}

impl Components {
    pub fn new(vertices: usize, edges: &[Edge], poller: &mut Poller<'_>) -> Result<Self, Error> {
        let mut forest = Self { parents: (0..vertices as u32).collect(), has_loop: vec![false; vertices] };
        for &[from, to] in edges {
            poller.tick()?;
            let (kept, joined) = (forest.root(from), forest.root(to));
            forest.has_loop[kept] |= kept == joined || forest.has_loop[joined];
            forest.parents[joined] = kept as u32;
        }
        Ok(forest)
    }

    pub fn root(&mut self, vertex: u32) -> usize {
        let mut vertex = vertex as usize;
        while self.parents[vertex] as usize != vertex {
            self.parents[vertex] = self.parents[self.parents[vertex] as usize];
            vertex = self.parents[vertex] as usize;
        }
        vertex
    }

    /// The root of a vertex's component, if that has a loop.
    pub fn figure(&mut self, vertex: u32) -> Option<u32> {
        let root = self.root(vertex);
        self.has_loop[root].then_some(root as u32)
    }
}
