//! The latest run of each page.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::state::Run;
use crate::diagnostic::Error;
use crate::pad::engine::limits::MAX_RUNS;
use crate::pad::engine::message::{Fields, Refusal, RefusalKind};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct RunId {
    /// A number that each open page picks for itself.
    page: u32,
    /// Counts that page's runs.
    run: u32,
}

impl RunId {
    pub fn of(fields: &Fields) -> Result<Self, Error> {
        Ok(Self { page: fields.get("page")?, run: fields.get("run")? })
    }
}

/// The most recently used run is at the end.
#[derive(Default)]
pub(crate) struct RunTable(Mutex<Vec<(RunId, Arc<Run>)>>);

impl RunTable {
    /// Takes a run in place of its page's older one. If there is no room, it drops a run that has ended.
    pub fn admit(&self, id: RunId, run: Arc<Run>) -> Result<(), Refusal> {
        let mut runs = self.runs();
        if let Some(index) = runs.iter().position(|(other, _)| other.page == id.page) {
            if runs[index].0.run > id.run {
                return Err(Refusal::new(RefusalKind::Obsolete, "a newer run has taken its place"));
            }
            runs.remove(index).1.stop();
        }
        if runs.len() == MAX_RUNS {
            let Some(index) = runs.iter().position(|(_, run)| run.state().ending.is_some()) else {
                let message = format!("{MAX_RUNS} runs are under way already; stop one in another tab");
                return Err(Refusal::new(RefusalKind::TooManyRuns, message));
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

    /// The run that was last asked about.
    pub fn latest(&self) -> Result<Arc<Run>, Refusal> {
        self.runs().last().map(|(_, run)| Arc::clone(run)).ok_or_else(forgotten)
    }

    pub fn get(&self, id: RunId) -> Result<Arc<Run>, Refusal> {
        self.find(id).ok_or_else(forgotten)
    }

    fn runs(&self) -> MutexGuard<'_, Vec<(RunId, Arc<Run>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn forgotten() -> Refusal {
    Refusal::new(RefusalKind::NotFound, "the run is no longer kept")
}
