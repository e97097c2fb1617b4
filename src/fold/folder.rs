//! Takes a loop or call through the steps of folding, if that is worth it.

use std::cell::OnceCell;

use super::backoff::{Backoff, WastedTrace};
use super::closed_form::{Motions, bounds};
use super::costs::{COST_PER_HULL, COST_PER_ITEM, COST_PER_LISTED_SEGMENT, COST_PER_LOOP, Policy};
use super::detail::{Detail, Fidelity};
use super::explain::{Failures, explain};
use super::find::Traceable;
use super::graph::{Form, Graph, NodeId};
use super::list::list;
use super::meter::{WORK_PER_STEP, Work};
use super::obstacle::{Obstacle, Reason};
use super::picture::picture;
use super::prefix::prefix;
use super::sender::Sender;
use super::trace::Tracer;
use crate::bytecode::Op;
use crate::diagnostic::Diagnostic;
use crate::event::Segment;
use crate::runtime::Runtime;
use crate::vm::{
    Breakpoint, Code, Instrumentation, Register, Tally, Trap, TrapKind, Value, Vm, position_overflow, translate,
};

/// A trace may take this many steps before it must have saved any, plus two for each instruction of the program.
const BASE_BUDGET: u64 = 1 << 13;
/// It may take one more for every so many steps that the run has taken.
const STEPS_PER_EXTRA_BUDGET: u64 = 4096;
/// The work of tracing one step.
const WORK_PER_TRACED_STEP: usize = 16;

pub(crate) struct Folder<'a> {
    policy: Policy,
    literals: &'a [Value],
    /// The program's translation for tracing, once it is needed. The VM borrows it, so it lives outside.
    tracing_code: &'a OnceCell<Code>,
    tracer: Tracer,
    backoff: Backoff,
    failures: Failures,
    work: Work,
    /// How many more segments a vector format may get unthinned.
    exact_segments_left: u64,
    pub has_folded: bool,
    pub has_thinned: bool,
}

impl<'a> Folder<'a> {
    pub fn new(policy: Policy, literals: &'a [Value], tracing_code: &'a OnceCell<Code>) -> Self {
        Self {
            policy,
            literals,
            tracing_code,
            tracer: Tracer::default(),
            backoff: Backoff::default(),
            failures: Failures::default(),
            work: Work::default(),
            exact_segments_left: Fidelity::EXACT_SEGMENTS,
            has_folded: false,
            has_thinned: false,
        }
    }

    /// Tries to fold the loop or call at whose breakpoint the VM stands. False if it is still to be run.
    pub fn attempt(
        &mut self,
        runtime: &mut dyn Runtime<'a>,
        breakpoint: usize,
        operand: Register,
    ) -> Result<bool, Trap> {
        let site = runtime.vm().site();
        if !runtime.has_plain_moves() {
            self.failures.insert(site, Obstacle { site, reason: Reason::MovesAreNotPlain });
            return Ok(false);
        }
        let vm = runtime.vm_mut();
        let module = vm.module;
        let now = vm.events.fuel.used();
        let (passes, computed_count) = match vm.op() {
            Op::Repeat(count) => (count as f64, 0.0),
            Op::RepeatPopped | Op::RepeatStrict => {
                let count = vm.register(operand).float();
                (count, count)
            }
            _ => (1.0, 0.0),
        };
        if passes.is_nan() || passes < 1.0 || self.backoff.skips(now, passes) {
            return Ok(false);
        }

        vm.events.flush()?;
        let code = self.tracing_code.get_or_init(|| {
            let Traceable { is_constant_loop, dynamic_variables } = Traceable::of(module);
            self.tracer.dynamic_variables = dynamic_variables;
            translate(module, self.literals, true, Instrumentation::Tracing { traced_loops: &is_constant_loop })
        });
        let budget = BASE_BUDGET + 2 * module.code.len() as u64 + now / STEPS_PER_EXTRA_BUDGET;
        // A longer trace could not be paid for within the limit on steps.
        let affordable = vm.events.fuel.left().saturating_mul(WORK_PER_STEP / WORK_PER_TRACED_STEP as u64);
        let trace = self.tracer.trace(runtime, code, operand, budget, affordable.max(budget));

        let vm = runtime.vm_mut();
        let cost = self.tracer.cost;
        let work = WORK_PER_TRACED_STEP * cost as usize;
        self.work.meter(&mut vm.events).spend_time(work)?;
        let trace = match trace {
            Ok(trace) => trace,
            Err(obstacle) => {
                self.failures.insert(site, obstacle);
                vm.breakpoints[breakpoint] = self.backoff.after_failure(WastedTrace { now, cost });
                return Ok(false);
            }
        };
        self.failures.remove(&site);
        if !self.pays(vm, trace.root) {
            let steps = self.tracer.covered as u64;
            vm.breakpoints[breakpoint] =
                self.backoff.after_small_block(WastedTrace { now, cost }, steps, vm.callers.len(), computed_count);
            return Ok(false);
        }

        vm.breakpoints[breakpoint] = Breakpoint::ALWAYS;
        self.has_folded = true;
        self.work.meter(&mut vm.events).spend_work(work)?;
        self.work.is_graph_large = self.tracer.graph().nodes.len() > module.code.len();
        let folded = self.fold(vm, trace.root);
        self.work.is_graph_large = false;
        folded?;
        if let Some(result) = trace.result {
            *vm.register(operand) = result;
        }
        runtime.set_turtle_settings(trace.turtle_settings);
        Ok(true)
    }

    /// A note on why the loop or the recursion in progress is stepped, if it draws and there is a reason to give.
    pub fn explain(&self, runtime: &dyn Runtime<'_>) -> Option<Diagnostic> {
        let sites: Vec<usize> = runtime.activations().iter().map(|call| call.site).collect();
        explain(runtime.vm().module, &sites, &self.failures)
    }

    /// The graph that was last traced, as text.
    #[cfg(test)]
    pub fn describe_graph(&mut self, vm: &mut Vm<'_>) -> Result<String, Trap> {
        let motions = Motions::of(self.tracer.graph(), &mut self.work.meter(&mut vm.events))?;
        Ok(super::describe::describe(&motions))
    }

    /// Whether folding a traced block is quicker than stepping it, or is needed to stay within the limit on steps.
    fn pays(&mut self, vm: &Vm<'_>, root: NodeId) -> bool {
        let is_over_limit = self.tracer.covered > vm.events.fuel.left() as f64;
        if is_over_limit || self.policy.is_eager && self.tracer.covered > self.tracer.cost as f64 {
            return true;
        }
        let Graph { nodes, items } = &*self.tracer.graph();
        let effect = &nodes[root].effect;
        let segments = effect.drawn(vm.turtle.pen.down).segments;
        let listed = match self.policy.detail {
            Detail::Every if vm.events.wants_places => effect.moves,
            Detail::Every => segments,
            Detail::Tally | Detail::Picture { .. } => 0,
        };
        let per_loop = if vm.events.wants_bounds && segments > 0 { COST_PER_HULL } else { COST_PER_LOOP };
        let loops = nodes.iter().filter(|node| matches!(node.form, Form::Loop { .. })).count();
        let cost =
            COST_PER_ITEM * items.len() as f64 + per_loop * loops as f64 + COST_PER_LISTED_SEGMENT * listed as f64;
        let instructions = effect.instructions;
        instructions.max(self.tracer.covered) > cost + COST_PER_ITEM * self.tracer.cost as f64
    }

    /// Runs a graph, or as much of it as comes before the run's last wanted segment.
    fn fold(&mut self, vm: &mut Vm<'_>, root: NodeId) -> Result<(), Trap> {
        let down = vm.turtle.pen.down;
        let graph = self.tracer.graph();
        let segments = graph.nodes[root].effect.drawn(down).segments;
        let Some(wanted) = vm.events.segments_left().filter(|&wanted| wanted <= segments) else {
            return self.run_graph(vm, root);
        };
        let last = prefix(graph, root, down, wanted);
        let ended = self.run_graph(vm, last.root);
        if matches!(ended.as_ref().map_err(|trap| &**trap), Err(TrapKind::OutputLimitReached)) {
            let turtle = &vm.turtle;
            vm.events.tally.last_segment = Some(Segment {
                from: turtle.pose.position - last.offset.rotated(turtle.pose.heading.direction()),
                to: turtle.pose.position,
                style: turtle.pen.style,
                heading: turtle.pose.heading,
                site: last.site,
                extra_radius: 0.0,
            });
        }
        ended
    }

    fn run_graph(&mut self, vm: &mut Vm<'_>, root: NodeId) -> Result<(), Trap> {
        let Vm { turtle, events, .. } = vm;
        let start = *turtle;
        let graph = &*self.tracer.graph();
        let effect = &graph.nodes[root].effect;
        let motions = Motions::of(graph, &mut self.work.meter(events))?;
        let end = motions.of_node(root).applied_to(start.pose);
        if !end.position.is_finite() {
            return Err(position_overflow());
        }
        let work_at_end = events.fuel.progress() + effect.steps;

        if matches!(self.policy.detail, Detail::Every) {
            // These events are counted as they are sent, so a listing that is cut short leaves a true tally.
            list(&motions, root, turtle, events)?;
        } else {
            let drawn = effect.drawn(start.pen.down);
            let mut tally = Tally {
                segments: events.tally.segments.saturating_add(drawn.segments),
                places: events.tally.places.saturating_add(if events.wants_places { effect.moves } else { 0 }),
                widest: events.tally.widest.max(drawn.widest(start.pen.style.width)),
                ..events.tally
            };
            if events.wants_bounds && drawn.segments > 0 {
                tally.bounds = tally.bounds.union(bounds(
                    &motions,
                    root,
                    start.pose,
                    start.pen.down,
                    &mut self.work.meter(events),
                )?);
                if !tally.bounds.min.is_finite() || !tally.bounds.max.is_finite() {
                    return Err(position_overflow());
                }
            }
            if let Detail::Picture { view, fidelity } = self.policy.detail {
                let sender = Sender { events, work: &mut self.work, pen: start.pen.style };
                let exact_left = &mut self.exact_segments_left;
                self.has_thinned |= picture(&motions, root, &start, view, fidelity, exact_left, sender)?;
            }
            events.tally = tally;
        }

        events.fuel.skipped = (work_at_end - events.fuel.used() as f64).clamp(0.0, f64::MAX);
        turtle.pose = end;
        turtle.pen = effect.change.applied_to(start.pen);
        events.flush()
    }
}
