//! The latest run of each page.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use serde::Deserialize;

use super::Run;
use crate::pad::engine::limits::MAX_RUNS;
use crate::pad::engine::refusal::Refusal;

#[derive(Clone, Copy, Deserialize, PartialEq)]
pub(in crate::pad) struct RunId {
    /// A number that each open page picks for itself.
    page: u32,
    /// Counts that page's runs.
    run: u32,
}

/// The one that was used last is at the end.
#[derive(Default)]
pub(in crate::pad) struct KeptRuns(Mutex<Vec<(RunId, Arc<Run>)>>);

impl KeptRuns {
    /// Takes a run in place of its page's older one. If there is no room, it drops a run that has ended.
    pub fn admit(&self, id: RunId, run: Arc<Run>) -> Result<(), Refusal> {
        let mut runs = self.runs();
        if let Some(index) = runs.iter().position(|(other, _)| other.page == id.page) {
            if runs[index].0.run > id.run {
                return Err(Refusal::new(StatusCode::GONE, "a newer run has taken its place"));
            }
            runs.remove(index).1.stop();
        }
        if runs.len() == MAX_RUNS {
            let Some(index) = runs.iter().position(|(_, run)| run.has_ended()) else {
                let message = format!("{MAX_RUNS} runs are under way already; stop one in another tab");
                return Err(Refusal::new(StatusCode::TOO_MANY_REQUESTS, message));
            };
            runs.remove(index);
        }
        runs.push((id, run));
        Ok(())
    }

    pub fn find(&self, id: RunId) -> Option<Arc<Run>> {
        let mut runs = self.runs();
        let index = runs.iter().position(|(other, _)| *other == id)?;
        runs[index..].rotate_left(1);
        runs.last().map(|(_, run)| Arc::clone(run))
    }

    pub fn get(&self, id: RunId) -> Result<Arc<Run>, Refusal> {
        self.find(id).ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "the run is no longer kept"))
    }

    fn runs(&self) -> MutexGuard<'_, Vec<(RunId, Arc<Run>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
