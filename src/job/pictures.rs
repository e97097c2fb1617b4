//! Makes the pictures of one job.

use std::io::Write;

use image::RgbaImage;

use super::blank::InkWatch;
use super::options::{Background, Options};
use super::replay::{Partial, ReplayPolicy};
use super::runner::Runner;
use super::summary::exact_count;
use crate::diagnostic::{Diagnostic, Error, grouped};
use crate::draw::{AfterClears, Canvas, Counter, Gif, Recording, Sink, Stage, Svg, Timing, View, too_many_lines};
use crate::geometry::Pose;
use crate::vm::{Detail, Executable, Fidelity, Outcome, Settings};

/// An SVG that is too long is counted at least this far, so that the refusal can usually give its length.
const COUNTED_ANYWAY: u64 = 10_000_000;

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

pub(super) struct PictureMaker<'a, 'r> {
    runner: Runner<'r>,
    policy: &'a ReplayPolicy<'r>,
    program: &'a Executable<'a>,
    settings: Settings,
    options: &'a Options,
    extras: Extras,
    recording: Option<Recording>,
    pub first: Option<Outcome>,
    pub view: Option<View>,
    /// Why the pictures are empty, if they are.
    pub blank: Option<Diagnostic>,
    /// Whether a picture in vectors was thinned.
    pub is_simplified: bool,
}

impl<'a, 'r> PictureMaker<'a, 'r> {
    pub fn new(
        runner: Runner<'r>,
        policy: &'a ReplayPolicy<'r>,
        program: &'a Executable<'a>,
        settings: Settings,
        options: &'a Options,
        extras: Extras,
    ) -> Self {
        Self {
            runner,
            policy,
            program,
            settings,
            options,
            extras,
            recording: None,
            first: None,
            view: None,
            blank: None,
            is_simplified: false,
        }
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
        let policy = self.policy;
        let check = || policy.check();
        let mut canvas = Canvas::new(self.stage(), &check);
        self.draw(Fidelity::Pixels, &mut canvas)?;
        canvas.image(self.turtle())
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
            let result = self.draw(Fidelity::Vectors, &mut AfterClears::new(clears, &mut counter));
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
        self.draw(Fidelity::Vectors, &mut AfterClears::new(clears, &mut svg))?;
        Ok(svg.finish(self.turtle())?)
    }

    pub fn gif(&mut self, out: &mut dyn Write, timing: Timing) -> Result<(), Error> {
        let mut counter = Counter::all();
        self.draw(Fidelity::Pixels, &mut counter)?;
        let policy = self.policy;
        let check = || policy.check();
        let mut gif = Gif::new(out, self.stage(), timing, counter.count, &check)?;
        self.draw(Fidelity::Pixels, &mut gif)?;
        gif.finish(self.turtle())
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
    fn draw(&mut self, fidelity: Fidelity, sink: &mut dyn Sink) -> Result<(), Error> {
        let stage = self.stage();
        let mut watch = InkWatch::new(stage);
        let mut sinks = vec![sink as &mut dyn Sink, &mut watch];
        // Vectors leave out what is retraced, which takes a run that folds even small loops.
        let needs_folding = fidelity != Fidelity::Pixels && self.program.can_fold;
        if let Some(recording) = self.recording.as_ref().filter(|_| !needs_folding) {
            self.policy.begin_drawing();
            self.policy.end_drawing(recording.replay(&mut sinks, || self.policy.check()))?;
        } else {
            let settings = Settings {
                detail: Detail::Picture { view: stage.view, fidelity },
                bounds: self.settings.bounds && self.first.is_none(),
                places: false,
                ..self.settings
            };
            self.run("drawing", settings, &mut sinks)?;
        }
        let (start, has_view) = (&self.program.module.start, self.options.view.is_some());
        self.blank = self.first.as_ref().and_then(|first| watch.note(&first.tally, start, has_view));
        Ok(())
    }

    fn run(&mut self, activity: &'static str, settings: Settings, sink: &mut dyn Sink) -> Result<(), Error> {
        self.policy.begin_drawing();
        self.runner.clock = self.policy.clock();
        let settings = Settings { horizon: self.policy.horizon(), ..settings };
        let outcome = self.runner.run(activity, self.program, &settings, sink);
        let is_vectors = matches!(settings.detail, Detail::Picture { fidelity: Fidelity::Vectors, .. });
        self.is_simplified |= is_vectors && outcome.tally.is_thinned;
        let result = outcome.result.clone();
        if self.first.is_none() {
            self.policy.note_first_run(&outcome);
            self.first = Some(outcome);
        }
        self.policy.end_drawing(result)
    }
}

/// The note for a picture in vectors that was thinned.
pub(super) fn simplified_note() -> Diagnostic {
    let message = format!(
        "the drawing has more than {} segments, so its vectors were simplified to what shows at this size",
        grouped(Fidelity::EXACT_SEGMENTS)
    );
    Diagnostic::note(message).help("`--no-fold` keeps every segment, and a larger `--size` keeps finer detail")
}
