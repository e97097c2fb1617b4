//! Follows the VM through a loop or a call.
//!
//! The VM runs a second translation of the program, which yields at calls, returns and constant loops, and leaves every
//! turtle command to the slow path. The tracer runs a constant loop's body once, skips a call that it has seen with the
//! same arguments (memoization), and sees what each command does to a turtle at the origin. Nothing that is traced
//! changes a variable outside, so after any error the run can go back, step, and meet that error in its proper place.

use super::builder::Passes;
use super::checkpoint::Checkpoint;
use super::marks::MarkId;
use super::parts::{may_hold_mark, write_parts};
use super::recorder::Recorder;
use crate::bytecode::{Global, Op, pass_count};
use crate::fold::graph::{Graph, Item, NodeId};
use crate::fold::obstacle::{Obstacle, Reason};
use crate::fold::purity::callee;
use crate::fold::quick_map::QuickMap;
use crate::runtime::{Runtime, TurtleSettings};
use crate::vm::{Address, Code, Register, SlowPath, TrapKind, Value, Vm, Yield};

/// Past its budget, tracing goes on only while each step that it takes stands for this many steps of the run.
const LEAST_GAIN: f64 = 2.0;
/// How many distinct calls are remembered at most. That bounds the memory and the time of a trace.
const MAX_CALLS_KNOWN: usize = 1 << 20;
/// How many items and nodes a graph has at most, besides two for each instruction of the program.
const MAX_GRAPH_SIZE: usize = 1 << 21;

/// Writing this many parts of a key costs as much as tracing one step.
const PARTS_PER_STEP: usize = 8;

/// A procedure, and then the parts of its arguments and of the dynamic variables.
type CallKey = Box<[Value]>;

/// A memoized call.
#[derive(Clone, Copy)]
struct KnownCall {
    node: NodeId,
    result: Value,
    /// As they were when it returned.
    turtle_settings: TurtleSettings,
    sets_visibility: bool,
    steps: f64,
    /// The most calls that it has in progress at once, itself included.
    depth: usize,
}

/// A loop or call that is being traced.
struct OpenBlock {
    /// Where its items start in the builder.
    first_item: usize,
    /// How often the block around it runs.
    outer_times: f64,
    /// The first mark that is its own, and the oldest that the block around it has gone back to.
    first_mark: MarkId,
    outer_oldest_mark: Option<MarkId>,
    kind: Kind,
}

enum Kind {
    /// A loop of which one pass is traced. The tracer's counts before it are kept, in case that turns out too few.
    Loop { passes: Passes, body: usize, covered_before: f64, steps_before: f64 },
    /// A loop that goes back to a mark from outside. Its passes differ, so each is traced.
    Unrolled { passes_left: f64, body: usize },
    Call {
        /// `None` if an argument is too large, or holds something that may change or be freed.
        key: Option<CallKey>,
        /// The tracer's counts outside the call.
        outer_steps: f64,
        outer_deepest: usize,
        visibility_changes: u64,
    },
}

/// The outermost loop or call, once it has ended.
struct Block {
    root: NodeId,
    result: Option<Value>,
}

/// What a traced loop or call does.
pub(in crate::fold) struct Trace {
    pub root: NodeId,
    /// What a call returns.
    pub result: Option<Value>,
    /// As they are after it.
    pub turtle_settings: TurtleSettings,
}

#[derive(Default)]
pub(in crate::fold) struct Tracer {
    recorder: Recorder,
    /// The variables that a traced call may bind. A callee can read them, so they are part of its key.
    pub dynamic_variables: Vec<Global>,
    open: Vec<OpenBlock>,
    known_calls: QuickMap<CallKey, KnownCall>,
    key: Vec<Value>,
    /// How often the current block runs within the innermost open call.
    times: f64,
    /// The steps that the innermost open call stands for so far.
    steps_in_call: f64,
    /// The most calls that have been in progress since the innermost open call began.
    deepest: usize,
    /// The size of the largest frame of a procedure, once it is known.
    largest_frame: usize,
    /// The steps of the run that the last trace stands for.
    pub covered: f64,
    /// The steps that the last trace itself took.
    pub cost: u64,
    /// How often each open call runs in all. The first entry is for the code outside them.
    call_times: Vec<f64>,
}

impl Tracer {
    pub fn graph(&mut self) -> &mut Graph {
        &mut self.recorder.builder.graph
    }

    /// Traces the loop or call at which the VM stands, and leaves the VM as it was. `code` is the program's translation
    /// for tracing, and `budget` the steps to take before asking for any gain. It gives up after `most_steps` in any case.
    pub fn trace<'a>(
        &mut self,
        runtime: &mut dyn Runtime<'a>,
        code: &'a Code,
        operand: Register,
        budget: u64,
        most_steps: u64,
    ) -> Result<Trace, Obstacle> {
        self.reset(runtime.vm().events.wants_places);
        let turtle_settings = runtime.turtle_settings();
        let vm = runtime.vm_mut();
        if self.largest_frame == 0 {
            let frames = vm.module.layouts()[1..].iter().map(|layout| layout.size() as usize);
            self.largest_frame = frames.fold(1, usize::max);
        }
        let checkpoint = Checkpoint::save(vm, operand);
        vm.pinned.push(turtle_settings.color);
        vm.events.wants_places = false;
        let start = vm.site();
        vm.pc = code.trace_point(start);
        vm.code = code;
        let block = self.run(runtime, budget, most_steps).map_err(|reason| {
            let has_own_site = !matches!(reason, Reason::TooFewRepeats | Reason::Fails);
            Obstacle { site: if has_own_site { runtime.vm().site() } else { start }, reason }
        });
        checkpoint.restore(runtime);
        let final_turtle_settings = runtime.turtle_settings();
        runtime.set_turtle_settings(turtle_settings);
        self.known_calls = QuickMap::default();
        let Block { root, result } = block?;
        Ok(Trace { root, result, turtle_settings: final_turtle_settings })
    }

    fn reset(&mut self, wants_places: bool) {
        self.recorder.clear(wants_places);
        self.open.clear();
        self.call_times = vec![1.0];
        self.times = 1.0;
        self.steps_in_call = 0.0;
        self.deepest = 0;
        self.covered = 0.0;
        self.cost = 0;
    }

    fn run(&mut self, runtime: &mut dyn Runtime<'_>, budget: u64, most_steps: u64) -> Result<Block, Reason> {
        let max_size = MAX_GRAPH_SIZE + 2 * runtime.vm().module.code.len();
        loop {
            let fuel = &mut runtime.vm_mut().events.fuel;
            let steps_before = fuel.used();
            fuel.allow(budget);
            let request = runtime.resume();
            let stepped = runtime.vm().events.fuel.used() - steps_before;
            self.cost += stepped;
            self.cover(stepped as f64);
            match request {
                Ok(Yield::TracePoint { after, operand }) => {
                    if let Some(block) = self.at_trace_point(runtime, after, operand)? {
                        return Ok(block);
                    }
                }
                Ok(Yield::SlowPath(request @ SlowPath::ReturnHook)) => {
                    runtime.slow_path(request).map_err(|_| Reason::Fails)?;
                }
                Ok(Yield::SlowPath(request)) => {
                    runtime.vm_mut().events.fuel.allow(budget);
                    let cost =
                        self.recorder.record(runtime, request, self.open.last().map_or(0, |block| block.first_item))?;
                    self.cost += cost.steps + cost.extra;
                    self.cover(cost.steps as f64);
                }
                Ok(Yield::HostIsWaiting) => {}
                Err(trap) if matches!(*trap, TrapKind::TooLong(_)) => return Err(Reason::TooFewRepeats),
                _ => return Err(Reason::Fails),
            }
            let is_futile = self.cost > budget && self.covered < LEAST_GAIN * self.cost as f64;
            let is_too_large = self.recorder.builder.size() > max_size || self.known_calls.len() > MAX_CALLS_KNOWN;
            if is_futile || is_too_large || self.cost > most_steps {
                return Err(Reason::TooFewRepeats);
            }
        }
    }

    /// Counts steps that each run of the current block takes.
    fn cover(&mut self, steps: f64) {
        let in_call = (steps * self.times).min(f64::MAX);
        self.steps_in_call = (self.steps_in_call + in_call).min(f64::MAX);
        self.covered += in_call * self.call_times[self.call_times.len() - 1];
    }

    /// Deals with the call, return or end of a constant loop at which the VM has yielded. `after` is the instruction
    /// after a call or loop.
    fn at_trace_point(
        &mut self,
        runtime: &mut dyn Runtime<'_>,
        after: Address,
        operand: Register,
    ) -> Result<Option<Block>, Reason> {
        self.recorder.check_pose_is_known()?;
        let vm = runtime.vm_mut();
        match vm.op() {
            Op::Return => return self.close_call(*vm.register(operand), runtime),
            Op::Next => return self.close_loop(vm),
            Op::Repeat(count) => self.open_loop(Passes::Exact(count), vm, after)?,
            op @ (Op::RepeatPopped | Op::RepeatStrict) => {
                let count = vm.register(operand).as_number().ok_or(Reason::Fails)?;
                let count = pass_count(count, op == Op::RepeatStrict).map_err(|_| Reason::Fails)?;
                self.open_loop(Passes::of(count), vm, after)?;
            }
            op => self.open_call(op, runtime, after, operand)?,
        }
        Ok(None)
    }

    fn open_block(&mut self, kind: Kind) {
        let Recorder { builder, marks, .. } = &mut self.recorder;
        self.open.push(OpenBlock {
            first_item: builder.pending(),
            outer_times: self.times,
            first_mark: marks.count(),
            outer_oldest_mark: marks.oldest_used.take(),
            kind,
        });
    }

    /// Takes the innermost block off the stack, and tells whether it has gone back to a mark from outside.
    fn pop_block(&mut self) -> Result<(OpenBlock, bool), Reason> {
        let block = self.open.pop().ok_or(Reason::Fails)?;
        let marks = &mut self.recorder.marks;
        let uses_outer_mark = marks.oldest_used.is_some_and(|mark| mark < block.first_mark);
        marks.oldest_used = marks.oldest_used.into_iter().chain(block.outer_oldest_mark).min();
        self.times = block.outer_times;
        Ok((block, uses_outer_mark))
    }

    fn open_loop(&mut self, count: Passes, vm: &mut Vm<'_>, after: Address) -> Result<(), Reason> {
        self.cost += 1;
        if count == Passes::Exact(0) {
            vm.pc = after as usize;
            return if self.open.is_empty() { Err(Reason::Fails) } else { Ok(()) };
        }
        self.open_block(Kind::Loop {
            passes: count,
            body: vm.pc,
            covered_before: self.covered,
            steps_before: self.steps_in_call,
        });
        self.times = (self.times * count.as_float()).min(f64::MAX);
        self.cover(1.0);
        Ok(())
    }

    fn close_loop(&mut self, vm: &mut Vm<'_>) -> Result<Option<Block>, Reason> {
        let (block, uses_outer_mark) = self.pop_block()?;
        let (passes_left, body) = match block.kind {
            Kind::Loop { passes, .. } if !uses_outer_mark => return Ok(self.close_alike_passes(&block, passes)),
            Kind::Loop { passes, body, covered_before, steps_before } => {
                // The first pass was counted as all of them.
                self.covered = covered_before + (self.covered - covered_before) / passes.as_float();
                self.steps_in_call = steps_before + (self.steps_in_call - steps_before) / passes.as_float();
                (passes.as_float() - 1.0, body)
            }
            Kind::Unrolled { passes_left, body } => (passes_left, body),
            Kind::Call { .. } => return Err(Reason::Fails),
        };
        if passes_left > 0.0 {
            self.cost += 1;
            self.cover(1.0);
            self.open_block(Kind::Unrolled { passes_left: passes_left - 1.0, body });
            vm.pc = body;
        }
        Ok(None)
    }

    fn close_alike_passes(&mut self, block: &OpenBlock, passes: Passes) -> Option<Block> {
        self.recorder.marks.truncate(block.first_mark);
        let is_root = self.open.is_empty();
        // A single pass is just its items.
        if passes == Passes::Exact(1) && !is_root {
            return None;
        }
        let root = self.recorder.builder.close_loop(block.first_item, passes, self.call_times.len() > 1);
        is_root.then_some(Block { root, result: None })
    }

    /// Writes the key of a call, and returns whether it has one.
    fn write_key(&mut self, runtime: &dyn Runtime<'_>, op: Op, first: Register) -> bool {
        let vm = runtime.vm();
        let arguments = &vm.stack[vm.base + first as usize..][..op.stack_effect().0 as usize];
        let variables = self.dynamic_variables.iter().map(|variable| &vm.stack[variable.index()]);
        self.key.clear();
        self.key.extend(callee(op).map(|procedure| Value::number(procedure as f64)));
        let is_whole = arguments.iter().chain(variables).all(|&value| write_parts(runtime, value, &mut self.key));
        self.cost += (self.key.len() / PARTS_PER_STEP) as u64;
        is_whole
    }

    fn open_call(
        &mut self,
        op: Op,
        runtime: &mut dyn Runtime<'_>,
        after: Address,
        first: Register,
    ) -> Result<(), Reason> {
        let has_key = self.write_key(runtime, op, first);
        let vm = runtime.vm_mut();
        if let Some(&known) = self.known_calls.get(&self.key[..]).filter(|_| has_key) {
            // Stepping would reach the limit on calls within this one.
            if known.depth > vm.room_for_calls(self.largest_frame) {
                return Err(Reason::Fails);
            }
            self.cost += 1;
            self.cover(known.steps);
            self.deepest = self.deepest.max(vm.callers.len() + known.depth);
            self.recorder.builder.push(Item::Node(known.node));
            *vm.register(first) = known.result;
            vm.pc = after as usize;
            let change = self.recorder.builder.graph.nodes[known.node].effect.change;
            self.recorder.visibility_changes += u64::from(known.sets_visibility);
            let before = runtime.turtle_settings();
            runtime.set_turtle_settings(TurtleSettings {
                color: if change.color.is_some() { known.turtle_settings.color } else { before.color },
                size: if change.width.is_some() { known.turtle_settings.size } else { before.size },
                is_shown: if known.sets_visibility { known.turtle_settings.is_shown } else { before.is_shown },
            });
            return Ok(());
        }
        self.open_block(Kind::Call {
            key: has_key.then(|| self.key[..].into()),
            outer_steps: self.steps_in_call,
            outer_deepest: self.deepest,
            visibility_changes: self.recorder.visibility_changes,
        });
        self.call_times.push((self.times * self.call_times[self.call_times.len() - 1]).min(f64::MAX));
        self.times = 1.0;
        self.steps_in_call = 0.0;
        self.deepest = runtime.vm().callers.len() + 1;
        Ok(())
    }

    fn close_call(&mut self, result: Value, runtime: &mut dyn Runtime<'_>) -> Result<Option<Block>, Reason> {
        // A constant loop that returns does so in its first pass, which is then just its items.
        while self.open.last().is_some_and(|block| !matches!(block.kind, Kind::Call { .. })) {
            self.pop_block()?;
        }
        let (OpenBlock { first_item, outer_times, first_mark, kind, .. }, uses_outer_mark) = self.pop_block()?;
        let Kind::Call { key, outer_steps, outer_deepest, visibility_changes } = kind else {
            return Err(Reason::Fails);
        };
        if self.recorder.marks.count() > 0 && may_hold_mark(runtime, result) {
            // The marks count items, so those stay as they are, and become the caller's.
            if self.open.is_empty() {
                return Err(Reason::LooksAtPose);
            }
        } else {
            self.recorder.marks.truncate(first_mark);
            let node = self.recorder.builder.close_call(first_item);
            if self.open.is_empty() {
                return Ok(Some(Block { root: node, result: Some(result) }));
            }
            if let Some(key) = key.filter(|_| !uses_outer_mark && write_parts(runtime, result, &mut Vec::new())) {
                let depth = self.deepest + 1 - runtime.vm().callers.len();
                let turtle_settings = runtime.turtle_settings();
                let sets_visibility = self.recorder.visibility_changes > visibility_changes;
                runtime
                    .vm_mut()
                    .pinned
                    .extend([turtle_settings.color, result].into_iter().filter(|value| value.is_in_heap()));
                let steps = self.steps_in_call;
                self.known_calls
                    .insert(key, KnownCall { node, result, turtle_settings, sets_visibility, steps, depth });
            }
        }
        self.call_times.pop();
        self.steps_in_call = (outer_steps + outer_times * self.steps_in_call).min(f64::MAX);
        self.deepest = self.deepest.max(outer_deepest);
        Ok(None)
    }
}
