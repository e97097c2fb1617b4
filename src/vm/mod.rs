//! The virtual machine. It runs register instructions on numbers, and moves a turtle.
//!
//! The VM does only what is common and cannot go wrong. For anything else it *yields*: [`Vm::resume`] returns a request,
//! and whoever called it answers the request and resumes it again. So the VM calls nothing above it.
//!
//! A good order to read it in:
//!
//! 1. What it works on: `value`, `lists`, `instr`, `code` and `state`.
//! 2. How stack bytecode becomes register instructions: `translate`.
//! 3. How they run: `resume`, then `dispatch` with its steps in `cpu`, `arithmetic`, `intrinsics` and `lookahead`.
//! 4. How it stops: `yields`, `slow_path`, `breakpoint`, `fuel` and `trap`.
//! 5. What comes out: `turtle`, `event_buffer`, `tally` and `host`.

mod arithmetic;
mod breakpoint;
mod code;
mod cpu;
mod dispatch;
mod event_buffer;
mod frame;
mod fuel;
mod host;
mod instr;
mod intrinsics;
mod lists;
mod lookahead;
mod resume;
mod slow_path;
mod state;
mod tally;
mod translate;
mod trap;
mod turtle;
mod value;
mod yields;

pub(crate) use breakpoint::Breakpoint;
pub(crate) use code::{Code, Unit};
pub(crate) use event_buffer::{EventBuffer, Reporting};
pub(crate) use fuel::Fuel;
pub(crate) use host::Host;
pub(crate) use instr::{Address, Instr, PrimitiveCall, Register};
pub(crate) use lists::{End, Lists, Pair, Vector};
pub(crate) use slow_path::Operands;
pub(crate) use state::{Caller, RETURN_HOOK, Vm};
pub(crate) use tally::{OutputLimit, Tally};
pub(crate) use translate::{Instrumentation, Pause, translate};
pub(crate) use trap::{Trap, TrapKind, not_finite, position_overflow, runtime_error};
pub(crate) use turtle::{Pen, Stride, Turtle};
pub(crate) use value::Value;
pub(crate) use yields::{SlowPath, Yield};
