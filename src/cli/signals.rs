//! Ctrl-C, and the request to terminate. The first stops the run in good order; a second ends the process at once.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[derive(Default)]
pub(super) struct Signals {
    /// Stops the present run. A signal sets it, and so may others.
    pub cancel: Arc<AtomicBool>,
    received: Arc<AtomicBool>,
}

impl Signals {
    pub fn catch(&self) -> io::Result<()> {
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&self.received))?;
            flag::register(signal, Arc::clone(&self.received))?;
            flag::register(signal, Arc::clone(&self.cancel))?;
        }
        Ok(())
    }

    pub fn was_received(&self) -> bool {
        self.received.load(Ordering::Relaxed)
    }
}

/// Makes a write past the system's limit on file size fail as on a full disk, and not kill the process.
pub(super) fn survive_size_limit() {
    #[cfg(unix)]
    {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
    }
}
