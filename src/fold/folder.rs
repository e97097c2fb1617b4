//! Takes a loop or call through the steps of folding, if that is worth it.

use std::cell::OnceCell;

use super::gate::Gate;
use super::graph::{Form, Graph, NodeId};
use super::jump::{Motions, bounds};
use super::list::list;
use super::picture::picture;
use super::prefix::prefix;
use super::read::Reader;
use crate::bytecode::Op;
use crate::event::Segment;
use crate::vm::{
    Detail, Executable, Fidelity, Halt, Machine, Reason, Register, Settings, Tally, WORK_PER_STEP, overflow,
    translate_for_reading,
};

// What folding costs, in stepped instructions.
const COST_PER_ITEM: f64 = 32.0;
const COST_PER_LOOP: f64 = 512.0;
const COST_PER_HULL: f64 = 32_768.0;
const COST_PER_LISTED_SEGMENT: f64 = 16.0;

/// Reading may take so many steps without gaining any, besides two for each instruction of the program.
const BASE_BUDGET: u64 = 1 << 13;
/// What reading a step is to the meter.
const WORK_PER_READ_STEP: usize = 16;
/// For each step that was read in vain, so many are stepped before the next attempt. Reading a step takes as long as
/// stepping fifty, and each gate tries for itself.
const STEPS_PER_WASTED_STEP: u64 = 4096;

pub(crate) struct Folder<'a> {
    settings: Settings,
    /// The program's second translation, once it is needed.
    for_reading: &'a OnceCell<Executable<'a>>,
    reader: Reader,
    /// Up to this step the run goes over what was last read in vain, so the offers in there are ignored.
    quiet_until: u64,
    /// The steps read in vain so far.
    wasted: u64,
    /// How many more segments a picture in vectors may get exactly.
    exact_segments_left: u64,
    pub has_folded: bool,
}

impl<'a> Folder<'a> {
    pub fn new(settings: &Settings, for_reading: &'a OnceCell<Executable<'a>>) -> Self {
        Self {
            settings: *settings,
            for_reading,
            reader: Reader::default(),
            quiet_until: 0,
            wasted: 0,
            exact_segments_left: Fidelity::EXACT_SEGMENTS,
            has_folded: false,
        }
    }

    /// A gate for each of a program's offers.
    pub fn gates(&self, program: &Executable<'_>) -> Vec<Gate> {
        let smallest = if self.is_eager() { 0.0 } else { COST_PER_LOOP };
        program.offers.iter().map(|offer| Gate::new(offer, program.module, smallest)).collect()
    }

    /// Whether to fold all that can be, for the sake of the output or of a low limit on steps.
    fn is_eager(&self) -> bool {
        matches!(self.settings.detail, Detail::Picture { fidelity: Fidelity::Vectors | Fidelity::Exact, .. })
            || self.settings.max_steps < COST_PER_HULL as u64
    }

    /// Tries to fold the loop or call at which the machine stands. False if it is still to be run.
    pub fn attempt(&mut self, machine: &mut Machine<'a>, gate: usize, operand: Register) -> Result<bool, Halt> {
        let now = machine.events.meter.used();
        let (passes, popped_passes) = match machine.op() {
            Op::Repeat(count) => (count as f64, 0.0),
            Op::RepeatPopped | Op::RepeatStrict => {
                let count = machine.register(operand).float();
                (count, count)
            }
            _ => (1.0, 0.0),
        };
        if passes.is_nan() || passes < 1.0 || now as f64 + passes <= self.quiet_until as f64 {
            return Ok(false);
        }

        machine.events.flush()?;
        let program = machine.program;
        let for_reading = self.for_reading.get_or_init(|| translate_for_reading(program.module));
        let budget = BASE_BUDGET + 2 * program.module.code.len() as u64 + now / STEPS_PER_WASTED_STEP;
        // A longer reading could not be paid for within the limit on steps.
        let affordable = machine.events.meter.left().saturating_mul(WORK_PER_STEP / WORK_PER_READ_STEP as u64);
        let block = self.reader.read(machine, for_reading, operand, budget, affordable.max(budget));
        let work = WORK_PER_READ_STEP * self.reader.cost as usize;
        machine.events.meter.spend_time(work)?;
        let Some(block) = block else {
            let next_attempt = self.waste(now, self.reader.cost);
            machine.gates[gate].close_until(next_attempt);
            return Ok(false);
        };
        if !self.pays(machine, block.root) {
            let next_attempt = self.waste(now, self.reader.covered as u64);
            machine.gates[gate].close_for_small(machine.callers.len(), popped_passes, next_attempt);
            return Ok(false);
        }
        machine.gates[gate].open();
        self.has_folded = true;
        machine.events.meter.spend_work(work)?;
        // A nest's graph is no larger than its program, but calls can make one of any size.
        machine.events.meter.counts_all_work = self.reader.graph().nodes.len() > program.module.code.len();
        let folded = self.fold(machine, block.root);
        machine.events.meter.counts_all_work = false;
        folded?;
        if let Some(result) = block.result {
            *machine.register(operand) = result;
        }
        Ok(true)
    }

    /// Notes a reading in vain, over which the run will take `steps`. Returns the step at which to try again.
    fn waste(&mut self, now: u64, steps: u64) -> u64 {
        self.quiet_until = now.saturating_add(steps);
        self.wasted += self.reader.cost;
        let after_this = now.saturating_add(STEPS_PER_WASTED_STEP * self.reader.cost);
        // Many gates together must not waste more than one may, but none stays shut for more than the run has taken.
        after_this.max((STEPS_PER_WASTED_STEP * self.wasted).min(now.saturating_mul(2)))
    }

    fn pays(&mut self, machine: &Machine<'_>, root: NodeId) -> bool {
        let is_over_limit = self.reader.covered > machine.events.meter.left() as f64;
        if is_over_limit || self.is_eager() && self.reader.covered > self.reader.cost as f64 {
            return true;
        }
        let Graph { nodes, items } = &*self.reader.graph();
        let effect = &nodes[root].effect;
        let segments = effect.ink(machine.turtle.pen.down).segments;
        let listed = match self.settings.detail {
            Detail::Every if self.settings.places => effect.moves,
            Detail::Every => segments,
            Detail::Tally | Detail::Picture { .. } => 0,
        };
        let per_loop = if self.settings.bounds && segments > 0 { COST_PER_HULL } else { COST_PER_LOOP };
        let loops = nodes.iter().filter(|node| matches!(node.form, Form::Power { .. })).count();
        let cost =
            COST_PER_ITEM * items.len() as f64 + per_loop * loops as f64 + COST_PER_LISTED_SEGMENT * listed as f64;
        let instructions = effect.instructions;
        instructions.max(self.reader.covered) > cost + COST_PER_ITEM * self.reader.cost as f64
    }

    /// Runs a graph, or as much of it as lies before the run's horizon.
    fn fold(&mut self, machine: &mut Machine<'_>, root: NodeId) -> Result<(), Halt> {
        let down = machine.turtle.pen.down;
        let graph = self.reader.graph();
        let segments = graph.nodes[root].effect.ink(down).segments;
        let Some(wanted) = machine.events.wanted().filter(|&wanted| wanted <= segments) else {
            return self.run_graph(machine, root);
        };
        let last = prefix(graph, root, down, wanted);
        let ended = self.run_graph(machine, last.root);
        if matches!(ended.as_ref().map_err(|reason| &**reason), Err(Reason::Enough)) {
            let turtle = &machine.turtle;
            machine.events.tally.last_segment = Some(Segment {
                from: turtle.ahead(-last.distance),
                to: turtle.pose.position,
                style: turtle.pen.style,
                heading: turtle.pose.heading,
                site: last.site,
                extra_radius: 0.0,
            });
        }
        ended
    }

    fn run_graph(&mut self, machine: &mut Machine<'_>, root: NodeId) -> Result<(), Halt> {
        let Machine { turtle, events, .. } = machine;
        let start = *turtle;
        let graph = &*self.reader.graph();
        let effect = &graph.nodes[root].effect;
        let motions = Motions::of(graph, &mut events.meter)?;
        let end = motions.of_node(root).applied_to(start.pose);
        if !end.position.is_finite() {
            return Err(overflow());
        }
        let work_at_end = events.meter.work() + effect.steps;

        if matches!(self.settings.detail, Detail::Every) {
            // These events are counted as they are sent, so a listing that is cut short leaves a true tally.
            list(&motions, root, turtle, events)?;
        } else {
            let ink = effect.ink(start.pen.down);
            let mut tally = Tally {
                segments: events.tally.segments.saturating_add(ink.segments),
                places: events.tally.places.saturating_add(if events.wants_places { effect.moves } else { 0 }),
                widest: events.tally.widest.max(ink.widest(start.pen.style.width)),
                ..events.tally
            };
            if self.settings.bounds && ink.segments > 0 {
                tally.bounds =
                    tally.bounds.union(bounds(&motions, root, start.pose, start.pen.down, &mut events.meter)?);
                if !tally.bounds.min.is_finite() || !tally.bounds.max.is_finite() {
                    return Err(overflow());
                }
            }
            if let Detail::Picture { view, fidelity } = self.settings.detail {
                let exact_left = &mut self.exact_segments_left;
                tally.is_thinned |= picture(&motions, root, &start, view, fidelity, exact_left, events)?;
            }
            events.tally = tally;
        }

        events.meter.saved = (work_at_end - events.meter.used() as f64).clamp(0.0, f64::MAX);
        turtle.pose = end;
        turtle.pen = effect.change.applied_to(start.pen);
        events.flush()
    }
}
