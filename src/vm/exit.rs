//! The ways out of the dispatch loop. It makes no calls, which lets its state stay in the processor's registers, so it
//! leaves for whatever needs one.

use super::frame::{NarrowFrame, WideFrame};
use super::instr::{Address, Register};
use super::machine::Machine;
use super::trap::Halt;
use super::value::Value;
use crate::bytecode::TextId;
use crate::geometry::{Heading, Point};

/// What the caller of [`Machine::dispatch`] must deal with. Except after `Grow`, the machine goes on with the next instruction.
pub(crate) enum Exit {
    Finished,
    Halted(Halt),
    /// The instruction's operands are in registers.
    General {
        to: Register,
        first: Register,
    },
    /// A specialised instruction met operands that it cannot handle.
    Unusual {
        to: Register,
        operands: [Value; 2],
    },
    /// As `Unusual`, for a jump.
    UnusualJump {
        target: Address,
        operands: [Value; 2],
    },
    /// A variable of this name has no value.
    Unset(TextId),
    /// A call that has a cleanup has returned.
    Unwind,
    /// A call needs the stack to reach `end`, and must then be tried again.
    Grow {
        end: usize,
    },
    Offer {
        gate: u32,
        exit: Address,
        operand: Register,
    },
    Read {
        exit: Address,
        operand: Register,
    },
}

/// Why the loop left.
pub(crate) enum Break {
    Exit(Exit),
    /// The meter's chunk of steps is used up. The instruction must then be tried again.
    Refuel,
    /// A move, with a turn after it, whose event does more than join a batch.
    Move {
        to: Point,
        turn: Heading,
    },
    /// A `Walk` that needs more steps, or more room in the batch, than are at hand.
    Walk {
        stride: u32,
        count: u64,
    },
}

impl Machine<'_> {
    /// Runs instructions until one needs the general path.
    #[inline]
    pub fn dispatch(&mut self) -> Exit {
        let is_narrow = self.symbolic.unit.as_ref().map_or(self.program.is_narrow, |unit| unit.is_narrow);
        loop {
            let reason = if is_narrow { self.run_loop::<NarrowFrame<'_>>() } else { self.run_loop::<WideFrame<'_>>() };
            let result = match reason {
                Break::Exit(exit) => return exit,
                Break::Refuel => self.events.meter.refuel().map(|()| self.pc -= 1),
                Break::Move { to, turn } => self.move_and_turn(to, turn),
                Break::Walk { stride, count } => {
                    let (stride, site) = self.program.strides[stride as usize];
                    self.turtle.walk(stride, count, site, &mut self.events)
                }
            };
            if let Err(halt) = result {
                return Exit::Halted(halt);
            }
        }
    }

    fn move_and_turn(&mut self, to: Point, turn: Heading) -> Result<(), Halt> {
        self.turtle.go_to(to, self.site() as u32, &mut self.events)?;
        self.turtle.pose.heading += turn;
        Ok(())
    }
}
