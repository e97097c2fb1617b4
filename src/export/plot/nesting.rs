//! Puts a loop after the paths that lie inside it. A cutter frees a part when it closes the loop round it, and can do
//! nothing to that part afterwards.
//!
//! A *figure* is a connected set of one pen's lines that has a loop. It encloses a smaller path if that lies within its
//! bounds, and the figure is to be seen north, south, east and west of a point on the path. That holds for all that is
//! truly inside, and for a little more, which only costs some travel.
//!
//! A figure waits for the last path that it encloses, and all else keeps its order. Whatever is inside an inner figure
//! is inside the outer one too, so both wait at least as long, and the smaller goes first.

use super::box_tree::{BoxTree, ROOT};
use super::edge_tree::EdgeTree;
use super::paths::{Path, length};
use crate::diagnostic::Error;
use crate::geometry::{Bounds, Point, convex_hull, edges};
use crate::raster::Poller;

/// A path may stick out of a figure's bounds by this many millimetres, which is the precision of the file.
const SLACK: f64 = 1e-4;
/// An enclosed figure is smaller by at least this factor, so that no two enclose each other.
const SMALLER: f32 = 0.999_999;
/// A convex loop counts as larger by this share than what has the same hull, such as a star between its corners.
const CONVEX_BONUS: f64 = 1e-4;
/// A path is tested at this fraction of its first edge, where it is unlikely to touch anything.
const PROBE: f64 = 0.381_966;
const COMPASS: [Point; 4] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)];
/// How often the layers are sorted before it is assumed that they enclose each other.
const LAYER_ROUNDS: usize = 8;

/// Reorders one pen's paths. Returns whether any has moved.
pub(super) fn put_inner_paths_first(paths: &mut Vec<Path>, poller: &mut Poller<'_>) -> Result<bool, Error> {
    let mut turns = Turns::new(paths.len());
    let nesting = Nesting::new(&[&paths[..]], poller)?;
    for figure in nesting.figures() {
        let Some(last) = nesting.last_enclosed(figure, figure[0].position + 1, poller)? else { continue };
        for member in figure.iter().filter(|member| member.position < last) {
            turns.wait(member.position, last, nesting.sizes[member.position]);
        }
    }
    let Some(order) = turns.order() else { return Ok(false) };
    *paths = order.into_iter().map(|position| std::mem::take(&mut paths[position])).collect();
    Ok(true)
}

/// An order of the layers in which no figure encloses a path of a later layer, if one is found.
pub(super) fn inner_layers_first(layers: &[&[Path]], poller: &mut Poller<'_>) -> Result<Option<Vec<usize>>, Error> {
    let mut order: Vec<usize> = (0..layers.len()).collect();
    if layers.len() < 2 {
        return Ok(Some(order));
    }
    for _ in 0..layers.len().min(LAYER_ROUNDS) {
        let nesting = Nesting::new(&order.iter().map(|&layer| layers[layer]).collect::<Vec<_>>(), poller)?;
        let mut turns = Turns::new(layers.len());
        for figure in nesting.figures() {
            let Member { layer, position, .. } = figure[0];
            if let Some(last) = nesting.last_enclosed(figure, nesting.layer_ends[layer], poller)? {
                let last_layer = nesting.layer_ends.partition_point(|&end| end <= last);
                turns.wait(layer, last_layer, nesting.sizes[position]);
            }
        }
        let Some(new_order) = turns.order() else { return Ok(Some(order)) };
        order = new_order.into_iter().map(|rank| order[rank]).collect();
    }
    Ok(None)
}

/// For each of some items, the position that it waits for, the size that decides among those that wait for the same,
/// and its own position. A size is given by its bits, which sort as it does.
struct Turns(Vec<[u32; 3]>);

impl Turns {
    fn new(count: usize) -> Self {
        Self((0..count as u32).map(|position| [position, 0, position]).collect())
    }

    fn wait(&mut self, item: usize, until: usize, size: f32) {
        self.0[item] = self.0[item].max([until as u32, size.to_bits(), item as u32]);
    }

    /// The old positions in their new order, unless that is the same.
    fn order(mut self) -> Option<Vec<usize>> {
        if self.0.is_sorted() {
            return None;
        }
        self.0.sort_unstable();
        Some(self.0.into_iter().map(|[.., position]| position as usize).collect())
    }
}

/// A path that is part of a figure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    layer: usize,
    figure: u32,
    position: usize,
}

/// The paths of some layers in the order of plotting, indexed for the search of what a figure encloses.
#[derive(Default)]
struct Nesting<'a> {
    paths: Vec<&'a [Point]>,
    layer_ends: Vec<usize>,
    /// Sorted, so that those of one figure stand together.
    members: Vec<Member>,
    bounds: Vec<Bounds>,
    /// For each path, about the perimeter of its figure's convex hull, or 0 if it is in none.
    sizes: Vec<f32>,
    /// A tour goes from neighbour to neighbour, so the tree's boxes are tight.
    tree: BoxTree,
    /// For each node of the tree, the least size under it.
    least_sizes: Vec<f32>,
}

impl<'a> Nesting<'a> {
    fn new(layers: &[&'a [Path]], poller: &mut Poller<'_>) -> Result<Self, Error> {
        let mut nesting = Self::default();
        for (layer, paths) in layers.iter().enumerate() {
            for path in *paths {
                let position = nesting.paths.len();
                nesting.members.extend(path.figure.map(|figure| Member { layer, figure, position }));
                nesting.paths.push(&path.points);
            }
            nesting.layer_ends.push(nesting.paths.len());
        }
        nesting.members.sort_unstable();
        // Without a figure, or with nothing else, there is nothing to search.
        if nesting.figures().all(|figure| figure.len() == nesting.paths.len()) {
            return Ok(Self::default());
        }
        nesting.sizes = nesting.measure_sizes(poller)?;
        nesting.bounds = nesting.paths.iter().map(|&path| Bounds::of(path)).collect();
        let bounds = &nesting.bounds;
        nesting.tree =
            BoxTree::new(bounds.len(), &|run| bounds[run].iter().copied().fold(Bounds::EMPTY, Bounds::union));
        nesting.least_sizes = nesting.find_least_sizes();
        Ok(nesting)
    }

    fn figures(&self) -> impl Iterator<Item = &[Member]> {
        self.members.chunk_by(|a, b| (a.layer, a.figure) == (b.layer, b.figure))
    }

    /// The perimeter of a convex hull does not change when a shape is turned, and is smaller for all that fits inside.
    fn measure_sizes(&self, poller: &mut Poller<'_>) -> Result<Vec<f32>, Error> {
        let mut sizes = vec![0.0; self.paths.len()];
        for figure in self.figures() {
            let points: Vec<Point> = figure.iter().flat_map(|member| self.paths[member.position]).copied().collect();
            poller.advance(points.len())?;
            let ink: f64 = figure.iter().map(|member| length(self.paths[member.position])).sum();
            let perimeter: f64 = edges(&[convex_hull(points)]).map(|edge| length(&edge)).sum();
            let size = (perimeter * (1.0 + CONVEX_BONUS * perimeter / ink)) as f32;
            figure.iter().for_each(|member| sizes[member.position] = size);
        }
        Ok(sizes)
    }

    fn find_least_sizes(&self) -> Vec<f32> {
        let mut least = vec![0.0; self.tree.nodes()];
        for node in (ROOT..least.len()).rev() {
            let under =
                if self.tree.is_leaf(node) { &self.sizes[self.tree.items(node)] } else { &least[2 * node..][..2] };
            least[node] = under.iter().copied().fold(f32::INFINITY, f32::min);
        }
        least
    }

    /// The position of the last path that a figure encloses, if that is `first` or later.
    fn last_enclosed(&self, figure: &[Member], first: usize, poller: &mut Poller<'_>) -> Result<Option<usize>, Error> {
        let bounds = figure.iter().fold(Bounds::EMPTY, |all, member| all.union(self.bounds[member.position]));
        let bounds = bounds.grown(SLACK);
        let size = self.sizes[figure[0].position] * SMALLER;
        let mut edges = None;
        let mut nodes = vec![ROOT];
        while let Some(node) = nodes.pop() {
            poller.tick()?;
            let items = self.tree.items(node);
            if items.end <= first || self.least_sizes[node] >= size || !bounds.meets(self.tree.bounds(node)) {
                continue;
            }
            if !self.tree.is_leaf(node) {
                nodes.extend([2 * node, 2 * node + 1]);
                continue;
            }
            for position in (items.start.max(first)..items.end).rev() {
                if self.sizes[position] < size && bounds.contains(self.bounds[position]) {
                    poller.advance(COMPASS.len())?;
                    if surrounds(edges.get_or_insert_with(|| self.edges_of(figure)), self.paths[position]) {
                        return Ok(Some(position));
                    }
                }
            }
        }
        Ok(None)
    }

    fn edges_of(&self, figure: &[Member]) -> EdgeTree {
        let pairs = figure.iter().flat_map(|member| self.paths[member.position].windows(2));
        EdgeTree::new(pairs.map(|pair| [pair[0], pair[1]]).collect())
    }
}

fn surrounds(figure: &EdgeTree, path: &[Point]) -> bool {
    let probe = path.get(1).map_or(path[0], |&second| path[0] + (second - path[0]) * PROBE);
    COMPASS.into_iter().all(|direction| figure.crossings(probe, direction).next().is_some())
}
