//! Runs a program. The driver stands above the VM, the runtime and the folder, and passes each of the VM's requests to
//! the one that can answer it.

#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod calls;
mod executable;
mod run;
#[cfg_attr(not(feature = "programs"), allow(dead_code))]
mod stepping;

pub(crate) use executable::{Executable, Optimizations};
pub(crate) use run::{Outcome, Settings, run};
pub(crate) use stepping::{Paused, run_stepwise};
