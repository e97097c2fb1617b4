//! The target that draws: the rasterizer, and every format.

use std::io;

use super::choices::Choices;
use crate::diagnostic::Error;
use crate::event::{Area, Event, EventSink, Flood, Label, Segment, Style};
use crate::export::{A4, Counter, Format, Gif, Listing, Pass, Pdf, Plot, Sheet, Svg, Timing, VectorSink};
use crate::geometry::{Bounds, Heading, Rgb, Stage, View};
use crate::job::Options;
use crate::raster::{FloodSurvey, Painter};

fn segment(choices: &mut Choices<'_>) -> Segment {
    let [r, alpha, has_width] = choices.take();
    let style = Style {
        color: Rgb::new(r, 0, !r),
        erases: r % 8 == 1,
        is_square: r % 8 == 2,
        alpha: f64::from(!alpha) / 255.0,
        width: (has_width > 64).then(|| choices.number()),
    };
    Segment {
        from: choices.point(),
        to: choices.point(),
        style,
        heading: Heading::from_degrees(choices.number()),
        ..Segment::default()
    }
}

/// The bytes are a view and some segments, which go with a shape of each kind to every format.
pub fn rasterizer(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let [width, height, flags] = choices.take();
    let area = Bounds::new(choices.point(), choices.point());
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
    let segments: Vec<_> =
        std::iter::from_fn(|| (!choices.0.is_empty()).then(|| segment(&mut choices))).take(40).collect();
    assert!(draw_in_every_format(stage, &segments, flags >= 0xF8).is_ok());
}

fn draw_in_every_format(stage: Stage, segments: &[Segment], with_gif: bool) -> Result<(), Error> {
    let last = segments.last().copied().unwrap_or_default();
    let color = last.style.color;
    let area = Area { outlines: vec![segments.iter().map(Segment::end).collect()], color };
    let erases = last.style.erases;
    let label =
        Label { text: "Åж".to_owned(), pose: last.pose(), height: last.from.x.abs().min(1e300), color, erases };
    let point = if segments.len().is_multiple_of(2) { stage.view.center } else { last.to };
    let flood = Flood { point, color: Rgb::BLACK, erases, border: last.style.width.and(Some(color)) };
    let events = [Event::Area(&area), Event::Segments(segments), Event::Flood(&flood), Event::Label(&label)];
    let feed = |sink: &mut dyn EventSink| events.iter().try_for_each(|&event| sink.take(event));
    let check = || Ok(());
    let turtle = Some(last.pose());
    let size = (stage.view.width, stage.view.height);
    let sheet = Sheet::new(A4, size);

    for format in [Format::Segments, Format::Jsonl] {
        feed(&mut Listing::new(format, &mut io::sink(), u64::MAX, &check))?;
    }
    let mut painter = Painter::new(stage, &check);
    feed(&mut painter)?;
    assert_eq!(painter.image(turtle)?.dimensions(), size);

    let mut survey = FloodSurvey::new(stage, &check);
    feed(&mut survey)?;
    let floods = survey.finish();
    let mut out = io::sink();
    let mut svg = Svg::new(&mut out, stage, None)?;
    feed(&mut VectorSink::new(&mut svg, stage, Pass::Picture, erases, &floods, u64::MAX)?)?;
    svg.finish(turtle)?;
    let mut pdf = Pdf::new(&mut out, stage, sheet, &check)?;
    feed(&mut VectorSink::new(&mut pdf, stage, Pass::Picture, erases, &floods, u64::MAX)?)?;
    pdf.finish(turtle)?;
    let mut plot = Plot::new(stage.view, sheet);
    feed(&mut plot)?;
    plot.write(&mut out, &check)?;

    if with_gif {
        let timing = Timing { seconds: 1.0, frames_per_second: 3.0 };
        let mut counter = Counter::all();
        feed(&mut counter)?;
        let mut gif = Gif::new(&mut out, stage, timing, &counter, &check)?;
        feed(&mut gif)?;
        gif.finish(turtle)?;
    }
    Ok(())
}
