//! Binds the pad's engine to `src/pad/browser/worker.js`. It is a crate of its own because exports and imports are
//! `unsafe`, which Leona forbids.

use std::cell::RefCell;

use leona::__page::{Services, Worker};

/// What some bytes are that go to the worker's script, which has the same list.
#[repr(u32)]
enum Kind {
    Answer,
    Refusal,
    News,
    Panic,
}

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn now() -> f64;
    safe fn sleep(seconds: f64);
    /// The script copies the bytes before it returns.
    safe fn send(kind: Kind, bytes: *const u8, length: usize);
}

thread_local! {
    /// A request's name, and then its body.
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static WORKER: Worker = {
        std::panic::set_hook(Box::new(|panic| send_bytes(Kind::Panic, panic.to_string().as_bytes())));
        Worker::new(Services { now: || now(), sleep: |seconds| sleep(seconds), post: |news| send_bytes(Kind::News, news) })
    };
}

fn send_bytes(kind: Kind, bytes: &[u8]) {
    send(kind, bytes.as_ptr(), bytes.len());
}

/// Makes room for a request, which the script then writes there.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        *request = vec![0; length];
        request.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn answer(name_length: usize) {
    let request = REQUEST.take();
    let (name, body) = request.split_at(name_length);
    match WORKER.with(|worker| worker.answer(&String::from_utf8_lossy(name), body)) {
        Ok(answer) => send_bytes(Kind::Answer, &answer),
        Err(reason) => send_bytes(Kind::Refusal, reason.as_bytes()),
    }
}
