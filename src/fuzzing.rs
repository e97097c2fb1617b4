//! The bodies of the fuzz targets. Each takes any bytes, and panics only if it has found a fault. They live here so that
//! they can reach inside, and so that a test can replay an input.

use std::io;
use std::time::Duration;

use crate::analysis::Analysis;
use crate::bytecode::MAGIC;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::draw::{
    A4, Area, Discard, Event, Flood, FloodSurvey, Format, Gif, Label, Listing, Painter, Pass, Pdf, Plot, Segment,
    Sheet, Sink, Stage, Style, Svg, Timing, VectorSink, View,
};
use crate::geometry::{Bounds, Heading, Point, Rgb};
use crate::job::{Clock, Console, Extras, Job, Options, Output, Partial, Runner};
use crate::vm::{Detail, Horizon, Outcome, Settings, Tuning, translate};
use crate::{Language, Program};

struct Echo;

impl Console for Echo {
    fn print(&mut self, _: &str) -> Result<(), Error> {
        Ok(())
    }

    fn read_line(&mut self, _: &Clock<'_>) -> Result<Option<String>, Error> {
        Ok(Some("12".to_owned()))
    }

    fn warn(&mut self, warning: Diagnostic) {
        show(&[warning]);
    }
}

fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(diagnostic.human(false).contains(&diagnostic.message) && !diagnostic.short().contains('\n'));
    }
}

/// The optimisations must agree on any program that meets no limit.
fn compare_tunings(program: &Program) {
    let settings =
        Settings { detail: Detail::Tally, bounds: true, places: false, max_steps: 300, horizon: Horizon::NONE };
    let run = |fold, fuse| {
        let executable = translate(&program.module, Tuning { fold, fuse });
        let Outcome { tally, pose, result, .. } =
            Runner::new(&mut Echo, Clock::start(None, None), false, 0).run("", &executable, &settings, &mut Discard);
        (tally.segments, pose.heading, result.map_err(|error| (error.kind(), error.position())), pose.position)
    };
    let (plain, fused, folded) = (run(false, false), run(false, true), run(true, true));
    if !matches!(plain.2, Err((ErrorKind::Limit, _))) {
        assert_eq!(plain, fused);
    }
    // Near the largest number, folding may see an overflow that stepping just misses.
    if plain.2.is_ok() && !matches!(folded.2, Err((ErrorKind::Value, _))) {
        assert_eq!((plain.0, plain.1, plain.2), (folded.0, folded.1, folded.2));
    }
}

/// Runs a program into a listing and pictures, under tight limits.
fn exercise(program: &Program, variant: usize) {
    compare_tunings(program);
    let view = (variant % 2 == 1).then(|| Bounds::new(Point::new(-20.0, -20.0), Point::new(30.0, 30.0)));
    let timeout = Some(Duration::from_millis(500));
    let options = Options {
        max_steps: Some(2_000),
        timeout,
        size: (24, 17),
        view,
        fold: variant % 7 != 6,
        seed: Some(0),
        ..Options::default()
    };
    let extras =
        Extras { grid: true, show_turtle: true, max_segments: 500, partial: Partial::Always, ..Extras::default() };
    let (mut first, mut second) = (io::sink(), io::sink());
    let outputs = match variant % 3 {
        0 => vec![Output::Listing(Format::Jsonl, &mut first), Output::Listing(Format::Places, &mut second)],
        1 => vec![Output::Png(&mut first), Output::Stats(&mut second)],
        _ => vec![Output::Svg(&mut first), Output::Listing(Format::Segments, &mut second)],
    };
    let report = Job { extras, ..Job::new(options) }.run(&program.module, outputs, &mut Echo);
    report.map_or_else(Some, |report| report.error).iter().for_each(|error| show(&error.diagnostics));
}

/// Asks all that an editor would, with the cursor in the middle.
fn analyse(language: Language, text: &str) {
    language.highlight(text);
    let analysis = Analysis::new(language, text);
    let cursor = text.floor_char_boundary(text.len() / 2) as u32;
    assert!(analysis.pieces().iter().all(|piece| text.get(piece.span.range()).is_some()));
    analysis.completions(cursor);
    analysis.hover(cursor);
    analysis.outline();
    analysis.swatches();
    _ = analysis.rename(cursor, "fresh");
}

/// Whatever compiles must load again, unchanged, and run.
pub fn front_end(language: Language, bytes: &[u8]) {
    analyse(language, &String::from_utf8_lossy(bytes));
    match Program::compile(language, "input", bytes) {
        Err(error) => show(&error.diagnostics),
        Ok(program) => {
            show(&program.warnings);
            let saved = program.module.to_bytes();
            assert!(Program::load("input", &saved).is_ok_and(|loaded| loaded.module.to_bytes() == saved));
            exercise(&program, bytes.len());
        }
    }
}

/// The bytes are a file's body; its header and checksum are supplied, or hardly anything would get past them.
pub fn loader(body: &[u8]) {
    for version in [1, 2] {
        load(version, body);
    }
}

fn load(version: u8, body: &[u8]) {
    let file = [&MAGIC[..], &[version, 0], &crc32fast::hash(body).to_le_bytes(), body].concat();
    match Program::load("input", &file) {
        Err(error) => show(&error.diagnostics),
        Ok(program) => {
            assert!(program.module.disassemble(&mut io::sink()).is_ok());
            exercise(&program, body.len());
        }
    }
}

struct Choices<'a>(&'a [u8]);

impl Choices<'_> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        std::array::from_fn(|_| self.0.split_off_first().copied().unwrap_or(0))
    }

    /// A small number, or any finite one.
    fn number(&mut self) -> f64 {
        match self.take() {
            [u8::MAX] => Some(f64::from_le_bytes(self.take())).filter(|number| number.is_finite()).unwrap_or(f64::MAX),
            [small] => f64::from(small as i8) / 4.0,
        }
    }

    fn point(&mut self) -> Point {
        Point::new(self.number(), self.number())
    }

    fn segment(&mut self) -> Segment {
        let [r, alpha, has_width] = self.take();
        let style = Style {
            color: Rgb::new(r, 0, !r),
            erases: false,
            alpha: f64::from(!alpha) / 255.0,
            width: (has_width > 64).then(|| self.number()),
        };
        Segment {
            from: self.point(),
            to: self.point(),
            style,
            heading: Heading::from_degrees(self.number()),
            ..Segment::default()
        }
    }
}

/// The bytes are a view and some segments, which go with a shape of each kind to every format.
pub fn rasterizer(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let ([width, height, flags], area) = (choices.take(), Bounds::new(choices.point(), choices.point()));
    let size = (1 + u32::from(width) % 70, 1 + u32::from(height) % 140);
    let options =
        Options { view: Some(area), line_width: (flags & 1 != 0).then(|| choices.number()), ..Options::default() };
    let view = match options.check() {
        Ok(()) if flags & 2 != 0 => View::of(area, size, options.line_width),
        _ => View::fitting(Some(area), choices.number().abs(), size, None),
    };
    let stage = Stage {
        view,
        background: (flags & 4 != 0).then_some(Rgb::WHITE),
        is_background_fixed: false,
        grid: flags & 8 != 0,
    };
    let segments: Vec<_> = std::iter::from_fn(|| (!choices.0.is_empty()).then(|| choices.segment())).take(40).collect();
    assert!(draw_in_every_format(stage, &segments, flags >= 0xF8).is_ok());
}

fn draw_in_every_format(stage: Stage, segments: &[Segment], with_gif: bool) -> Result<(), Error> {
    let last = segments.last().copied().unwrap_or_default();
    let color = last.style.color;
    let area = Area { outlines: vec![segments.iter().map(Segment::end).collect()], color };
    let label = Label { text: "Åж".to_owned(), pose: last.pose(), height: last.from.x.abs().min(1e300), color };
    let flood = Flood { point: stage.view.center, color: Rgb::BLACK, border: last.style.width.and(Some(color)) };
    let events = [Event::Area(&area), Event::Segments(segments), Event::Label(&label), Event::Flood(&flood)];
    let feed = |sink: &mut dyn Sink| events.iter().try_for_each(|&event| sink.take(event));
    let check = || Ok(());
    let turtle = Some(last.pose());
    let size = (stage.view.width, stage.view.height);
    let sheet = Sheet::new(A4, size);

    for format in [Format::Segments, Format::Jsonl] {
        feed(&mut Listing::new(format, &mut io::sink(), u64::MAX))?;
    }
    let mut painter = Painter::new(stage, &check);
    feed(&mut painter)?;
    assert_eq!(painter.canvas.image(turtle)?.dimensions(), size);

    let mut survey = FloodSurvey::for_fills(stage, &check);
    feed(&mut survey)?;
    let floods = survey.finish();
    let mut out = io::sink();
    let mut svg = Svg::new(&mut out, stage, None)?;
    feed(&mut VectorSink::new(&mut svg, stage, Pass::Picture, &floods, u64::MAX)?)?;
    svg.finish(turtle)?;
    let mut pdf = Pdf::new(&mut out, stage, sheet)?;
    feed(&mut VectorSink::new(&mut pdf, stage, Pass::Picture, &floods, u64::MAX)?)?;
    pdf.finish(turtle)?;
    let mut plot = Plot::new(stage.view, sheet, &floods);
    feed(&mut plot)?;
    plot.write(&mut out, &check)?;

    if with_gif {
        let timing = Timing { seconds: 1.0, frames_per_second: 3.0 };
        let mut gif = Gif::new(&mut out, stage, timing, segments.len() as u64 + 3, &check)?;
        feed(&mut gif)?;
        gif.finish(turtle)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn files_in(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    }

    /// The targets hold the assertions.
    #[test]
    fn the_targets_pass_on_their_seeds() {
        for path in files_in("tests/bytecode/v1").chain(files_in("tests/errors")) {
            let (bytes, extension) = (fs::read(&path).unwrap(), path.extension().unwrap().to_str().unwrap());
            match extension.parse() {
                Ok(language) => front_end(language, &bytes),
                Err(_) => loader(&bytes[10..]),
            }
        }
        let mut rng = fastrand::Rng::with_seed(1);
        (0..300).for_each(|length| rasterizer(&(0..length).map(|_| rng.u8(..)).collect::<Vec<_>>()));
    }
}
