//! The virtual machine. Verified stack bytecode is translated to register instructions, which a tight loop runs;
//! whatever is rare or can fail is left to a general path that works from the bytecode itself.

mod dispatch;
mod event_buffer;
mod exit;
mod frame;
mod fuel;
mod instr;
mod machine;
mod pairs;
mod settings;
mod translate;
mod trap;
mod turtle;
mod value;

pub(crate) use event_buffer::{EventBuffer, Horizon, Tally};
pub(crate) use exit::Exit;
pub(crate) use frame::NARROW_REGISTERS;
pub(crate) use fuel::{Meter, WORK_PER_STEP};
pub(crate) use instr::{Address, Executable, Instr, Register};
pub(crate) use machine::{Caller, Machine};
pub(crate) use pairs::{Pair, Pairs};
pub(crate) use settings::{Detail, Fidelity, Host, Settings};
pub(crate) use translate::{Pause, Tuning, translate, translate_for_reading, translate_unit, translate_with_pauses};
pub(crate) use trap::{Halt, Reason, fault, not_finite, overflow, unset};
pub(crate) use turtle::{Pen, Turtle};
pub(crate) use value::Value;
