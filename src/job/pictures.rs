//! Makes the pictures of one job, each from a recording of the first run if there is one, and else from a rerun.

use std::io::Write;

use image::RgbaImage;

use super::blank::BlankDetector;
use super::framing::{Framing, FreeSide};
use super::note::{Blank, Note};
use super::options::{Background, Options};
use super::partial::{Partial, PartialPolicy};
use super::recorder::{PackedOrNothing, Recorder};
use super::recording::Recording;
use super::runner::Runner;
use crate::diagnostic::Error;
use crate::driver::{Executable, Outcome, Settings};
use crate::event::EventSink;
use crate::export::{Counter, Gif, Timing};
use crate::fold::{Detail, Fidelity};
use crate::geometry::{Bounds, Pose, Stage, View};
use crate::raster::{Painter, Poller};

/// The options that the programs offer and the library does not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extras {
    pub grid: bool,
    pub show_turtle: bool,
    pub max_segments: u64,
    pub partial: Partial,
    /// The side of an image that follows the drawing's shape, whatever `Options::size` says.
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
    pub policy: &'a PartialPolicy<'r>,
    program: &'a Executable<'a>,
    settings: Settings,
    pub options: &'a Options,
    pub extras: Extras,
    recording: Option<Recording>,
    /// How the first run went, once there has been one.
    pub first: Option<Outcome>,
    pub notes: Notes,
}

#[derive(Default)]
pub(super) struct Notes {
    pub blank: Option<Blank>,
    is_simplified: bool,
    pub overflow: Option<Note>,
    /// What there is to say of each single file.
    pub files: Vec<Note>,
}

impl Notes {
    pub fn into_list(self) -> Vec<Note> {
        let single = [self.blank.map(Note::Blank), self.is_simplified.then_some(Note::Simplified), self.overflow];
        single.into_iter().flatten().chain(self.files).collect()
    }
}

impl<'a, 'r> PictureMaker<'a, 'r> {
    pub fn new(
        runner: Runner<'r>,
        policy: &'a PartialPolicy<'r>,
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
            notes: Notes::default(),
        }
    }

    /// Does the first run, which finds the drawing's bounds. It also feeds `sinks`, and `recorder` if there is one.
    pub fn measure(
        &mut self,
        sinks: Vec<&mut dyn EventSink>,
        mut recorder: Option<Recorder<PackedOrNothing>>,
    ) -> Result<(), Error> {
        let mut sinks: Vec<&mut dyn EventSink> = sinks.into_iter().map(|sink| sink as _).collect();
        sinks.extend(recorder.as_mut().map(|recorder| recorder as &mut dyn EventSink));
        self.run("running", self.settings, &mut sinks)?;
        // A run that has folded did not send all of its segments.
        let has_folded = self.first.as_ref().is_some_and(|first| first.has_folded);
        self.recording = recorder.filter(|_| !has_folded).and_then(Recorder::finish);
        Ok(())
    }

    pub fn pixels(&mut self) -> Result<RgbaImage, Error> {
        let policy = self.policy;
        let check = || policy.check();
        let view = self.image_view();
        let may_flood = self.first.as_ref().is_none_or(|first| first.tally.floods > 0);
        let mut painter = if may_flood { Painter::new } else { Painter::without_floods }(self.stage(view), &check);
        self.draw(view, Fidelity::Pixels, &mut painter)?;
        painter.image(self.turtle())
    }

    pub fn gif(&mut self, out: &mut dyn Write, timing: Timing) -> Result<(), Error> {
        let view = self.image_view();
        let mut counter = Counter::all();
        self.draw(view, Fidelity::Pixels, &mut counter)?;
        let policy = self.policy;
        let check = || policy.check();
        let mut gif = Gif::new(out, self.stage(view), timing, &counter, &check)?;
        self.draw(view, Fidelity::Pixels, &mut gif)?;
        gif.finish(self.turtle())
    }

    pub fn turtle(&self) -> Option<Pose> {
        self.first.as_ref().filter(|_| self.extras.show_turtle).map(|first| first.pose)
    }

    /// Unless the options give a view, the drawing must have been measured.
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
        let mut detector = BlankDetector::new(self.stage(view));
        let mut sinks = vec![sink as &mut dyn EventSink, &mut detector];
        // Vector formats leave out retraced segments. Only folding finds those, and the first run does not fold small loops.
        let needs_folding = fidelity != Fidelity::Pixels && self.program.can_fold();
        self.policy.begin_drawing();
        if let Some(recording) = self.recording.as_ref().filter(|_| !needs_folding) {
            let check = || self.policy.check();
            let mut poller = Poller::new(&check);
            let replayed = check().and_then(|()| {
                recording.replay(&mut |event| poller.advance(event.effort()).and_then(|()| sinks.take(event)))
            });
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
        self.notes.blank = self.first.as_ref().and_then(|first| detector.cause(&first.tally, start, has_view));
        Ok(())
    }

    fn run(&mut self, activity: &'static str, settings: Settings, sink: &mut dyn EventSink) -> Result<(), Error> {
        self.policy.begin_drawing();
        self.runner.clock = self.policy.clock();
        let settings = Settings { output_limit: self.policy.output_limit(), ..settings };
        let outcome = self.runner.run(activity, self.program, &settings, sink);
        let is_vectors = matches!(settings.detail, Detail::Picture { fidelity: Fidelity::Vectors, .. });
        self.notes.is_simplified |= is_vectors && outcome.is_thinned;
        let result = outcome.result.clone();
        if self.first.is_none() {
            self.policy.note_first_run(&outcome);
            self.first = Some(outcome);
        }
        self.policy.end_drawing(result)
    }
}
