//! The state of a run. The run writes it, and other requests read it meanwhile.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::drawing::{Drawing, Measures, point_json, pose_json};
use super::input::Input;
use super::transcript::Transcript;
use crate::api::Program;
use crate::bytecode::Invalid;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::event::{Event, EventSink};
use crate::geometry::{Bounds, Pose};
use crate::job::{Clock, Recording};
use crate::pad::engine::draft::Draft;
use crate::pad::engine::message::{Fields, reports};
use crate::vm::OutputLimit;

/// While a run goes on, the page gets only this many bytes of the end of what it has printed.
const PRINTED_WHILE_RUNNING: usize = 8 << 10;

pub(crate) struct Run {
    pub draft: Draft,
    pub program: Arc<Program>,
    /// The run and every view get the same random numbers.
    pub seed: u64,
    pub(super) manner: Manner,
    pub(super) clock: Clock<'static>,
    /// Set by Stop, and when a newer run replaces this one.
    pub(super) is_stopped: AtomicBool,
    /// The part of the plane that was last drawn roughly for a moving view, and the recording unless it was too large.
    pub rough_recording: Mutex<Option<(Bounds, Option<Recording>)>>,
    state: Mutex<State>,
    /// The latest news, if the run goes on in another engine. It takes the place of the state.
    followed: Mutex<Option<Snapshot>>,
}

/// What a `run` request may say besides its program and its seed.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Manner {
    /// The lines of input that are known beforehand.
    input: Vec<String>,
    has_input_ended: bool,
    /// Whether a `wait` takes time even if the program soon ends.
    pub is_paced: bool,
    /// So many `wait`s take no time even so. The page has seen them in an earlier run, which this one goes on from.
    pub waits_skipped: u64,
    /// If this run repeats one that asked for input: how many lines take it past the question.
    pub lines_repeated: usize,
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
    has_waited: bool,
    /// How many `wait`s the run has come to, whether or not they took time.
    pub waits: u64,
    /// The line of the command that ended the program before the end of its text.
    pub exit_line: Option<u32>,
    /// When the run began to wait, or ended, by its clock.
    paused_at: Option<Duration>,
    /// The time spent waiting, which does not count.
    waited: Duration,
    pub drawing: Drawing,
}

impl State {
    pub fn pause(&mut self, now: Duration) {
        self.paused_at.get_or_insert(now);
    }

    pub fn resume(&mut self, now: Duration) {
        self.waited += self.paused_at.take().map_or(Duration::ZERO, |since| now.saturating_sub(since));
    }

    /// Returns how many there have been.
    pub fn count_wait(&mut self) -> u64 {
        self.waits += 1;
        self.waits
    }

    /// The program has come to a `wait` that takes time.
    pub fn begin_wait(&mut self, now: Duration, turtle: Option<Pose>) {
        self.pause(now);
        self.has_waited = true;
        let Drawing { measures, revision, .. } = &mut self.drawing;
        measures.turtle = turtle.unwrap_or(measures.turtle);
        measures.is_turtle_hidden = turtle.is_none();
        *revision += 1;
    }
}

/// A copy of what a picture needs, so that the run can go on while it is drawn.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub ending: Option<Ending>,
    pub time: Duration,
    pub measures: Measures,
    pub recording: Option<Recording>,
    /// The recording may lack detail that is smaller than this, in units of the plane.
    pub tolerance: f64,
    pub input: Input,
    pub has_printed: bool,
}

impl Snapshot {
    /// Where a rerun must end.
    pub fn output_limit(&self) -> OutputLimit {
        let Measures { segments, others, .. } = self.measures;
        if self.ending == Some(Ending::Finished) { OutputLimit::NONE } else { OutputLimit::after(segments, others) }
    }
}

/// A request's seed comes in digits, because it may be too large for a number in JSON.
pub(crate) fn seed_of(fields: &Fields) -> Result<u64, Error> {
    let digits = fields.get::<Option<String>>("seed")?;
    let wrong = |_| Error::new(ErrorKind::Usage, format!("a seed is a whole number from 0 to {}", u64::MAX));
    digits.map_or(Ok(0), |digits| digits.parse().map_err(wrong))
}

impl Run {
    /// `fields` are those of a `run` request.
    pub fn new(draft: Draft, program: Arc<Program>, fields: &Fields, clock: Clock<'static>) -> Result<Self, Error> {
        let mut manner: Manner = fields.all()?;
        let mut input = Input::new(std::mem::take(&mut manner.input));
        if manner.has_input_ended {
            input.add(None);
        }
        let state = Mutex::new(State {
            ending: None,
            diagnostics: Vec::new(),
            transcript: Transcript::default(),
            input,
            lines_read: 0,
            is_asking: false,
            has_waited: false,
            waits: 0,
            exit_line: None,
            paused_at: None,
            waited: Duration::ZERO,
            drawing: Drawing::new(&program),
        });
        Ok(Self {
            draft,
            program,
            seed: seed_of(fields)?,
            manner,
            clock,
            is_stopped: AtomicBool::new(false),
            rough_recording: Mutex::default(),
            state,
            followed: Mutex::default(),
        })
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
        if let Some(snapshot) = &mut *self.followed() {
            snapshot.ending.get_or_insert(Ending::Stopped);
        }
    }

    /// Takes in news of this run from the engine in which it goes on.
    pub fn follow(&self, news: &[u8]) -> Result<(), Error> {
        let damaged = |Invalid(reason)| Error::new(ErrorKind::Usage, format!("the news of a run is damaged: {reason}"));
        self.followed().get_or_insert_with(|| self.own_snapshot()).update(news).map_err(damaged)
    }

    /// Gives the run its next line of input, or the end of input.
    pub fn answer(&self, line: Option<String>) {
        let mut state = self.state();
        state.input.add(line);
        if std::mem::take(&mut state.is_asking) {
            state.resume(self.clock.elapsed());
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        self.followed().clone().unwrap_or_else(|| self.own_snapshot())
    }

    fn own_snapshot(&self) -> Snapshot {
        let state = self.state();
        let Drawing { measures, recorder, .. } = &state.drawing;
        Snapshot {
            ending: state.ending,
            time: self.time(&state),
            measures: *measures,
            recording: recorder.as_ref().map(|recorder| recorder.recording.clone()),
            tolerance: recorder.as_ref().map_or(0.0, |recorder| recorder.compressor.tolerance),
            input: state.input.clone(),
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
            "diagnostics": reports(&state.diagnostics),
            "printed": state.transcript.json(if phase == "running" { PRINTED_WHILE_RUNNING } else { usize::MAX }),
            "waits": state.waits,
            "hasWaited": state.has_waited,
            "linesRead": state.lines_read,
            "segments": segments.to_string(),
            "milliseconds": self.time(&state).as_secs_f64() * 1e3,
            "bounds": bounds,
            "widest": widest,
            "turtle": pose_json(turtle),
            "exitLine": state.exit_line,
            "revision": state.drawing.revision,
        })
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn followed(&self) -> MutexGuard<'_, Option<Snapshot>> {
        self.followed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time used, without that spent waiting.
    pub(super) fn time(&self, state: &State) -> Duration {
        state.paused_at.unwrap_or_else(|| self.clock.elapsed()).saturating_sub(state.waited)
    }
}

impl EventSink for &Run {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.state().drawing.take(event)
    }
}
