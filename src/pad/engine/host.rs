//! What the engine needs from the program that it is a part of.

use std::time::Duration;

use crate::diagnostic::Error;
use crate::job::Clock;

pub(crate) trait Host: Sync {
    /// A clock that starts now, and allows the time of one run, view or export.
    fn clock(&self) -> Clock<'static>;

    /// Tells the user how to allow a run more time.
    fn timeout_help(&self) -> &str;

    /// A new seed for a run's random numbers.
    fn seed(&self) -> u64;

    /// Lets a moment pass while a run waits for a line of input. A host that cannot wait fails, which ends the run.
    fn wait_for_input(&self) -> Result<(), Error>;

    /// Calls `first` and then `second`. If `first` takes longer than `delay`, a host with threads starts `second`
    /// beside it. Returns when both have returned.
    fn overlap(&self, first: &mut dyn FnMut(), delay: Duration, second: &mut (dyn FnMut() + Send));
}
