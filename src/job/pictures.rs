//! Makes the pictures of one job.

use std::io::Write;

use image::RgbaImage;

use super::blank::InkWatch;
use super::framing::{Framing, FreeSide};
use super::options::{Background, Options};
use super::recordings::Recordings;
use super::replay::{Partial, ReplayPolicy};
use super::runner::Runner;
use crate::diagnostic::{Diagnostic, Error, grouped};
use crate::driver::{Executable, Outcome, Settings};
use crate::event::EventSink;
use crate::export::{Counter, Gif, Timing};
use crate::fold::{Detail, Fidelity};
use crate::geometry::{Bounds, Pose, Stage, View};
use crate::raster::Painter;

/// The options that only the programs offer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extras {
    pub grid: bool,
    pub show_turtle: bool,
    pub max_segments: u64,
    pub partial: Partial,
    /// The side of an image for which `Options::size` does not count.
    pub free_side: Option<FreeSide>,
}

impl Extras {
    pub const MAX_SEGMENTS: u64 = 100_000_000;
}

impl Default for Extras {
    fn default() -> Self {
        Self {
            grid: false,
            show_turtle: false,
            max_segments: Self::MAX_SEGMENTS,
            partial: Partial::Never,
            free_side: None,
        }
    }
}

pub(super) struct PictureMaker<'a, 'r> {
    runner: Runner<'r>,
    pub policy: &'a ReplayPolicy<'r>,
    program: &'a Executable<'a>,
    settings: Settings,
    pub options: &'a Options,
    pub extras: Extras,
    recordings: Option<Recordings>,
    pub first: Option<Outcome>,
    /// Why the pictures are empty, if they are.
    pub blank: Option<Diagnostic>,
    /// Whether a picture in vectors was thinned.
    pub is_simplified: bool,
    /// The warning for a drawing that does not fit its page.
    pub overflow: Option<Diagnostic>,
    /// What the plots measure.
    pub notes: Vec<Diagnostic>,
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
            recordings: None,
            first: None,
            blank: None,
            is_simplified: false,
            overflow: None,
            notes: Vec::new(),
        }
    }

    /// The first run, when it is not a picture's.
    pub fn survey(&mut self, sink: &mut dyn EventSink) -> Result<(), Error> {
        self.run("running", self.settings, sink)
    }

    pub fn keep(&mut self, recordings: Option<Recordings>) {
        let has_folded = self.first.as_ref().is_some_and(|first| first.has_folded);
        self.recordings = recordings.filter(|_| !has_folded);
    }

    pub fn pixels(&mut self) -> Result<RgbaImage, Error> {
        let policy = self.policy;
        let check = || policy.check();
        let view = self.image_view();
        let mut painter = Painter::new(self.stage(view), &check);
        self.draw(view, Fidelity::Pixels, &mut painter)?;
        painter.image(self.turtle())
    }

    pub fn gif(&mut self, out: &mut dyn Write, timing: Timing) -> Result<(), Error> {
        let view = self.image_view();
        let mut counter = Counter::all();
        self.draw(view, Fidelity::Pixels, &mut counter)?;
        let policy = self.policy;
        let check = || policy.check();
        let mut gif = Gif::new(out, self.stage(view), timing, counter.count, &check)?;
        self.draw(view, Fidelity::Pixels, &mut gif)?;
        gif.finish(self.turtle())
    }

    pub fn turtle(&self) -> Option<Pose> {
        self.first.as_ref().filter(|_| self.extras.show_turtle).map(|first| first.pose)
    }

    /// Unless the options give a view, there must have been a survey.
    pub fn framing(&self) -> Framing<'a> {
        let tally = self.first.as_ref().map(|first| first.tally);
        let bounds = tally.map_or(Bounds::EMPTY, |tally| tally.bounds);
        Framing {
            options: self.options,
            free_side: self.extras.free_side,
            drawing: self.turtle().map_or(bounds, |turtle| bounds.with(turtle.position)).non_empty(),
            widest: tally.map_or(0.0, |tally| tally.widest),
        }
    }

    pub fn image_view(&self) -> View {
        self.framing().image_view()
    }

    pub fn stage(&self, view: View) -> Stage {
        let background = self.options.background;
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
    pub fn draw(&mut self, view: View, fidelity: Fidelity, sink: &mut dyn EventSink) -> Result<(), Error> {
        let mut watch = InkWatch::new(self.stage(view));
        let mut sinks = vec![sink as &mut dyn EventSink, &mut watch];
        // Vectors leave out what is retraced, which takes a run that folds even small loops.
        let needs_folding = fidelity != Fidelity::Pixels && self.program.can_fold;
        let recordings = self.recordings.as_ref().filter(|_| !needs_folding);
        self.policy.begin_drawing();
        if let Some(replayed) = recordings.and_then(|kept| kept.replay(&mut sinks, || self.policy.check())) {
            self.policy.end_drawing(replayed)?;
        } else {
            let settings = Settings {
                detail: Detail::Picture { view, fidelity },
                bounds: self.settings.bounds && self.first.is_none(),
                places: false,
                ..self.settings
            };
            self.run("drawing", settings, &mut sinks)?;
        }
        let start = &self.program.module.start;
        let has_view = self.options.view.is_some();
        self.blank = self.first.as_ref().and_then(|first| watch.note(&first.tally, start, has_view));
        Ok(())
    }

    fn run(&mut self, activity: &'static str, settings: Settings, sink: &mut dyn EventSink) -> Result<(), Error> {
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
