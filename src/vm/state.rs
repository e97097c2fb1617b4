//! The VM's state: where it is in the code, the stack of calls, and the turtle.
//!
//! Each call has a *frame* of registers on one stack. A callee's frame starts at its first argument, so a call copies
//! nothing, and the result is left in that same register.
//!
//! ```text
//! | globals ... | the caller's locals, counters, operands ... | arguments, other locals ... |
//!   0             caller.base                                   base
//! ```

use std::rc::Rc;

use super::breakpoint::Breakpoint;
use super::code::{Code, Unit};
use super::event_buffer::EventBuffer;
use super::frame::NARROW_REGISTERS;
use super::instr::{Address, Instr, Register};
use super::trap::{Trap, runtime_error};
use super::turtle::Turtle;
use super::value::Value;
use crate::bytecode::primitives::Random;
use crate::bytecode::{Op, Verified};
use crate::diagnostic::{Diagnostic, ErrorKind, grouped};

/// How many calls may be in progress.
const MAX_CALLS: usize = 1_000_000;
/// How many bytes their frames may take.
const MAX_STACK_BYTES: usize = 256 << 20;
const MAX_WORDS: usize = MAX_STACK_BYTES / size_of::<Value>();

/// A return address that lies outside all code. Returning to it yields `SlowPath::ReturnHook`, so a runtime can act
/// when a certain call ends, and other returns need no test.
pub(crate) const RETURN_HOOK: Address = Address::MAX;

/// Where a call returns to.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub return_address: Address,
    pub base: u32,
}

pub(crate) struct Vm<'a> {
    pub module: &'a Verified,
    pub code: &'a Code,
    /// The code that is running, unless it is the program's own.
    pub unit: Option<Rc<Unit>>,
    /// While a unit runs, the site in the program that started it.
    pub unit_site: u32,
    /// The address of the next instruction.
    pub pc: usize,
    /// Where the running call's frame starts in `stack`. The top level's starts at 0, and holds the globals.
    pub base: usize,
    pub stack: Vec<Value>,
    pub callers: Vec<Caller>,
    /// Values that a garbage collector must keep although no register holds them.
    pub pinned: Vec<Value>,
    /// One for each site that the code was translated to break at.
    pub breakpoints: Vec<Breakpoint>,
    pub turtle: Turtle,
    /// The series of random numbers, once the runtime has started it.
    pub random: Option<Random>,
    pub events: EventBuffer<'a>,
}

impl<'a> Vm<'a> {
    pub fn new(module: &'a Verified, code: &'a Code, breakpoints: Vec<Breakpoint>, events: EventBuffer<'a>) -> Self {
        Self {
            module,
            code,
            unit: None,
            unit_site: 0,
            pc: 0,
            base: 0,
            stack: vec![Value::UNSET; module.layouts()[0].size() as usize + NARROW_REGISTERS],
            callers: Vec::new(),
            pinned: Vec::new(),
            breakpoints,
            turtle: Turtle::new(&module.start),
            random: None,
            events,
        }
    }

    /// The module that is running: the program's, or a unit's.
    #[inline]
    pub fn running_module(&self) -> &Verified {
        self.unit.as_ref().map_or(self.module, |unit| &unit.module)
    }

    #[inline]
    pub(super) fn running_code(&self) -> &Code {
        self.unit.as_ref().map_or(self.code, |unit| &unit.code)
    }

    /// The site of the running instruction, in the running module.
    #[inline]
    pub(super) fn running_site(&self) -> usize {
        self.running_code().sites[self.pc.saturating_sub(1)] as usize
    }

    /// The site in the program that is running, or that started the unit that is.
    #[inline]
    pub fn site(&self) -> usize {
        if self.unit.is_some() { self.unit_site as usize } else { self.running_site() }
    }

    /// The register instruction that is running.
    pub fn instr(&self) -> Instr {
        self.running_code().instrs[self.pc - 1]
    }

    /// The bytecode instruction that it was translated from.
    #[inline]
    pub fn op(&self) -> Op {
        self.running_module().code[self.running_site()]
    }

    #[inline]
    pub fn register(&mut self, register: Register) -> &mut Value {
        &mut self.stack[self.base + register as usize]
    }

    /// Gives the host a warning about the running instruction.
    pub fn warn(&mut self, warning: Diagnostic) {
        let located = self.module.line_table.locate(warning, self.site());
        self.events.host.warn(located);
    }

    /// The values that a garbage collector must keep. Some may be stale operands or loop counters.
    pub fn roots(&self) -> impl Iterator<Item = Value> {
        let module = self.running_module();
        let frame = module.layouts()[module.procedure_at(self.running_site())];
        self.stack[..self.base + frame.size() as usize].iter().chain(&self.pinned).copied()
    }

    /// How many more calls are sure to fit, if no frame has more than `largest_frame` words.
    pub fn room_for_calls(&self, largest_frame: usize) -> usize {
        let frame_end =
            if self.callers.is_empty() { self.module.layouts()[0].size() as usize } else { self.base + largest_frame };
        (MAX_CALLS - self.callers.len()).min(MAX_WORDS.saturating_sub(frame_end) / largest_frame.max(1))
    }

    /// Makes sure that the stack holds a frame that ends at `end`.
    pub fn reserve_frame(&mut self, end: usize) -> Result<(), Trap> {
        if end + NARROW_REGISTERS > self.stack.len() { self.grow(end) } else { Ok(()) }
    }

    /// Makes room for one more call, whose frame ends at `end`. Only here are the limits checked, so neither vector
    /// may grow past its limit.
    pub fn grow(&mut self, end: usize) -> Result<(), Trap> {
        let calls = self.callers.len();
        if calls >= MAX_CALLS {
            let message = format!("more than {} calls are in progress", grouped(MAX_CALLS));
            let help = "recursion must reach a case that makes no further call";
            return Err(Diagnostic::error(ErrorKind::Limit, message).help(help).into());
        }
        if end > MAX_WORDS {
            let message = format!("the calls in progress need more than {} MiB of stack", MAX_STACK_BYTES >> 20);
            return Err(runtime_error(ErrorKind::Limit, message));
        }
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
