//! Ctrl-C, the request to terminate, and the loss of the terminal. None of them leaves a temporary file behind.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use super::deadline;

static WAS_RECEIVED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OnSignal {
    /// The first signal stops the run in good order. A second ends the process at once.
    StopTheRun,
    EndTheProcess,
}

pub(crate) fn was_received() -> bool {
    WAS_RECEIVED.load(Ordering::SeqCst)
}

fn stop_the_run() {
    WAS_RECEIVED.store(true, Ordering::SeqCst);
    deadline::CANCEL.store(true, Ordering::SeqCst);
}

#[cfg(unix)]
pub(crate) fn catch_signals(policy: OnSignal) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGQUIT, SIGXFSZ])?;
    if !is_hangup_ignored() {
        signals.add_signal(SIGHUP)?;
    }
    let listen = move || {
        for signal in signals.forever() {
            match signal {
                // Caught, it makes a write past the system's limit on file size fail as on a full disk.
                SIGXFSZ => {}
                // A closing terminal sends this twice, by itself and through its shell.
                SIGHUP if policy == OnSignal::StopTheRun => stop_the_run(),
                SIGINT | SIGTERM if policy == OnSignal::StopTheRun && !was_received() => stop_the_run(),
                _ => super::staged::discard_staged_files_and(|| {
                    _ = signal_hook::low_level::emulate_default_handler(signal);
                }),
            }
        }
    };
    std::thread::Builder::new().spawn(listen).map(drop)
}

/// Whether the process was started by `nohup` or the like, and so must outlive its terminal.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    use std::io::IsTerminal;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match ignored.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask & (1 << (signal_hook::consts::SIGHUP - 1)) != 0,
        // The system does not say. But `nohup` takes both of these streams off the terminal.
        None => !io::stdout().is_terminal() && !io::stderr().is_terminal(),
    }
}

/// Without a stream of signals to wait on, a thread looks at a flag.
#[cfg(not(unix))]
pub(crate) fn catch_signals(policy: OnSignal) -> io::Result<()> {
    use std::sync::Arc;

    let has_come = Arc::new(AtomicBool::new(false));
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&has_come))?;
    }
    let listen = move || {
        loop {
            std::thread::sleep(deadline::TICK);
            if !has_come.swap(false, Ordering::SeqCst) {
                continue;
            }
            if policy == OnSignal::EndTheProcess || was_received() {
                super::staged::discard_staged_files_and(|| std::process::exit(130));
            }
            stop_the_run();
        }
    };
    std::thread::Builder::new().spawn(listen).map(drop)
}
