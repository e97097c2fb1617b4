//! The virtual machine. Verified stack bytecode is translated to register instructions, which a tight loop runs;
//! whatever is rare or can fail is left to a general path that works from the bytecode itself.

mod dispatch;
mod event_buffer;
mod exit;
mod fault;
mod fold;
mod frame;
mod general;
mod heap;
mod instr;
mod machine;
mod meter;
mod objects;
mod run;
mod runtime;
mod settings;
mod stepping;
mod symbolic;
mod translate;
mod turtle;
mod value;

pub(crate) mod primitives;

pub(crate) use event_buffer::{Horizon, Tally};
pub(crate) use heap::MAX_TEXT_BYTES;
pub(crate) use instr::Executable;
pub(crate) use run::{Outcome, run};
pub(crate) use settings::{Detail, Fidelity, Host, Settings};
pub(crate) use stepping::{Paused, run_stepwise};
pub(crate) use symbolic::{Callee, Compiler, Purpose, Request, spelling};
pub(crate) use translate::{Tuning, translate};
