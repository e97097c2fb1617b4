//! Sends a folded loop's segments to the sink, in order: all of them, or with a lens only those that can be seen.

use std::ops::Range;

use super::geometry::{Geometry, Sweep};
use super::graph::{Form, Item, NodeId};
use super::lens::{Lens, Plan};
use super::memo::{Memo, mix};
use super::motion::Orbit;
use crate::draw::Segment;
use crate::geometry::Point;
use crate::vm::fault::Halt;
use crate::vm::outlet::Outlet;
use crate::vm::turtle::Turtle;

/// So many passes are gone through one by one; more are halved, so that whole halves can be left out.
const FEW_PASSES: u64 = 16;
/// A block with fewer segments is as quickly drawn again as looked up.
const MEMO_SEGMENTS: u128 = 64;
/// A drawing with fewer segments needs no scout.
const SCOUT_SEGMENTS: u128 = 1 << 18;

/// A node, and how it was reached.
#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    turtle: Turtle,
    /// A hash of the way down from the root.
    path: u64,
    /// Its part of the root's steps, for the progress report.
    share: f64,
}

enum Task {
    Enter(Visit),
    /// The rest of a sequence.
    Items(Visit, Range<usize>),
    /// Some passes of a loop. The turtle has the loop's first pose, and the pen that these passes start with.
    Passes(Visit, Range<u64>),
}

struct Player<'a, 'o> {
    geometry: &'a Geometry<'a>,
    outlet: &'a mut Outlet<'o>,
    lens: Option<Lens>,
    /// For each node that is a loop: its body, its orbit and its plan.
    loops: Vec<Option<(NodeId, Orbit, Plan)>>,
    /// For each node, an instruction in it that moves.
    sites: Vec<u32>,
    tasks: Vec<Task>,
    memo: Memo,
    is_scout: bool,
}

pub(super) fn play(
    geometry: &Geometry<'_>,
    root: NodeId,
    turtle: Turtle,
    lens: Option<Lens>,
    outlet: &mut Outlet<'_>,
) -> Result<(), Halt> {
    let (loops, sites, tasks, memo) = Default::default();
    let mut player = Player { geometry, outlet, lens, loops, sites, tasks, memo, is_scout: false };
    player.prepare();
    let effect = &geometry.graph.nodes[root].effect;
    let root = Visit { node: root, turtle, path: 0, share: effect.steps };
    if lens.is_some() && effect.ink(turtle.pen.down).segments >= SCOUT_SEGMENTS {
        player.is_scout = true;
        player.run(Visit { share: 0.0, ..root })?;
        player.is_scout = false;
    }
    player.run(root)
}

impl Player<'_, '_> {
    fn prepare(&mut self) {
        let Geometry { graph, shapes } = self.geometry;
        for node in &graph.nodes {
            let site = |item: &Item| match *item {
                Item::Move { site, .. } => Some(site),
                Item::Node(child) => (graph.nodes[child].effect.moves > 0).then(|| self.sites[child]),
                _ => None,
            };
            let (site, entry) = match node.form {
                Form::Sequence { start, end } => {
                    (graph.items[start..end].iter().rev().find_map(site).unwrap_or(0), None)
                }
                Form::Power { body, .. } => {
                    let orbit = self.geometry.orbit(body);
                    let plan = self.lens.map_or(Plan::ALL, |lens| lens.plan(&shapes[body].outline, &orbit));
                    (self.sites[body], Some((body, orbit, plan)))
                }
            };
            self.sites.push(site);
            self.loops.push(entry);
        }
    }

    fn run(&mut self, root: Visit) -> Result<(), Halt> {
        self.tasks = vec![Task::Enter(root)];
        while let Some(task) = self.tasks.pop().filter(|_| !self.is_scout || self.memo.is_worth_more()) {
            let before = self.tasks.len();
            let share = match task {
                Task::Enter(visit) => self.enter(visit).map(|()| visit.share),
                Task::Items(visit, items) => self.items(visit, items).map(|()| visit.share),
                Task::Passes(visit, passes) => self.passes(visit, passes).map(|()| visit.share),
            }?;
            // A task schedules its parts first to last, and the scout wants them last to first.
            match &mut self.tasks[before..] {
                [] => self.outlet.meter.saved += share,
                parts if !self.is_scout => parts.reverse(),
                _ => {}
            }
        }
        Ok(())
    }

    fn is_silent(&self, node: NodeId, turtle: &Turtle) -> bool {
        let effect = &self.geometry.graph.nodes[node].effect;
        effect.ink(turtle.pen.down).segments == 0 && (effect.moves == 0 || !self.outlet.wants_places)
    }

    /// Deals with `node` over a whole sweep, if it is out of sight or too small to need detail.
    #[inline]
    fn settles(&mut self, node: NodeId, turtle: &Turtle, sweep: Sweep, is_speck: bool) -> Result<bool, Halt> {
        let (Some(lens), ink) = (&self.lens, self.geometry.graph.nodes[node].effect.ink(turtle.pen.down)) else {
            return Ok(false);
        };
        if !lens.reach(ink, &turtle.pen).is_some_and(|reach| lens.sees(sweep, reach)) {
            return Ok(true);
        }
        let Some(segment) = is_speck.then(|| lens.stand_in(sweep, ink, &turtle.pen)).flatten() else {
            return Ok(false);
        };
        if !self.is_scout {
            self.outlet.segment(Segment { heading: turtle.pose.heading, site: self.sites[node], ..segment })?;
        }
        Ok(true)
    }

    /// Whether a visit needs no more than this look at its outline.
    #[inline]
    fn glance(&mut self, &Visit { node, ref turtle, .. }: &Visit) -> Result<bool, Halt> {
        let outline = &self.geometry.shapes[node].outline;
        let is_speck = self.lens.as_ref().is_some_and(|lens| lens.is_speck(outline));
        let sweep = Sweep { outline: outline.at(turtle.pose), path: Point::ORIGIN };
        Ok(self.is_silent(node, turtle) || self.settles(node, turtle, sweep, is_speck)?)
    }

    fn enter(&mut self, visit: Visit) -> Result<(), Halt> {
        let Visit { node, turtle, path, .. } = visit;
        let graph = self.geometry.graph;
        let is_large = graph.nodes[node].effect.ink(turtle.pen.down).segments >= MEMO_SEGMENTS;
        if self.is_scout && !is_large || self.glance(&visit)? {
            return Ok(());
        }
        if let Some(lens) = self.lens.as_ref().filter(|_| is_large) {
            let key = || Memo::key(node, &turtle, &lens.view);
            if if self.is_scout { !self.memo.note(key(), path) } else { self.memo.is_drawn_later(key, path) } {
                return Ok(());
            }
        }
        match graph.nodes[node].form {
            Form::Sequence { start, end } => self.items(visit, start..end),
            Form::Power { passes, .. } => self.start_loop(visit, passes),
        }
    }

    fn items(&mut self, mut visit: Visit, items: Range<usize>) -> Result<(), Halt> {
        let Geometry { graph, shapes } = self.geometry;
        let (turtle, mut rest) = (&mut visit.turtle, visit.share);
        for index in items.clone() {
            match graph.items[index] {
                Item::Move { distance, .. } if self.is_scout => turtle.pose.position = turtle.ahead(distance),
                Item::Move { distance, site } => turtle.forward_checked(distance, site, self.outlet)?,
                Item::Turn(turn) => turtle.pose.heading += turn,
                Item::Node(node) => {
                    let is_last = !graph.items[index + 1..items.end].iter().any(|item| matches!(item, Item::Node(_)));
                    let share = if is_last {
                        rest
                    } else {
                        rest * (graph.nodes[node].effect.steps / graph.nodes[visit.node].effect.steps)
                    };
                    self.tasks.push(Task::Enter(Visit {
                        node,
                        turtle: *turtle,
                        path: mix(visit.path, index as u64),
                        share,
                    }));
                    turtle.pose = turtle.pose.then(shapes[node].motion.rounded());
                    turtle.pen = graph.nodes[node].effect.change.applied_to(turtle.pen);
                    rest -= share;
                    // The scout draws nothing itself, so it can schedule all the nodes at once.
                    if !self.is_scout {
                        self.tasks.push(Task::Items(Visit { share: rest, ..visit }, index + 1..items.end));
                        break;
                    }
                }
                item => turtle.pen = item.change().applied_to(turtle.pen),
            }
        }
        Ok(())
    }

    fn start_loop(&mut self, visit: Visit, passes: u64) -> Result<(), Halt> {
        let Some((body, _, plan)) = self.loops[visit.node] else { return Ok(()) };
        let (entry, first) = (visit.turtle.pen, passes.saturating_sub(plan.last));
        let pen = self.geometry.graph.nodes[body].effect.change.applied_to(entry);
        if pen == entry {
            return self.passes(visit, first..passes);
        }
        // The first pass has a pen of its own. Later ones hide it only if they draw all that it does, as wide.
        if first == 0 || entry.down && !pen.down || entry.style.width != pen.style.width {
            self.tasks.push(Task::Passes(Visit { share: 0.0, ..visit }, 0..1));
        }
        self.tasks.push(Task::Passes(Visit { turtle: Turtle { pen, ..visit.turtle }, ..visit }, first.max(1)..passes));
        Ok(())
    }

    fn passes(&mut self, visit: Visit, mut passes: Range<u64>) -> Result<(), Halt> {
        let Some((body, ref orbit, plan)) = self.loops[visit.node] else { return Ok(()) };
        if passes.is_empty() || self.is_silent(body, &visit.turtle) {
            return Ok(());
        }
        if passes.end - passes.start <= plan.window {
            passes.start = passes.start.max(passes.end.saturating_sub(plan.group));
        }
        let count = passes.end - passes.start;
        if count > FEW_PASSES {
            let middle = passes.start + count / 2;
            let halves = [passes.start..middle, middle..passes.end];
            if !self.settles_passes(&visit, body, &orbit.clone(), passes)? {
                self.tasks.extend(halves.map(|half| Task::Passes(Visit { share: visit.share / 2.0, ..visit }, half)));
            }
            return Ok(());
        }
        let (mut turtle, step, share) = (visit.turtle, orbit.step.rounded(), visit.share / count as f64);
        if passes.start > 0 {
            turtle.pose = orbit.after(passes.start).applied_to(turtle.pose);
        }
        // Specks are drawn on the spot, as long as nothing is scheduled that must come before them.
        let mut is_speck = self.lens.as_ref().is_some_and(|lens| lens.is_speck(&self.geometry.shapes[body].outline));
        for pass in passes {
            self.outlet.meter.step()?;
            let visit = Visit { node: body, turtle, path: mix(visit.path, pass), share };
            is_speck = is_speck && self.glance(&visit)?;
            self.tasks.extend((!is_speck).then_some(Task::Enter(visit)));
            turtle.pose = turtle.pose.then(step);
        }
        Ok(())
    }

    /// As [`Self::settles`], for many passes at once.
    fn settles_passes(&mut self, visit: &Visit, body: NodeId, orbit: &Orbit, passes: Range<u64>) -> Result<bool, Halt> {
        let (Some(lens), geometry, turtle) = (self.lens, self.geometry, &visit.turtle) else { return Ok(false) };
        let (sweep, first) = (geometry.sweep(body, orbit, turtle.pose, passes.clone()), passes.start);
        let is_line = orbit.is_march() && lens.is_speck(&sweep.outline) && lens.merges(orbit.step.offset.rounded());
        let reach = lens.reach(geometry.graph.nodes[body].effect.ink(turtle.pen.down), &turtle.pen).unwrap_or(0.0);
        let slips_by =
            || !lens.sees_parts(geometry, body, orbit.after(first).applied_to(turtle.pose), sweep.path, reach);
        Ok(self.settles(body, turtle, sweep, is_line)? || orbit.is_march() && slips_by())
    }
}
