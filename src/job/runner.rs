//! Runs a program as often as is needed, while its prints, warnings and input happen once.

use std::time::Duration;

use super::clock::Clock;
use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::driver;
use crate::driver::{Executable, Outcome, Settings};
use crate::event::{Discard, EventSink};
use crate::fold::Detail;
use crate::lang::COMPILER;
use crate::runtime::MAX_TEXT_BYTES;
use crate::vm::Host;

/// A preview gives up after so many steps, or so long.
const PREVIEW_STEPS: u64 = 1 << 21;
const PREVIEW_TIME: Duration = Duration::from_secs(3);

/// How far one run has come, in steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub activity: &'static str,
    pub done: f64,
    pub total: Option<f64>,
}

/// Whoever started the work.
pub(crate) trait Console {
    fn print(&mut self, text: &str) -> Result<(), Error>;

    /// One line without its end, or `None` at the end of input. A console that waits should keep checking `clock`.
    fn read_line(&mut self, clock: &Clock<'_>) -> Result<Option<String>, Error>;

    fn warn(&mut self, warning: Diagnostic);

    fn shows_progress(&self) -> bool {
        false
    }

    /// Called many times a second.
    fn progress(&mut self, _progress: Progress) -> Result<(), Error> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Mode {
    /// Before the live run: silent, short, and cannot read.
    Preview(Clock<'static>),
    Live,
    /// After it: silent, and reads what the live run read. The number is how many bytes of that.
    Replay(usize),
}

pub(crate) struct Runner<'a> {
    console: &'a mut dyn Console,
    pub(super) clock: Clock<'a>,
    mode: Mode,
    progress: Progress,
    /// The lines that the live run read, each with its end, if there may be a replay.
    input: Option<String>,
    seed: u64,
}

impl<'a> Runner<'a> {
    pub fn new(console: &'a mut dyn Console, clock: Clock<'a>, may_replay: bool, seed: u64) -> Self {
        let progress = Progress { activity: "", done: 0.0, total: None };
        Self { console, clock, mode: Mode::Live, progress, input: may_replay.then(String::new), seed }
    }

    pub(super) fn shows_progress(&self) -> bool {
        self.console.shows_progress()
    }

    /// A quick look at what the program will do. It ends with an error if that takes real work, or input.
    pub(super) fn preview(&mut self, program: &Executable<'_>, settings: Settings) -> Outcome {
        let settings = Settings {
            detail: Detail::Tally,
            bounds: false,
            max_steps: settings.max_steps.min(PREVIEW_STEPS),
            ..settings
        };
        self.mode = Mode::Preview(Clock::start(Some(PREVIEW_TIME), None));
        let outcome = driver::run(program, &settings, &mut Discard, self);
        self.mode = Mode::Live;
        self.progress.total = outcome.result.is_ok().then_some(outcome.work);
        outcome
    }

    /// The first run is the live one, and the rest are replays.
    pub fn run(
        &mut self,
        activity: &'static str,
        program: &Executable<'_>,
        settings: &Settings,
        sink: &mut dyn EventSink,
    ) -> Outcome {
        self.progress.activity = activity;
        let outcome = driver::run(program, settings, sink, self);
        if matches!(self.mode, Mode::Live) {
            self.progress.total = Some(outcome.work);
        }
        self.mode = Mode::Replay(0);
        outcome
    }

    fn read_and_keep(&mut self) -> Result<Option<String>, Error> {
        let line = self.console.read_line(&self.clock)?;
        if let (Some(line), Some(input)) = (&line, &mut self.input) {
            if input.len() + line.len() > MAX_TEXT_BYTES {
                return Err(Error::new(
                    ErrorKind::Limit,
                    format!("a picture's input is at most {} MiB", MAX_TEXT_BYTES >> 20),
                ));
            }
            input.extend([line, "\n"]);
        }
        Ok(line)
    }
}

impl Host for Runner<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        if matches!(self.mode, Mode::Live) { self.console.print(text) } else { Ok(()) }
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        let stop = || Error::new(ErrorKind::Interrupted, "the input is not at hand");
        match self.mode {
            Mode::Preview(_) => Err(stop()),
            Mode::Live => self.read_and_keep(),
            Mode::Replay(offset) => match self.input.as_ref().and_then(|input| input[offset..].split_once('\n')) {
                Some((line, _)) => {
                    self.mode = Mode::Replay(offset + line.len() + 1);
                    Ok(Some(line.to_owned()))
                }
                None => Ok(None),
            },
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        if matches!(self.mode, Mode::Live) {
            self.console.warn(warning);
        }
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn compiler(&self) -> &'static Compiler {
        &COMPILER
    }

    fn poll(&mut self, work: f64) -> Result<(), Error> {
        self.clock.check()?;
        match self.mode {
            Mode::Preview(clock) => clock.check(),
            Mode::Live | Mode::Replay(_) => self.console.progress(Progress { done: work, ..self.progress }),
        }
    }
}
