//! The VM's host. A job may run its program several times, but the user sees it print, warn and ask for input once.

use std::time::Duration;

use super::clock::Clock;
use crate::bytecode::Compiler;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::driver;
use crate::driver::{Executable, Outcome, Settings};
use crate::event::{Discard, EventSink};
use crate::fold::Detail;
use crate::geometry::Pose;
use crate::lang::COMPILER;
use crate::runtime::MAX_TEXT_BYTES;
use crate::vm::Host;

/// A preview gives up after this many steps, or this long.
const PREVIEW_STEPS: u64 = 1 << 21;
const PREVIEW_TIME: Duration = Duration::from_secs(3);

/// After this long, the user is told why a run is not folded.
const LONG_WAIT: Duration = Duration::from_secs(3);

/// How far one run has come, in steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub activity: &'static str,
    pub done: f64,
    pub total: Option<f64>,
}

/// Where a program's prints and warnings go, and where its input comes from. By default there is nobody.
pub(crate) trait Console {
    fn print(&mut self, _text: &str) -> Result<(), Error> {
        Ok(())
    }

    /// Shows a question to whoever types the input. It is no part of the output.
    fn prompt(&mut self, _text: &str) -> Result<(), Error> {
        Ok(())
    }

    /// One line without its end, or `None` at the end of input.
    fn read_line(&mut self) -> Result<Option<String>, Error> {
        Ok(None)
    }

    fn warn(&mut self, _warning: Diagnostic) {}

    /// Lets time pass in a paced run. The turtle is given unless it is hidden.
    fn wait(&mut self, _time: Duration, _turtle: Option<Pose>) -> Result<(), Error> {
        Ok(())
    }

    /// The program is about to run from its start, so it will print, read and warn the same again.
    fn start_again(&mut self) {}

    /// Called many times a second, in a preview too. An error ends the run.
    fn check(&mut self) -> Result<(), Error> {
        Ok(())
    }

    /// Says why a run is taking long.
    fn explain_wait(&mut self, _note: Diagnostic) {}

    fn shows_progress(&self) -> bool {
        false
    }

    /// Called many times a second. An error ends the run.
    fn progress(&mut self, _progress: Progress) -> Result<(), Error> {
        Ok(())
    }
}

pub(crate) struct NoConsole;

impl Console for NoConsole {}

#[derive(Clone, Copy)]
enum Mode<'a> {
    /// The one run that uses the console.
    Live,
    /// Any other is silent, and reads the saved input from a byte on. A preview has a short clock of its own.
    Silent { offset: usize, preview: Option<Clock<'a>> },
}

/// Is called at each poll of a live run that somebody watches, and may take a preview. An error ends the run.
type Watcher<'a> = &'a mut dyn FnMut(&mut Runner<'_>) -> Result<(), Error>;

pub(super) struct Runner<'a> {
    console: &'a mut dyn Console,
    pub clock: Clock<'a>,
    mode: Mode<'a>,
    progress: Progress,
    /// The lines that the live run read, each with its end, if there may be a rerun.
    input: Option<String>,
    seed: u64,
    has_explained_wait: bool,
    /// Whether a `wait` takes time. It then ends a preview.
    pub is_paced: bool,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Runner<'a> {
    pub fn new(console: &'a mut dyn Console, clock: Clock<'a>, may_rerun: bool, seed: u64) -> Self {
        let progress = Progress { activity: "", done: 0.0, total: None };
        Self {
            console,
            clock,
            mode: Mode::Live,
            progress,
            input: may_rerun.then(String::new),
            seed,
            has_explained_wait: false,
            is_paced: false,
            watcher: None,
        }
    }

    pub fn watched_by<'w>(self, watcher: Watcher<'w>) -> Runner<'w>
    where
        'a: 'w,
    {
        let Self { console, clock, mode, progress, input, seed, has_explained_wait, is_paced, .. } = self;
        Runner { console, clock, mode, progress, input, seed, has_explained_wait, is_paced, watcher: Some(watcher) }
    }

    /// Fails if the run is out of time, or has been stopped.
    pub fn check(&mut self) -> Result<(), Error> {
        self.clock.check()?;
        self.console.check()
    }

    pub fn shows_progress(&self) -> bool {
        self.console.shows_progress()
    }

    /// A quick look at what the program will do. It ends with an error if the program runs long or reads input.
    pub fn preview(&mut self, program: &Executable<'_>, settings: Settings) -> Outcome {
        let settings = Settings {
            detail: Detail::Tally,
            bounds: false,
            max_steps: settings.max_steps.min(PREVIEW_STEPS),
            ..settings
        };
        let outcome = self.preview_for(PREVIEW_TIME, program, settings);
        self.progress.total = outcome.result.is_ok().then_some(outcome.work);
        outcome
    }

    /// A silent run that ends with an error after some time, or at input that the live run has not read yet.
    pub fn preview_for(&mut self, time: Duration, program: &Executable<'_>, settings: Settings) -> Outcome {
        self.mode = Mode::Silent { offset: 0, preview: Some(self.clock.restart(Some(time))) };
        let outcome = driver::run(program, &settings, &mut Discard, self);
        self.mode = Mode::Live;
        outcome
    }

    pub fn has_read(&self) -> bool {
        self.input.as_ref().is_some_and(|input| !input.is_empty())
    }

    /// The first run is the live one, and the rest are reruns.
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
        self.mode = Mode::Silent { offset: 0, preview: None };
        outcome
    }

    fn read_and_save(&mut self) -> Result<Option<String>, Error> {
        let line = self.console.read_line()?;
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

    fn prompt(&mut self, text: &str) -> Result<(), Error> {
        if matches!(self.mode, Mode::Live) { self.console.prompt(text) } else { Ok(()) }
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        let Mode::Silent { offset, preview } = self.mode else { return self.read_and_save() };
        match self.input.as_ref().and_then(|input| input[offset..].split_once('\n')) {
            Some((line, _)) => {
                self.mode = Mode::Silent { offset: offset + line.len() + 1, preview };
                Ok(Some(line.to_owned()))
            }
            None if preview.is_some() => Err(Error::new(ErrorKind::Interrupted, "the input is not at hand")),
            None => Ok(None),
        }
    }

    fn wait(&mut self, time: Duration, turtle: Option<Pose>) -> Result<(), Error> {
        match self.mode {
            Mode::Live => self.console.wait(if self.is_paced { time } else { Duration::ZERO }, turtle),
            Mode::Silent { .. } if !self.is_paced => Ok(()),
            Mode::Silent { .. } => Err(Error::new(ErrorKind::Interrupted, "a preview does not wait")),
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        if matches!(self.mode, Mode::Live) {
            self.console.warn(warning);
        }
    }

    fn is_watched(&self) -> bool {
        self.watcher.is_some()
    }

    fn is_waiting(&self) -> bool {
        let is_preview = matches!(self.mode, Mode::Silent { preview: Some(_), .. });
        !self.has_explained_wait && !is_preview && self.clock.elapsed() > LONG_WAIT
    }

    fn explain_wait(&mut self, note: Option<Diagnostic>) {
        self.has_explained_wait = true;
        if let Some(note) = note {
            self.console.explain_wait(note);
        }
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn compiler(&self) -> &'static Compiler {
        &COMPILER
    }

    fn poll(&mut self, work: f64) -> Result<(), Error> {
        self.check()?;
        // While the watcher is away, its previews are not watched.
        if let Some(watcher) = self.watcher.take() {
            let verdict = watcher(self);
            self.watcher = Some(watcher);
            verdict?;
        }
        match self.mode {
            Mode::Silent { preview: Some(clock), .. } => clock.check(),
            _ => self.console.progress(Progress { done: work, ..self.progress }),
        }
    }
}
