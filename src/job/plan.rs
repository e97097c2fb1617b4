//! The order of the runs. The first feeds the listings and takes the measures; pictures follow once their view is
//! known, from a recording if the drawing is small. A lone picture with a given view needs no run before its own.

use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use image::RgbaImage;

use super::clock::Clock;
use super::options::Options;
use super::pictures::{Extras, PictureMaker, simplified_note};
use super::recordings::Recordings;
use super::replay::{Partial, ReplayPolicy};
use super::runner::{Console, Runner};
use super::summary::{Summary, exact_count};
use crate::bytecode::Verified;
use crate::diagnostic::{Diagnostic, Error, grouped};
use crate::driver::{Executable, Outcome, Settings, Tuning, translate};
use crate::event::EventSink;
use crate::export::{Format, Listing, Timing, too_many_lines, write_png};
use crate::fold::Detail;
use crate::vm::Horizon;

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
    pub horizon: Horizon,
    pub cancel: Option<&'a AtomicBool>,
    /// The time for drawing what a stopped run had got to. The default is a second and twice the time used.
    pub grace: Option<Duration>,
    /// When the timeout began to count, if that was before the job.
    pub started: Option<Instant>,
}

/// What a job did, if its outputs are fit to keep.
pub(crate) struct Report {
    /// Of the first run.
    pub outcome: Outcome,
    /// Why they are empty, if they are.
    pub blank: Option<Diagnostic>,
    /// Says that a picture in vectors was simplified, if one was.
    pub simplified: Option<Diagnostic>,
    /// What there is to say of pages and plots: that the drawing does not fit, and the lengths of ink and travel.
    pub paper: Vec<Diagnostic>,
    /// Why the outputs are partial, if they are.
    pub error: Option<Error>,
}

impl Job<'_> {
    pub fn new(options: Options) -> Self {
        Self { options, extras: Extras::default(), horizon: Horizon::NONE, cancel: None, grace: None, started: None }
    }

    /// Writes all outputs. After an error, what has been written should be thrown away.
    pub fn run(&self, module: &Verified, outputs: Vec<Output<'_>>, console: &mut dyn Console) -> Result<Report, Error> {
        self.options.check()?;
        let mut listings = Vec::new();
        let mut stats = Vec::new();
        let mut pictures = Vec::new();
        for output in outputs {
            match output {
                Output::Listing(format, out) => listings.push(Listing::new(format, out, self.extras.max_segments)),
                Output::Stats(out) => stats.push(out),
                picture => pictures.push(picture),
            }
        }
        let is_direct = listings.is_empty()
            && self.options.view.is_some()
            && matches!(pictures[..], [Output::Png(_) | Output::Pixels(_)]);
        let settings = Settings {
            detail: if listings.is_empty() { Detail::Tally } else { Detail::Every },
            bounds: !stats.is_empty() || !pictures.is_empty() && self.options.view.is_none(),
            places: listings.iter().any(|listing| listing.format == Format::Places),
            max_steps: self.options.max_steps.unwrap_or(u64::MAX),
            horizon: self.horizon,
        };
        let program = translate(module, Tuning { fold: self.options.fold, fuse: true });
        let clock = Clock::since(self.started.unwrap_or_else(Instant::now), self.options.timeout, self.cancel);
        let policy = ReplayPolicy::new(clock, self.extras.partial, self.grace, settings.horizon);
        let mut runner = Runner::new(console, clock, !pictures.is_empty() && !is_direct, self.options.seed_or_fresh());
        self.preview(&mut runner, &program, settings, &listings)?;
        let mut maker = PictureMaker::new(runner, &policy, &program, settings, &self.options, self.extras);
        if !is_direct {
            let mut recordings = self.recordings_for(&pictures);
            let mut sinks: Vec<&mut dyn EventSink> = listings.iter_mut().map(|listing| listing as _).collect();
            if let Some(recordings) = &mut recordings {
                sinks.push(recordings);
            }
            let surveyed = maker.survey(&mut sinks);
            surveyed.and(listings.iter_mut().try_for_each(Listing::flush))?;
            maker.keep(recordings);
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
        let PictureMaker { first, blank, is_simplified, overflow, notes, .. } = maker;
        let error = policy.take_error();
        // An unfinished run is reason enough for an empty picture.
        let blank = blank.filter(|_| error.is_none());
        let outcome = first.expect("a survey or a picture has run the program");
        stats.into_iter().try_for_each(|out| out.write_all(Summary::of(&outcome, &module.start).json().as_bytes()))?;
        let paper = overflow.into_iter().chain(notes).collect();
        Ok(Report { outcome, blank, simplified: is_simplified.then(simplified_note), paper, error })
    }

    fn recordings_for(&self, pictures: &[Output<'_>]) -> Option<Recordings> {
        let is_image = |picture: &Output<'_>| matches!(picture, Output::Png(_) | Output::Pixels(_));
        if pictures.is_empty() {
            None
        } else if self.options.view.is_none() && self.extras.free_side.is_none() && pictures.iter().all(is_image) {
            Some(Recordings::for_fitted_image(self.options.size.0.max(self.options.size.1)))
        } else {
            Some(Recordings::default())
        }
    }

    /// Looks ahead, to refuse a listing that is too long before its first byte, and to give the progress bar a total.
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
            runner.preview(&translate(program.module, Tuning { fold: true, fuse: true }), settings);
        }
        Ok(())
    }
}
