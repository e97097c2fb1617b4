//! Turns a graph into a scene. This gives every line its pen, and leaves out the passes of a loop that later ones
//! retrace.
//!
//! A block may be entered with many pens, but it depends on them only until it has set the pen itself. So each block is
//! split into a head, which is built for every pen, and a tail, which they all share. A block that sets no colour is
//! built without one, and gets it where it is used.

use super::groups::{Content, Line, Part, Scene};
use super::retrace::{Retracing, VisiblePasses};
use crate::diagnostic::{ErrorKind, grouped};
use crate::fold::closed_form::{Motion, Motions, Orbit};
use crate::fold::effect::PenChange;
use crate::fold::graph::{Form, Item, NodeId};
use crate::fold::meter::Meter;
use crate::fold::quick_map::QuickMap;
use crate::geometry::{Heading, Point, Rgb, View};
use crate::vm::{Pen, Trap, runtime_error};

/// How many parts and blocks a scene has at most. Only a program of many megabytes comes near.
const MAX_SIZE: usize = 1 << 23;
/// The thinnest width that leaves ink.
const HAIRLINE: f64 = f64::MIN_POSITIVE;

/// A node, with as much of its starting pen as matters to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BlockKey {
    node: NodeId,
    down: bool,
    color: Option<[u8; 3]>,
    /// The bits of the width.
    width: Option<u64>,
}

/// The pen within a block. It has no colour if the block sets none.
#[derive(Clone, Copy)]
struct BlockPen {
    down: bool,
    color: Option<Rgb>,
    width: Option<f64>,
}

impl BlockPen {
    fn of(key: BlockKey) -> Self {
        let color = key.color.map(|[r, g, b]| Rgb { r, g, b });
        Self { down: key.down, color, width: key.width.map(f64::from_bits) }
    }

    fn after(self, change: PenChange) -> Self {
        Self {
            down: change.down.unwrap_or(self.down),
            color: change.color.or(self.color),
            width: change.width.or(self.width),
        }
    }
}

/// The head is what a block draws before it has set every part of the pen that it sets. The tail is the rest.
#[derive(Clone, Copy, Default)]
struct HeadAndTail {
    head: Option<Part>,
    tail: Option<Part>,
}

impl HeadAndTail {
    fn parts(self) -> impl Iterator<Item = Part> {
        self.head.into_iter().chain(self.tail)
    }
}

struct SceneBuilder<'a> {
    motions: &'a Motions<'a>,
    scene: Scene,
    retracing: Retracing,
    blocks: QuickMap<BlockKey, HeadAndTail>,
    /// The tails. Their keys leave out the parts of the pen that the node sets.
    tails: QuickMap<BlockKey, Option<Part>>,
}

/// The scene and its root. `None` if nothing leaves ink.
pub(crate) fn build_scene(
    motions: &Motions<'_>,
    root: NodeId,
    pen: Pen,
    view: View,
    retracing: Retracing,
    meter: &mut Meter<'_>,
) -> Result<Option<(Scene, Part)>, Trap> {
    let scene = Scene { view, has_several_colors: false, groups: Vec::new(), parts: Vec::new() };
    let mut builder =
        SceneBuilder { motions, scene, retracing, blocks: QuickMap::default(), tails: QuickMap::default() };
    let pen = BlockPen { down: pen.down, color: Some(pen.style.color), width: pen.style.width };
    let mut pending = vec![builder.key(root, pen)];
    while let Some(&key) = pending.last() {
        if builder.blocks.contains_key(&key) {
            pending.pop();
            continue;
        }
        let waiting = pending.len();
        builder.list_missing_children(key, &mut pending);
        if pending.len() == waiting {
            let size_before = builder.scene.parts.len();
            builder.build(key);
            meter.spend_time(64 * (1 + builder.scene.parts.len() - size_before))?;
        }
        if builder.scene.parts.len() + builder.blocks.len() > MAX_SIZE {
            let message = format!("a folded picture has more than {} distinct parts", grouped(MAX_SIZE));
            return Err(runtime_error(ErrorKind::Limit, message));
        }
    }
    let parts: Vec<Part> = builder.head_and_tail(root, pen, &Motion::default()).parts().collect();
    let whole = builder.joined(&parts, None);
    let mut colors = builder.scene.parts.iter().filter_map(|part| part.color);
    builder.scene.has_several_colors = colors.next().is_some_and(|first| colors.any(|color| color != first));
    Ok(whole.map(|whole| (builder.scene, whole)))
}

impl SceneBuilder<'_> {
    fn key(&self, node: NodeId, pen: BlockPen) -> BlockKey {
        let effect = &self.motions.graph.nodes[node].effect;
        let drawn = effect.drawn(pen.down);
        BlockKey {
            node,
            down: pen.down,
            color: pen.color.filter(|_| drawn.inherits_color && effect.change.color.is_some()).map(Rgb::channels),
            width: self.drawn_width(pen).filter(|_| drawn.inherits_width).map(f64::to_bits),
        }
    }

    /// A pen's width, or else a hairline if the view draws the two alike. A block is then thinned once for all such pens.
    fn drawn_width(&self, pen: BlockPen) -> Option<f64> {
        let view = &self.scene.view;
        let is_hairline = pen.width.is_some() && view.radius(pen.width) == view.radius(Some(HAIRLINE));
        if is_hairline && self.retracing != Retracing::Exact { Some(HAIRLINE) } else { pen.width }
    }

    /// A key without what its node sets.
    fn tail_key(&self, key: BlockKey) -> BlockKey {
        let change = self.motions.graph.nodes[key.node].effect.change;
        let width = key.width.filter(|_| change.width.is_none());
        BlockKey { node: key.node, down: key.down || change.down.is_some(), color: None, width }
    }

    fn list_missing_children(&self, key: BlockKey, missing: &mut Vec<BlockKey>) {
        let graph = self.motions.graph;
        let items = match graph.nodes[key.node].form {
            Form::Sequence { start, end } => &graph.items[start..end],
            Form::Loop { body, .. } => &[Item::Node(body); 2],
        };
        let mut pen = BlockPen::of(key);
        for &item in items {
            if let Item::Node(child) = item
                && graph.draws(item, pen.down)
                && !self.blocks.contains_key(&self.key(child, pen))
            {
                missing.push(self.key(child, pen));
            }
            pen = pen.after(graph.change(item));
        }
    }

    /// What a node that has been built draws with some pen, from some start.
    fn head_and_tail(&self, node: NodeId, pen: BlockPen, start: &Motion) -> HeadAndTail {
        let HeadAndTail { head, tail } = self.blocks.get(&self.key(node, pen)).copied().unwrap_or_default();
        let color = pen.color.filter(|_| self.motions.graph.nodes[node].effect.change.color.is_none());
        let placed = |part: Part| Part { start: start.then(&part.start), color: part.color.or(color), ..part };
        HeadAndTail { head: head.map(placed), tail: tail.map(placed) }
    }

    /// Builds a block whose children have been built.
    fn build(&mut self, key: BlockKey) {
        let known_tail = self.tails.get(&self.tail_key(key)).copied();
        let graph = self.motions.graph;
        let (head, tail) = match graph.nodes[key.node].form {
            Form::Sequence { start, end } => self.split_sequence(key, &graph.items[start..end]),
            Form::Loop { body, passes } => self.split_loop(key, body, passes, known_tail.is_none()),
        };
        let orbit = self.motions.orbit(key.node);
        let pivot = (!orbit.is_translation()).then(|| orbit.pivot());
        let head = self.joined(&head, pivot);
        let tail = known_tail.unwrap_or_else(|| self.joined(&tail, pivot));
        self.tails.insert(self.tail_key(key), tail);
        self.blocks.insert(key, HeadAndTail { head, tail });
    }

    /// The parts of a sequence's head, and those of its tail.
    fn split_sequence(&self, key: BlockKey, items: &[Item]) -> (Vec<Part>, Vec<Part>) {
        let graph = self.motions.graph;
        let whole_change = graph.nodes[key.node].effect.change;
        let mut head = Vec::new();
        let mut tail = Vec::new();
        let mut pen = BlockPen::of(key);
        let mut motion = Motion::default();
        let mut change = PenChange::default();
        for &item in items {
            let drawn = match item {
                Item::Node(child) => self.head_and_tail(child, pen, &motion),
                Item::Move { distance, site } if pen.down => {
                    HeadAndTail { head: self.line(distance, site, pen, motion), tail: None }
                }
                Item::Line { offset, site } if pen.down => {
                    let mut start = motion;
                    start.turn += Heading::from_degrees(libm::atan2(offset.y, offset.x).to_degrees());
                    HeadAndTail { head: self.line(offset.length(), site, pen, start), tail: None }
                }
                _ => HeadAndTail::default(),
            };
            if change.sets_all_of(whole_change) { &mut tail } else { &mut head }.extend(drawn.head);
            change = change.then(graph.change(item));
            if change.sets_all_of(whole_change) { &mut tail } else { &mut head }.extend(drawn.tail);
            pen = pen.after(graph.change(item));
            motion = self.motions.after(motion, item);
        }
        (head, tail)
    }

    fn line(&self, distance: f64, site: u32, pen: BlockPen, start: Motion) -> Option<Part> {
        let view = &self.scene.view;
        let radius = view.radius(pen.width)? / view.scale;
        Some(Part {
            start,
            content: Content::Line(Line { distance, width: pen.width, radius, site }),
            color: pen.color,
        })
    }

    /// The parts of a loop's head, and those of its tail if they are needed.
    fn split_loop(&mut self, key: BlockKey, body: NodeId, passes: u64, needs_tail: bool) -> (Vec<Part>, Vec<Part>) {
        let change = self.motions.graph.nodes[body].effect.change;
        let first_pen = BlockPen::of(key);
        let later_pen = first_pen.after(change);
        let first = self.head_and_tail(body, first_pen, &Motion::default());
        let later = self.head_and_tail(body, later_pen, &Motion::default());
        // Only a first pass that has a head differs from the others.
        let own_passes = u64::from(change != PenChange::default());
        let orbit = self.motions.orbit(body);
        let reach = later.parts().map(|part| self.reach(&part, &orbit)).fold(0.0, f64::max);
        let visible = VisiblePasses::new(
            &orbit,
            passes - own_passes,
            reach * self.scene.view.scale,
            self.scene.view.scale,
            self.retracing,
            change.color.is_some(),
        );
        let is_first_retraced = visible.is_cycle && later.parts().next().is_some();
        let is_as_wide = self.drawn_width(later_pen) == self.drawn_width(first_pen)
            || key.width.is_none() && self.key(body, later_pen).width.is_none();
        let is_head_hidden = is_first_retraced && (later_pen.down || !first_pen.down) && is_as_wide;
        let head = Vec::from_iter(first.head.filter(|_| !is_head_hidden));
        let mut tail = Vec::from_iter(first.tail.filter(|_| own_passes == 1 && !is_first_retraced));
        if needs_tail && let Some(pass) = self.joined(&later.parts().collect::<Vec<_>>(), None) {
            let cycle = self.repeated(pass, &orbit, visible.cycle, 1);
            let cycles = cycle.and_then(|cycle| self.repeated(cycle, &orbit, visible.cycles, visible.stride));
            let start = orbit.after(passes - visible.span());
            tail.extend(cycles.map(|part| Part { start: start.then(&part.start), ..part }));
        }
        (head, tail)
    }

    /// How far a part reaches from the point that a loop turns about.
    fn reach(&self, part: &Part, orbit: &Orbit) -> f64 {
        self.scene.disc(part.content).at(part.start.rounded()).reach_from(orbit.pivot())
    }

    /// Some copies of a part, each `stride` passes after the last. As in repeated squaring, they are made from groups of
    /// 1, 2, 4, 8 … copies.
    fn repeated(&mut self, part: Part, orbit: &Orbit, copies: u64, stride: u64) -> Option<Part> {
        let pivot = (!orbit.is_translation()).then(|| orbit.pivot());
        let moved = |part: Part, copies: u64| Part { start: orbit.after(copies * stride).then(&part.start), ..part };
        let top_bit = copies.checked_ilog2()? as usize;
        let mut powers = vec![part];
        for bit in 0..top_bit {
            powers.push(self.joined(&[powers[bit], moved(powers[bit], 1 << bit)], pivot)?);
        }
        let rest = copies - (1 << top_bit);
        let parts: Vec<Part> = if self.retracing != Retracing::Exact && rest > 0 {
            // Two groups are enough, if they may overlap.
            vec![powers[rest.next_power_of_two().ilog2() as usize], moved(powers[top_bit], rest)]
        } else {
            let bits = (0..=top_bit).filter(|bit| copies & (1 << bit) != 0);
            bits.map(|bit| moved(powers[bit], copies % (1 << bit))).collect()
        };
        self.joined(&parts, pivot)
    }

    /// One part for all of `parts`. Two or more become a new group.
    fn joined(&mut self, parts: &[Part], pivot: Option<Point>) -> Option<Part> {
        if parts.len() < 2 {
            return parts.first().copied();
        }
        let content = Content::Group(self.scene.add_group(parts, pivot));
        Some(Part { start: Motion::default(), content, color: None })
    }
}
