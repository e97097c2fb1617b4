//! Reads a loop or a call into a graph, by running it on the interpreter.
//!
//! The machine runs a second translation of the program, which pauses at calls, returns and constant loops, and leaves
//! every turtle command to the general path. The reader runs a constant loop's body once, skips a call that it has seen
//! with the same arguments, and sees what each command does to a turtle at the origin. Nothing that is read changes a
//! variable outside, so after any error the run can go back and step, and meet that error in its place.

mod builder;

use self::builder::{Builder, Passes};
use super::QuickMap;
use super::find::{callee, touches};
use super::graph::{Graph, Item, NodeId};
use crate::bytecode::{Op, Touches, pass_count};
use crate::geometry::Pose;
use crate::vm::{Address, Executable, Exit, Instr, Machine, Register, Value};

/// Past its budget, reading goes on only while it covers this many steps for each that it takes.
const LEAST_GAIN: f64 = 2.0;
/// How many distinct calls are remembered at most. That bounds the memory and the time of a reading.
const MAX_CALLS_KNOWN: usize = 1 << 20;
/// How many items and nodes a graph has at most, besides two for each instruction of the program.
const MAX_GRAPH_SIZE: usize = 1 << 21;

/// A procedure, and then its arguments.
type CallKey = Box<[Value]>;

/// A call that has been read.
#[derive(Clone, Copy)]
struct KnownCall {
    node: NodeId,
    result: Value,
    steps: f64,
    /// The most calls that it has in progress at once, itself included.
    depth: usize,
}

/// A loop or call that is being read.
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
        /// It has none if an argument lives on the heap.
        key: Option<CallKey>,
        /// The reader's counts outside the call.
        outer_steps: f64,
        outer_deepest: usize,
    },
}

/// A block that has been read.
pub(super) struct Block {
    pub root: NodeId,
    /// What a call returns.
    pub result: Option<Value>,
}

/// Reading has met an error, or is not worth going on with.
struct GaveUp;

#[derive(Default)]
pub(super) struct Reader {
    builder: Builder,
    open: Vec<OpenBlock>,
    known_calls: QuickMap<CallKey, KnownCall>,
    key: Vec<Value>,
    /// How often the block at hand runs within the innermost open call, and the steps that this call covers so far.
    times: f64,
    steps_in_call: f64,
    /// The most calls that have been in progress since the innermost open call began.
    deepest: usize,
    /// The size of the largest frame of a procedure, once it is known.
    largest_frame: usize,
    /// The steps that the last reading covered, and those that it took.
    pub covered: f64,
    pub cost: u64,
    /// How often the block at hand runs in all, for each open call and outside them.
    call_times: Vec<f64>,
}

impl Reader {
    pub fn graph(&mut self) -> &mut Graph {
        &mut self.builder.graph
    }

    /// Reads the loop or call at which the machine stands, and leaves the machine as it was. `for_reading` is the program's
    /// second translation, and `budget` the steps to take before asking for any gain.
    /// It gives up after `most_steps` in any case.
    pub fn read<'a>(
        &mut self,
        machine: &mut Machine<'a>,
        for_reading: &'a Executable<'a>,
        operand: Register,
        budget: u64,
        most_steps: u64,
    ) -> Option<Block> {
        let first = machine.base + operand as usize;
        let operands = first..first + machine.op().stack_effect().0 as usize;
        machine.stack[operands.clone()].clone_into(&mut machine.symbolic.pinned);
        let program = machine.program;
        let pc = machine.pc;
        let base = machine.base;
        let calls = machine.callers.len();
        let turtle = machine.turtle;
        let wants_places = std::mem::replace(&mut machine.events.wants_places, false);
        let account = machine.events.meter.account();

        self.reset();
        if self.largest_frame == 0 {
            self.largest_frame =
                program.module.layouts()[1..].iter().map(|layout| layout.size() as usize).fold(1, usize::max);
        }
        machine.pc = for_reading.reading_address(machine.site());
        machine.program = for_reading;
        let block = self.run(machine, budget, most_steps);

        machine.events.meter.restore(account);
        machine.events.wants_places = wants_places;
        machine.turtle = turtle;
        machine.program = program;
        machine.pc = pc;
        machine.base = base;
        machine.callers.truncate(calls);
        machine.stack[operands].copy_from_slice(&machine.symbolic.pinned);
        machine.symbolic.pinned.clear();
        self.known_calls = QuickMap::default();
        block.ok()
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

    fn run(&mut self, machine: &mut Machine<'_>, budget: u64, most_steps: u64) -> Result<Block, GaveUp> {
        let max_size = MAX_GRAPH_SIZE + 2 * machine.program.module.code.len();
        loop {
            let steps_before = machine.events.meter.used();
            machine.events.meter.allow(budget);
            let exit = machine.dispatch();
            let stepped = machine.events.meter.used() - steps_before;
            self.cost += stepped;
            self.cover(stepped as f64);
            match exit {
                Exit::Read { exit, operand } => {
                    if let Some(block) = self.pause(machine, exit, operand)? {
                        return Ok(block);
                    }
                }
                exit => self.observe(machine, exit)?,
            }
            let is_futile = self.cost > budget && self.covered < LEAST_GAIN * self.cost as f64;
            let is_too_large = self.builder.size() > max_size || self.known_calls.len() > MAX_CALLS_KNOWN;
            if is_futile || is_too_large || self.cost > most_steps {
                return Err(GaveUp);
            }
        }
    }

    /// Counts steps that each run of the block at hand takes.
    fn cover(&mut self, steps: f64) {
        let in_call = (steps * self.times).min(f64::MAX);
        self.steps_in_call = (self.steps_in_call + in_call).min(f64::MAX);
        self.covered += in_call * self.call_times[self.call_times.len() - 1];
    }

    /// Lets the machine finish an instruction, and notes what that does to the turtle.
    fn observe(&mut self, machine: &mut Machine<'_>, exit: Exit) -> Result<(), GaveUp> {
        if let Instr::Condition(_) = machine.running_instr() {
            return Err(GaveUp);
        }
        let site = machine.site() as u32;
        let touched = touches(machine.program.module, machine.op());
        machine.turtle.pose = Pose::default();
        machine.turtle.pen.down = false;
        machine.resolve(exit).map_err(|_| GaveUp)?;
        let turtle = &machine.turtle;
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

    /// Deals with the call, return or end of a constant loop at which the machine has paused. `exit` is the instruction
    /// after a call or loop.
    fn pause(&mut self, machine: &mut Machine<'_>, exit: Address, operand: Register) -> Result<Option<Block>, GaveUp> {
        match machine.op() {
            Op::Return => return self.close_call(*machine.register(operand), machine),
            Op::Next => return self.close_loop(),
            Op::Repeat(count) => self.open_loop(Passes::Exact(count), machine, exit)?,
            op @ (Op::RepeatPopped | Op::RepeatStrict) => {
                let count = machine.register(operand).as_number().ok_or(GaveUp)?;
                let count = pass_count(count, op == Op::RepeatStrict).map_err(|_| GaveUp)?;
                self.open_loop(Passes::of(count), machine, exit)?;
            }
            op => self.open_call(op, machine, exit, operand)?,
        }
        Ok(None)
    }

    fn open_block(&mut self, kind: Kind) {
        self.open.push(OpenBlock { first_item: self.builder.pending(), outer_times: self.times, kind });
    }

    fn open_loop(&mut self, count: Passes, machine: &mut Machine<'_>, exit: Address) -> Result<(), GaveUp> {
        self.cost += 1;
        if count == Passes::Exact(0) {
            machine.pc = exit as usize;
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

    fn open_call(&mut self, op: Op, machine: &mut Machine<'_>, exit: Address, first: Register) -> Result<(), GaveUp> {
        let procedure = callee(op).ok_or(GaveUp)?;
        let arguments = &machine.stack[machine.base + first as usize..][..op.stack_effect().0 as usize];
        self.key.clear();
        self.key.push(Value::number(procedure as f64));
        self.key.extend(arguments);
        if let Some(&known) = self.known_calls.get(&self.key[..]) {
            // Stepping would reach the limit on calls within this one.
            if known.depth > machine.room_for_calls(self.largest_frame) {
                return Err(GaveUp);
            }
            self.cost += 1;
            self.cover(known.steps);
            self.deepest = self.deepest.max(machine.callers.len() + known.depth);
            self.builder.push(Item::Node(known.node));
            *machine.register(first) = known.result;
            machine.pc = exit as usize;
            return Ok(());
        }
        let is_lasting = arguments.iter().all(|&argument| machine.is_lasting(argument));
        let key = is_lasting.then(|| self.key[..].into());
        self.open_block(Kind::Call { key, outer_steps: self.steps_in_call, outer_deepest: self.deepest });
        self.call_times.push((self.times * self.call_times[self.call_times.len() - 1]).min(f64::MAX));
        self.times = 1.0;
        self.steps_in_call = 0.0;
        self.deepest = machine.callers.len() + 1;
        Ok(())
    }

    fn close_call(&mut self, result: Value, machine: &Machine<'_>) -> Result<Option<Block>, GaveUp> {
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
        if let Some(key) = key.filter(|_| machine.is_lasting(result)) {
            let depth = self.deepest + 1 - machine.callers.len();
            self.known_calls.insert(key, KnownCall { node, result, steps: self.steps_in_call, depth });
        }
        self.call_times.pop();
        self.times = outer_times;
        self.steps_in_call = (outer_steps + outer_times * self.steps_in_call).min(f64::MAX);
        self.deepest = self.deepest.max(outer_deepest);
        Ok(None)
    }
}
