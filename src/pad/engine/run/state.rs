//! The state of a run. The run writes it, and other requests read it meanwhile.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use super::drawing::{Drawing, Measures, point_json, pose_json};
use super::input::Input;
use super::transcript::Transcript;
use crate::api::Program;
use crate::diagnostic::{Diagnostic, Error};
use crate::event::{Event, EventSink};
use crate::job::{Clock, Recording};
use crate::pad::engine::draft::Draft;
use crate::pad::engine::host::Host;
use crate::vm::OutputLimit;

/// While a run goes on, the page gets only this many bytes of the end of what it has printed.
const PRINTED_WHILE_RUNNING: usize = 8 << 10;

pub(crate) struct Run {
    pub draft: Draft,
    pub program: Arc<Program>,
    /// Every pass and every view gets the same random numbers.
    pub seed: u64,
    pub(super) clock: Clock<'static>,
    /// Set by Stop, and when a newer run replaces this one.
    pub(super) is_stopped: AtomicBool,
    state: Mutex<State>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Finished,
    /// By an error that a rerun meets too.
    Failed,
    Stopped,
    OutOfTime,
}

pub(super) struct State {
    pub ending: Option<Ending>,
    /// The error that ended the run, and its warnings.
    pub diagnostics: Vec<Diagnostic>,
    pub transcript: Transcript,
    pub input: Input,
    pub lines_read: usize,
    pub is_asking: bool,
    /// When the run began to wait for input, or ended, by its clock.
    pub paused_at: Option<Duration>,
    /// The time spent waiting for input, which does not count.
    waited: Duration,
    pub drawing: Drawing,
    /// Where a rerun must end, once the run has ended.
    pub output_limit: OutputLimit,
}

/// A copy of what a picture needs, so that the run can go on while it is drawn.
pub(crate) struct Snapshot {
    pub ending: Option<Ending>,
    pub time: Duration,
    pub measures: Measures,
    pub recording: Option<Recording>,
    /// The recording may lack detail that is smaller than this, in units of the plane.
    pub tolerance: f64,
    pub input: Input,
    pub output_limit: OutputLimit,
    pub has_printed: bool,
}

impl Run {
    pub fn new(draft: Draft, program: Arc<Program>, input: Vec<String>, host: &dyn Host) -> Self {
        let state = Mutex::new(State {
            ending: None,
            diagnostics: Vec::new(),
            transcript: Transcript::default(),
            input: Input::new(input),
            lines_read: 0,
            is_asking: false,
            paused_at: None,
            waited: Duration::ZERO,
            drawing: Drawing::new(&program),
            output_limit: OutputLimit::NONE,
        });
        Self { draft, program, seed: host.seed(), clock: host.clock(), is_stopped: AtomicBool::new(false), state }
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    /// Gives the run its next line of input, or the end of input.
    pub fn answer(&self, line: Option<String>) {
        let mut state = self.state();
        state.input.add(line);
        if std::mem::take(&mut state.is_asking)
            && let Some(since) = state.paused_at.take()
        {
            state.waited += self.clock.elapsed().saturating_sub(since);
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let state = self.state();
        let Drawing { measures, recorder, .. } = &state.drawing;
        Snapshot {
            ending: state.ending,
            time: self.time(&state),
            measures: *measures,
            recording: recorder.as_ref().map(|recorder| recorder.recording.clone()),
            tolerance: recorder.as_ref().map_or(0.0, |recorder| recorder.compressor.tolerance),
            input: state.input.clone(),
            output_limit: if state.ending.is_some() {
                state.output_limit
            } else {
                OutputLimit::after_segments(measures.segments)
            },
            has_printed: state.transcript.length() > 0,
        }
    }

    /// How far the run has come, as the page gets it.
    pub fn progress(&self) -> Value {
        let state = self.state();
        let phase = match state.ending {
            None if state.is_asking => "asking",
            None => "running",
            Some(Ending::Finished) => "finished",
            Some(Ending::Stopped) => "stopped",
            Some(Ending::Failed | Ending::OutOfTime) => "failed",
        };
        let Measures { segments, bounds, widest, turtle, .. } = state.drawing.measures;
        let bounds = bounds.non_empty().map(|it| json!({ "min": point_json(it.min), "max": point_json(it.max) }));
        json!({
            "phase": phase,
            "diagnostics": state.diagnostics.iter().map(Diagnostic::json).collect::<Value>(),
            "printed": state.transcript.json(if phase == "running" { PRINTED_WHILE_RUNNING } else { usize::MAX }),
            "linesRead": state.lines_read,
            "segments": segments.to_string(),
            "milliseconds": self.time(&state).as_secs_f64() * 1e3,
            "bounds": bounds,
            "widest": widest,
            "turtle": pose_json(turtle),
            "revision": state.drawing.revision,
        })
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time used, without that spent waiting for input.
    pub(super) fn time(&self, state: &State) -> Duration {
        state.paused_at.unwrap_or_else(|| self.clock.elapsed()).saturating_sub(state.waited)
    }
}

impl EventSink for &Run {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.state().drawing.take(event)
    }
}
