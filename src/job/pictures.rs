//! Makes the pictures of one job, and decides what survives an error.

use std::io::Write;

use image::RgbaImage;

use super::blank::InkWatch;
use super::options::{Background, Options};
use super::runner::Runner;
use super::summary::exact_count;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, grouped};
use crate::draw::{AfterClears, Canvas, Counter, Gif, Recording, Sink, Stage, Svg, Timing, View, too_many_lines};
use crate::geometry::Pose;
use crate::vm::{Detail, Executable, Outcome, Settings};

/// An SVG that is too long is counted at least this far, so that the refusal can usually give its length.
const COUNTED_ANYWAY: u64 = 10_000_000;

/// When to write what was drawn, although the run did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Partial {
    Never,
    UnlessCancelled,
    Always,
}

/// The options that only the programs offer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extras {
    pub grid: bool,
    pub show_turtle: bool,
    pub max_segments: u64,
    pub partial: Partial,
}

impl Extras {
    pub const MAX_SEGMENTS: u64 = 100_000_000;
}

impl Default for Extras {
    fn default() -> Self {
        Self { grid: false, show_turtle: false, max_segments: Self::MAX_SEGMENTS, partial: Partial::Never }
    }
}

pub(super) struct Studio<'a, 'r> {
    runner: Runner<'r>,
    program: &'a Executable<'a>,
    settings: Settings,
    options: &'a Options,
    extras: Extras,
    recording: Option<Recording>,
    pub first: Option<Outcome>,
    pub view: Option<View>,
    pub blank: Option<Diagnostic>,
    pub error: Option<Error>,
}

impl<'a, 'r> Studio<'a, 'r> {
    pub fn new(
        runner: Runner<'r>,
        program: &'a Executable<'a>,
        settings: Settings,
        options: &'a Options,
        extras: Extras,
    ) -> Self {
        let (recording, first, view, blank, error) = Default::default();
        Self { runner, program, settings, options, extras, recording, first, view, blank, error }
    }

    /// The first run, when it is not a picture's.
    pub fn survey(&mut self, sink: &mut dyn Sink) -> Result<(), Error> {
        self.run("running", self.settings, sink)
    }

    pub fn keep(&mut self, recording: Option<Recording>) {
        let has_folded = self.first.as_ref().is_some_and(|first| first.has_folded);
        self.recording = recording.filter(|recording| recording.is_whole() && !has_folded);
    }

    pub fn pixels(&mut self) -> Result<RgbaImage, Error> {
        let mut canvas = Canvas::new(self.stage());
        self.draw(false, &mut canvas)?;
        Ok(canvas.image(self.turtle()))
    }

    pub fn svg(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let (mut stage, limit) = (self.stage(), self.extras.max_segments);
        let (segments, clears, background) = self
            .first
            .as_ref()
            .map_or((0, 0, None), |Outcome { tally, .. }| (tally.segments, tally.clears, tally.background));
        background.into_iter().for_each(|color| stage.clear(color));
        if segments > limit.into() && limit < u64::MAX && self.extras.partial == Partial::Never {
            let mut counter = Counter::visible(stage.view, limit.max(COUNTED_ANYWAY));
            let result = self.draw(true, &mut AfterClears::new(clears, &mut counter));
            if counter.count > limit {
                let (exact, all) = (
                    result.is_ok().then_some(counter.count.into()),
                    exact_count(segments).map_or("over 2^127".to_owned(), grouped),
                );
                let amount = exact.map_or("too many".to_owned(), grouped);
                return Err(too_many_lines(
                    &format!("the SVG would show {amount} of the {all} segments drawn"),
                    limit,
                    exact,
                ));
            }
            result?;
        }
        let mut svg = Svg::new(out, stage, limit)?;
        self.draw(true, &mut AfterClears::new(clears, &mut svg))?;
        Ok(svg.finish(self.turtle())?)
    }

    pub fn gif(&mut self, out: &mut dyn Write, timing: Timing) -> Result<(), Error> {
        let mut counter = Counter::all();
        self.draw(false, &mut counter)?;
        let clock = self.runner.clock;
        let check = || clock.check();
        let mut gif = Gif::new(out, self.stage(), timing, counter.count, &check)?;
        self.draw(false, &mut gif)?;
        Ok(gif.finish(self.turtle())?)
    }

    fn turtle(&self) -> Option<Pose> {
        self.first.as_ref().filter(|_| self.extras.show_turtle).map(|first| first.pose)
    }

    fn stage(&mut self) -> Stage {
        let &Options { size, view, line_width, background, .. } = self.options;
        let view = view.map(|area| View::of(area, size, line_width)).unwrap_or_else(|| {
            let tally = self.first.as_ref().expect("a view is fitted after a survey").tally;
            let bounds = self.turtle().map_or(tally.bounds, |turtle| tally.bounds.with(turtle.position));
            View::fitting(bounds.non_empty(), tally.widest, size, line_width)
        });
        self.view = Some(view);
        let color = match background {
            Background::Program => Some(self.program.module.start.background),
            Background::Transparent => None,
            Background::Color(color) => Some(color),
        };
        Stage {
            view,
            background: color,
            is_background_fixed: background != Background::Program,
            grid: self.extras.grid,
        }
    }

    /// Sends a sink what can be seen of the drawing.
    fn draw(&mut self, sparing: bool, sink: &mut dyn Sink) -> Result<(), Error> {
        let stage = self.stage();
        let mut watch = InkWatch::new(stage);
        let mut sinks = vec![sink as &mut dyn Sink, &mut watch];
        if let Some(recording) = self.recording.as_ref().filter(|_| !(sparing && self.program.can_fold)) {
            let result = recording.replay(&mut sinks, || self.runner.clock.check());
            self.absorb(result)?;
        } else {
            let (detail, bounds) =
                (Detail::Picture { view: stage.view, sparing }, self.settings.bounds && self.first.is_none());
            self.run("drawing", Settings { detail, bounds, places: false, ..self.settings }, &mut sinks)?;
        }
        let (start, has_view) = (&self.program.module.start, self.options.view.is_some());
        self.blank = self
            .first
            .as_ref()
            .filter(|_| self.error.is_none())
            .and_then(|first| watch.note(&first.tally, start, has_view));
        Ok(())
    }

    fn run(&mut self, activity: &'static str, settings: Settings, sink: &mut dyn Sink) -> Result<(), Error> {
        let outcome = self.runner.run(activity, self.program, &settings, sink);
        let result = outcome.result.clone();
        if self.first.is_none() && result.is_err() {
            // A replay meets the same error by itself, unless the clock or a sink raised it.
            self.settings.stop_after = self.settings.stop_after.min(outcome.tally.segments.saturating_add(1));
            self.runner.horizon = if self.program.can_fold { f64::INFINITY } else { outcome.work };
        }
        self.first.get_or_insert(outcome);
        self.absorb(result)
    }

    /// Keeps an error for later, if the outputs are to be written in spite of it.
    fn absorb(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        let Err(error) = result else { return Ok(()) };
        let (partial, is_stopped) = (self.extras.partial, self.runner.clock.check().map_err(|stop| stop.kind()));
        let is_cancelled = is_stopped == Err(ErrorKind::Interrupted);
        if partial == Partial::Never
            || error.kind() == ErrorKind::File
            || partial == Partial::UnlessCancelled && is_cancelled
        {
            return Err(error);
        }
        if is_stopped.is_err() && self.error.is_none() {
            self.runner.clock = self.runner.clock.grace(partial != Partial::Always);
        }
        self.error.get_or_insert(error);
        Ok(())
    }
}
