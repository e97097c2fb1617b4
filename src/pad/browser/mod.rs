//! The engine's host in the page that needs no server. Each web worker has one engine, compiled to WebAssembly.
//! `transport.js` beside this file shares the page's requests among the workers, and `wasm/` holds the bindings.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::job::Clock;
use crate::pad::engine::{self, Answer, Engine, Host, Poster};

const TIMEOUT: Duration = Duration::from_secs(30);

/// What a web worker lends its engine.
pub struct Services {
    /// The seconds since some fixed moment.
    pub now: fn() -> f64,
    /// Lets so many seconds pass.
    pub sleep: fn(f64),
    /// Takes the news of a run that is under way.
    pub post: Poster,
}

impl Host for Services {
    fn clock(&self) -> Clock<'static> {
        Clock::new(self.now, Some(TIMEOUT))
    }

    fn sleep(&self, time: Duration) {
        (self.sleep)(time.as_secs_f64());
    }

    fn poster(&self) -> Option<Poster> {
        Some(self.post)
    }
}

/// The engine of one web worker.
pub struct Worker(Engine);

impl Worker {
    /// An engine that has no runs yet.
    pub fn new(services: Services) -> Self {
        Self(Engine::new(Box::new(services)))
    }

    /// The body of the answer, or the reason for a refusal. Nothing cancels a request but the end of the worker.
    pub fn answer(&self, request: &str, body: &[u8]) -> Result<Vec<u8>, String> {
        if request == "start" {
            return Ok(Answer::json(&engine::setup()).body);
        }
        let answer = self.0.answer(request, body, &AtomicBool::new(false));
        answer.map(|answer| answer.body).map_err(|refusal| refusal.message)
    }
}
