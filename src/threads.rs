//! Helpers for long work: spreading it over the cores, and cancelling it.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use crate::diagnostic::Error;

/// More threads than this gain nothing on one picture.
const MAX_SPARE_CORES: usize = 7;

/// A callback that long work calls regularly. It returns an error to cancel the work, as on a timeout.
pub(crate) type Check<'a> = &'a dyn Fn() -> Result<(), Error>;

/// How many threads are worth starting besides the running one.
pub(crate) fn spare_cores() -> usize {
    static SPARE: OnceLock<usize> = OnceLock::new();
    *SPARE.get_or_init(|| thread::available_parallelism().map_or(0, |cores| cores.get() - 1).min(MAX_SPARE_CORES))
}

/// Runs independent tasks on all cores, in any order. If no thread can be started, the calling thread runs them all.
pub(crate) fn for_each_in_parallel<T>(tasks: impl Iterator<Item = T> + Send, perform: impl Fn(T) + Sync) {
    let most_tasks = tasks.size_hint().1.unwrap_or(usize::MAX);
    let tasks = Mutex::new(tasks);
    let next_task = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on_threads(most_tasks, &|| {
        while let Some(task) = next_task() {
            perform(task);
        }
    });
}

/// Runs `work` on at most `threads` threads at once. It is not generic, so that the code for threads is compiled once.
fn run_on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 0..spare_cores().min(threads.saturating_sub(1)) {
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}
