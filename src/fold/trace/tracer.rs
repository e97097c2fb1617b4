//! Follows the VM through a loop or a call.
//!
//! The VM runs a second translation of the program, which yields at calls, returns and constant loops, and leaves every
//! turtle command to the slow path. The tracer runs a constant loop's body once, skips a call that it has seen with the
//! same arguments (memoization), and sees what each command does to a turtle at the origin. Nothing that is traced
//! changes a variable outside, so after any error the run can go back, step, and meet that error in its proper place.

use super::builder::{GraphBuilder, Passes};
use super::checkpoint::Checkpoint;
use crate::bytecode::{Op, Touches, pass_count};
use crate::fold::find::{callee, touches};
use crate::fold::graph::{Graph, Item, NodeId};
use crate::fold::quick_map::QuickMap;
use crate::geometry::Pose;
use crate::runtime::{PenInputs, Runtime};
use crate::vm::{Address, Code, Instr, Register, SlowPath, Value, Vm, Yield};

/// Past its budget, tracing goes on only while each step that it takes stands for this many steps of the run.
const LEAST_GAIN: f64 = 2.0;
/// How many distinct calls are remembered at most. That bounds the memory and the time of a trace.
const MAX_CALLS_KNOWN: usize = 1 << 20;
/// How many items and nodes a graph has at most, besides two for each instruction of the program.
const MAX_GRAPH_SIZE: usize = 1 << 21;

/// A procedure, and then its arguments.
type CallKey = Box<[Value]>;

/// A memoized call.
#[derive(Clone, Copy)]
struct KnownCall {
    node: NodeId,
    result: Value,
    /// As they were when it returned.
    pen_inputs: PenInputs,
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
    kind: Kind,
}

enum Kind {
    Loop(Passes),
    Call {
        /// `None` if an argument lives on the heap, where it may change or be freed.
        key: Option<CallKey>,
        /// The tracer's counts outside the call.
        outer_steps: f64,
        outer_deepest: usize,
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
    pub pen_inputs: PenInputs,
}

/// Tracing has met an error, or is not worth going on with.
struct GaveUp;

#[derive(Default)]
pub(in crate::fold) struct Tracer {
    builder: GraphBuilder,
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
        &mut self.builder.graph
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
    ) -> Option<Trace> {
        self.reset();
        let pen_inputs = runtime.pen_inputs();
        let vm = runtime.vm_mut();
        if self.largest_frame == 0 {
            let frames = vm.module.layouts()[1..].iter().map(|layout| layout.size() as usize);
            self.largest_frame = frames.fold(1, usize::max);
        }
        let checkpoint = Checkpoint::save(vm, operand);
        vm.pinned.push(pen_inputs.color);
        vm.events.wants_places = false;
        vm.pc = code.trace_point(vm.site());
        vm.code = code;
        let block = self.run(runtime, budget, most_steps);
        checkpoint.restore(runtime.vm_mut());
        let final_pen_inputs = runtime.pen_inputs();
        runtime.set_pen_inputs(pen_inputs);
        self.known_calls = QuickMap::default();
        let Block { root, result } = block.ok()?;
        Some(Trace { root, result, pen_inputs: final_pen_inputs })
    }

    fn reset(&mut self) {
        self.builder.clear();
        self.open.clear();
        self.call_times = vec![1.0];
        self.times = 1.0;
        self.steps_in_call = 0.0;
        self.deepest = 0;
        self.covered = 0.0;
        self.cost = 0;
    }

    fn run(&mut self, runtime: &mut dyn Runtime<'_>, budget: u64, most_steps: u64) -> Result<Block, GaveUp> {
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
                Ok(Yield::SlowPath(request)) => self.observe(runtime, request)?,
                _ => return Err(GaveUp),
            }
            let is_futile = self.cost > budget && self.covered < LEAST_GAIN * self.cost as f64;
            let is_too_large = self.builder.size() > max_size || self.known_calls.len() > MAX_CALLS_KNOWN;
            if is_futile || is_too_large || self.cost > most_steps {
                return Err(GaveUp);
            }
        }
    }

    /// Counts steps that each run of the current block takes.
    fn cover(&mut self, steps: f64) {
        let in_call = (steps * self.times).min(f64::MAX);
        self.steps_in_call = (self.steps_in_call + in_call).min(f64::MAX);
        self.covered += in_call * self.call_times[self.call_times.len() - 1];
    }

    /// Lets the runtime finish an instruction, and notes what that does to the turtle.
    fn observe(&mut self, runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<(), GaveUp> {
        let vm = runtime.vm_mut();
        if let Instr::Condition(_) = vm.instr() {
            return Err(GaveUp);
        }
        let site = vm.site() as u32;
        let touched = touches(vm.module, vm.op());
        vm.turtle.pose = Pose::default();
        vm.turtle.pen.down = false;
        if vm.op() != Op::PickColor {
            runtime.slow_path(request).map_err(|_| GaveUp)?;
        } else if !pick_color(runtime, request)? {
            return Ok(());
        }
        let turtle = &runtime.vm().turtle;
        self.builder.push(match touched {
            Touches::Position => Item::Move { distance: turtle.pose.position.x, site },
            Touches::Heading => Item::Turn(turtle.pose.heading),
            Touches::Pen => Item::Pen(turtle.pen.down),
            Touches::Color => Item::Color(turtle.pen.style.color),
            Touches::Width => Item::Width(turtle.pen.style.width.ok_or(GaveUp)?),
            Touches::Nothing | Touches::Local | Touches::Anything => return Ok(()),
        });
        Ok(())
    }

    /// Deals with the call, return or end of a constant loop at which the VM has yielded. `after` is the instruction
    /// after a call or loop.
    fn at_trace_point(
        &mut self,
        runtime: &mut dyn Runtime<'_>,
        after: Address,
        operand: Register,
    ) -> Result<Option<Block>, GaveUp> {
        let vm = runtime.vm_mut();
        match vm.op() {
            Op::Return => return self.close_call(*vm.register(operand), runtime),
            Op::Next => return self.close_loop(),
            Op::Repeat(count) => self.open_loop(Passes::Exact(count), vm, after)?,
            op @ (Op::RepeatPopped | Op::RepeatStrict) => {
                let count = vm.register(operand).as_number().ok_or(GaveUp)?;
                let count = pass_count(count, op == Op::RepeatStrict).map_err(|_| GaveUp)?;
                self.open_loop(Passes::of(count), vm, after)?;
            }
            op => self.open_call(op, runtime, after, operand)?,
        }
        Ok(None)
    }

    fn open_block(&mut self, kind: Kind) {
        self.open.push(OpenBlock { first_item: self.builder.pending(), outer_times: self.times, kind });
    }

    fn open_loop(&mut self, count: Passes, vm: &mut Vm<'_>, after: Address) -> Result<(), GaveUp> {
        self.cost += 1;
        if count == Passes::Exact(0) {
            vm.pc = after as usize;
            return if self.open.is_empty() { Err(GaveUp) } else { Ok(()) };
        }
        self.open_block(Kind::Loop(count));
        self.times = (self.times * count.as_float()).min(f64::MAX);
        self.cover(1.0);
        Ok(())
    }

    fn close_loop(&mut self) -> Result<Option<Block>, GaveUp> {
        let Some(OpenBlock { first_item, outer_times, kind: Kind::Loop(count) }) = self.open.pop() else {
            return Err(GaveUp);
        };
        self.times = outer_times;
        let is_root = self.open.is_empty();
        // A single pass is just its items.
        if count == Passes::Exact(1) && !is_root {
            return Ok(None);
        }
        let root = self.builder.close_loop(first_item, count, self.call_times.len() > 1);
        Ok(is_root.then_some(Block { root, result: None }))
    }

    fn open_call(
        &mut self,
        op: Op,
        runtime: &mut dyn Runtime<'_>,
        after: Address,
        first: Register,
    ) -> Result<(), GaveUp> {
        let vm = runtime.vm_mut();
        let procedure = callee(op).ok_or(GaveUp)?;
        let arguments = &vm.stack[vm.base + first as usize..][..op.stack_effect().0 as usize];
        self.key.clear();
        self.key.push(Value::number(procedure as f64));
        self.key.extend(arguments);
        if let Some(&known) = self.known_calls.get(&self.key[..]) {
            // Stepping would reach the limit on calls within this one.
            if known.depth > vm.room_for_calls(self.largest_frame) {
                return Err(GaveUp);
            }
            self.cost += 1;
            self.cover(known.steps);
            self.deepest = self.deepest.max(vm.callers.len() + known.depth);
            self.builder.push(Item::Node(known.node));
            *vm.register(first) = known.result;
            vm.pc = after as usize;
            let change = self.builder.graph.nodes[known.node].effect.change;
            let before = runtime.pen_inputs();
            runtime.set_pen_inputs(PenInputs {
                color: if change.color.is_some() { known.pen_inputs.color } else { before.color },
                size: if change.width.is_some() { known.pen_inputs.size } else { before.size },
            });
            return Ok(());
        }
        let is_permanent = self.key.iter().all(|&value| runtime.is_permanent(value));
        let key = is_permanent.then(|| self.key[..].into());
        self.open_block(Kind::Call { key, outer_steps: self.steps_in_call, outer_deepest: self.deepest });
        self.call_times.push((self.times * self.call_times[self.call_times.len() - 1]).min(f64::MAX));
        self.times = 1.0;
        self.steps_in_call = 0.0;
        self.deepest = runtime.vm().callers.len() + 1;
        Ok(())
    }

    fn close_call(&mut self, result: Value, runtime: &mut dyn Runtime<'_>) -> Result<Option<Block>, GaveUp> {
        // A constant loop that returns does so in its first pass, which is then just its items.
        while self.open.pop_if(|block| matches!(block.kind, Kind::Loop(_))).is_some() {}
        let Some(OpenBlock { first_item, outer_times, kind: Kind::Call { key, outer_steps, outer_deepest } }) =
            self.open.pop()
        else {
            return Err(GaveUp);
        };
        let node = self.builder.close_call(first_item);
        if self.open.is_empty() {
            return Ok(Some(Block { root: node, result: Some(result) }));
        }
        if let Some(key) = key.filter(|_| runtime.is_permanent(result)) {
            let depth = self.deepest + 1 - runtime.vm().callers.len();
            let pen_inputs = runtime.pen_inputs();
            if pen_inputs.color.is_in_heap() {
                runtime.vm_mut().pinned.push(pen_inputs.color);
            }
            self.known_calls.insert(key, KnownCall { node, result, pen_inputs, steps: self.steps_in_call, depth });
        }
        self.call_times.pop();
        self.times = outer_times;
        self.steps_in_call = (outer_steps + outer_times * self.steps_in_call).min(f64::MAX);
        self.deepest = self.deepest.max(outer_deepest);
        Ok(None)
    }
}

/// Finishes a `PickColor`, and returns whether it set the colour. An unknown name leaves the pen as it is, and so must not
/// be recorded as the colour that the pen happens to have while it is traced.
fn pick_color(runtime: &mut dyn Runtime<'_>, request: SlowPath) -> Result<bool, GaveUp> {
    let before = runtime.pen_inputs();
    runtime.vm_mut().pinned.push(before.color);
    runtime.set_pen_inputs(PenInputs { color: Value::UNSET, ..before });
    let result = runtime.slow_path(request);
    runtime.vm_mut().pinned.pop();
    let is_set = runtime.pen_inputs().color != Value::UNSET;
    if !is_set {
        runtime.set_pen_inputs(before);
    }
    result.map(|()| is_set).map_err(|_| GaveUp)
}
