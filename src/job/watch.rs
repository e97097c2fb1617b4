//! Plans a run that somebody watches. Its drawing is sent to a sink as it grows, unless there is no point in that:
//! the program is so quick that each view can be a rerun, or it folds into more segments than anybody could wait for.
//!
//! A preview tells which. It is short, so a run that has drawn very much takes another look, and may then start again.

use std::cell::Cell;
use std::time::Duration;

use super::plan::Job;
use super::runner::{Console, Runner};
use crate::bytecode::Verified;
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::{self, Executable, Outcome};
use crate::event::{Discard, Event, EventSink};
use crate::fold::Detail;

/// A program that takes less than this is run again for each view.
pub(crate) const QUICK: Duration = Duration::from_millis(40);
/// A drawing with more segments than this is only measured, if it can be.
const MOST_WORTH_WATCHING: u128 = 20_000_000;
const FIRST_PREVIEW: Duration = Duration::from_millis(250);

/// A preview in the middle of a run.
struct LaterPreview {
    after_segments: u128,
    time: Duration,
    /// Whether it is of use only if the run has read input, which the first preview could not.
    needs_input: bool,
}

const LATER_PREVIEWS: [LaterPreview; 3] = [
    LaterPreview { after_segments: 1_000_000, time: FIRST_PREVIEW, needs_input: true },
    LaterPreview { after_segments: MOST_WORTH_WATCHING, time: Duration::from_secs(1), needs_input: false },
    LaterPreview { after_segments: 8 * MOST_WORTH_WATCHING, time: Duration::from_secs(4), needs_input: false },
];

pub(crate) struct Watched {
    pub outcome: Outcome,
    /// Whether the sink has got all of the drawing.
    pub is_sent: bool,
}

impl Job<'_> {
    /// If `is_paced`, every `wait` takes its time. If not, those of a program that soon ends take none.
    pub fn watch(
        &self,
        module: &Verified,
        is_paced: bool,
        sink: &mut dyn EventSink,
        console: &mut dyn Console,
    ) -> Watched {
        let program = self.translate(module);
        let mut runner = self.runner(console, true);
        runner.is_paced = is_paced;
        if program.can_fold() || program.waits() {
            let started = self.clock.restart(None);
            match self.segments_at_end(&mut runner, &program, FIRST_PREVIEW) {
                Some(segments) if segments > MOST_WORTH_WATCHING || started.elapsed() < QUICK => {
                    return self.measure(&program, console);
                }
                Some(_) => {}
                None => runner.is_paced = true,
            }
        } else {
            runner.is_paced = true;
        }
        if let Some(outcome) = self.send(runner, &program, sink) {
            return Watched { outcome, is_sent: true };
        }
        console.start_again();
        self.measure(&program, console)
    }

    fn measure(&self, program: &Executable<'_>, console: &mut dyn Console) -> Watched {
        Watched { outcome: self.stream(program, Detail::Tally, &mut Discard, console), is_sent: false }
    }

    /// Gives nothing if a later preview finds that the drawing is too large.
    fn send(&self, runner: Runner<'_>, program: &Executable<'_>, sink: &mut dyn EventSink) -> Option<Outcome> {
        let segments = &Cell::new(0);
        let mut previews = if program.can_fold() { &LATER_PREVIEWS[..] } else { &[] };
        let mut is_too_large = false;
        let mut look_again = |runner: &mut Runner<'_>| {
            if let [preview, later @ ..] = previews
                && segments.get() > preview.after_segments
            {
                previews = later;
                is_too_large = self.finds_too_large(preview, runner, program)?;
            }
            if is_too_large {
                return Err(Error::new(ErrorKind::Interrupted, "the drawing is too large to watch"));
            }
            Ok(())
        };
        let settings = self.settings(Detail::Every);
        let sink = &mut Counted { sink, segments };
        let outcome = driver::run(program, &settings, sink, &mut runner.watched_by(&mut look_again));
        (!is_too_large).then_some(outcome)
    }

    /// Fails if the user stops the run meanwhile. What has been drawn then stays, however much more there would be.
    fn finds_too_large(
        &self,
        preview: &LaterPreview,
        runner: &mut Runner<'_>,
        program: &Executable<'_>,
    ) -> Result<bool, Error> {
        if preview.needs_input && !runner.has_read() {
            return Ok(false);
        }
        let was_paced = std::mem::take(&mut runner.is_paced);
        let segments = self.segments_at_end(runner, program, preview.time);
        runner.is_paced = was_paced;
        runner.check()?;
        Ok(segments > Some(MOST_WORTH_WATCHING))
    }

    /// How many segments the program draws, if a preview reaches its end. One that is cut short, as by a question,
    /// counts too if it has drawn too much by then and is not merely out of time.
    fn segments_at_end(&self, runner: &mut Runner<'_>, program: &Executable<'_>, time: Duration) -> Option<u128> {
        let started = self.clock.restart(Some(time));
        let Outcome { tally, result, .. } = runner.preview_for(time, program, self.settings(Detail::Tally));
        let is_cut_short = result.is_err_and(|error| error.kind() == ErrorKind::Interrupted);
        let is_known = !is_cut_short || tally.segments > MOST_WORTH_WATCHING;
        (is_known && started.check().is_ok()).then_some(tally.segments)
    }
}

/// Counts the segments on their way to a sink.
struct Counted<'a> {
    sink: &'a mut dyn EventSink,
    segments: &'a Cell<u128>,
}

impl EventSink for Counted<'_> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        if let Event::Segments(batch) = event {
            self.segments.update(|count| count + batch.len() as u128);
        }
        self.sink.take(event)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::{Clock, Options, Progress};
    use crate::lang::{Language, compile};
    use crate::source::Source;

    /// Presses Stop during a preview, which checks the console but reports no progress.
    #[derive(Default)]
    struct StopsInPreview {
        checks_since_progress: usize,
    }

    impl Console for StopsInPreview {
        fn read_line(&mut self) -> Result<Option<String>, Error> {
            Ok(Some("go".to_owned()))
        }

        fn check(&mut self) -> Result<(), Error> {
            self.checks_since_progress += 1;
            if self.checks_since_progress > 5 { Err(Error::new(ErrorKind::Interrupted, "stopped")) } else { Ok(()) }
        }

        fn progress(&mut self, _: Progress) -> Result<(), Error> {
            self.checks_since_progress = 0;
            Ok(())
        }
    }

    #[test]
    fn a_run_that_is_stopped_during_a_later_preview_keeps_its_drawing() {
        let text = "ignore readword forever [repeat 1000000000 [fd 5 lt 90] ignore random 9]";
        let module = compile(Language::Logo, &Source::decode("test", text.as_bytes()).into()).unwrap().module;
        let job = Job::with_clock(Options::default(), Clock::new(|| 0.0, None));
        let watched = job.watch(&module, false, &mut Discard, &mut StopsInPreview::default());
        assert_eq!(watched.outcome.result.unwrap_err().kind(), ErrorKind::Interrupted);
        assert!(watched.is_sent);
    }
}
