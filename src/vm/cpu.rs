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
use super::state::Caller;
use super::turtle::Turtle;
use super::value::Value;
use super::yields::{SlowPath, Yield};
use crate::bytecode::TextId;
use crate::geometry::{Heading, Point};

/// Why the dispatch loop has stopped.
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

impl Exit {
    #[inline(always)]
    pub fn slow(request: SlowPath) -> Self {
        Self::Yield(Yield::SlowPath(request))
    }

    /// Leaves an instruction to the slow path because of its operands.
    #[inline(always)]
    pub fn decline(to: Register, operands: [Value; 2]) -> Self {
        Self::slow(SlowPath::Values { to, operands })
    }
}

/// Its fields are those of `Vm`, in the forms that are quickest to use.
pub(super) struct Cpu<'s, 'a, F> {
    pub code: &'s Code,
    pub instrs: &'s [Instr],
    pub pc: usize,
    pub base: u32,
    /// The part of the stack that starts at `base`. Cells let the two overlap.
    pub frame: F,
    pub stack: &'s [Cell<Value>],
    pub callers: &'s mut Vec<Caller>,
    pub breakpoints: &'s [Breakpoint],
    pub turtle: &'s mut Turtle,
    pub events: &'s mut EventBuffer<'a>,
}

impl<'s, F: Frame<'s>> Cpu<'s, '_, F> {
    #[inline(always)]
    pub fn fetch(&mut self) -> Result<&'s Instr, Exit> {
        let Some(instr) = self.peek() else { return Err(Exit::slow(SlowPath::ReturnHook)) };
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

    /// Burns the fuel for one step. It must come before the instruction changes anything, since that may be retried.
    #[inline(always)]
    fn step(&mut self) -> Result<(), Exit> {
        if self.events.fuel.try_consume(1) { Ok(()) } else { Err(Exit::OutOfFuel) }
    }

    /// A jump backwards starts a pass of a loop, and so is a step.
    #[inline(always)]
    pub fn jump(&mut self, target: Address) -> Result<(), Exit> {
        if (target as usize) < self.pc {
            self.step()?;
        }
        self.pc = target as usize;
        Ok(())
    }

    #[inline(always)]
    pub fn enter_loop(&mut self, counter: Register, count: u64, after: Address) -> Result<(), Exit> {
        if count == 0 {
            self.pc = after as usize;
        } else {
            self.step()?;
            self.set(counter, Value::from_bits(count));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn next_pass(&mut self, counter: Register, body: Address) -> Result<(), Exit> {
        let passes_left = self.get(counter).bits() - 1;
        if passes_left > 0 {
            self.step()?;
            self.set(counter, Value::from_bits(passes_left));
            self.pc = body as usize;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn call(&mut self, call: &Call) -> Result<(), Exit> {
        let base = self.base + call.first;
        let Some(frame) = F::at(self.stack, base, call.size) else {
            return Err(Exit::StackFull { end: base + call.size });
        };
        if self.callers.len() == self.callers.capacity() {
            return Err(Exit::StackFull { end: base + call.size });
        }
        self.step()?;
        self.callers.push(Caller { return_address: self.pc as Address, base: self.base });
        self.base = base;
        self.frame = frame;
        self.enter_procedure(call);
        Ok(())
    }

    #[inline(always)]
    pub fn tail_call(&mut self, call: &Call) -> Result<(), Exit> {
        if F::at(self.stack, self.base, call.size).is_none() {
            return Err(Exit::StackFull { end: self.base + call.size });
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
    pub fn return_value(&mut self, result: Value) -> Result<(), Exit> {
        let Some(caller) = self.callers.pop() else { return Err(Exit::Yield(Yield::Finished)) };
        self.set(0, result);
        self.pc = caller.return_address as usize;
        self.base = caller.base;
        self.frame = F::of_call_in_progress(self.stack, caller.base);
        Ok(())
    }

    #[inline(always)]
    pub fn is_hit(&self, breakpoint: &Breakpoint) -> bool {
        breakpoint.is_hit(self.callers.len(), self.events.fuel.used())
    }

    #[inline(always)]
    pub fn move_and_turn(&mut self, to: Point, turn: Heading) -> Result<(), Exit> {
        if !self.turtle.try_go_to(to, || self.code.sites[self.pc - 1], self.events) {
            return Err(Exit::Move { to, turn });
        }
        if turn != Heading::ZERO {
            self.turtle.pose.heading += turn;
        }
        Ok(())
    }
}

/// The value of the variable with a name, which must have one.
#[inline(always)]
pub(super) fn assigned(value: Value, name: TextId) -> Result<Value, Exit> {
    if value == Value::UNSET { Err(Exit::slow(SlowPath::UnsetVariable(name))) } else { Ok(value) }
}
