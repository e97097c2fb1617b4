//! The state that the dispatch loop works on, and the small steps that its instructions share.
//!
//! Every method of `Cpu` is inlined into that one loop, and none calls a function that returns. The compiler can then
//! keep `pc` and the frame in the processor's registers. Work that needs a call leaves the loop with an [`Exit`].

use std::cell::Cell;

use super::breakpoint::Breakpoint;
use super::code::Code;
use super::event_buffer::EventBuffer;
use super::frame::Frame;
use super::instr::{Address, Call, Instr, Register};
use super::lists::Lists;
use super::state::Caller;
use super::turtle::Turtle;
use super::value::Value;
use super::yields::{SlowPath, Yield};
use crate::bytecode::TextId;
use crate::bytecode::primitives::Random;
use crate::geometry::{Heading, Point};

/// Why the dispatch loop has stopped.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Yield(Yield),
    /// The tank is empty. The instruction is tried again after a refill.
    OutOfFuel,
    /// A call needs the stack to reach `end`. It too is tried again.
    StackFull {
        end: u32,
    },
    /// A move, with a turn after it, whose event must go to the sink now.
    Move {
        to: Point,
        turn: Heading,
    },
    /// A `Walk` that needs more fuel, or more room in the batch, than is at hand.
    Walk {
        stride: u32,
        count: u64,
    },
}

/// Says that the loop must stop. The reason is in [`Cpu::exit`]: if it were passed along with `?`, its fields would take
/// up the processor's registers all through the loop.
pub(super) struct Stopped;

/// Its fields are those of `Vm`, in the forms that are quickest to use.
pub(super) struct Cpu<'s, 'a, F> {
    pub code: &'s Code,
    pub instrs: &'s [Instr],
    pub pc: usize,
    pub base: usize,
    /// The part of the stack that starts at `base`. Cells let the two overlap.
    pub frame: F,
    pub stack: &'s [Cell<Value>],
    pub callers: &'s mut Vec<Caller>,
    pub breakpoints: &'s Vec<Breakpoint>,
    pub turtle: &'s mut Turtle,
    pub events: &'s mut EventBuffer<'a>,
    pub lists: &'s mut Lists,
    pub random: &'s mut Option<Random>,
    /// Whether a move to a point may take the fast path.
    pub can_go_to: bool,
    pub exit: &'s Cell<Exit>,
}

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    #[inline(always)]
    pub fn stop(&self, exit: Exit) -> Stopped {
        self.exit.set(exit);
        Stopped
    }

    #[inline(always)]
    pub fn slow_path(&self, request: SlowPath) -> Stopped {
        self.stop(Exit::Yield(Yield::SlowPath(request)))
    }

    /// Leaves an instruction to the slow path because of its operands.
    #[inline(always)]
    pub fn decline(&self, to: Register, operands: [Value; 2]) -> Stopped {
        self.slow_path(SlowPath::Values { to, operands })
    }

    #[inline(always)]
    pub fn fetch(&mut self) -> Result<&'s Instr, Stopped> {
        let Some(instr) = self.peek() else { return Err(self.slow_path(SlowPath::ReturnHook)) };
        self.pc += 1;
        Ok(instr)
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&'s Instr> {
        self.instrs.get(self.pc)
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> Value {
        self.frame.register(register).get()
    }

    /// The number in a register, or NaN if it holds anything else.
    #[inline(always)]
    pub fn float(&self, register: Register) -> f64 {
        self.get(register).float()
    }

    #[inline(always)]
    pub fn set(&self, register: Register, value: Value) {
        self.frame.register(register).set(value);
    }

    /// The value of the variable with a name, which must have one.
    #[inline(always)]
    pub fn assigned(&self, value: Value, name: TextId) -> Result<Value, Stopped> {
        if value == Value::UNSET { Err(self.slow_path(SlowPath::UnsetVariable(name))) } else { Ok(value) }
    }

    /// Burns the fuel for one step. It must come before the instruction changes anything, since that may be retried.
    #[inline(always)]
    fn step(&mut self) -> Result<(), Stopped> {
        if self.events.fuel.try_consume(1) { Ok(()) } else { Err(self.stop(Exit::OutOfFuel)) }
    }

    /// A jump backwards starts a pass of a loop, and so is a step.
    #[inline(always)]
    pub fn jump(&mut self, target: Address) -> Result<(), Stopped> {
        if (target as usize) < self.pc {
            self.step()?;
        }
        self.pc = target as usize;
        Ok(())
    }

    #[inline(always)]
    pub fn enter_loop(&mut self, counter: Register, count: u64, after: Address) -> Result<(), Stopped> {
        if count == 0 {
            self.pc = after as usize;
        } else {
            self.step()?;
            self.set(counter, Value::from_bits(count));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn next_pass(&mut self, counter: Register, body: Address) -> Result<(), Stopped> {
        let passes_left = self.get(counter).bits() - 1;
        if passes_left > 0 {
            self.step()?;
            self.set(counter, Value::from_bits(passes_left));
            self.pc = body as usize;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn call(&mut self, call: &Call) -> Result<(), Stopped> {
        let base = self.base as u32 + call.first;
        let Some(frame) = F::at(self.stack, base, call.size) else {
            return Err(self.stop(Exit::StackFull { end: base + call.size }));
        };
        if self.callers.len() == self.callers.capacity() {
            return Err(self.stop(Exit::StackFull { end: base + call.size }));
        }
        self.step()?;
        self.callers.push(Caller { return_address: self.pc as Address, base: self.base as u32 });
        self.base = base as usize;
        self.frame = frame;
        self.enter_procedure(call);
        Ok(())
    }

    #[inline(always)]
    pub fn tail_call(&mut self, call: &Call) -> Result<(), Stopped> {
        if F::at(self.stack, self.base as u32, call.size).is_none() {
            return Err(self.stop(Exit::StackFull { end: self.base as u32 + call.size }));
        }
        self.step()?;
        for parameter in 0..call.parameters {
            self.set(parameter, self.get(call.first + parameter));
        }
        self.enter_procedure(call);
        Ok(())
    }

    #[inline(always)]
    fn enter_procedure(&mut self, call: &Call) {
        if call.locals > call.parameters {
            self.frame.unset(call.parameters..call.locals);
        }
        self.pc = call.entry as usize;
    }

    #[inline(always)]
    pub fn return_value(&mut self, result: Value) -> Result<(), Stopped> {
        let Some(caller) = self.callers.pop() else { return Err(self.stop(Exit::Yield(Yield::Finished))) };
        self.set(0, result);
        self.pc = caller.return_address as usize;
        self.base = caller.base as usize;
        self.frame = F::of_call_in_progress(self.stack, caller.base);
        Ok(())
    }

    #[inline(always)]
    pub fn is_hit(&self, breakpoint: &Breakpoint) -> bool {
        breakpoint.is_hit(self.callers.len(), self.events.fuel.used())
    }

    #[inline(always)]
    pub fn move_and_turn(&mut self, to: Point, turn: Heading) -> Result<(), Stopped> {
        if !self.turtle.try_go_to(to, || self.code.sites[self.pc - 1], self.events) {
            return Err(self.stop(Exit::Move { to, turn }));
        }
        if turn != Heading::ZERO {
            self.turtle.pose.heading += turn;
        }
        Ok(())
    }
}
