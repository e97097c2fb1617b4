//! Keeps work off the thread that answers requests, bounds how much of it there is, and ends what nobody waits for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use crate::diagnostic::Error;
use crate::pad::engine::refusal::Refusal;

/// A number of places for work of one kind.
pub(super) struct Workers(Arc<Semaphore>);

/// Lives in a request's future, which is dropped if the client goes away.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Workers {
    pub fn new(places: usize) -> Self {
        Self(Arc::new(Semaphore::new(places)))
    }

    /// Does work on a thread once there is a place. The flag that it gets is set when the client has gone away.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&AtomicBool) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Refusal> {
        let cancel = Arc::new(AtomicBool::new(false));
        let _guard = CancelOnDrop(Arc::clone(&cancel));
        let place = Arc::clone(&self.0).acquire_owned().await;
        // The thread holds the place, since it may outlive the request.
        let result = tokio::task::spawn_blocking(move || {
            let _place = place;
            work(&cancel)
        });
        let crash = |_| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "leonapad has a bug; its terminal says more");
        Ok(result.await.map_err(crash)??)
    }
}
