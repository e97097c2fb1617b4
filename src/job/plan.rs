//! Plans a job's runs. A fitted picture needs the drawing's bounds before its first pixel, so there are up to three kinds:
//!
//! 1. A short, silent *preview* finds out whether a listing is too long, and gives the progress bar a total.
//! 2. The *live run* prints, reads input, writes the listings and measures the drawing. It records the drawing, if that fits.
//! 3. A silent *rerun* draws each picture that cannot be drawn from the recording.
//!
//! If the only output is an image with a given view, the live run draws it.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Duration;

use image::RgbaImage;

use super::clock::Clock;
use super::note::Note;
use super::options::Options;
use super::partial::{Partial, PartialPolicy};
use super::pictures::{Extras, PictureMaker};
use super::recorder::{PackedOrNothing, Recorder};
use super::runner::{Console, Runner};
use super::summary::{Summary, exact_count};
use crate::bytecode::Verified;
use crate::diagnostic::{Error, grouped};
use crate::driver::{Executable, Optimizations, Outcome, Paused, Settings, run_stepwise};
use crate::event::EventSink;
use crate::export::{Format, Listing, Timing, too_many_lines, write_png};
use crate::fold::Detail;
use crate::vm::OutputLimit;

pub(crate) enum Output<'a> {
    Listing(Format, &'a mut dyn Write),
    Stats(&'a mut dyn Write),
    Png(&'a mut dyn Write),
    Svg(&'a mut dyn Write),
    Pdf(&'a mut dyn Write),
    Plot(&'a mut dyn Write),
    Gif(&'a mut dyn Write, Timing),
    Pixels(&'a mut RgbaImage),
}

pub(crate) struct Job<'a> {
    pub options: Options,
    pub extras: Extras,
    /// Where the run ends, without an error.
    pub output_limit: OutputLimit,
    /// The time for drawing what a run had reached when its clock stopped it, if not the default.
    pub grace: Option<Duration>,
    pub clock: Clock<'a>,
}

/// What a job did, if its outputs are fit to keep.
pub(crate) struct Report {
    /// How the first run went.
    pub outcome: Outcome,
    pub notes: Vec<Note>,
    /// Why the outputs are partial, if they are.
    pub error: Option<Error>,
}

impl<'a> Job<'a> {
    pub fn new(options: Options) -> Self {
        let clock = Clock::start(options.timeout);
        Self::with_clock(options, clock)
    }

    /// The clock's timeout takes the place of the one in `options`.
    pub fn with_clock(options: Options, clock: Clock<'a>) -> Self {
        Self { options, extras: Extras::default(), output_limit: OutputLimit::NONE, grace: None, clock }
    }

    pub fn translate<'m>(&self, module: &'m Verified) -> Executable<'m> {
        Executable::new(module, Optimizations { fold: self.options.fold, fuse: true })
    }

    /// Runs a program once, and sends its events to a sink.
    pub fn stream(
        &self,
        program: &Executable<'_>,
        detail: Detail,
        sink: &mut dyn EventSink,
        console: &mut dyn Console,
    ) -> Outcome {
        self.runner(console, false).run("running", program, &self.settings(detail), sink)
    }

    /// As [`Self::stream`], but calls `on_pause` at each command.
    pub fn step(
        &self,
        module: &Verified,
        sink: &mut dyn EventSink,
        console: &mut dyn Console,
        on_pause: &mut dyn FnMut(&Paused<'_, '_>) -> ControlFlow<()>,
    ) -> Outcome {
        run_stepwise(module, &self.settings(Detail::Every), sink, &mut self.runner(console, false), on_pause)
    }

    /// Writes all outputs. After an error, what has been written should be thrown away.
    pub fn run(&self, module: &Verified, outputs: Vec<Output<'_>>, console: &mut dyn Console) -> Result<Report, Error> {
        self.options.check()?;
        let check = || self.clock.check();
        let mut listings = Vec::new();
        let mut stats = Vec::new();
        let mut pictures = Vec::new();
        for output in outputs {
            match output {
                Output::Listing(format, out) => {
                    listings.push(Listing::new(format, out, self.extras.max_segments, &check))
                }
                Output::Stats(out) => stats.push(out),
                picture => pictures.push(picture),
            }
        }
        let is_drawn_live = listings.is_empty()
            && self.options.view.is_some()
            && matches!(pictures[..], [Output::Png(_) | Output::Pixels(_)]);
        let settings = Settings {
            bounds: !stats.is_empty() || !pictures.is_empty() && self.options.view.is_none(),
            places: listings.iter().any(|listing| listing.format == Format::Places),
            ..self.settings(if listings.is_empty() { Detail::Tally } else { Detail::Every })
        };
        let program = self.translate(module);
        let policy = PartialPolicy::new(self.clock, self.extras.partial, self.grace, self.output_limit);
        let mut runner = self.runner(console, !pictures.is_empty() && !is_drawn_live);
        self.preview(&mut runner, &program, settings, &listings)?;
        let mut maker = PictureMaker::new(runner, &policy, &program, settings, &self.options, self.extras);
        if !is_drawn_live {
            let sinks = listings.iter_mut().map(|listing| listing as _).collect();
            let measured = maker.measure(sinks, self.recorder_for(&pictures));
            measured.and(listings.iter_mut().try_for_each(Listing::flush))?;
        }
        for picture in pictures {
            match picture {
                Output::Png(out) => write_png(&maker.pixels()?, out, || policy.check())?,
                Output::Pixels(image) => *image = maker.pixels()?,
                Output::Svg(out) => maker.svg(out)?,
                Output::Pdf(out) => maker.pdf(out)?,
                Output::Plot(out) => maker.plot(out)?,
                Output::Gif(out, timing) => maker.gif(out, timing)?,
                Output::Listing(..) | Output::Stats(_) => {}
            }
        }
        let PictureMaker { first, mut notes, .. } = maker;
        let error = policy.take_error();
        // An unfinished run is reason enough for an empty picture.
        notes.blank = notes.blank.filter(|_| error.is_none());
        let outcome = first.expect("the program has run");
        stats.into_iter().try_for_each(|out| out.write_all(Summary::of(&outcome, &module.start).json().as_bytes()))?;
        Ok(Report { outcome, notes: notes.into_list(), error })
    }

    pub(super) fn settings(&self, detail: Detail) -> Settings {
        let max_steps = self.options.max_steps.unwrap_or(u64::MAX);
        let bounds = !matches!(detail, Detail::Picture { .. });
        Settings { detail, bounds, places: false, max_steps, output_limit: self.output_limit }
    }

    pub(super) fn runner<'r>(&'r self, console: &'r mut dyn Console, may_rerun: bool) -> Runner<'r> {
        Runner::new(console, self.clock, may_rerun, self.options.seed_or_fresh())
    }

    fn recorder_for(&self, pictures: &[Output<'_>]) -> Option<Recorder<PackedOrNothing>> {
        let is_image = |picture: &Output<'_>| matches!(picture, Output::Png(_) | Output::Pixels(_));
        let is_fitted = self.options.view.is_none() && self.extras.free_side.is_none();
        let (width, height) = self.options.size;
        let image_side = (is_fitted && pictures.iter().all(is_image)).then_some(width.max(height));
        (!pictures.is_empty()).then(|| Recorder::for_job(image_side))
    }

    /// Looks ahead, to refuse a listing that is too long before any of it is written, and to give the progress bar a total.
    fn preview(
        &self,
        runner: &mut Runner<'_>,
        program: &Executable<'_>,
        settings: Settings,
        listings: &[Listing<'_>],
    ) -> Result<(), Error> {
        let limit = self.extras.max_segments;
        if !listings.is_empty() && limit < u64::MAX && self.extras.partial == Partial::Never {
            let Outcome { tally, result, .. } = runner.preview(program, settings);
            let lines = listings.iter().map(|listing| match listing.format {
                Format::Segments => tally.segments,
                Format::Places => tally.places,
                Format::Jsonl => tally.segments.saturating_add(u128::from(tally.clears) + u128::from(tally.shapes)),
            });
            if let Some(lines) = lines.max().filter(|&lines| lines > limit.into()) {
                let exact = exact_count(lines).filter(|_| result.is_ok());
                let count = exact_count(lines).map_or("2^127".to_owned(), grouped);
                let amount =
                    format!("the listing would have {}{count} lines", if exact.is_some() { "" } else { "at least " });
                return Err(too_many_lines(&amount, limit, exact));
            }
        }
        if runner.shows_progress() {
            runner.preview(&Executable::new(program.module, Optimizations { fold: true, fuse: true }), settings);
        }
        Ok(())
    }
}
