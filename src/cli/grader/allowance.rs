//! The time and the memory of a worker. Neither depends on what else the machine is doing.

use crate::job::Clock;

/// The bytes that a worker may allocate.
pub(super) const MAX_MEMORY: u64 = 1 << 30;

/// A clock of the processor time that this process has used, so a busy machine makes no program late.
#[cfg(unix)]
pub(super) fn processor_clock() -> Clock<'static> {
    use std::cell::Cell;
    use std::time::{Duration, Instant};

    use rustix::time::{ClockId, clock_gettime};

    /// Asking takes a system call, and a run looks at its clock every few microseconds.
    const FRESH_FOR: Duration = Duration::from_millis(1);
    thread_local!(static LAST: Cell<Option<(Instant, f64)>> = const { Cell::new(None) });

    let now = || {
        if let Some((_, seconds)) = LAST.get().filter(|(asked, _)| asked.elapsed() < FRESH_FOR) {
            return seconds;
        }
        let time = clock_gettime(ClockId::ProcessCPUTime);
        let seconds = time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9;
        LAST.set(Some((Instant::now(), seconds)));
        seconds
    };
    Clock::new(now, None)
}

#[cfg(not(unix))]
pub(super) fn processor_clock() -> Clock<'static> {
    Clock::start(None)
}

/// From now on, allocating too much aborts this process. Where the system refuses, the VM's own limits still hold.
pub(super) fn limit_memory() {
    #[cfg(unix)]
    for (resource, most) in [(rustix::process::Resource::Data, MAX_MEMORY), (rustix::process::Resource::Core, 0)] {
        let old = rustix::process::getrlimit(resource);
        let current = Some(old.current.map_or(most, |current| current.min(most)));
        _ = rustix::process::setrlimit(resource, rustix::process::Rlimit { current, ..old });
    }
}
