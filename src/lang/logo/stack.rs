//! The compiler recurses as deeply as the code nests, so it runs on a thread with a large stack.

use std::thread;

use crate::diagnostic::{Diagnostic, ErrorKind};

/// Code of up to so many bytes cannot nest deeply enough to strain any thread's stack.
const SHALLOW_SIZE: usize = 200;
/// Enough for code that is nested as deeply as is allowed. Only what is used takes memory.
const STACK_BYTES: usize = 64 << 20;

/// Runs `compile`, which recurses as deeply as code of `size` bytes may nest.
pub(super) fn with_stack<T: Send>(
    size: usize,
    compile: impl FnOnce() -> Result<T, Diagnostic> + Send,
) -> Result<T, Diagnostic> {
    // WebAssembly has no threads. There the one stack is made large, and running out of it does no harm.
    if size <= SHALLOW_SIZE || cfg!(target_family = "wasm") {
        return compile();
    }
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(Diagnostic::error(ErrorKind::Limit, format!("the compiler cannot start a thread: {cause}"))),
    })
}
