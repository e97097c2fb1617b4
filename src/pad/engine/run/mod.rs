//! A page's run. The server keeps it, with its input and a recording of its drawing, so that the page can watch it
//! grow and look at it afterwards without waiting for it again.

mod execute;
mod input;
mod kept;
mod pass;
mod recorder;
mod recording;
mod thinning;
mod transcript;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub(in crate::pad) use self::execute::QUICK;
pub(in crate::pad) use self::input::Input;
pub(in crate::pad) use self::kept::{KeptRuns, RunId};
pub(in crate::pad) use self::recording::Recording;
pub(in crate::pad) use self::transcript::Transcript;
use super::draft::Draft;
use crate::api::Program;
use crate::diagnostic::Diagnostic;
use crate::driver::Outcome;
use crate::geometry::{Bounds, Heading, Point, Pose};
use crate::job::Options;
use crate::vm::Horizon;

/// While a run goes on, the page gets only so many bytes of the end of what it has printed.
const PRINTED_WHILE_RUNNING: usize = 8 << 10;

pub(in crate::pad) struct Run {
    pub draft: Draft,
    pub program: Arc<Program>,
    /// Every pass and every view draws the same random numbers.
    pub seed: u64,
    started: Instant,
    timeout: Duration,
    /// Set by Stop, and when nobody wants the run any more.
    is_stopped: AtomicBool,
    state: Mutex<State>,
    /// Wakes a pass that waits for input.
    answered: Condvar,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::pad) enum Ending {
    Finished,
    /// By an error that a repeat of the run meets too.
    Failed,
    Stopped,
    OutOfTime,
}

/// How much has been drawn.
#[derive(Clone, Copy)]
pub(in crate::pad) struct Extent {
    pub segments: u128,
    pub bounds: Bounds,
    pub widest: f64,
    pub turtle: Pose,
    pub is_turtle_hidden: bool,
}

struct State {
    ending: Option<Ending>,
    /// The error that ended the run, and its warnings.
    diagnostics: Vec<Diagnostic>,
    transcript: Transcript,
    input: Input,
    /// How many lines have been read.
    lines_read: usize,
    asking_since: Option<Instant>,
    /// The time spent waiting for input, which does not count.
    waited: Duration,
    /// The time that the run took, once it has ended.
    time: Option<Duration>,
    extent: Extent,
    recording: Option<Recording>,
    /// Where a repeat of the run must end.
    horizon: Horizon,
    revision: u64,
}

/// What a picture of a run is made from.
pub(in crate::pad) struct Snapshot {
    pub ending: Option<Ending>,
    pub time: Duration,
    pub extent: Extent,
    pub recording: Option<Recording>,
    pub input: Input,
    pub horizon: Horizon,
    pub has_printed: bool,
}

impl Snapshot {
    /// Whether the run was ended from outside, so that a repeat would go on beyond it.
    pub fn was_cut_short(&self) -> bool {
        matches!(self.ending, Some(Ending::Stopped | Ending::OutOfTime))
    }
}

impl Extent {
    fn at_start(program: &Program) -> Self {
        let turtle = Pose { position: Point::ORIGIN, heading: Heading::whole(program.module.start.heading.into()) };
        Self { segments: 0, bounds: Bounds::EMPTY, widest: 0.0, turtle, is_turtle_hidden: false }
    }

    fn of(&Outcome { tally, pose, is_turtle_hidden, .. }: &Outcome) -> Self {
        Self { segments: tally.segments, bounds: tally.bounds, widest: tally.widest, turtle: pose, is_turtle_hidden }
    }
}

impl Run {
    pub fn new(draft: Draft, program: Arc<Program>, input: Vec<String>, timeout: Duration) -> Self {
        let state = State {
            ending: None,
            diagnostics: Vec::new(),
            transcript: Transcript::default(),
            input: Input::new(input),
            lines_read: 0,
            asking_since: None,
            waited: Duration::ZERO,
            time: None,
            extent: Extent::at_start(&program),
            recording: Some(Recording::default()),
            horizon: Horizon::NONE,
            revision: 0,
        };
        Self {
            draft,
            program,
            seed: Options::default().seed_or_fresh(),
            started: Instant::now(),
            timeout,
            is_stopped: AtomicBool::new(false),
            state: Mutex::new(state),
            answered: Condvar::new(),
        }
    }

    pub fn start_pose(&self) -> Pose {
        Extent::at_start(&self.program).turtle
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    pub fn has_ended(&self) -> bool {
        self.state().ending.is_some()
    }

    /// Gives the run its next line of input, or the end of input.
    pub fn answer(&self, line: Option<String>) {
        let mut state = self.state();
        state.input.add(line);
        state.stop_asking();
        self.answered.notify_all();
    }

    pub fn snapshot(&self) -> Snapshot {
        let state = self.state();
        Snapshot {
            ending: state.ending,
            time: self.time(&state),
            extent: state.extent,
            recording: state.recording.clone(),
            input: state.input.clone(),
            horizon: if state.ending.is_some() {
                state.horizon
            } else {
                Horizon::after_segments(state.extent.segments)
            },
            has_printed: state.transcript.length() > 0,
        }
    }

    /// How far the run has come, as the page gets it.
    pub fn progress(&self) -> Value {
        let state = self.state();
        let phase = match state.ending {
            None if state.asking_since.is_some() => "asking",
            None => "running",
            Some(Ending::Finished) => "finished",
            Some(Ending::Stopped) => "stopped",
            Some(Ending::Failed | Ending::OutOfTime) => "failed",
        };
        let Extent { segments, bounds, widest, turtle, .. } = state.extent;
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
            "revision": state.revision,
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time used, without that spent waiting for input.
    fn time(&self, state: &State) -> Duration {
        let until = state.asking_since.unwrap_or_else(Instant::now);
        state.time.unwrap_or_else(|| until.duration_since(self.started).saturating_sub(state.waited))
    }
}

impl State {
    fn stop_asking(&mut self) {
        if let Some(since) = self.asking_since.take() {
            self.waited += since.elapsed();
        }
    }
}

pub(in crate::pad) fn point_json(Point { x, y }: Point) -> Value {
    json!({ "x": x, "y": y })
}

pub(in crate::pad) fn pose_json(Pose { position, heading }: Pose) -> Value {
    json!({ "x": position.x, "y": position.y, "heading": heading.degrees() })
}
