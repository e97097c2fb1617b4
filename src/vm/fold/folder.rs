//! Decides whether a loop is worth folding, and folds it.

use super::bounds::bounds;
use super::geometry::Geometry;
use super::graph::{Count, Form, Graph, NodeId};
use super::lens::Lens;
use super::patience::Patience;
use super::player::play;
use super::trace::{Tracer, Variables};
use crate::bytecode::Op;
use crate::vm::fault::{Halt, overflow};
use crate::vm::instr::Register;
use crate::vm::machine::Machine;
use crate::vm::settings::{Detail, Fidelity, Settings};

// What folding costs, in stepped instructions.
const COST_PER_ITEM: f64 = 32.0;
const COST_PER_LOOP: f64 = 512.0;
const COST_PER_HULL: f64 = 32_768.0;
const COST_PER_LISTED_SEGMENT: f64 = 16.0;

pub(in crate::vm) struct Folder {
    settings: Settings,
    tracer: Tracer,
    patience: Patience,
    pub has_folded: bool,
}

impl Folder {
    pub fn new(settings: &Settings) -> Self {
        Self { settings: *settings, tracer: Tracer::default(), patience: Patience::default(), has_folded: false }
    }

    /// Whether to fold all that can be, for the sake of the output or of a low limit on steps.
    fn is_eager(&self) -> bool {
        matches!(self.settings.detail, Detail::Picture { fidelity: Fidelity::Vectors | Fidelity::Exact, .. })
            || self.settings.max_steps < COST_PER_HULL as u64
    }

    /// The size below which a plain loop need not be offered.
    pub fn smallest(&self) -> f64 {
        if self.is_eager() { 0.0 } else { COST_PER_LOOP }
    }

    /// Tries to fold the loop or call at which the machine stands. False if it is still to be run.
    pub fn attempt(&mut self, machine: &mut Machine<'_>, operand: Option<Register>) -> Result<bool, Halt> {
        let (module, op, used) = (machine.program.module, machine.op(), machine.outlet.meter.used() as f64);
        let site = machine.site();
        let variables = Variables { frame: &machine.stack[machine.base..], globals: &machine.stack };
        let operands = &variables.frame[operand.unwrap_or(0) as usize..][..op.stack_effect().0 as usize];
        let passes = match op {
            Op::Repeat(count) => count as f64,
            Op::Call(..) => 1.0,
            _ => operands[0].float(),
        };
        if passes.is_nan() || passes < 1.0 || !self.patience.allows(site, used + passes) {
            return Ok(false);
        }
        let traced = self.tracer.trace(module, site, operands, &variables);
        machine.outlet.flush()?;
        machine.outlet.meter.poll()?;
        let (sites, cost) = (site..self.tracer.end, self.tracer.cost as f64);
        let Some((body, count)) = traced else {
            self.patience.decline(sites, used, 0.0, cost);
            return Ok(false);
        };
        let allowed = self.within_wanted(machine, body, count);
        if allowed == Count::Exact(0) {
            return Ok(false);
        }
        let root = self.tracer.graph.repeat(body, allowed);
        if !self.pays(machine, root) {
            self.patience.decline(sites, used, self.tracer.graph.nodes[root].effect.steps, cost);
            return Ok(false);
        }
        self.has_folded = true;
        self.fold(machine, root)?;
        // After fewer passes than all, the run is about to end within the next one, so the count is of no more use.
        Ok(allowed == count)
    }

    /// The passes that can run whole before the last segment that is wanted.
    fn within_wanted(&self, machine: &Machine<'_>, body: NodeId, count: Count) -> Count {
        let Some(wanted) = machine.outlet.wanted() else { return count };
        let (effect, down) = (&self.tracer.graph.nodes[body].effect, machine.turtle.pen.down);
        let Some(rest) = wanted.checked_sub(effect.ink(down).segments.saturating_add(1)) else {
            return Count::Exact(0);
        };
        let later = rest.checked_div(effect.ink(effect.change.down.unwrap_or(down)).segments);
        match (later.and_then(|later| u64::try_from(later.checked_add(1)?).ok()), count) {
            (Some(fitting), Count::Exact(passes)) => Count::Exact(fitting.min(passes)),
            (Some(fitting), Count::Huge(_)) => Count::Exact(fitting),
            (None, _) => count,
        }
    }

    fn pays(&self, machine: &Machine<'_>, root: NodeId) -> bool {
        let Graph { nodes, items } = &self.tracer.graph;
        let (effect, outlet) = (&nodes[root].effect, &machine.outlet);
        let segments = effect.ink(machine.turtle.pen.down).segments;
        let sent = match self.settings.detail {
            Detail::Every => (if self.settings.places { effect.moves } else { segments }) as f64,
            Detail::Tally | Detail::Picture { .. } => 0.0,
        };
        let per_loop = if self.settings.bounds && segments > 0 { COST_PER_HULL } else { COST_PER_LOOP };
        let loops = nodes.iter().filter(|node| matches!(node.form, Form::Power { .. })).count();
        let cost = COST_PER_ITEM * items.len() as f64 + per_loop * loops as f64 + COST_PER_LISTED_SEGMENT * sent;
        effect.instructions > cost
            || self.is_eager()
            || effect.steps + self.tracer.cost as f64 > outlet.meter.left() as f64
    }

    fn fold(&self, machine: &mut Machine<'_>, root: NodeId) -> Result<(), Halt> {
        let (graph, start, outlet) = (&self.tracer.graph, machine.turtle, &mut machine.outlet);
        let (effect, geometry) = (&graph.nodes[root].effect, Geometry::of(graph).ok_or_else(overflow)?);
        let (ink, shape) = (effect.ink(start.pen.down), &geometry.shapes[root]);
        let (end, mut tally) = (shape.motion.applied_to(start.pose), outlet.tally);
        tally.segments = tally.segments.saturating_add(ink.segments);
        tally.places = tally.places.saturating_add(if outlet.wants_places { effect.moves } else { 0 });
        tally.widest = tally.widest.max(ink.widths(start.pen.style.width)[1].unwrap_or(0.0));
        if self.settings.bounds && ink.segments > 0 {
            tally.bounds = tally.bounds.union(bounds(&geometry, root, start.pose, start.pen.down, &mut outlet.meter)?);
        }
        let corners = tally.bounds.non_empty().map_or([end.position; 2], |bounds| [bounds.min, bounds.max]);
        if !(end.position.is_finite()
            && corners.iter().all(|corner| corner.is_finite())
            && shape.outline.at(start.pose).is_finite())
        {
            return Err(overflow());
        }
        let saved = outlet.meter.saved + effect.steps;
        let lens = if let Detail::Picture { view, .. } = self.settings.detail { Some(Lens::new(view)) } else { None };
        outlet.tally = tally;
        if !matches!(self.settings.detail, Detail::Tally) {
            outlet.is_replaying = true;
            let played = play(&geometry, root, start, lens, outlet).and(outlet.flush());
            outlet.is_replaying = false;
            played?;
        }
        outlet.meter.saved = saved.min(f64::MAX);
        (machine.turtle.pose, machine.turtle.pen) = (end, effect.change.applied_to(start.pen));
        outlet.flush()
    }
}
