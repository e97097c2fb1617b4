//! The state of a run.

use super::event_buffer::EventBuffer;
use super::frame::NARROW_REGISTERS;
use super::instr::{Executable, Instr, Register};
use super::trap::{Halt, fault};
use super::turtle::Turtle;
use super::value::Value;
use crate::bytecode::{Op, Verified};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};
use crate::fold::Gate;
use crate::runtime::{Heap, Symbolic};

/// How many calls may be in progress.
pub(crate) const MAX_CALLS: usize = 1_000_000;
/// How many bytes their frames may take.
const MAX_STACK_BYTES: usize = 256 << 20;
const MAX_WORDS: usize = MAX_STACK_BYTES / size_of::<Value>();

/// Where a call returns to.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub resume: u32,
    pub base: u32,
}

pub(crate) struct Machine<'a> {
    pub program: &'a Executable<'a>,
    /// The next instruction.
    pub pc: usize,
    /// Where the running call's frame starts in `stack`. The top level's starts at 0, and holds the globals.
    pub base: usize,
    pub stack: Vec<Value>,
    pub callers: Vec<Caller>,
    pub heap: Heap<'a>,
    pub symbolic: Symbolic,
    pub turtle: Turtle,
    pub events: EventBuffer<'a>,
    /// For each of the program's offers to the folder, when to make it.
    pub gates: Vec<Gate>,
    pub has_warned: bool,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Executable<'a>, events: EventBuffer<'a>, gates: Vec<Gate>) -> Self {
        let module = program.module;
        let stack = vec![Value::UNSET; module.layouts()[0].size() as usize + NARROW_REGISTERS];
        Self {
            program,
            pc: 0,
            base: 0,
            stack,
            callers: Vec::new(),
            heap: Heap::new(&module.texts),
            symbolic: Symbolic::new(module),
            turtle: Turtle::new(&module.start),
            events,
            gates,
            has_warned: false,
        }
    }

    /// Whether the program's values are words and lists.
    #[inline]
    pub fn is_symbolic(&self) -> bool {
        self.program.module.symbols.is_some()
    }

    /// The index of the program's bytecode instruction that is running, or that started the compiled list that is.
    #[inline]
    pub fn site(&self) -> usize {
        if self.symbolic.unit.is_some() { self.symbolic.anchor as usize } else { self.running_site() }
    }

    /// The module whose code is running: the program's, or that of a compiled list.
    #[inline]
    pub fn running_module(&self) -> &Verified {
        self.symbolic.unit.as_ref().map_or(self.program.module, |unit| &unit.module)
    }

    /// The index of the running instruction in that module.
    #[inline]
    pub fn running_site(&self) -> usize {
        let sites = self.symbolic.unit.as_ref().map_or(&self.program.sites, |unit| &unit.sites);
        sites[self.pc.saturating_sub(1)] as usize
    }

    pub fn running_instr(&self) -> Instr {
        self.symbolic.unit.as_ref().map_or(&self.program.code, |unit| &unit.code)[self.pc - 1]
    }

    #[inline]
    pub fn op(&self) -> Op {
        self.running_module().code[self.running_site()]
    }

    pub fn register(&mut self, register: Register) -> &mut Value {
        &mut self.stack[self.base + register as usize]
    }

    /// Readies the heap for an instruction that makes objects, or a string of some length.
    pub fn make_room(&mut self, text_bytes: usize) -> Result<(), Halt> {
        let module = self.program.module;
        let frame = module.layouts()[module.procedure_at(self.site())];
        self.heap.make_room(text_bytes, &self.stack[..self.base + frame.size() as usize])
    }

    /// How many more calls are sure to fit, if no frame has more than `largest_frame` words.
    pub fn room_for_calls(&self, largest_frame: usize) -> usize {
        let frame_end = if self.callers.is_empty() {
            self.program.module.layouts()[0].size() as usize
        } else {
            self.base + largest_frame
        };
        (MAX_CALLS - self.callers.len()).min(MAX_WORDS.saturating_sub(frame_end) / largest_frame.max(1))
    }

    /// Whether a value will stand for the same thing for as long as the run lasts, even if nothing holds it.
    pub fn is_lasting(&self, value: Value) -> bool {
        if self.is_symbolic() {
            return !value.is_in_heap() || self.symbolic.lasting.contains(&value);
        }
        value.as_reference().is_none_or(|index| index < self.program.module.texts.len())
    }

    /// Makes room for one more call, whose frame ends at `end`.
    pub fn grow(&mut self, end: usize) -> Result<(), Halt> {
        if self.callers.len() >= MAX_CALLS {
            let error =
                Diagnostic::error(ErrorKind::Limit, format!("more than {} calls are in progress", grouped(MAX_CALLS)));
            return Err(error.help("recursion must reach a case that makes no further call").into());
        }
        if end > MAX_WORDS {
            return Err(fault(
                ErrorKind::Limit,
                format!("the calls in progress need more than {} MiB of stack", MAX_STACK_BYTES >> 20),
            ));
        }
        // The dispatch loop knows of no limit but the capacity.
        let calls = self.callers.len();
        if calls == self.callers.capacity() {
            self.callers.reserve_exact(calls.max(16).min(MAX_CALLS - calls));
        }
        if end + NARROW_REGISTERS > self.stack.len() {
            let words = (2 * self.stack.len()).clamp(end, MAX_WORDS);
            self.stack.resize(words + NARROW_REGISTERS, Value::UNSET);
        }
        Ok(())
    }
}
