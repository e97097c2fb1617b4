//! Keeps work off the thread that answers requests, bounds how much of it there is, and ends what nobody waits for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use super::limits::{MAX_ADMITTED, MAX_CHORES, MAX_RUNNING};
use super::refusal::Refusal;
use crate::diagnostic::Error;

/// A page has at most one run for each purpose.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Canvas,
    Export,
}

pub(super) struct Run {
    /// A number that each open page picks for itself.
    page: u32,
    purpose: Purpose,
    /// The user pressed Stop, and wants what there is so far.
    pub stopped: AtomicBool,
    /// Nobody wants the result any more.
    pub abandoned: AtomicBool,
}

/// Lives in a request's future, which is dropped if the client goes away.
struct Interest(Arc<Run>);

impl Drop for Interest {
    fn drop(&mut self) {
        self.0.abandoned.store(true, Ordering::Relaxed);
    }
}

pub(super) struct Runs {
    admitted: Mutex<Vec<Weak<Run>>>,
    running: Arc<Semaphore>,
    chores: Arc<Semaphore>,
}

impl Runs {
    pub fn new() -> Self {
        let [running, chores] = [MAX_RUNNING, MAX_CHORES].map(|places| Arc::new(Semaphore::new(places)));
        Self { admitted: Mutex::default(), running, chores }
    }

    /// Does work that runs a program, in place of the page's older run for that purpose.
    pub async fn run<T: Send + 'static>(
        &self,
        page: u32,
        purpose: Purpose,
        work: impl FnOnce(&Run) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Refusal> {
        let interest = self.admit(page, purpose)?;
        let run = Arc::clone(&interest.0);
        in_turn(&self.running, move || work(&run)).await
    }

    /// Does work that ends soon by itself.
    pub async fn chore<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Refusal> {
        in_turn(&self.chores, work).await
    }

    /// Returns how many runs the page had.
    pub fn stop(&self, page: u32) -> usize {
        let runs: Vec<_> = self.admitted().iter().filter_map(Weak::upgrade).filter(|run| run.page == page).collect();
        runs.iter().for_each(|run| run.stopped.store(true, Ordering::Relaxed));
        runs.len()
    }

    fn admit(&self, page: u32, purpose: Purpose) -> Result<Interest, Refusal> {
        let mut admitted = self.admitted();
        let older = admitted.iter().filter_map(Weak::upgrade).filter(|run| (run.page, run.purpose) == (page, purpose));
        older.for_each(|run| run.abandoned.store(true, Ordering::Relaxed));
        if admitted.len() >= MAX_ADMITTED {
            let message = format!("{MAX_ADMITTED} runs are under way already; stop one in another tab");
            return Err(Refusal::new(StatusCode::TOO_MANY_REQUESTS, message));
        }
        let run = Arc::new(Run { page, purpose, stopped: false.into(), abandoned: false.into() });
        admitted.push(Arc::downgrade(&run));
        Ok(Interest(run))
    }

    fn admitted(&self) -> MutexGuard<'_, Vec<Weak<Run>>> {
        let mut admitted = self.admitted.lock().unwrap_or_else(PoisonError::into_inner);
        admitted.retain(|run| run.strong_count() > 0);
        admitted
    }
}

async fn in_turn<T: Send + 'static>(
    places: &Arc<Semaphore>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Refusal> {
    let place = Arc::clone(places).acquire_owned().await;
    // The thread holds the place, since it may outlive the request.
    let result = tokio::task::spawn_blocking(move || {
        let _place = place;
        work()
    });
    let crash = |_| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "leonapad has a bug; its terminal says more");
    Ok(result.await.map_err(crash)??)
}
