//! Runs a program: the loop that resumes the VM, and calls the runtime and the folder for it.

mod run;
mod stepping;

pub(crate) use crate::vm::{Executable, Settings, Tuning, translate};
pub(crate) use run::{Outcome, run};
pub(crate) use stepping::{Paused, run_stepwise};
